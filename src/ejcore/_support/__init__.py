"""Arguments, atomic files, locks and interrupts."""

from ejcore._support import checks
from ejcore._support._files import write_atomically
from ejcore._support._locked import LockedIterator
from ejcore._support.checks import MAX_HOST_COORDINATE, MAX_RADIUS, Node, NodeLike, show

__all__ = [
    "MAX_HOST_COORDINATE",
    "MAX_RADIUS",
    "LockedIterator",
    "Node",
    "NodeLike",
    "checks",
    "show",
    "write_atomically",
]
