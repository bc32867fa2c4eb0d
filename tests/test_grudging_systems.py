"""Systems that refuse threads, locks or room, that lose power, or that have narrow integers."""

import errno
import os
import signal
import subprocess
import sys
import threading
from collections import Counter

import numpy as np
import pytest
from cells import on_perfect

from ejcore import Network, Placement, paper, repair, verify
from ejcore._support import allowance, exclusively, write_atomically
from ejcore.setcover import Crew, options

posix = pytest.mark.skipif(os.name == "nt", reason="needs POSIX files and signals")


def allow_threads(monkeypatch, most):
    start, started = threading.Thread.start, []

    def limited(thread):
        if len(started) == most:
            raise RuntimeError("can't start new thread")
        started.append(thread)
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", limited)


@pytest.mark.parametrize("most", range(4))
def test_each_job_runs_once_on_the_threads_that_there_are(monkeypatch, most):
    monkeypatch.setattr(options, "MILLISECONDS_ALONE", 0)
    allow_threads(monkeypatch, most)
    ran = []

    class Task:
        cost, done = 10**12, False

        def step(self, crew):
            def job(number):
                threading.Event().wait(0.002)
                ran.append((self, number))

            crew.together([lambda number=number: job(number) for number in range(5)])
            self.done = True

    Crew(allowance(None, 4)).run([Task(), Task()])
    assert list(Counter(ran).values()) == [1] * 10


def test_a_search_finishes_where_threads_are_refused():
    script = """
import threading, ejcore
start, started, refused = threading.Thread.start, [], []
def limited(thread):
    if len(started) == 1:
        refused.append(thread)
        raise RuntimeError("can't start new thread")
    started.append(start(thread))
threading.Thread.start = limited
options = ejcore.setcover.options
options.MILLISECONDS_ALONE = options.WORK_WORTH_A_THREAD = 0  # so that it asks for threads at once
blocks = [(i + 20 * n, j) for n in range(5) for i in range(8 + n) for j in range(8)]
failed = [(3 * i - 2 * j, 2 * i + 5 * j) for i, j in blocks]
plan = ejcore.repair(2, failed, threads=4, time_limit=None)
print(plan.optimal and ejcore.verify(plan, time_limit=0).valid and len(refused) > 0)"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (result.returncode, result.stdout.strip()) == (0, "True"), result.stderr


@pytest.mark.parametrize("most", [0, 1])
def test_an_audit_finishes_where_threads_are_refused(monkeypatch, tmp_path, most):
    allow_threads(monkeypatch, most)
    assert paper.audit("census", tmp_path, sizes=[1, 2, 3], radii=[1], jobs=2).rows == 5


@posix
def test_a_file_has_its_mode_before_its_contents_and_its_directory_is_synced(monkeypatch, tmp_path):
    path, synced, sizes, fchmod = tmp_path / "file", [], [], os.fchmod
    path.touch()
    path.chmod(0o640)
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd), path.read_bytes())))
    monkeypatch.setattr(os, "fchmod", lambda fd, m: (sizes.append(os.fstat(fd)), fchmod(fd, m)))
    write_atomically(path, b"secret")
    assert [(seen.st_size, seen.st_mode & 0o777) for seen in sizes] == [(0, 0o600)]
    (draft, before), (directory, after) = synced
    assert (draft.st_mode & 0o777, before) == (0o640, b"")
    assert (directory.st_ino, after) == (tmp_path.stat().st_ino, b"secret")


@pytest.mark.skipif(os.name == "nt" or os.geteuid() != 0, reason="only root gives files away")
def test_a_file_keeps_its_owner(tmp_path):
    (path := tmp_path / "file").touch()
    os.chown(path, 1234, 5678)
    write_atomically(path, b"new")
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 5678)


@posix
@pytest.mark.parametrize(
    ("words", "most", "name"),
    [
        ("watch -t 2 --state state.json", 50, "state.json"),
        ("audit census --sizes 1..5 --radii 2 --jobs 1 --out .", 1000, "census.csv.part"),
    ],
)
def test_a_file_that_is_too_large_is_named(tmp_path, words, most, name):
    script = f"""
import resource, sys, ejcore.cli
sys.dont_write_bytecode = True
resource.setrlimit(resource.RLIMIT_FSIZE, ({most}, {most}))
sys.exit(ejcore.cli.main())"""
    command = [sys.executable, "-c", script, *words.split()]
    result = subprocess.run(command, input="", capture_output=True, text=True, cwd=tmp_path)
    assert result.returncode == 2
    assert result.stderr.endswith(f"{name}: File too large\n")


@posix
def test_a_file_system_without_locks_is_mentioned(monkeypatch, tmp_path):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.lockf", refuse)
    with (
        pytest.warns(RuntimeWarning, match=r"cannot lock the state \(No locks available\)"),
        exclusively(tmp_path / "lock", "the state"),
    ):
        pass


@posix
@pytest.mark.parametrize("is_first_process", [False, True])
def test_sigterm_ends_a_watch(tmp_path, is_first_process):
    # To a container's first process, a signal with no handler does nothing at all.
    deafen = """
signal.signal(signal.SIGTERM, signal.SIG_IGN)
signal.raise_signal = lambda number: None"""
    script = f"import signal, ejcore.cli{deafen * is_first_process}\nejcore.cli.main()"
    command = [sys.executable, "-c", script, "watch", "-t", "2", "--state", tmp_path / "state"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as run:
        run.stdin.write(b"status\n")
        assert run.stdout.readline()
        run.terminate()
        assert run.wait(60) == (143 if is_first_process else -signal.SIGTERM)


class NarrowNumPy:
    """NumPy as it was on Windows before version 2, where a default integer has 32 bits."""

    def __getattr__(self, name):
        function = getattr(np, name)
        if name not in ("arange", "array", "full"):
            return function

        def narrow(*arguments, **keywords):
            made = function(*arguments, **keywords)
            if made.dtype != np.int64 or is_wide([*arguments, *keywords.values()]):
                return made
            return made.astype(np.int32) if abs(made).max(initial=0) < 2**31 else made

        return narrow


def is_wide(value):
    if isinstance(value, list | tuple):
        return any(map(is_wide, value))
    return value is np.int64 or getattr(value, "dtype", None) == np.int64


def test_the_checker_needs_no_wide_default_integer(monkeypatch):
    t, side = 10**8, 2**31 - 5
    plans = [
        repair(t, on_perfect(t, [(4 * i, 0) for i in range(12)])),
        repair(Placement.custom(t, [(0, 0), (-t, 5)], Network.torus(side, side)), [(0, 0)]),
        repair(Placement.custom(t, [(0, 0)], Network(side - 9, 9)), [(0, 0)]),
    ]
    for name, module in list(sys.modules.items()):
        if name.startswith("ejcore.certificate") and hasattr(module, "np"):
            monkeypatch.setattr(module, "np", NarrowNumPy())
    assert all(verify(plan).confirmed for plan in plans)
