"""The set-cover engine. It knows numbered rows and columns, and nothing of what they stand for."""

from typing import TYPE_CHECKING

from ejcore._support import loaded_on_use
from ejcore.setcover._budget import Exhausted, OutOfMemory
from ejcore.setcover._crew import Crew, Progress
from ejcore.setcover._model import MAX_ENTRIES, MAX_TOTAL, Model, Solution, Step
from ejcore.setcover._solve import first_cause, solve

if TYPE_CHECKING:
    from ejcore.setcover._counting import Diagram, best_covers
    from ejcore.setcover._export import MAX_EXPORTED_ENTRIES, Program, export_path
else:
    _homes = dict.fromkeys(("Diagram", "best_covers"), f"{__name__}._counting")
    _homes |= dict.fromkeys(
        ("MAX_EXPORTED_ENTRIES", "Program", "export_path"), f"{__name__}._export"
    )
    __getattr__, __dir__ = loaded_on_use(__name__, _homes)

__all__ = [
    "MAX_ENTRIES",
    "MAX_EXPORTED_ENTRIES",
    "MAX_TOTAL",
    "Crew",
    "Diagram",
    "Exhausted",
    "Model",
    "OutOfMemory",
    "Program",
    "Progress",
    "Solution",
    "Step",
    "best_covers",
    "export_path",
    "first_cause",
    "options",
    "solve",
]
