"""The exact search for the fewest replacements."""

from ejcore.solver._min_cover import Cover, min_cover
from ejcore.solver._place import place
from ejcore.solver._repair import check_partial, repair
from ejcore.solver._rule import rule
from ejcore.solver._unreached import never_reached
from ejcore.solver._upkeep import Upkeep, review, unserved_nodes, upkeep
from ejcore.solver.problem import Faults, check_takes_damage

__all__ = [
    "Cover",
    "Faults",
    "Upkeep",
    "check_partial",
    "check_takes_damage",
    "min_cover",
    "never_reached",
    "place",
    "repair",
    "review",
    "rule",
    "tuning",
    "unserved_nodes",
    "upkeep",
]
