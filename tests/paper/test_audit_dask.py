import os
import socket
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from ejcore import paper
from ejcore.cli import main

SCRIPT = Path(__file__).with_name("loopback_dask.py")
CENSUS = "audit", "census", "--sizes", "1..7", "--radii", "2"


@pytest.fixture
def start(tmp_path):
    """Starts a process, which ends with the test or after two minutes."""
    started = []
    environment = os.environ | {
        "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "3s",
        "DASK_TEMPORARY_DIRECTORY": str(tmp_path),
    }

    def launch(*words):
        with (tmp_path / f"{words[0]}.log").open("ab") as log:
            command = [sys.executable, SCRIPT, *words]
            started.append(
                subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, env=environment)
            )
        return started[-1]

    def end_all():
        for process in started:
            process.kill()

    watchdog = threading.Timer(120, end_all)
    watchdog.start()
    yield launch
    watchdog.cancel()
    end_all()
    for process in started:
        process.communicate()


def next_line(process):
    line = process.stdout.readline().decode().strip()
    assert line, "the process has ended; see its log"
    return line


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    out = tmp_path_factory.mktemp("local")
    return paper.audit("census", out, sizes=range(1, 8), radii=[2], jobs=1).table.read_bytes()


def test_a_census_survives_the_loss_of_one_of_two_workers(start, expected, tmp_path):
    address = next_line(start("scheduler"))
    doomed, survivor = start("stuck-worker", address), start("worker", address)
    assert all(next_line(worker).startswith("tcp://127.0.0.1:") for worker in (doomed, survivor))
    run = start(*CENSUS, "--scheduler", address, "--out", tmp_path)
    assert next_line(doomed) == "stuck"
    assert run.poll() is None
    doomed.kill()
    assert run.wait() == 0
    assert (tmp_path / "census.csv").read_bytes() == expected


def test_a_lost_scheduler_stops_the_run_which_then_resumes_locally(start, expected, tmp_path):
    scheduler = start("scheduler")
    address = next_line(scheduler)
    worker = start("stuck-worker", address)
    run = start(*CENSUS, "--scheduler", address, "--out", tmp_path)
    next_line(worker)
    assert next_line(worker) == "stuck"
    scheduler.kill()
    assert run.wait() == 2
    assert "Run it again to resume" in (tmp_path / "audit.log").read_text()
    assert main([*CENSUS, "--jobs", "1", "--out", str(tmp_path)]) == 0
    assert (tmp_path / "census.csv").read_bytes() == expected


def test_a_scheduler_that_dies_over_a_result_stops_the_run(start, expected, tmp_path):
    address = next_line(start("doomed-scheduler"))
    next_line(start("worker", address))
    assert start(*CENSUS, "--scheduler", address, "--out", tmp_path).wait() == 2
    assert "Run it again to resume" in (tmp_path / "audit.log").read_text()
    assert main([*CENSUS, "--jobs", "1", "--out", str(tmp_path)]) == 0
    assert (tmp_path / "census.csv").read_bytes() == expected


def test_an_address_with_no_scheduler_is_reported(start, tmp_path):
    with socket.socket() as deaf:  # holds a port, but does not listen on it
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert start(*CENSUS, "--scheduler", address, "--out", tmp_path).wait() == 2
    assert "cannot reach a Dask scheduler" in (tmp_path / "audit.log").read_text()


def test_a_missing_dask_is_named(monkeypatch, tmp_path, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main([*CENSUS, "--scheduler", "unused", "--out", str(tmp_path)]) == 2
    assert "pip install distributed" in capsys.readouterr().err
