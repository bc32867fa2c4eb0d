"""`place` and `set_cover` beside HiGHS, each with the same time on one thread.

Every result of ejcore's goes through `verify`. HiGHS gets the whole matrix, and its time does not
include building it. The parts `graphs` and `questions` are cases that the search was tuned on, and
`unseen` draws others of the same kinds, and `backup` some that have both `times` and a budget.
"""

import argparse
import gzip
import json
import math
import multiprocessing
import resource
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import graph_kinds as kinds
import numpy as np
from scipy import sparse

import ejcore

DATA = Path(__file__).parent / "data"
TERMS = "existing", "demand", "spares", "times", "costs", "weights", "budget"

# Domination numbers: OEIS A104519, A094087, A006075, A075458 and A000983.
PUBLISHED = {
    "grid": {10: 24, 11: 29, 12: 35, 13: 40, 14: 47},
    "torus": {10: 20, 11: 27, 12: 32, 13: 38, 14: 42},
    "knight": {10: 16, 11: 21, 12: 24, 13: 28, 14: 32},
    "queen": {8: 5, 9: 5, 10: 5},
    "hypercube": {5: 7, 6: 12, 7: 16},
}

Case = dict[str, Any]  # as a line of the data files: name, t, n, edges, and any of TERMS


class Answer(NamedTuple):
    value: int | None
    bound: int | None
    seconds: float

    def cells(self) -> list[str]:
        figures = ["" if figure is None else f"{figure:,}" for figure in self[:2]]
        proved = self.value is not None and self.value == self.bound
        return [*figures, f"{self.seconds:.2f}" if proved else ""]


def stored(name: str) -> list[Case]:
    with gzip.open(DATA / f"{name}.jsonl.gz") as lines:
        return list(map(json.loads, lines))


def boards() -> Iterator[Case]:
    rook = [(0, 1), (1, 0)]
    makers: dict[str, Callable[[int], kinds.Edges]] = {
        "grid": lambda n: kinds.board(n, rook),
        "torus": lambda n: kinds.board(n, rook, wrap=True),
        "knight": lambda n: kinds.board(n, [(1, 2), (2, 1), (1, -2), (2, -1)]),
        "queen": lambda n: kinds.board(
            n, [(k * x, k * y) for k in range(1, n) for x, y in [*rook, (1, 1), (1, -1)]]
        ),
        "hypercube": kinds.hypercube,
    }
    for name, numbers in PUBLISHED.items():
        for size, number in numbers.items():
            edges = makers[name](size)
            yield {"name": name, "t": 1, "n": edges.max() + 1, "edges": edges, "published": number}


