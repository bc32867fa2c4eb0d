"""Checks that memory stays level over 100,000 calls: python benchmarks/leaks.py"""

import contextlib
import gc
import random

import instances
import psutil

import ejcore

CALLS = 100_000
MOST_GROWTH = 2_000_000  # bytes over the last 80,000 calls: 25 a call, less than any allocation

rng = random.Random(0)
wrapped = ejcore.Placement(1, ejcore.Network(6, 3))
controller = ejcore.Controller(2)


def faults(t: int, count: int) -> list[instances.Node]:
    return instances.resources(t, instances.connected(count, rng))


def toggle() -> None:
    [node] = instances.resources(2, [(rng.randrange(2), rng.randrange(2))])
    (controller.restore if node in controller.failed else controller.fail)(node)


JOBS = [
    lambda: ejcore.repair(10, faults(10, 5)),
    lambda: ejcore.repair(2, faults(2, 3), objective="overlap"),
    lambda: ejcore.repair(wrapped, faults(1, 6)),
    lambda: ejcore.repair(1, faults(1, 12), time_limit=rng.choice([0, 0.001])),
    lambda: ejcore.repair(2, [(0, 0)], spares=[(1, 0)]),
    lambda: ejcore.repair(2, [(0, 0), (0.5, 0)]),
    lambda: ejcore.min_cover(1, ejcore.ball(2)),
    lambda: (next(ejcore.covers(2, 3)), ejcore.count_covers(2, 2), ejcore.overlap_histogram(2)),
    lambda: (ejcore.multiplicity_histogram(2, faults(2, 3), [(1, 0)]), ejcore.distance([(1, 2)])),
    toggle,
]


def main() -> None:
    resident = []
    for call in range(1, CALLS + 1):
        with contextlib.suppress(ejcore.EJError):
            JOBS[call % len(JOBS)]()
        if call % (CALLS // 5) == 0:
            gc.collect()
            resident.append(psutil.Process().memory_info().rss)
            print(f"{call:>7,} calls: {resident[-1] / 1e6:.2f} MB", flush=True)
    if resident[-1] - resident[0] > MOST_GROWTH:
        raise SystemExit("memory grew")


if __name__ == "__main__":
    main()
