"""The choice among the smallest covers: least overlap, or fewest moves."""

from ejcore.solver.overlap._exchange import keep_running, start_from_table
from ejcore.solver.overlap._least_overlap import LeastOverlap, lower_quickly, stretch

__all__ = ["LeastOverlap", "keep_running", "lower_quickly", "start_from_table", "stretch"]
