import csv
import json
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import psutil
import pytest

from ejcore import EJError, InputError, paper
from ejcore.paper._audits import _store

DATA = Path(__file__).parents[1] / "data"
SETTINGS = {"radii": [2, 3, 4], "jobs": 1}

# Far more work than any test waits for. It prints its first batch's arrival.
ENDLESS = """
import sys, ejcore
def report(done, total):
    if done == 1:
        print(flush=True)
ejcore.paper.audit("multi-fault", sys.argv[1], instances=10**7, jobs=2, progress=report)
"""


class Killed(BaseException):
    pass


@pytest.fixture(autouse=True)
def _checkpoint_every_batch(monkeypatch):
    monkeypatch.setattr(_store, "SECONDS_BETWEEN_CHECKPOINTS", 0)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return paper.audit("two-fault", tmp_path_factory.mktemp("whole"), **SETTINGS).table.read_bytes()


def stop_after(batches, directory):
    def report(done, total):
        if done == batches:
            raise Killed

    with pytest.raises(Killed):
        paper.audit("two-fault", directory, progress=report, **SETTINGS)


def contents(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir()}


@pytest.mark.parametrize("call", ["os.fsync", "pathlib.Path.replace"])
def test_a_run_resumes_after_a_stop_at_each_write(call, whole, tmp_path, monkeypatch):
    real = os.fsync if call == "os.fsync" else type(tmp_path).replace
    for fatal in count():
        calls = count()

        def dying(*arguments, calls=calls, fatal=fatal):
            if next(calls) == fatal:
                raise Killed
            return real(*arguments)

        directory = tmp_path / str(fatal)
        with monkeypatch.context() as patch:
            patch.setattr(call, dying)
            try:
                paper.audit("two-fault", directory, **SETTINGS)
                break
            except Killed:
                assert not (directory / "two-fault.csv").exists()
        report = paper.audit("two-fault", directory, **SETTINGS)
        assert (report.table.read_bytes(), report.rows) == (whole, 36)
    assert fatal >= 6


def test_a_torn_row_is_dropped_and_finished_batches_are_kept(whole, tmp_path):
    stop_after(2, tmp_path)
    with (tmp_path / "two-fault.csv.part").open("ab") as draft:
        draft.write(b'1,0,True,perfect,4,2,4,4,True,0,"[[0,')
    for expected in [(2, 3), (3, 3)], []:  # the second run finds nothing to do
        seen = []
        report = paper.audit(
            "two-fault", tmp_path, progress=lambda *n, s=seen: s.append(n), **SETTINGS
        )
        assert (seen, report.table.read_bytes()) == (expected, whole)


@pytest.mark.parametrize("other", [{"lattice": "paper"}, {"radii": [2, 3]}, {"time_limit": 5}])
def test_other_settings_are_refused_and_nothing_is_touched(other, tmp_path):
    stop_after(1, tmp_path)
    before = contents(tmp_path)
    with pytest.raises(InputError, match=f"is of a run with {next(iter(other))}"):
        paper.audit("two-fault", tmp_path, **SETTINGS | other)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("csv.part", lambda data: data[:-9], "has changed"),
        ("csv.part", lambda data: data.replace(b"True", b"TRUE"), "has changed"),
        ("csv.part", None, "is missing"),
        ("manifest.json", None, "has no manifest"),
        ("manifest.json", lambda data: data[:50], "not JSON"),
        ("manifest.json", lambda data: data.replace(b"audit/1", b"audit/2"), "format"),
        ("manifest.json", lambda data: data.replace(b'"version": "', b'"version": "9'), "version"),
        ("manifest.json", lambda data: data.replace(b'"bytes": ', b'"bytes": -'), "at least 0"),
    ],
)
def test_damaged_files_are_refused(name, damage, message, tmp_path):
    stop_after(2, tmp_path)
    path = tmp_path / f"two-fault.{name}"
    if damage:
        path.write_bytes(damage(path.read_bytes()))
    else:
        path.unlink()
    with pytest.raises(InputError, match=message):
        paper.audit("two-fault", tmp_path, **SETTINGS)


