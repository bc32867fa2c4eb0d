"""Measures overlaps, and the time they take: python benchmarks/overlap.py [PART ...]

"The search alone" is a default repair with neither the table of covers nor the quick search.
"""

import argparse
import random
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from unittest import mock

import instances

import ejcore
from ejcore.overlap._table import COVERS, LEAST_OVERLAPS
from ejcore.tasks import _repair

LARGE = 1_000_000
REPEATS = 5  # of a quick repair, of which the fastest counts

Shape = Sequence[instances.Cell]


def no_proofs() -> AbstractContextManager[object]:
    return mock.patch.dict(LEAST_OVERLAPS, clear=True)


@contextmanager
def no_table() -> Iterator[None]:
    with no_proofs(), mock.patch.dict(COVERS, clear=True):
        yield


def _skip(*_: object) -> None:
    """Cheaper to call than a mock."""


@contextmanager
def search_alone() -> Iterator[None]:
    with no_table(), mock.patch.object(_repair, "lower_quickly", _skip):
        yield


def timed(t: int, shape: Shape, objective: str, cap: float = 30) -> tuple[ejcore.Plan, float]:
    failed = instances.resources(t, list(shape))
    started = time.process_time()
    plan = ejcore.repair(t, failed, objective=objective, threads=1, time_limit=cap)
    return plan, time.process_time() - started


def compare(name: str, t: int, shapes: Sequence[Shape], least: Callable[[Shape], int]) -> None:
    """The two sides take turns, so that both meet the same load on the machine."""
    overlaps, seconds = [0, 0], [0.0, 0.0]
    for shape in shapes:
        for side, setting in enumerate([nullcontext, search_alone]):
            with setting():
                runs = [timed(t, shape, "size") for _ in range(REPEATS)]
            overlaps[side] += runs[0][0].overlap
            seconds[side] += min(taken for _, taken in runs) / len(shapes)
    best = sum(map(least, shapes))
    print(
        f"| {name}, t = {t:,} | {len(shapes)} | {overlaps[0] / best:.4f} "
        f"| {overlaps[1] / best:.2f} | {1e3 * seconds[0]:.2f} ms | {1e3 * seconds[1]:.2f} ms |",
        flush=True,
    )


def default() -> None:
    known: dict[tuple[int, Shape], int] = {}

    def least(t: int, shape: Shape) -> int:
        """Proved, or at LARGE read off the quadratic through those proved at 6, 7 and 8."""
        if t == LARGE:
            a, b, c = (least(small, shape) for small in (6, 7, 8))
            return c + (t - 8) * (c - b) + (t - 8) * (t - 7) * (c - 2 * b + a) // 2
        if (t, tuple(shape)) not in known:
            plan, _ = timed(t, shape, "overlap", cap=600)
            if not plan.optimal:
                raise SystemExit(f"the least overlap of {shape} at t = {t} was not proved")
            known[t, tuple(shape)] = plan.overlap
        return known[t, tuple(shape)]

    print("| faults | shapes | over the least | search alone | time | search alone |")
    for t in 2, 3, 4, 8, LARGE:
        compare("1 to 6", t, list(COVERS), lambda shape, t=t: least(t, shape))
    for t in 3, 4:
        shapes = instances.distinct_connected(range(8, 10), 50, random.Random(t))
        compare("8 or 9", t, shapes, lambda shape, t=t: least(t, shape))


def proofs() -> None:
    print("| faults | shapes | proved in 30 s | median | slowest |")
    for t, counts in (8, [1, 2, 3, 4, 5, 6]), (20, [1, 2, 3, 4]), (20, [5]), (50, [1, 2, 3, 4]):
        with no_proofs():
            runs = [timed(t, shape, "overlap") for shape in COVERS if len(shape) in counts]
        seconds = [taken for _, taken in runs]
        print(
            f"| {'–'.join(map(str, sorted({counts[0], counts[-1]})))}, t = {t} | {len(runs)} "
            f"| {sum(plan.optimal for plan, _ in runs)} | {statistics.median(seconds):.3f} s "
            f"| {max(seconds):.1f} s |",
            flush=True,
        )


def every_radius() -> None:
    """`python -m ejcore.paper._make_table --prove 4` times the search that makes these proofs."""
    print("| cells | least overlap | since | steps | slowest repair | slowest verify |")
    for shape in LEAST_OVERLAPS:
        known = ejcore.rule(shape, objective="overlap", time_limit=None)
        repairs, checks = [], []
        for t in 7, 39, 150, 999_983:
            plan, taken = timed(t, shape, "overlap")
            started = time.process_time()
            if not (plan.optimal and ejcore.verify(plan, time_limit=None).confirmed):
                raise SystemExit(f"the least overlap of {shape} at t = {t} was not confirmed")
            repairs.append(taken)
            checks.append(time.process_time() - started)
        cells = " ".join(f"{i},{j}" for i, j in shape).replace("-", "−")
        steps = sum(len(tree.steps) for tree in known.overlap_proof.trees)
        print(
            f"| {cells} | {repr(known).split('=')[-1][:-1]} | {known.since} | {steps:,} "
            f"| {1e3 * max(repairs):.1f} ms | {max(checks):.2f} s |",
            flush=True,
        )


def stretching() -> None:
    print("| faults | shapes | overlap, against the default plan's | mean | slowest |")
    for counts, each in (range(7, 9), 20), (range(12, 21, 2), 2):
        shapes = instances.distinct_connected(counts, each, random.Random(0))
        runs = [timed(LARGE, shape, "overlap") for shape in shapes]
        before = sum(timed(LARGE, shape, "size")[0].overlap for shape in shapes)
        seconds = [taken for _, taken in runs]
        print(
            f"| {counts[0]} to {counts[-1]} | {len(shapes)} "
            f"| {sum(plan.overlap for plan, _ in runs) / before:.2f} "
            f"| {statistics.mean(seconds):.2f} s | {max(seconds):.2f} s |"
        )
    tabled = {shape: timed(LARGE, shape, "size")[0].overlap for shape in COVERS}
    with no_table():
        reached = sum(timed(LARGE, s, "overlap")[0].overlap <= tabled[s] for s in tabled)
    print(f"With no table, {reached} of its {len(tabled)} shapes come out as well.")


def main() -> None:
    parts = {part.__name__: part for part in (default, proofs, every_radius, stretching)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    for name in parser.parse_args().parts or parts:
        parts[name]()


if __name__ == "__main__":
    main()
