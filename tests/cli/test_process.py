"""What only a real process shows: pipes, signals, encodings, imports and memory."""

import os
import random
import signal
import subprocess
import sys
from pathlib import Path

import pytest

EJCORE = [sys.executable, "-m", "ejcore"]

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


def ejcore(line, **options):
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run([*EJCORE, *line.split()], stderr=subprocess.PIPE, timeout=60, **options)


@pytest.mark.parametrize("line", ["repair -t 4 0,0", "covers -t 3"])
def test_a_closed_pipe_ends_quietly(line):
    reading, writing = os.pipe()
    os.close(reading)
    result = ejcore(line, stdout=writing)
    os.close(writing)
    assert (result.returncode, result.stderr) == (141, b"")


@linux_only
def test_a_full_disk_is_reported_once():
    with Path("/dev/full").open("wb") as full:
        result = ejcore("repair -t 4 0,0", stdout=full)
    assert (result.returncode, result.stderr) == (2, b"ejcore: No space left on device\n")


@posix_only
@pytest.mark.parametrize("line", ["covers -t 6 -k 6", "repair -t 4 --file f --time-limit inf"])
def test_ctrl_c_ends_quietly(tmp_path, line):
    half = random.Random(0).sample([(i, j) for i in range(50) for j in range(50)], 1500)
    cells = [f"{5 * i - 4 * j},{4 * i + 9 * j}" for i, j in half]
    (tmp_path / "f").write_text("\n".join(cells))
    # The signal comes after the imports, and to a search as it first looks at the clock.
    send = f"os.kill(os.getpid(), {int(signal.SIGINT)})"
    script = (
        "import os, sys, threading; from ejcore.cli import main; from ejcore.setcover import Crew\n"
        f"Crew.expired = lambda _: {send}\n"
        f"if sys.argv[1] == 'covers': threading.Timer(0.5, lambda: {send}).start()\n"
        "sys.exit(main())"
    )
    result = subprocess.run(
        [sys.executable, "-c", script, *line.split()], capture_output=True, timeout=60, cwd=tmp_path
    )
    assert (result.returncode, result.stdout, result.stderr) == (130, b"", b"")


INTERRUPT_AN_IMPORT = """
import signal, sys
sys.addaudithook(
    lambda event, args: event == "import" and args[0] == {!r} and signal.raise_signal(signal.SIGINT)
)
"""


@posix_only
@pytest.mark.parametrize("module", ["numpy", "ejcore.cli._parsing", "ejcore.cli._sites"])
@pytest.mark.parametrize("program", ["-m ejcore", "bin/ejcore", "bin/other"])
def test_ctrl_c_during_start_up_is_quiet_in_the_command_alone(tmp_path, program, module):
    (tmp_path / "sitecustomize.py").write_text(INTERRUPT_AN_IMPORT.format(module))
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "ejcore").write_text("from ejcore.cli import main; exit(main())")
    (tmp_path / "bin" / "other").write_text("import ejcore.cli._sites")
    path = os.pathsep.join([str(tmp_path), *sys.path])
    result = subprocess.run(
        [sys.executable, *program.split(), "repair", "-t", "2"],
        capture_output=True,
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": path},
    )
    if program == "bin/other":
        assert b"KeyboardInterrupt" in result.stderr
    else:
        assert (result.returncode, result.stdout, result.stderr) == (130, b"", b"")


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_messages_survive_a_narrow_terminal(encoding):
    env = os.environ | {"PYTHONIOENCODING": encoding}
    result = ejcore("repair -t 4 --file -", input="0,0\n0,ρ".encode(), env=env)
    assert result.returncode == 2
    assert b"standard input, line 2: y is '\\u03c1'" in result.stderr


@pytest.mark.parametrize("line", ["--help", "repair -t 4 0,0 5,4 -4,9"])
def test_nothing_heavy_is_imported(line):
    script = (
        "import sys, ejcore; assert 'ejcore.cli' not in sys.modules\n"
        "from ejcore.cli import main; assert main() == 0; print(*sys.modules)"
    )
    out = subprocess.check_output([sys.executable, "-c", script, *line.split()], text=True)
    heavy = {"matplotlib", "dask", "distributed", "scipy", "highspy", "ortools", "tqdm", "pandas"}
    assert not heavy & set(out.splitlines()[-1].split())


def cap_memory():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2 * 2**30, 2 * 2**30))


@linux_only
@pytest.mark.memory_cap
@pytest.mark.parametrize(
    ("line", "limit"),
    [
        ("covers -t 1000000 -k 3", "20,000,000 listed nodes"),
        ("covers -t 20 -k 40", "1,000,000,000,000,000 search steps"),
        (f"repair -t {10**30} 0,0", "100,000,000"),
        (f"repair -t {'9' * 5000}", "40 digits"),
        ("repair -t 4 1000000000000001,0", "on coordinates"),
        ("network 100000000000001,0", "on a network's size"),
        ("repair -t 4 --file /dev/zero", "64 MiB"),
        ("verify /dev/zero", "64 MiB"),
    ],
    ids=lambda text: text[:40],
)
def test_refusals_past_the_limits_need_little_memory(line, limit):
    env = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread reserves address space
    result = ejcore(line, preexec_fn=cap_memory, text=True, encoding="utf-8", env=env)
    assert result.returncode == 2
    assert "past the limit of" in result.stderr
    assert limit in result.stderr