def test_a_finished_table_that_has_grown_is_refused(tmp_path):
    table = paper.audit("two-fault", tmp_path, **SETTINGS).table
    table.write_bytes(table.read_bytes() + b"my notes\n")
    with pytest.raises(InputError, match="has changed"):
        paper.audit("two-fault", tmp_path, **SETTINGS)


def test_a_second_thread_is_refused_and_other_processes_stay_out(whole, tmp_path):
    out, refusals = tmp_path / "out", []
    script = "import sys; from ejcore import paper; paper.audit('two-fault', sys.argv[1])"

    def intrude(done, total):
        if done == 1:
            with ThreadPoolExecutor() as pool:
                again = pool.submit(paper.audit, "two-fault", out / ".." / "out", **SETTINGS)
                refusals.append(repr(again.exception()))
            # Had the thread opened and closed the lock file, the process would now get in.
            run = subprocess.run([sys.executable, "-c", script, out], capture_output=True)
            refusals.append(run.stderr.decode())

    paper.audit("two-fault", out, progress=intrude, **SETTINGS)
    assert refusals[0].startswith("InputError('another thread")
    assert "another process is writing" in refusals[1]
    assert paper.audit("two-fault", out, **SETTINGS).table.read_bytes() == whole


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("one-fault", {"radii": [1, 2, 3]}),
        ("two-fault", {"radii": [2, 3]}),
        ("multi-fault", {"radii": [2], "sizes": [3], "instances": 7}),
        ("census", {"radii": [1, 2], "sizes": [1, 2, 3]}),
    ],
)
def test_what_version_0_1_0_left_unfinished_resumes(name, settings, tmp_path, monkeypatch):
    def instances(report):
        with report.table.open() as table:
            return [(row["t"], row.get("failed"), row["size"]) for row in csv.DictReader(table)]

    monkeypatch.setattr(_store, "__version__", "9.0")
    old = shutil.copytree(DATA / "audit-1", tmp_path / "old")
    begun, seen = (old / f"{name}.csv.part").read_bytes(), []
    report = paper.audit(name, old, jobs=1, progress=lambda done, _: seen.append(done), **settings)
    assert 0 < seen[0] < seen[-1]
    assert report.table.read_bytes().startswith(begun)
    assert instances(report) == instances(paper.audit(name, tmp_path / "new", jobs=1, **settings))
    manifest = json.loads(report.manifest.read_text())
    assert (manifest["version"], manifest["begun_by"]) == ("9.0", "0.1.0")


def test_a_failing_executor_is_reported(tmp_path):
    with ThreadPoolExecutor() as closed:
        pass
    with pytest.raises(EJError, match=r"workers failed.*resume"):
        paper.audit("two-fault", tmp_path, executor=closed)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("victim", ["parent", "worker", "interrupt"])
def test_a_killed_run_leaves_no_workers_and_resumes(victim, tmp_path):
    def resume_for_a_batch(directory, until):
        def report(done, total):
            if done >= until:
                raise Killed

        with pytest.raises(Killed):
            paper.audit("multi-fault", directory, instances=10**7, jobs=1, progress=report)
        return (directory / "multi-fault.csv.part").read_bytes()

    killed = tmp_path / "killed"
    command = [sys.executable, "-c", ENDLESS, str(killed)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        try:
            assert run.stdout.readline() == b"\n"
            workers = psutil.Process(run.pid).children(recursive=True)
            assert len(workers) >= 2
            with pytest.raises(InputError, match="another process is writing"):
                paper.audit("multi-fault", killed)
            if victim == "worker":
                max(workers, key=lambda worker: worker.pid).kill()
            else:
                run.send_signal(signal.SIGKILL if victim == "parent" else signal.SIGINT)
            _, errors = run.communicate(timeout=60)  # the pipes close when the last worker ends
        finally:
            run.kill()
    assert (b"workers failed" in errors) == (victim == "worker")
    until = json.loads((killed / "multi-fault.manifest.json").read_text())["batches"] + 1
    assert resume_for_a_batch(killed, until) == resume_for_a_batch(tmp_path / "fresh", until)