def unseen(seed: int) -> Iterator[Case]:
    rng = np.random.default_rng(seed)

    def drawn(make: Callable[..., kinds.Edges], t: int, n: int, **terms: Any) -> Case:
        return {"name": make.__name__, "t": t, "n": n, "edges": make(n, rng), **terms}

    yield drawn(kinds.city, 1, 700)
    yield drawn(kinds.city, 2, 5000)
    yield drawn(kinds.sensors, 1, 2000)
    yield drawn(kinds.roads, 1, 30000)
    yield drawn(kinds.roads, 3, 8000)
    yield drawn(kinds.social, 1, 5000)
    yield drawn(kinds.scattered, 1, 150)
    for make, t, n in (kinds.city, 2, 1500), (kinds.roads, 3, 6000):
        costs = rng.integers(20, 101, n).tolist()
        weights = np.ceil(rng.lognormal(4, 1, n)).astype(int).tolist()
        yield drawn(make, t, n, costs=costs)
        yield drawn(make, t, n, times=2)
        yield drawn(make, t, n, weights=weights, budget=n // 28)
        yield drawn(make, t, n, costs=costs, weights=weights, budget=n * 3 // 2)


def backup(seed: int) -> Iterator[Case]:
    rng = np.random.default_rng(seed)
    for make, t, n, times, budget in [
        (kinds.sensors, 1, 300, 2, 30),
        (kinds.sensors, 1, 1000, 3, 150),
        (kinds.city, 2, 300, 2, 20),
        (kinds.roads, 3, 2000, 2, 120),
    ]:
        weights = np.ceil(rng.lognormal(4, 1, n)).astype(int).tolist()
        terms = {"times": times, "budget": budget, "weights": weights}
        yield {"name": make.__name__, "t": t, "n": n, "edges": make(n, rng), **terms}


def ours(case: Case, seconds: float) -> tuple[Answer, float]:
    """The answer, and how long its check took."""
    terms = {key: case[key] for key in TERMS if key in case}
    terms |= {key: dict(enumerate(terms[key])) for key in ("costs", "weights") if key in terms}
    started = time.perf_counter()
    graph = ejcore.Graph(np.asarray(case["edges"]), nodes=range(case["n"]))
    placed = ejcore.place(case["t"], graph, **terms, time_limit=seconds, threads=1)
    found = (
        (placed.served, placed.upper_bound)
        if "budget" in case
        else (placed.cost, placed.lower_bound)
    )
    return checked(placed, Answer(*found, time.perf_counter() - started))


def checked(result: Any, answer: Answer) -> tuple[Answer, float]:
    started, verdict = time.perf_counter(), ejcore.verify(result)
    if not verdict.confirmed:
        raise SystemExit(f"{result} is not confirmed: {verdict.reason}")
    return answer, time.perf_counter() - started


def balls(case: Case) -> sparse.csr_array:
    n, edges = case["n"], np.asarray(case["edges"])
    step = sparse.coo_array((np.ones(len(edges), bool), edges.T), (n, n))
    step = reached = sparse.csr_array(step + step.T + sparse.eye_array(n, dtype=bool))
    for _ in range(case["t"] - 1):
        reached = reached @ step
    return sparse.csr_array(reached, dtype=float)


def highs(case: Case, seconds: float) -> Answer:
    import highspy

    matrix = case["matrix"] if "matrix" in case else balls(case)
    demand, n = list(case.get("demand", range(matrix.shape[0]))), matrix.shape[1]
    matrix, times, existing = matrix[demand], case.get("times", 1), case.get("existing", [])
    costs, low, high = np.array(case.get("costs", [1] * n), float), np.zeros(n), np.zeros(n)
    high[[*case.get("spares", range(n)), *existing]], low[existing], costs[existing] = 1, 1, 0
    needs, sign = np.full(len(demand), float(times)), 1
    if "budget" in case:  # a further column for each row says that it is served
        weights = np.array(case.get("weights", [1] * n), float)[demand]
        served = -times * sparse.eye_array(len(demand))
        matrix = sparse.block_array([[matrix, served], [-costs[None], None]], format="csr")
        needs, sign = np.append(0 * needs, -case["budget"]), -1
        costs = np.append(0 * costs, -weights)
        low, high = np.append(low, 0 * weights), np.append(high, 1 + 0 * weights)
    model, count = highspy.Highs(), len(costs)
    for option in ("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0):
        model.setOptionValue(*option)
    model.setOptionValue("time_limit", float(seconds))
    model.addVars(count, low, high)
    model.changeColsCost(count, np.arange(count), costs)
    model.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
    lists = matrix.indptr[:-1], matrix.indices, matrix.data
    model.addRows(len(needs), needs, np.full(len(needs), np.inf), matrix.nnz, *lists)
    started = time.perf_counter()
    model.run()
    value, bound = model.getInfo().objective_function_value, model.getInfo().mip_dual_bound
    return Answer(
        sign * round(value) if math.isfinite(value) else None,
        sign * math.ceil(bound - 1e-6) if math.isfinite(bound) else None,
        time.perf_counter() - started,
    )


def report(name: str, found: tuple[Answer, float], peer: Answer | None, known: Any) -> None:
    theirs = peer.cells() if peer else [""] * 3
    cells = [name, *found[0].cells(), f"{found[1]:.2f}", *theirs, f"{known:,}" if known else ""]
    print("|", " | ".join(cells), "|", flush=True)


def race(case: Case, seconds: float, with_peer: bool) -> None:
    terms = [key for key in TERMS if key in case and key not in ("demand", "weights")]
    name = ", ".join([f"{case['name']} of {case['n']:,}", f"t = {case['t']}", *terms])
    found = ours(case, seconds)
    if case.get("published", found[0].value) != found[0].value:
        raise SystemExit(f"{name} gives {found[0]}, where {case['published']} is published")
    peer = highs(case, seconds) if with_peer else None
    report(name, found, peer, case.get("root", case.get("published")))


def race_sets(path: Path, seconds: float, with_peer: bool) -> None:
    """A set-cover file of the OR-Library."""
    sets, costs = ejcore.readers.read_sets(path)
    started = time.perf_counter()
    cover = ejcore.set_cover(sets, costs=costs, time_limit=seconds, threads=1)
    found = checked(cover, Answer(cover.cost, cover.lower_bound, time.perf_counter() - started))
    pairs = np.array([(row - 1, i) for i, rows in enumerate(sets.values()) for row in rows])
    matrix = sparse.csr_array((np.ones(len(pairs)), pairs.T), (pairs[:, 0].max() + 1, len(sets)))
    case = {"matrix": matrix, "costs": [costs[site] for site in sets]}
    report(path.stem, found, highs(case, seconds) if with_peer else None, None)


def grown(edges: kinds.Edges, seconds: float) -> str:
    """Runs in a fresh process, so that the peak memory is this placement's."""
    started = time.perf_counter()
    first = ejcore.place(1, ejcore.Graph(edges), time_limit=0)
    middle = time.perf_counter()
    placed = ejcore.place(1, ejcore.Graph(edges), time_limit=seconds, threads=1)
    ended, peak = time.perf_counter(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    _, checking = checked(placed, Answer(None, None, 0))
    return (
        f"| {edges.max() + 1:,} | {middle - started:.2f} | {first.size:,} | {first.lower_bound:,} "
        f"| {ended - middle:.1f} | {placed.size:,} | {placed.lower_bound:,} | {peak:,.0f} "
        f"| {checking:.1f} |"
    )


def growth(seconds: float) -> None:
    print("| nodes | first answer, s | size | bound | search, s | size | bound | MB | check, s |")
    for count in 10**5, 10**6:
        edges = kinds.roads(count, np.random.default_rng(0))
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as fresh:
            print(fresh.submit(grown, edges, seconds).result(), flush=True)


def main() -> None:
    parts = ["graphs", "questions", "boards", "unseen", "backup", "growth"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--sets", type=Path, nargs="+", default=[], help="OR-Library files")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1, help="of the unseen cases")
    parser.add_argument("--no-peer", action="store_true")
    args = parser.parse_args()
    print("| case | ejcore | bound | proved, s | check, s | HiGHS | bound | proved, s | known |")
    print("| --- |" + " ---: |" * 8)
    for path in args.sets:
        race_sets(path, args.seconds, not args.no_peer)
    for part in args.parts or ([] if args.sets else parts):
        if part == "growth":
            growth(3 * args.seconds)
            continue
        drawn = {"boards": boards(), "unseen": unseen(args.seed), "backup": backup(args.seed)}
        for case in drawn[part] if part in drawn else stored(part):
            race(case, args.seconds, not args.no_peer)


if __name__ == "__main__":
    main()
