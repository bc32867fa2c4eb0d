"""The choice among the smallest covers: least overlap, or fewest moves."""

from ejcore.overlap._exchange import keep_running
from ejcore.overlap._first_cover import start_from_table
from ejcore.overlap._least_overlap import LeastOverlap, lower_quickly, stretch
from ejcore.overlap._table import COVERS

__all__ = [
    "COVERS",
    "LeastOverlap",
    "keep_running",
    "lower_quickly",
    "options",
    "start_from_table",
    "stretch",
]
