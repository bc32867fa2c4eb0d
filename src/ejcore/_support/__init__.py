"""Arguments, atomic files, locks, interrupts, time and cores."""

from ejcore._support import startup  # isort: skip  (first, so that Ctrl-C finds it)

from ejcore._support import checks
from ejcore._support._clock import Allowance, Stop, allowance, seconds, turns, usable_cores
from ejcore._support._exclusive import exclusively
from ejcore._support._files import check_room, check_writable, errors_naming, write_atomically
from ejcore._support._lazy import loaded_on_use
from ejcore._support._legacy import keep_old_pickles_loading
from ejcore._support._locked import LockedIterator
from ejcore._support._state_file import StateFile
from ejcore._support._version import __version__
from ejcore._support._warn import warn
from ejcore._support.checks import (
    MAX_COORDINATE,
    MAX_HOST_COORDINATE,
    MAX_RADIUS,
    Node,
    NodeLike,
    ball_size,
    counted,
    show,
)

__all__ = [
    "MAX_COORDINATE",
    "MAX_HOST_COORDINATE",
    "MAX_RADIUS",
    "Allowance",
    "LockedIterator",
    "Node",
    "NodeLike",
    "StateFile",
    "Stop",
    "__version__",
    "allowance",
    "ball_size",
    "check_room",
    "check_writable",
    "checks",
    "counted",
    "errors_naming",
    "exclusively",
    "keep_old_pickles_loading",
    "loaded_on_use",
    "seconds",
    "show",
    "startup",
    "turns",
    "usable_cores",
    "warn",
    "write_atomically",
]
