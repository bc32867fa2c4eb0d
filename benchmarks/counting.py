"""Measures `count_repairs` in processor time: python benchmarks/counting.py [PART ...]"""

import argparse
import random
import statistics
import time
from collections.abc import Callable, Sequence
from functools import partial

import instances

import ejcore
from ejcore.overlap._table import COVERS

CAP = 60  # seconds for each count
SIXES = [list(shape) for shape in COVERS if len(shape) == 6]


def timed(count: Callable[[], int]) -> tuple[int | None, float]:
    started = time.process_time()
    try:
        return count(), time.process_time() - started
    except ejcore.LimitError:
        return None, time.process_time() - started


def counter(t: int, shape: list[instances.Cell], objective: str = "size") -> Callable[[], int]:
    failed = instances.resources(t, shape)
    return partial(ejcore.count_repairs, t, failed, objective=objective, threads=1, time_limit=CAP)


def kernels() -> None:
    """The peer is `count_covers`, which is given the size."""
    print("| faults | t | repairs | count_repairs | count_covers | ratio |")
    for name, t, shape in (
        ("a pair", 3, [(0, 0), (0, 1)]),
        ("a triangle", 2, [(0, 0), (0, 1), (1, 0)]),
        ("a line of three", 2, [(0, 0), (0, 1), (0, 2)]),
    ):
        failed, placement = instances.resources(t, shape), ejcore.Placement(t)
        demand = {tuple(p) for cell in failed for p in ejcore.ball(t, cell).tolist()}
        near = {tuple(p) for cell in failed for p in ejcore.ball(2 * t, cell).tolist()}
        hosts, size = [p for p in near if p not in placement], ejcore.repair(t, failed).size
        ours, seconds = min((timed(counter(t, shape)) for _ in range(5)), key=lambda run: run[1])
        theirs, peer = timed(partial(ejcore.count_covers, t, size, demand=demand, candidates=hosts))
        if ours != theirs:
            raise SystemExit(f"{shape} at t = {t}: {ours} repairs, but {theirs} covers")
        print(
            f"| {name} | {t} | {ours:,} | {1e3 * seconds:.1f} ms | {1e3 * peer:,.1f} ms "
            f"| {peer / seconds:,.1f} |",
            flush=True,
        )


def report(t: int, shapes: Sequence[list[instances.Cell]], objective: str = "size") -> None:
    runs = [timed(counter(t, shape, objective)) for shape in shapes]
    seconds = [taken for _, taken in runs]
    counts = [count for count, _ in runs if count]
    print(
        f"| {len(shapes[0])} | {t} | {objective} | {len(shapes)} | {len(counts)} "
        f"| {statistics.median(seconds):.3f} s | {max(seconds):.2f} s "
        f"| {max(counts, default=0):,} |",
        flush=True,
    )


def shapes() -> None:
    print(f"| faults | t | objective | shapes | counted in {CAP} s | median | slowest | most |")
    report(3, SIXES)
    report(3, SIXES, "overlap")
    report(4, SIXES)
    report(6, SIXES[::15])
    for t, faults in (3, 10), (2, 20):
        report(t, instances.distinct_connected(range(faults, faults + 1), 10, random.Random(0)))
    report(10, [[(0, 0), (0, 1)]])
    report(20, [[(0, 0)]])


def main() -> None:
    parts = {part.__name__: part for part in (kernels, shapes)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    for name in parser.parse_args().parts or parts:
        parts[name]()


if __name__ == "__main__":
    main()
