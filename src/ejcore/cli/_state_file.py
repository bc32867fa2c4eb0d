"""The file in which `ejcore watch` keeps its controller."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ejcore._support import exclusively


@contextmanager
def held(state: Path, name: object) -> Iterator[None]:
    """Lock the state, and clear away the draft that a killed run may have left."""
    with exclusively(state.with_name(f".{state.name}.lock"), name):
        _draft(state).unlink(missing_ok=True)
        yield


def replace(state: Path, contents: bytes) -> None:
    """Like `write_atomically`, whose drafts no restart could tell from another program's."""
    draft = _draft(state)
    file = draft.open("xb")  # where locks do not work, a draft that is there is not ours to remove
    try:
        with file:
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())
        if state.exists():
            shutil.copymode(state, draft)
        draft.replace(state)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise


def _draft(state: Path) -> Path:
    return state.with_name(f".{state.name}.part")
