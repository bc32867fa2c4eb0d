"""Lowers the overlap of smallest covers: a little for every plan, or as far as can be proved."""

from collections.abc import Callable, Mapping, Sized
from itertools import chain
from typing import TypeVar

from ejcore._geometry import Layout
from ejcore._support import Node
from ejcore.domains.hexagons import ClusterCover, Miniature, Problem
from ejcore.domains.hexagons import options as hexagons_options
from ejcore.overlap import options
from ejcore.overlap._exact_search import ExactSearch
from ejcore.overlap._exchange import (
    Descent,
    choose_among,
    quick_search,
    suits_quick_search,
    suits_stretching,
)
from ejcore.results import Stop, overlap_of
from ejcore.setcover import Crew

MOST_WORK = 2**62  # Work is counted in 64 bits.

Search = TypeVar("Search", bound=ClusterCover)
# Finds a small cover within about so much work.
Solver = Callable[[Problem, Crew, int], ClusterCover]


def lower_quickly(copies: Mapping[Search, Sized], crew: Crew) -> None:
    """Give a short search to the clusters that make up much of a plan."""
    sizes = {search: search.size * len(origins) for search, origins in copies.items()}
    least = sum(sizes.values()) / options.MOST_QUICK_CLUSTERS
    for search, size in sizes.items():
        if size >= least and suits_quick_search(search) and not crew.expired():
            quick_search(search, crew)


class LeastOverlap:
    """Lowers the overlap of a cover of proved size. `stopped` is None once it is the least."""

    def __init__(self, search: ClusterCover, layout: Layout, solver: Solver, tabled: bool) -> None:
        self._search, self._layout, self._solver = search, layout, solver
        self._improved = tabled  # The table's covers come from longer runs of the same heuristics.
        self._exact: ExactSearch | None = None
        self.cost = options.FIRST_PROOF
        self.stopped: Stop | None = None if self._overlap() == 0 else "time"

    @property
    def done(self) -> bool:
        return self.stopped != "time"

    def step(self, crew: Crew) -> None:
        """Make one attempt, with more work than the last. Other clusters get a turn in between."""
        self._exact = self._exact or ExactSearch(self._search)
        stopped = self._exact.attempt(crew, self.cost)
        if stopped and not self._improved:
            self._improve(crew)
            stopped = "time" if crew.expired() else stopped
        self.stopped = stopped if stopped and self._overlap() else None
        self.cost = min(options.PROOF_GROWTH * self.cost, MOST_WORK)
        if self.done:
            self._exact = None  # This gives its memory back.

    def _improve(self, crew: Crew) -> None:
        self._improved = True
        for radius in hexagons_options.MODEL_RADIUS, options.SECOND_MODEL_RADIUS:
            if radius < self._layout.reach and not crew.expired():
                stretch(self._search, self._layout, radius, self._solver, crew)
        if not crew.expired():
            Descent(self._search).run(crew, options.DESCENT)

    def _overlap(self) -> int:
        return overlap_of(self._search.multiplicities())


def stretch(
    search: ClusterCover,
    layout: Layout,
    radius: int,
    solver: Solver,
    crew: Crew,
    work: int = options.MODEL_WORK,
) -> None:
    """Solve the cluster at a small radius, and take that cover if it stretches to a good one."""
    if layout.lattice is None or not suits_stretching(search):
        return
    _, cells, shifts = search.problem.outline()
    model = Miniature(layout, cells, shifts, radius)
    barred: list[Node] = []
    for _ in range(options.MODEL_ROUNDS):
        problem = model.problem(barred)
        if not problem.reaches_everywhere:
            return
        small = solver(problem, crew, options.MODEL_WORK)
        if ExactSearch(small).attempt(crew, work):
            Descent(small).run(crew, work)
        readings = {host: model.stretched(host) for host in small.cover()}
        hosts = search.problem.allowed(chain.from_iterable(readings.values()))
        blocked = [host for host, nodes in readings.items() if not set(nodes) <= set(hosts)]
        if choose_among(search, hosts, crew, options.MODEL_WORK) or not blocked:
            return
        barred += blocked
