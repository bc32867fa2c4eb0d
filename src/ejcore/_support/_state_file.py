"""Saves a file again and again, when only its end changes."""

import os
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import Self

from ejcore._support._files import errors_naming, rename_durably, take_over, write_atomically

LONG_HEAD = 2**16  # bytes; a shorter one costs no more to write than to keep


class StateFile:
    """The file is whole at every moment, and is only ever replaced by a rename.

    The file that a save replaces is kept as a spare. The next save then writes only the spare's
    end, and renames it into place. The names beside the file are fixed, since no restart could
    tell a random one from another program's.
    """

    def __init__(self, path: Path) -> None:
        self._path, self._head, self._tail = path, b"", b""
        self._draft, self._spare, self._leaving = (
            path.with_name(f".{path.name}.{suffix}") for suffix in ("part", "spare", "old")
        )
        self._versions: list[tuple[int, ...]] = []  # of the last two files that have this head

    def __enter__(self) -> Self:
        self.__exit__()  # A run that was killed may have left its files.
        return self

    def __exit__(self, *_: object) -> None:
        for path in self._draft, self._spare, self._leaving:
            path.unlink(missing_ok=True)

    def save(self, head: bytes, tail: bytes) -> None:
        if head != self._head:
            self._versions = []
        elif tail == self._tail:
            return
        is_kept = len(head) >= LONG_HEAD and sys.platform == "linux" and self._keep_present()
        with errors_naming(self._path):
            if is_kept and self._rewrite_spare(len(head), tail):
                rename_durably(self._spare, self._path)
            else:
                write_atomically(self._path, head + tail, self._draft)
            if is_kept:
                self._leaving.replace(self._spare)
            self._versions = [*self._versions[-1:], _version(self._path.stat())]
        self._head, self._tail = head, tail

    def _keep_present(self) -> bool:
        with suppress(OSError):  # some file systems have no hard links
            os.link(self._path, self._leaving)
            return True
        return False

    def _rewrite_spare(self, offset: int, tail: bytes) -> bool:
        """This fails if anything else has changed the spare, has a link to it, or has it open."""
        if not self._spare.exists():
            return False
        with self._spare.open("r+b") as file:
            found = os.fstat(file.fileno())
            is_ours = _version(found) in self._versions and found.st_nlink == 1
            if not (is_ours and _is_open_only_here(file.fileno())):
                return False
            take_over(file.fileno(), self._path.stat())
            file.seek(offset)
            file.write(tail)
            file.truncate()
            os.fsync(file.fileno())
        return True


def _version(found: os.stat_result) -> tuple[int, ...]:
    return found.st_ino, found.st_size, found.st_mtime_ns


def _is_open_only_here(descriptor: int) -> bool:
    """A reader that opened the state two events ago must not see it change.

    Linux grants a lease only on a file that nobody else has open.
    """
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGURG)  # the usual signal would kill
            fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_WRLCK)
            fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_UNLCK)
            return True
    return False
