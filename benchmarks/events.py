"""How the cost of a controller's events grows with their number.

    python benchmarks/events.py

Ten times the events should take about ten times as long. Each row fails resources that lie far
apart. `watch` runs in this process, and stores its state in a temporary directory.
"""

import contextlib
import io
import os
import sys
import tempfile
import time
from pathlib import Path

from ejcore import Controller
from ejcore.cli import main

T = 2


def resources(count):
    cells = [(5 * (number % 60), 5 * (number // 60)) for number in range(count)]
    return [(i * (T + 1) - j * T, i * T + j * (2 * T + 1)) for i, j in cells]


def controller(failed, spares):
    kept = Controller(T, spares=spares, partial=True)
    for node in failed:
        kept.fail(node)
        assert kept.unserved_count or not spares


def watch(failed, spares):
    with tempfile.TemporaryDirectory() as directory, Path(os.devnull).open("w") as nowhere:
        words = ["watch", "-t", str(T), "--partial", "--state", f"{directory}/state.json"]
        if spares:
            Path(directory, "spares").write_text("\n".join(f"{x},{y}" for x, y in spares))
            words += ["--spares", f"{directory}/spares"]
        events = "".join(f"fail {x},{y}\n" for x, y in failed)
        sys.stdin = io.TextIOWrapper(io.BytesIO(events.encode()))
        with contextlib.redirect_stdout(nowhere):
            assert main(words) == 0


def seconds(run, count, too_few_spares):
    failed = resources(count)
    start = time.process_time()
    run(failed, [(x - 1, y) for x, y in failed] if too_few_spares else None)
    return time.process_time() - start


if __name__ == "__main__":
    print("| Through | Unserved nodes | 300 events | 3,000 events | Ratio |")
    print("| --- | --- | --- | --- | --- |")
    for run in controller, watch:
        for too_few_spares in False, True:
            seconds(run, 10, too_few_spares)  # so that imports are not counted
            few, many = (seconds(run, count, too_few_spares) for count in (300, 3000))
            left = "5 an event" if too_few_spares else "none"
            print(f"| {run.__name__} | {left} | {few:.2f} s | {many:.2f} s | {many / few:.1f} |")
