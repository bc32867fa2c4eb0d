"""How costs grow with the radius and with the faults: python benchmarks/scaling.py

The two sides of each ratio take turns within one run. Peak memory needs Linux or macOS.
"""

import multiprocessing
import random
import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import instances

import ejcore

ROUNDS = 7
RSS_UNIT = 1 if sys.platform == "darwin" else 1024


def by_radius() -> None:
    seconds = dict.fromkeys((10, 10**6), 0.0)
    for shape in instances.distinct_connected(range(3, 7), 200, random.Random(0)):
        for t in random.sample(list(seconds), 2):
            failed, started = instances.resources(t, shape), time.perf_counter()
            if not ejcore.repair(t, failed).optimal:
                raise SystemExit(f"{failed} was not proved")
            seconds[t] += time.perf_counter() - started
    print(f"3 to 6 faults: t = 1,000,000 costs {seconds[10**6] / seconds[10]:.2f} times t = 10")


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * RSS_UNIT / 1e6


def repair_once(failed: list[instances.Node]) -> tuple[float, float, float]:
    """Seconds, and a fresh process's peak before and after. A small call may stay below it."""
    ejcore.repair(10, [(0, 0)])
    before, started = peak_megabytes(), time.perf_counter()
    if not ejcore.repair(10, failed).optimal:
        raise SystemExit(f"{len(failed):,} faults were not proved")
    return time.perf_counter() - started, before, peak_megabytes()


def by_faults() -> None:
    runs: dict[tuple[int, float], list[tuple[float, float, float]]] = {}
    # A child inherits its parent's peak, so children come from a server that stays small.
    context = multiprocessing.get_context("forkserver")
    with ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool:
        for seed in range(ROUNDS):
            for count, density in (10_000, 0.02), (100_000, 0.02), (10_000, 0.1):
                cells = instances.scattered(count, density, random.Random(seed))
                cost = pool.submit(repair_once, instances.resources(10, cells)).result()
                runs.setdefault((count, density), []).append(cost)
    means = {
        key: list(map(statistics.mean, zip(*costs, strict=True))) for key, costs in runs.items()
    }
    for (count, density), (seconds, before, after) in means.items():
        print(
            f"{count:,} faults at {density:.0%}, proved: {seconds:.2f} s, "
            f"and the peak goes from {before:.0f} to {after:.0f} MB"
        )
    ratio = means[100_000, 0.02][0] / means[10_000, 0.02][0]
    print(f"ten times the faults: {ratio:.1f} times the time")


def by_standing_faults() -> None:
    """Each event fails or restores a neighbour of one of the same 100 lone faults."""
    lone = [(5 * i, 5 * j) for i in range(100) for j in range(100)]
    controllers = {100: ejcore.Controller(10), 10_000: ejcore.Controller(10)}
    for count, controller in controllers.items():
        for node in instances.resources(10, lone[:count]):
            controller.fail(node)
    seconds = dict.fromkeys(controllers, 0.0)
    events = [(i + di, j + dj) for i, j in lone[:100] for di, dj in instances.NEIGHBOURS]
    for node in instances.resources(10, events):
        for count in random.sample(list(controllers), 2):
            started = time.perf_counter()
            controllers[count].fail(node)
            controllers[count].restore(node)
            seconds[count] += (time.perf_counter() - started) / (2 * len(events))
    print(
        f"an event beside 10,000 faults takes {1e3 * seconds[10_000]:.2f} ms, "
        f"{seconds[10_000] / seconds[100]:.2f} times one beside 100"
    )


if __name__ == "__main__":
    by_radius()
    by_faults()
    by_standing_faults()
