"""Lists of points, hash tables, bits, and the count of work."""

from ejcore.solver.containers._budget import Exhausted, OutOfMemory
from ejcore.solver.containers._crew import Crew, Progress
from ejcore.solver.containers._points import linked_groups, relative, translates

__all__ = [
    "Crew",
    "Exhausted",
    "OutOfMemory",
    "Progress",
    "linked_groups",
    "relative",
    "translates",
]
