"""Writes files so that a reader finds the old contents or the new, even after a power cut."""

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ejcore.errors import InputError, LimitError


def check_writable(path: Path, verb: str = "write") -> None:
    """Refuse a path at once, so that no long search ends without its file."""
    if not path.parent.is_dir():
        raise InputError(f"cannot {verb} {path}: there is no directory {path.parent}")
    if path.is_dir():
        raise InputError(f"cannot {verb} {path}: it is a directory")


def check_room(path: Path, size: int) -> None:
    """Refuse at once a file of so many bytes or more, if it would fill its disk."""
    import shutil  # which would slow every start

    if path.is_file() or not path.exists():
        with errors_naming(path):
            free = shutil.disk_usage(path.resolve().parent).free
        if 0 < free < size:  # some file systems give 0 for want of a figure
            raise LimitError(
                f"cannot write {path}: it takes at least {size:,} bytes, and its disk has "
                f"{free:,} free"
            )


def write_atomically(
    path: Path, contents: bytes | Iterable[bytes], draft: Path | None = None
) -> None:
    """The contents first go to a draft beside the file, by default under a random name."""
    pieces = [contents] if isinstance(contents, bytes) else contents
    with errors_naming(path):
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            with path.open("wb") as device:
                device.writelines(pieces)
            return
        target = path.resolve()
        old = target.stat() if target.exists() else None
        draft = draft or target.with_name(f".{os.urandom(8).hex()}.part")
        # Until it has the old file's permissions, nobody else may open the draft.
        mode = 0o600 if old else 0o666
        # A draft that is already there is not ours to remove, so this stands outside the `try`.
        file = open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
        try:
            with file:
                if old:
                    take_over(file.fileno(), old)
                file.writelines(pieces)
                file.flush()
                os.fsync(file.fileno())
            rename_durably(draft, target)
        except BaseException:
            draft.unlink(missing_ok=True)
            raise


def rename_durably(old: Path, new: Path) -> None:
    """A rename is on the disk only once its directory is."""
    old.replace(new)
    if sys.platform != "win32":
        try:
            directory = os.open(new.parent, os.O_RDONLY)
            try:
                os.fsync(directory)
            finally:
                os.close(directory)
        except OSError as error:  # some directories cannot be read, or cannot be synced
            if error.errno not in (errno.EACCES, errno.EINVAL, errno.ENOTSUP, errno.EBADF):
                raise


@contextmanager
def errors_naming(path: Path) -> Iterator[None]:
    """The system's errors name no file when a write fails, and a draft's name would not help."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise type(error)(error.errno, error.strerror, str(path)) from None


def take_over(descriptor: int, old: os.stat_result) -> None:
    """Give a file the old one's group, owner and permissions, as far as the system allows."""
    if sys.platform != "win32":
        for owner, group in (-1, old.st_gid), (old.st_uid, -1):
            with suppress(OSError):
                os.fchown(descriptor, owner, group)
        with suppress(OSError):  # some file systems have no permissions
            os.fchmod(descriptor, stat.S_IMODE(old.st_mode))
