"""The choice among the smallest covers: least overlap, or fewest moves."""

from ejcore.solver.overlap._least_overlap import LeastOverlap, keep_running

__all__ = ["LeastOverlap", "keep_running"]
