"""The parts of `ejcore._cover`, and the compiled searches of graphs.

The reference shares `kernel_checks` alone.
"""

__all__ = [
    "arrangement",
    "assignment",
    "breadth_first",
    "kernel_checks",
    "outage",
    "paths",
    "points",
]
