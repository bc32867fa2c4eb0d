"""The file in which `ejcore watch` keeps its controller."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ejcore._support import exclusively, write_atomically


@contextmanager
def held(state: Path, name: object) -> Iterator[None]:
    """Lock the state, and clear away the draft that a killed run may have left."""
    with exclusively(state.with_name(f".{state.name}.lock"), name):
        _draft(state).unlink(missing_ok=True)
        yield


def replace(state: Path, contents: bytes) -> None:
    write_atomically(state, contents, _draft(state))


def _draft(state: Path) -> Path:
    """A fixed name, since no restart could tell a random one from another program's."""
    return state.with_name(f".{state.name}.part")
