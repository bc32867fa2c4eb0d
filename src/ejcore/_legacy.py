"""Lets pickles of version 0.1.0 load, though the private modules that they name have moved."""

import sys
from types import ModuleType

from ejcore._geometry import Lattice, Nearby
from ejcore.solver import Cover


def keep_old_pickles_loading() -> None:
    moved = {"_lattice": Lattice, "_nearby": Nearby, "solver._min_cover": Cover}
    for name, kind in moved.items():
        module = sys.modules.setdefault(f"ejcore.{name}", ModuleType(f"ejcore.{name}"))
        setattr(module, kind.__name__, kind)
