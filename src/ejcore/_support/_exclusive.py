"""Keeps other threads and processes away from files that one of them is writing."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ejcore.errors import InputError

_holders: dict[tuple[int, int, int, str], object] = {}


@contextmanager
def exclusively(lock: Path, target: object) -> Iterator[None]:
    """Hold the file `lock`, or raise an InputError that says who else is writing `target`."""
    # The system's lock belongs to the whole process, and ends when any thread closes the file.
    # So a second thread is turned away before it opens it.
    lock = lock.resolve()
    directory, me = lock.parent.stat(), object()
    key = os.getpid(), directory.st_dev, directory.st_ino, lock.name
    try:
        if _holders.setdefault(key, me) is not me:
            raise InputError(f"another thread or call of this process is writing {target}")
        with lock.open("ab") as file:
            if not _try_lock(file, target):
                raise InputError(f"another process is writing {target}")
            yield
    finally:
        if _holders.get(key) is me:
            del _holders[key]


def _try_lock(file: BinaryIO, target: object) -> bool:
    """Take a lock that ends with this process, and that forked workers do not inherit."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError as error:  # some cluster file systems have no locks; the work must go on
        warnings.warn(
            f"the file system cannot lock {target} ({error.strerror}), so nothing keeps another "
            "process from writing it too",
            RuntimeWarning,
            stacklevel=1,
        )
    return True
