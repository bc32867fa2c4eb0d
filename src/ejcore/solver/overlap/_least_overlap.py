"""Lowers the overlap of smallest covers: a little for every plan, or as far as can be proved."""

import heapq
from collections.abc import Callable, Iterable, Sequence

from ejcore._geometry import Layout
from ejcore.plan import Stop, overlap_of
from ejcore.solver.containers import Crew
from ejcore.solver.covers import Incumbent
from ejcore.solver.overlap._exchange import (
    Descent,
    choose_among,
    is_provable,
    is_small,
    outline,
    prove,
    quick_search,
)
from ejcore.solver.overlap._spatial_search import SpatialSearch
from ejcore.solver.overlap._stretching import Model
from ejcore.solver.problem import Problem

QUICK_SEARCHES = 16  # clusters in one call; so they add a few milliseconds at most
HEXAGONS_FROM = 6  # the radius from which branching on hexagons is quicker for most shapes
NODES_BELOW = 12  # and that below which branching on nodes is still quicker for long, thin ones
MODEL_RADII = 4, 6  # to stretch from; below 4 few covers stretch, and above 6 they take long

# Work, in units of about a nanosecond.
FIRST_PROOF = 30_000_000  # settles most small clusters before any heuristic is tried
PROOF_GROWTH = 8  # times as much for each further attempt, as the search by nodes starts afresh
MOST_WORK = 2**62
MODEL_COVER = 200_000_000  # to find the size of a model
MODEL_PROOF = 100_000_000  # and its least overlap
STRETCH = 50_000_000  # to pick a cover from the stretched hosts
DESCENT = 500_000_000

Solver = Callable[[Problem, Crew, int], Incumbent]  # finds a small cover within about so much work


def lower_quickly(searches: Iterable[tuple[Incumbent, Sequence[object]]], crew: Crew) -> None:
    """Give a short search to the small clusters that have most replacements, copies counted."""
    small = [(search, copies) for search, copies in searches if is_small(search)]
    for search, _ in heapq.nlargest(QUICK_SEARCHES, small, lambda s: s[0].size * len(s[1])):
        if not crew.expired():
            with crew.phase("overlap: quick"):
                quick_search(search, crew)


class LeastOverlap:
    """Leaves a cover of least overlap in a search that is done. `stopped` is None once proved."""

    def __init__(self, search: Incumbent, layout: Layout, solver: Solver, tabled: bool) -> None:
        self._search, self._layout, self._solver = search, layout, solver
        self._radius = outline(search)[0]
        self._improved = tabled  # the table's covers come from longer runs of the same heuristics
        self._spatial: SpatialSearch | None = None
        self.cost = FIRST_PROOF
        self.stopped: Stop | None = None if self._overlap() == 0 else "time"

    @property
    def done(self) -> bool:
        return self.stopped != "time"

    def step(self, crew: Crew) -> None:
        """Each does more work than the last, so that other clusters get their turn."""
        stopped = self._prove(crew) if is_provable(self._search) else "limit"
        if stopped and not self._improved:
            self._improve(crew)
        self.stopped = stopped if stopped and self._overlap() else None
        self.cost = min(PROOF_GROWTH * self.cost, MOST_WORK)
        if self.done:
            self._spatial = None  # gives its memory back

    def _prove(self, crew: Crew) -> Stop | None:
        if self._radius >= HEXAGONS_FROM and SpatialSearch.takes(self._search):
            self._spatial = self._spatial or SpatialSearch(self._search)
            with crew.phase("overlap: hexagons"):
                stopped = self._spatial.prove(crew, self.cost)
            if stopped is None or self._radius >= NODES_BELOW:
                return stopped
        with crew.phase("overlap: nodes"):
            return prove(self._search, crew, self.cost)

    def _improve(self, crew: Crew) -> None:
        self._improved = True
        for radius in MODEL_RADII:
            if radius < self._radius and not crew.expired():
                stretch(self._search, self._layout, radius, self._solver, crew)
        with crew.phase("overlap: descent"):
            Descent(self._search).run(crew, DESCENT)

    def _overlap(self) -> int:
        return overlap_of(self._search.multiplicities())


def stretch(
    search: Incumbent,
    layout: Layout,
    radius: int,
    solver: Solver,
    crew: Crew,
    work: int = MODEL_PROOF,
) -> None:
    """Solve the cluster at a small radius, and take that cover if it stretches to a good one."""
    _, cells, shifts = outline(search)
    if layout.lattice is None or not cells:
        return
    with crew.phase("overlap: model"):
        model = Model(layout, cells, shifts, radius)
        small = solver(model.problem, crew, MODEL_COVER)
        if not is_provable(small) or prove(small, crew, work):
            Descent(small).run(crew, work)
    with crew.phase("overlap: stretch"):
        choose_among(search, model.stretched(small.cover()), crew, STRETCH)
