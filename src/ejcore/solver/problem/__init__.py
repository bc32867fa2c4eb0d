"""What needs service, where replacements may stand, and who serves whom."""

from ejcore.solver.problem._clusters import Part, Unserved, split
from ejcore.solver.problem._damage import Damage
from ejcore.solver.problem._faults import Faults, check_takes_damage
from ejcore.solver.problem._hexagon_problem import HexagonProblem
from ejcore.solver.problem._problem import Problem
from ejcore.solver.problem._stretching import Model

__all__ = [
    "Damage",
    "Faults",
    "HexagonProblem",
    "Model",
    "Part",
    "Problem",
    "Unserved",
    "check_takes_damage",
    "split",
]
