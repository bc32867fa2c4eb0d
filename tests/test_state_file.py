"""A state with a long head is saved by its end alone, and is whole at every moment."""

import os
import sys
from pathlib import Path

import pytest

from ejcore._support import StateFile

HEAD = b"h" * 1_000_000


def bytes_written():
    return int(Path("/proc/thread-self/io").read_text().split("wchar:")[1].split()[0])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "state.json"


@pytest.fixture
def state(path):
    state = StateFile(path)
    for tail in b"first", b"second", b"third":
        state.save(HEAD, tail)
    return state


@pytest.mark.skipif(not Path("/proc/thread-self/io").exists(), reason="counts Linux's writes")
def test_the_head_is_not_written_again(state, path):
    before = bytes_written()
    for tail in b"a longer tail than any before", b"short", b"", b"last":
        state.save(HEAD, tail)
        assert path.read_bytes() == HEAD + tail
    assert bytes_written() - before < 1000
    state.__exit__()
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(sys.platform == "win32", reason="an open file cannot be replaced there")
def test_readers_and_backups_keep_what_they_had(state, path):
    with path.open("rb") as reader:
        state.save(HEAD, b"fourth")
        os.link(path, backup := path.with_name("backup"))
        for tail in b"fifth", b"sixth", b"seventh":
            state.save(HEAD, tail)
        assert reader.read() == HEAD + b"third"
    assert (backup.read_bytes(), path.read_bytes()) == (HEAD + b"fourth", HEAD + b"seventh")


def test_a_file_with_another_head_is_never_reused(state, path):
    path.write_bytes(b"edited")
    for head in HEAD, HEAD, HEAD, HEAD + b"x", HEAD + b"x", HEAD + b"x", b"short", HEAD, HEAD:
        state.save(head, tail := os.urandom(8))
        assert path.read_bytes() == head + tail
