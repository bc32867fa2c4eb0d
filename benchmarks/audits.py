"""Times the paper's three audits against HiGHS in one run: python benchmarks/audits.py

ejcore solves every row, counts its overlap and writes the files. HiGHS solves a random sample of
those rows, and its time is scaled up to all of them. For the ratio they take turns on one core.
Neither keeps an answer from one row for another.
"""

import argparse
import csv
import json
import os
import platform
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import peers

import ejcore
from ejcore import paper

SAMPLE_SHARES = {"one-fault": 0.025, "two-fault": 0.125, "multi-fault": 1.0}
CAP_SECONDS = 20.0  # a row that HiGHS leaves unsolved counts as this, which favours HiGHS


@contextmanager
def one_core() -> Iterator[None]:
    if not hasattr(os, "sched_setaffinity"):
        print("This system cannot pin a process, so HiGHS may use more than one core.")
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


class Run(NamedTuple):
    seconds: float
    rows: list[dict[str, str]]


def time_audit(
    name: str, lattice: str, jobs: int | None, progress: Callable[[int, int], None] | None = None
) -> Run:
    with tempfile.TemporaryDirectory() as directory:
        started = time.perf_counter()
        report = paper.audit(name, Path(directory), lattice=lattice, jobs=jobs, progress=progress)
        seconds = time.perf_counter() - started
        if report.unproved:
            raise SystemExit(f"ejcore left {report.unproved} rows of {name} unproved")
        with report.table.open(newline="") as file:
            return Run(seconds, list(csv.DictReader(file)))


def ask_highs(row: dict[str, str]) -> peers.Answer:
    least_overlap = int(row["least_overlap"]) if "least_overlap" in row else None
    answer = peers.solve(
        peers.highs,
        int(row["t"]),
        json.loads(row.get("failed", "[[0, 0]]")),
        lattice=row["lattice"],
        objective="size" if least_overlap is None else "overlap",
        cap=CAP_SECONDS,
    )
    if answer.size is not None and answer[:2] != (int(row["size"]), least_overlap):
        raise SystemExit(f"HiGHS gives {answer} for the row {row}")
    return answer


def take_turns(
    name: str, lattice: str, sample: list[dict[str, str]]
) -> tuple[float, list[peers.Answer]]:
    """HiGHS works between the audit's batches, so that both meet the same load on the machine."""
    answers: list[peers.Answer] = []
    paused = 0.0

    def catch_up(done: int, total: int) -> None:
        nonlocal paused
        started = time.perf_counter()
        answers.extend(map(ask_highs, sample[len(answers) : len(sample) * done // total]))
        paused += time.perf_counter() - started

    seconds = time_audit(name, lattice, 1, catch_up).seconds
    return seconds - paused, answers


def compare(lattice: str, sample_size: int, on_all_cores: dict[str, Run]) -> None:
    print(f"\n{lattice + ' lattice':<16}{'rows':>7}{'all cores':>11}{'one core':>10}", end="")
    print(f"{'sampled':>9}{'HiGHS, scaled':>20}{'ratio':>7}")
    totals = []
    unsolved = 0
    for name, share in SAMPLE_SHARES.items():
        pooled, rows = on_all_cores[name]
        count = min(max(round(share * sample_size), 2), len(rows))
        seconds, answers = take_turns(name, lattice, random.Random(0).sample(rows, count))
        unsolved += sum(answer.size is None for answer in answers)
        times = [answer.seconds for answer in answers]
        scaled = len(rows) * statistics.mean(times)
        variance = len(rows) * (len(rows) - count) * statistics.variance(times) / count
        totals.append((len(rows), pooled, seconds, count, scaled, variance))
        print_row(name, *totals[-1])
    print_row("together", *map(sum, zip(*totals, strict=True)))
    print(f"Every answer agrees. Rows that HiGHS left unsolved at {CAP_SECONDS:g} s: {unsolved}.")


def print_row(
    name: str, rows: int, pooled: float, alone: float, count: int, scaled: float, variance: float
) -> None:
    highs = f"{scaled:,.1f} ± {variance**0.5:,.1f} s"
    print(f"{name:<16}{rows:>7,}{pooled:>9.2f} s{alone:>8.2f} s{count:>9}", end="")
    print(f"{highs:>20}{scaled / alone:>7,.0f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lattice", choices=["paper", "perfect"], help="default: both")
    parser.add_argument("--sample", type=int, default=600, help="multi-fault rows for HiGHS")
    args = parser.parse_args()
    lattices = [args.lattice] if args.lattice else ["paper", "perfect"]
    print(f"ejcore {ejcore.__version__}, Python {platform.python_version()}, ", end="")
    print(f"{platform.machine()}, {os.cpu_count()} cores. The ratio is of one core to one core.")
    print("No row is cached on either side, and ± is the standard error of the sample.")
    # The pools fork before HiGHS has started any thread.
    pooled = {on: {name: time_audit(name, on, None) for name in SAMPLE_SHARES} for on in lattices}
    with one_core():
        peers.solve(peers.highs, 1, [(0, 0)])  # its import is not counted
        for lattice in lattices:
            compare(lattice, args.sample, pooled[lattice])


if __name__ == "__main__":
    main()
