"""Sizes and bounds on hard clusters and placements, at a time limit on one thread.

The peers are HiGHS, which runs beside ejcore, and the best sizes on record in tests/data.
"""

import argparse
import json
import random
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import graph_peer
import instances

import ejcore

DATA = Path(__file__).parents[1] / "tests" / "data"


class Case(NamedTuple):
    name: str
    ours: Callable[..., Any]
    peer: Callable[..., graph_peer.Answer] | None
    record: dict[str, Any]


def rows(name: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in (DATA / name).read_text().splitlines()]


def cluster(name: str, t: int, failed: list[instances.Node], record: dict[str, Any]) -> Case:
    def is_resource(p: instances.Node) -> bool:
        return (t * p[0] - (t + 1) * p[1]) % (3 * t * (t + 1) + 1) == 0

    peer = partial(graph_peer.repair, graph_peer.Graph(), t, is_resource, failed)
    return Case(name, partial(ejcore.repair, t, failed), peer if t < 10 else None, record)


def placement(name: str, t: int, network: ejcore.Network, record: dict[str, Any]) -> Case:
    nodes = [network.node(label) for label in range(network.order)]
    if torus := record.get("torus"):
        graph = graph_peer.Graph(torus)
    else:  # a flat machine, on the peer's axes
        beside = {(x, -y): {(u, -v) for u, v in network.neighbors((x, y))} for x, y in nodes}
        steps = [((x, y), (x + dx, y + dy)) for x, y in beside for dx, dy in instances.NEIGHBOURS]
        nodes = list(beside)
        graph = graph_peer.Graph(None, nodes, (), [(p, q) for p, q in steps if q not in beside[p]])
    peer = partial(graph_peer.place, graph, t, nodes)
    return Case(f"{name}, t = {t}", partial(ejcore.place, t, network), peer, record)


def cases(part: str, machines: list[Path]) -> Iterator[Case]:
    for row in rows("hard.jsonl") if part in ("clusters", "stretched") else ():
        t, failed = row["t"], list(map(tuple, row["failed"]))
        if part == "clusters":
            yield cluster(row["name"], t, failed, row)
        elif t == 4:
            cells = [((9 * x + 4 * y) // 61, (5 * y - 4 * x) // 61) for x, y in failed]
            yield cluster(f"{row['name']} at 10^6", 10**6, instances.resources(10**6, cells), row)
    for row in rows("placements.jsonl") if part == "tori" else ():
        name = "{} by {}".format(*row["torus"])
        yield placement(name, row["t"], ejcore.Network.torus(*row["torus"]), row)
    for path in machines if part == "machines" else ():
        for t in range(1, 5):
            yield placement(path.name, t, ejcore.read_machine(path), {})
    if part == "unseen":  # none of these was looked at while the search was tuned
        rng = random.Random(11)
        yield cluster("solid 200, t = 3", 3, instances.resources(3, instances.solid(200, rng)), {})
        yield cluster(
            "grown 150, t = 2", 2, instances.resources(2, instances.connected(150, rng)), {}
        )
        yield cluster(
            "600 at 60%, t = 3", 3, instances.resources(3, instances.scattered(600, 0.6, rng)), {}
        )
        for t, torus in (2, (36, 60)), (3, (96, 60)):
            name = "{} by {}".format(*torus)
            yield placement(name, t, ejcore.Network.torus(*torus), {"torus": torus})


def race(case: Case, seconds: float, threads: int, with_peer: bool) -> None:
    started, reached = time.perf_counter(), {}

    def note(_: int, size: int | None) -> None:
        reached.setdefault(size, time.perf_counter() - started)

    found = case.ours(time_limit=seconds, threads=threads, progress=note)
    note(0, found.size)
    taken, best = time.perf_counter() - started, case.record.get("best", found.size)
    at_best = min((at for size, at in reached.items() if size and size <= best), default=None)
    theirs = case.peer(cap=seconds) if case.peer and with_peer else None
    cells = [
        case.name,
        f"{found.size:,}",
        f"{found.lower_bound:,}",
        f"{taken:.2f}" if found.optimal else "",
        "" if at_best is None else f"{at_best:.2f}",
        *(f"{case.record[key]:,}" if key in case.record else "" for key in ("best", "bound")),
        *(f"{figure:,}" if figure else "" for figure in (theirs[:2] if theirs else (0, 0))),
    ]
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parts = ["clusters", "stretched", "tori", "machines", "unseen"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--machine", type=Path, action="append", default=[], help="a flat one")
    parser.add_argument("--only", default="", help="the cases whose names start with this")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--no-peer", action="store_true")
    args = parser.parse_args()
    print("| case | size | bound | proved, s | at best, s | record | bound | HiGHS | bound |")
    print("| --- |" + " ---: |" * 8)
    for part in args.parts or parts:
        for case in cases(part, args.machine):
            if case.name.startswith(args.only):
                race(case, args.seconds, args.threads, not args.no_peer)


if __name__ == "__main__":
    main()
