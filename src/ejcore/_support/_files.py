"""Writes files so that a reader finds the old contents or the new, never a part."""

import os
import secrets
import shutil
from pathlib import Path


def write_atomically(path: Path, contents: bytes, draft: Path | None = None) -> None:
    """The contents first go to a draft beside the file, by default under a random name."""
    if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
        path.write_bytes(contents)
        return
    path = path.resolve()
    draft = draft or path.with_name(f".{secrets.token_hex(8)}.part")
    file = draft.open("xb")  # a draft that is already there is not ours to remove
    try:
        with file:
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise
