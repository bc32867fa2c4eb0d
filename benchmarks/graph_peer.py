"""What a user would write for a machine: breadth-first search in Python, and then HiGHS."""

import time
from collections.abc import Callable, Iterable
from typing import NamedTuple

import highspy
import numpy as np
from instances import NEIGHBOURS, Node


class Answer(NamedTuple):
    size: int | None  # None if no cover was found in time
    bound: int
    seconds: float


class Graph:
    """The plane, a torus or a patch, on axes 60° apart."""

    def __init__(
        self,
        torus: Node | None = None,
        patch: Iterable[Node] | None = None,
        dead: Iterable[Node] = (),
        dead_links: Iterable[tuple[Node, Node]] = (),
    ) -> None:
        self.torus, self.patch = torus, None if patch is None else set(patch)
        self.dead = set(dead)
        if torus:
            dead_links = [
                tuple((x % torus[0], y % torus[1]) for x, y in link) for link in dead_links
            ]
        self.cut = {pair for p, q in dead_links for pair in ((p, q), (q, p))}

    def lives(self, p: Node) -> bool:
        return p not in self.dead and (self.patch is None or p in self.patch)

    def within(self, starts: Iterable[Node], hops: int, whole: bool = False) -> set[Node]:
        seen = {p for p in starts if whole or self.lives(p)}
        front, (width, height) = list(seen), self.torus or (0, 0)
        for _ in range(hops):
            last, front = front, []
            for p in last:
                for dx, dy in NEIGHBOURS:
                    x, y = p[0] + dx, p[1] + dy
                    q = (x % width, y % height) if width else (x, y)
                    if q not in seen and (whole or (self.lives(q) and (p, q) not in self.cut)):
                        seen.add(q)
                        front.append(q)
        return seen


def repair(
    graph: Graph,
    t: int,
    is_resource: Callable[[Node], bool],
    failed: Iterable[Node],
    spares: set[Node] | None = None,
    cap: float = 60,
) -> Answer:
    """A partial repair. Like ejcore, it looks only near the faults, unless there are edges."""
    started, failed = time.perf_counter(), set(failed)
    spots = [*failed, *graph.dead, *(p for p, _ in graph.cut), *(graph.patch or ())]
    suspects = graph.within(spots, t, whole=True)
    resources = set(filter(is_resource, graph.within(suspects, t, whole=True)))
    lost = suspects & graph.within(resources, t, whole=True) - graph.within(resources - failed, t)
    rows = [graph.within([p], t) - resources for p in sorted(lost) if graph.lives(p)]
    return _cover([row if spares is None else row & spares for row in rows], started, cap)


def place(graph: Graph, t: int, nodes: Iterable[Node], cap: float) -> Answer:
    started = time.perf_counter()
    return _cover([graph.within([p], t) for p in nodes if graph.lives(p)], started, cap)


def _cover(rows: list[set[Node]], started: float, cap: float) -> Answer:
    numbers: dict[Node, int] = {}
    rows = [row for row in rows if row]
    columns = [numbers.setdefault(host, len(numbers)) for row in rows for host in row]
    if not (count := len(numbers)):
        return Answer(0, 0, time.perf_counter() - started)
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.setOptionValue("mip_rel_gap", 0.0)
    everything = np.arange(count, dtype=np.int32)
    model.addVars(count, np.zeros(count), np.ones(count))
    model.changeColsCost(count, everything, np.ones(count))
    model.changeColsIntegrality(count, everything, np.ones(count, dtype=np.uint8))
    starts = np.cumsum([0, *map(len, rows)])[:-1]
    lower, upper = np.ones(len(rows)), np.full(len(rows), np.inf)
    model.addRows(len(rows), lower, upper, len(columns), starts, columns, np.ones(len(columns)))
    model.setOptionValue("time_limit", float(cap))
    model.run()
    info = model.getInfo()
    size = round(info.objective_function_value) if info.primal_solution_status == 2 else None
    bound = int(np.ceil(max(info.mip_dual_bound, 0) - 1e-6))
    return Answer(size, bound, time.perf_counter() - started)
