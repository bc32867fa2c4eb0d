"""Times `repair` against HiGHS and CP-SAT in one run: python benchmarks/repairs.py [PART ...]

Every instance is distinct and is solved once by each side, model building included. On each
instance the faster peer counts, and every answer that a peer reaches must be ours.
"""

import argparse
import multiprocessing
import random
import statistics
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor

import instances
import peers
from overlap import no_table

import ejcore

BATCH = 10  # the sides take turns, so that both meet the same load on the machine


class Peers:
    """Each peer has a process of its own, because their libraries clash."""

    def __init__(self) -> None:
        spawn = multiprocessing.get_context("spawn")
        self._pools = {s: ProcessPoolExecutor(1, spawn) for s in (peers.highs, peers.cp_sat)}
        self.fastest(2, [(0, 0)], "size", 60)  # imports are not counted

    def fastest(
        self, t: int, failed: list[instances.Node], objective: str, cap: float
    ) -> peers.Answer:
        best = peers.Answer(None, None, cap)
        for solver, pool in self._pools.items():
            answer = pool.submit(
                peers.solve, solver, t, failed, objective=objective, cap=best.seconds
            ).result()
            if answer.size is not None and answer.seconds < best.seconds:
                best = answer
        return best


def race(
    rivals: Peers,
    name: str,
    t: int,
    shapes: Sequence[list[instances.Cell]],
    objective: str,
    cap: float,
) -> None:
    ours, theirs, capped = [], [], 0
    for start in range(0, len(shapes), BATCH):
        batch = [instances.resources(t, shape) for shape in shapes[start : start + BATCH]]
        plans = []
        for failed in batch:
            started = time.perf_counter()
            plans.append(ejcore.repair(t, failed, objective=objective))
            ours.append(time.perf_counter() - started)
        for failed, plan in zip(batch, plans, strict=True):
            answer = rivals.fastest(t, failed, objective, cap)
            expected = plan.size, plan.overlap if objective == "overlap" else None
            if not plan.optimal or (answer.size is not None and answer[:2] != expected):
                raise SystemExit(f"at t = {t}, {failed} gives {plan} but a peer gives {answer}")
            theirs.append(answer.seconds)
            capped += answer.size is None
    ratios = [peer / own for peer, own in zip(theirs, ours, strict=True)]
    at_least = "at least " if capped else ""
    print(
        f"| {name}, t = {t} | {len(shapes)} | {1e3 * statistics.mean(ours):.2f} ms "
        f"| {1e3 * statistics.mean(theirs):,.0f} ms | {capped} at {cap:g} s "
        f"| {at_least}{sum(theirs) / sum(ours):,.0f} | {statistics.median(ratios):,.0f} "
        f"| {min(ratios):,.0f} |",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help="size, solid or overlap")
    parts = parser.parse_args().parts or ["size", "solid", "overlap"]
    rivals, rng = Peers(), random.Random(0)
    ejcore.repair(2, [(0, 0)], objective="overlap")
    print("| work | instances | ejcore, mean | peer, mean | capped | ratio | median | least |")
    print("| --- |" + " ---: |" * 7)
    for t in (4, 8, 12) if "size" in parts else ():
        shapes = instances.distinct_connected(range(3, 7), 40, random.Random(t))
        race(rivals, "fewest, 3 to 6 faults", t, shapes, "size", 5)
        with no_table():
            race(rivals, "the same with no table of covers", t, shapes, "size", 5)
    if "solid" in parts:
        shapes = [instances.solid(count, rng) for count in range(12, 31)]
        race(rivals, "fewest, solid, 12 to 30 faults", 3, shapes, "size", 5)
    for t, each in ((4, 4), (8, 2)) if "overlap" in parts else ():
        shapes = instances.distinct_connected(range(3, 7), each, random.Random(t))
        race(rivals, "least overlap, 3 to 6 faults", t, shapes, "overlap", 25)


if __name__ == "__main__":
    main()
