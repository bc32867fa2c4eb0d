"""The set-cover engine. It knows numbered rows and columns, and nothing of what they stand for."""

from ejcore.setcover._budget import Exhausted, OutOfMemory
from ejcore.setcover._counting import Diagram, best_covers
from ejcore.setcover._crew import Crew, Progress
from ejcore.setcover._export import MAX_EXPORTED_ENTRIES, Program, export_path
from ejcore.setcover._model import MAX_ENTRIES, MAX_TOTAL, Model, Solution, Step
from ejcore.setcover._solve import first_cause, solve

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
