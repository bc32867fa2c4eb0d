"""Hard proofs on graphs, beside the plain peer of each kind and HiGHS, all on one thread.

Every result of ejcore's goes through `verify`. The peers get their matrices ready made. The stored
cases were used in tuning, and `--seed` draws others of the same kinds.
"""

import argparse
import multiprocessing
import time
from collections.abc import Callable, Iterator

import graph_kinds as kinds
import numpy as np
from graphs import Answer, Case, balls, checked, highs, stored

import ejcore

Rows = list[frozenset[int]]


def reduced(case: Case) -> tuple[int, Rows]:
    """How many columns are forced, and the rows that forcing and dominance leave."""
    matrix, forced = balls(case), 0
    rows = [frozenset(row.tolist()) for row in np.split(matrix.indices, matrix.indptr[1:-1])]
    while True:
        before = sum(map(len, rows))
        taken = {column for row in rows if len(row) == 1 for column in row}
        rows, forced = list({row for row in rows if not row & taken}), forced + len(taken)
        columns = _holders(rows)
        within = [frozenset.intersection(*(columns[c] for c in row)) for row in rows]
        larger = {j for i, others in enumerate(within) for j in others if j != i}
        rows = [row for i, row in enumerate(rows) if i not in larger]
        columns, dropped = _holders(rows), set[int]()
        for column, own in sorted(columns.items()):
            if frozenset.intersection(*(rows[i] for i in own)) - dropped != {column}:
                dropped.add(column)
        rows = [row - dropped for row in rows]
        if sum(map(len, rows)) == before:
            return forced, sorted(rows, key=sorted)


def _holders(rows: Rows) -> dict[int, frozenset[int]]:
    found: dict[int, list[int]] = {}
    for i, row in enumerate(rows):
        for column in row:
            found.setdefault(column, []).append(i)
    return {column: frozenset(own) for column, own in found.items()}


def _by_rc2(rows: Rows) -> tuple[int, float]:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    numbers, formula = {c: i + 1 for i, c in enumerate(sorted(_holders(rows)))}, WCNF()
    for row in rows:
        formula.append([numbers[column] for column in sorted(row)])
    for number in numbers.values():
        formula.append([-number], weight=1)
    started = time.perf_counter()
    with RC2(formula, solver="cadical195", exhaust=True, minz=True) as solver:
        solver.compute()
        return solver.cost, time.perf_counter() - started


def rc2(case: Case, seconds: float) -> Answer:
    """It has no time limit of its own, so it runs in a process that can be ended."""
    forced, rows = reduced(case)
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        pool.apply(_by_rc2, ([frozenset([0])],))  # which loads it
        try:
            cost, taken = pool.apply_async(_by_rc2, (rows,)).get(seconds)
        except multiprocessing.TimeoutError:
            return Answer(None, None, seconds)
    return Answer(forced + cost, forced + cost, taken)


PEERS: dict[str, Callable[[Case, float], Answer]] = {"streets": rc2}


def drawn(seed: int) -> Iterator[Case]:
    rng = np.random.default_rng(seed)
    for side in 50, 55, 60, 65, 70, 80:
        yield {"name": "streets", "t": 1, "n": side**2, "edges": kinds.streets(side**2, rng)}


def race(case: Case, seconds: float, with_highs: bool) -> tuple[Answer, Answer]:
    started = time.perf_counter()
    graph = ejcore.Graph(np.asarray(case["edges"]), nodes=range(case["n"]))
    placed = ejcore.place(case["t"], graph, time_limit=seconds, threads=1)
    ours = Answer(placed.size, placed.lower_bound, time.perf_counter() - started)
    _, checking = checked(placed, ours)
    peer = PEERS[case["name"]](case, seconds)
    for known in case.get("value"), peer.value:
        if known is not None and not placed.lower_bound <= known <= placed.size:
            raise SystemExit(f"{placed} contradicts the known optimum {known}")
    cells = [f"{case['name']} of {case['n']:,}", *ours.cells(), f"{checking:.2f}"]
    cells += [f"{len(repr(placed.proofs)) / 1000:,.0f}", peer.cells()[2]]
    cells += highs(case, seconds).cells() if with_highs else [""] * 3
    print("|", " | ".join(cells), "|", flush=True)
    return ours, peer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(PEERS))
    parser.add_argument("--seed", type=int, help="draw cases, in place of the stored ones")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--no-highs", action="store_true")
    args = parser.parse_args()
    cases = stored("hard_graphs") if args.seed is None else list(drawn(args.seed))
    print("| case | ejcore | bound | proved, s | check, s | proof, kB | peer, s ", end="")
    print("| HiGHS | bound | proved, s |\n| --- |" + " ---: |" * 9)
    for kind in args.kinds or PEERS:
        answers = [race(c, args.seconds, not args.no_highs) for c in cases if c["name"] == kind]
        ours, theirs = (
            sum(answer.seconds for answer in side) for side in zip(*answers, strict=True)
        )
        print(f"{kind}: {ours:.2f} s, and {theirs:.2f} s for the peer, with each unproved case at")
        print(f"its limit. The ratio is {ours / theirs:.2f}.")


if __name__ == "__main__":
    main()
