"""The parts of `ejcore._cover`, and the compiled searches of graphs.

The reference shares `kernel_checks` alone.
"""

__all__ = [
    "arrangement",
    "assignment",
    "kernel_checks",
    "outage",
    "paths",
    "points",
]
