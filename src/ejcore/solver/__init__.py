"""The exact search for the fewest replacements."""

from ejcore.solver._min_cover import Cover, min_cover
from ejcore.solver._repair import repair

__all__ = ["Cover", "min_cover", "repair"]
