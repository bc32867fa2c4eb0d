"""Times placement by real distances in CPU seconds on one thread, against peers in the same run.

    python benchmarks/distances.py [roads] [centres] [points] [million] [--data FOLDER]

The peer of `roads` is HiGHS with row generation and SciPy's Dijkstra. That of `centres` is a
bisection with HiGHS on all the distances. Their answers must agree with ejcore's, which must be
proved and confirmed. Both sides start from an array of links.

The cases are generated, unless FOLDER holds `roads_*.csv` (source, target, seconds) and
`pmed.jsonl.gz` (OR-Library's p-median graphs, as `name`, `count` and `arcs`).
"""

import argparse
import gzip
import json
import resource
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra

import ejcore

Array = NDArray[Any]
LIMITS: dict[str, Any] = {"threads": 1, "time_limit": 600}
# By map: the radii to place at, and the counts whose least radius is sought.
QUESTIONS = {"andorra": ([300, 480], [5, 20]), "campo_grande": ([360, 600, 720], [5])}


def timed(work: Callable[..., Any], *arguments: Any, **keywords: Any) -> tuple[Any, float]:
    started = time.process_time()
    return work(*arguments, **keywords), time.process_time() - started


def thrice(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """The median time of three runs, or that of one if it is long."""
    result, seconds = timed(work, *arguments)
    others = [timed(work, *arguments)[1] for _ in range(2 * (seconds < 1))]
    return result, statistics.median([seconds, *others])


def town(side: int) -> Array:
    """A grid that lacks a fifth of its streets and has some one-way, where all trips exist."""
    rng, junctions = np.random.default_rng(side), np.arange(side * side).reshape(side, side)
    ways = [(junctions[:-1], junctions[1:]), (junctions[:, :-1], junctions[:, 1:])]
    streets = np.concatenate([np.stack([p.ravel(), q.ravel()], axis=1) for p, q in ways])
    streets = rng.permuted(streets[rng.random(len(streets)) < 0.8], axis=1)
    arcs = np.column_stack([streets, rng.integers(4, 30, len(streets))])
    arcs = np.concatenate([arcs, arcs[rng.random(len(arcs)) < 0.85][:, [1, 0, 2]]])
    _, parts = connected_components(as_matrix(arcs), connection="strong")
    is_kept = parts == np.bincount(parts).argmax()
    arcs = arcs[is_kept[arcs[:, :2]].all(axis=1)]
    arcs[:, :2] = (np.cumsum(is_kept) - 1)[arcs[:, :2]]
    return arcs


def as_matrix(arcs: Array) -> sparse.csr_matrix:
    """Of parallel links the shortest, since SciPy would add them up."""
    arcs, order = arcs[np.argsort(arcs[:, 2])], int(arcs[:, :2].max()) + 1
    arcs = arcs[np.unique(arcs[:, 0] * order + arcs[:, 1], return_index=True)[1]]
    return sparse.csr_matrix((arcs[:, 2].astype(float), (arcs[:, 0], arcs[:, 1])), (order, order))


def highs_cover(serves: Array, count: int | None = None) -> Array | None:
    """The fewest columns. With a count it stops at any so few, or gives None if there are none."""
    packed = np.ascontiguousarray(np.packbits(serves, axis=0).T)
    kept = np.unique(packed.view(f"V{packed.shape[1]}"), return_index=True)[1]
    rows, ones = sparse.csr_matrix(serves[:, kept], dtype=float), np.ones(len(kept))
    solver, columns = highspy.Highs(), np.arange(len(kept), dtype=np.int32)
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    solver.addVars(len(kept), 0 * ones, ones)
    solver.changeColsCost(len(kept), columns, ones)
    solver.changeColsIntegrality(len(kept), columns, ones.astype(np.uint8))
    bounds = np.ones(len(serves)), np.full(len(serves), np.inf)
    solver.addRows(len(serves), *bounds, rows.nnz, rows.indptr, rows.indices, rows.data)
    if count is not None:
        solver.setOptionValue("objective_bound", count + 0.5)
        solver.setOptionValue("objective_target", count + 0.5)
    solver.run()
    solution = solver.getSolution()
    chosen = kept[np.array(solution.col_value) > 0.5] if solution.value_valid else None
    return None if chosen is None or len(chosen) > (count or len(kept)) else chosen


class RowPeer:
    """Solves for some junctions, adds the worst served of each site, and repeats."""

    def __init__(self, arcs: Array) -> None:
        self.ahead = as_matrix(arcs)
        self.behind = self.ahead.T.tocsr()
        self.rows = dijkstra(self.behind, indices=[0])

    def cover(self, t: float, count: int | None = None) -> tuple[Array, float] | None:
        """The sites, and their true radius."""
        while (sites := highs_cover(self.rows <= t, count)) is not None:
            far, _, owners = dijkstra(self.ahead, True, sites, True, min_only=True)
            if far.max() <= t:
                return sites, far.max()
            worst = {np.where(owners == site, far, -1).argmax() for site in np.unique(owners)}
            missed = [junction for junction in worst if far[junction] > t]
            self.rows = np.vstack([self.rows, dijkstra(self.behind, indices=missed)])
        return None

    def least_radius(self, count: int) -> float:
        low, high = -1.0, dijkstra(self.ahead, indices=0).max()
        while high - low > 1:  # The lengths are whole.
            found = self.cover(t := (low + high) // 2, count)
            low, high = (low, found[1]) if found else (t, high)
        return float(high)


def bisection(arcs: Array, count: int) -> float:
    apart = dijkstra(as_matrix(arcs), directed=False)
    radii, low = np.unique(apart), -1
    high = int(radii.searchsorted(apart.max(axis=0).min()))
    while high - low > 1:
        sites = highs_cover(apart <= radii[middle := (low + high) // 2], count)
        if sites is None:
            low = middle
        else:
            high = int(radii.searchsorted(apart[:, sites].min(axis=1).max()))
    return float(radii[high])


def row(name: str, result: ejcore.Placed, ours: float, theirs: float) -> None:
    verdict, checking = timed(ejcore.verify, result, time_limit=None)
    assert result.optimal, name
    assert verdict.confirmed, name
    figures = f"{result.t:g} | {result.size} | {ours:.3f} s | {theirs:.3f} s | {theirs / ours:.1f}"
    print(f"| {name} | {figures} | {checking:.2f} s |", flush=True)


def roads(data: Path | None) -> None:
    def place(arcs: Array, t: int) -> ejcore.Placed:
        return ejcore.place(t, ejcore.Graph(arcs, directed=True), **LIMITS)

    def radius(arcs: Array, count: int) -> ejcore.Placed:
        return ejcore.least_radius(ejcore.Graph(arcs, directed=True), count, **LIMITS)

    maps = {"town": (town(80), ([400, 600], [3, 8]))}
    for name, asked in QUESTIONS.items() if data else ():
        maps[name] = np.loadtxt(f"{data}/roads_{name}.csv", int, delimiter=",", skiprows=1), asked
    print("| Case | t | Sites | ejcore | Peer | Ratio | `verify` |")
    for name, (arcs, (radii, counts)) in maps.items():
        for t in radii:
            ours, seconds = thrice(place, arcs, t)
            theirs, peer = thrice(lambda arcs, t: RowPeer(arcs).cover(t), arcs, t)
            assert ours.size == len(theirs[0])
            row(f"{name}, `place`", ours, seconds, peer)
        for count in counts:
            ours, seconds = thrice(radius, arcs, count)
            theirs, peer = thrice(lambda arcs, k: RowPeer(arcs).least_radius(k), arcs, count)
            assert ours.t == theirs
            row(f"{name}, `least_radius`", ours, seconds, peer)


def _centre_cases(data: Path | None) -> Iterator[tuple[str, Array, int]]:
    if data:
        with gzip.open(data / "pmed.jsonl.gz") as lines:
            for case in map(json.loads, lines):
                yield case["name"], np.array(case["arcs"]), case["count"]
        return
    for order in range(100, 501, 100):  # as Beasley made his: n² / 50 links of length 1 to 100
        rng = np.random.default_rng(order)
        ring = np.stack([np.arange(order), np.roll(np.arange(order), 1)], axis=1)
        links = np.concatenate([ring, rng.integers(order, size=(order * order // 50 - order, 2))])
        arcs = np.column_stack([links, rng.integers(1, 101, len(links))])
        for count in 5, order // 10:
            yield f"{order} nodes", arcs, count


def centres(data: Path | None) -> None:
    totals = np.zeros(2)
    print("| Case | t | Sites | ejcore | Peer | Ratio | `verify` |")
    for name, arcs, count in _centre_cases(data):
        ours, seconds = timed(
            lambda arcs, count: ejcore.least_radius(ejcore.Graph(arcs), count, **LIMITS),
            arcs,
            count,
        )
        theirs, peer = timed(bisection, arcs, count)
        assert ours.t == theirs
        row(name, ours, seconds, peer)
        totals += seconds, peer
    print(f"In all {totals[0]:.2f} s against {totals[1]:.1f} s: {totals[1] / totals[0]:.1f} times")


def points(_: Path | None) -> None:
    """Thirty normal clusters of different widths, in three draws."""

    def radius(coordinates: Array, count: int) -> ejcore.Placed:
        return ejcore.least_radius(ejcore.Distances.of_points(coordinates), count, **LIMITS)

    for order, count in (10**5, 5), (10**5, 10), (10**6, 5):
        seconds = []
        for seed in range(3):
            rng = np.random.default_rng(seed)
            middles, widths = rng.uniform(0, 1000, (30, 2)), rng.uniform(10, 60, (30, 1))
            owners = rng.integers(30, size=order)
            coordinates = middles[owners] + widths[owners] * rng.normal(size=(order, 2))
            result, spent = timed(radius, coordinates, count)
            assert result.optimal
            seconds.append(f"{spent:.2f} s")
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        verdict, checking = timed(ejcore.verify, result, time_limit=None)
        assert verdict.confirmed
        figures = f"{', '.join(seconds)}; peak so far {peak} MiB; verify {checking:.1f} s"
        print(f"{order:,} points, {count} sites: {figures}", flush=True)


def million(_: Path | None) -> None:
    graph, seconds = timed(ejcore.Graph, town(1000), directed=True)
    print(f"{graph}, built in {seconds:.1f} s")
    for t in 60, 120, 480:
        placed, seconds = timed(ejcore.place, t, graph, threads=1, time_limit=0)
        controller, events = ejcore.Controller(placed, threads=1), []
        for site in placed.resources[:: placed.size // 10]:
            road = site, graph.neighbors(site)[0]
            for event in {"fail": [site]}, {"restore": [site]}, {"cut": [road]}, {"mend": [road]}:
                events.append(1000 * timed(controller.apply, **event)[1])
        each = f"median {statistics.median(events):.1f} ms, longest {max(events):.0f} ms"
        print(f"t = {t}: {placed.size:,} sites in {seconds:.1f} s; events: {each}", flush=True)


def main() -> None:
    parts = {part.__name__: part for part in (roads, centres, points, million)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=parts, help=", ".join(parts))
    parser.add_argument("--data", type=Path)
    args = parser.parse_args()
    for name in args.parts:
        parts[name](args.data)


if __name__ == "__main__":
    main()
