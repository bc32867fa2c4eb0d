"""Hard proofs on graphs, beside the plain peer of each kind and HiGHS, all on one thread.

Every result of ejcore's goes through `verify`. The peers get their matrices ready made. The stored
cases were used in tuning, and `--seed` draws others of the same kinds.
"""

import argparse
import multiprocessing
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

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
    with RC2(formula, solver="cadical153", adapt=True, exhaust=True, minz=True) as solver:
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


@cache
def _dense_peer() -> tempfile.TemporaryDirectory[str]:
    folder, source = tempfile.TemporaryDirectory(), Path(__file__).with_name("dense_peer.cpp")
    flags = "-std=c++17", "-O3", "-march=native"
    subprocess.run(["g++", *flags, source, "-o", Path(folder.name, "peer")], check=True)
    return folder


def plain_bitsets(case: Case, seconds: float) -> Answer:
    links = [(case["n"], len(case["edges"])), *case["edges"]]
    text, program = "".join(f"{p} {q}\n" for p, q in links), Path(_dense_peer().name, "peer")
    started = time.perf_counter()
    try:
        size = int(subprocess.check_output([program], input=text, text=True, timeout=seconds))
    except subprocess.TimeoutExpired:
        return Answer(None, None, seconds)
    return Answer(size, size, time.perf_counter() - started)


PEERS: dict[str, Callable[[Case, float], Answer]] = {"streets": rc2, "small world": plain_bitsets}


def drawn(seed: int) -> Iterator[Case]:
    rng = np.random.default_rng(seed)
    for side in 50, 55, 60, 65, 70, 80:
        yield {"name": "streets", "t": 1, "n": side**2, "edges": kinds.streets(side**2, rng)}
    for n, degree in (190, 50), (250, 70), (300, 90), (340, 110), (400, 160), (500, 180):
        edges = kinds.small_world(n, rng, degree, rng.uniform(0.1, 0.3))
        yield {"name": "small world", "t": 1, "n": n, "edges": edges}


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


def compare_threads(cases: list[Case], seconds: float) -> None:
    """One thread and two take turns, and each has the best of three runs."""
    totals = np.zeros(2)
    for case in cases:
        graph = ejcore.Graph(np.asarray(case["edges"]), nodes=range(case["n"]))
        best, results = np.full(2, np.inf), set()
        for threads in (1, 2) * 3:
            started = time.perf_counter()
            placed = ejcore.place(case["t"], graph, time_limit=seconds, threads=threads)
            best[threads - 1] = min(best[threads - 1], time.perf_counter() - started)
            results |= {placed.to_json()} if placed.optimal else set()
        if len(results) > 1:
            raise SystemExit(f"the threads change the result on {case['name']} of {case['n']}")
        totals += best
        print(f"{case['name']} of {case['n']:,}: {best[0]:.3f} s and {best[1]:.3f} s", flush=True)
    print(f"Two threads are {totals[0] / totals[1]:.2f} times as fast as one.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(PEERS))
    parser.add_argument("--seed", type=int, help="draw cases, in place of the stored ones")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--no-highs", action="store_true")
    parser.add_argument("--threads", action="store_true", help="only compare two threads with one")
    args = parser.parse_args()
    cases = stored("hard_graphs") if args.seed is None else list(drawn(args.seed))
    if args.threads:
        compare_threads([c for c in cases if c["name"] in (args.kinds or PEERS)], args.seconds)
        return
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
