"""Lowers the overlap of smallest covers: a little for every plan, or as far as can be proved."""

from collections.abc import Mapping, Sized
from itertools import chain

from ejcore._geometry import Layout, hops
from ejcore._support import Node, Stop
from ejcore.domains.hexagons import ClusterSearch, Miniature, smallest_cover
from ejcore.domains.hexagons import options as hexagons_options
from ejcore.overlap import options
from ejcore.overlap._exchange import Descent, choose_among, is_provable, prove, quick_search
from ejcore.overlap._first_cover import least_in_table
from ejcore.overlap._spatial_search import SpatialSearch
from ejcore.results import overlap_of
from ejcore.setcover import Crew, first_cause

MOST_WORK = 2**62  # Work is counted in 64 bits.


def lower_quickly(copies: Mapping[ClusterSearch, Sized], crew: Crew) -> None:
    """Give a short search to the clusters that make up much of a plan."""
    sizes = {search: search.size * len(origins) for search, origins in copies.items()}
    least = sum(sizes.values()) / options.MOST_QUICK_CLUSTERS
    for search, size in sizes.items():
        if size >= least:
            quick_search(search, crew)


class ExactSearch:
    """Branching on hexagons goes on where it left off. Branching on nodes starts afresh."""

    def __init__(self, search: ClusterSearch) -> None:
        radius = search.problem.outline()[0]
        suits = radius >= options.HEXAGONS_FROM and SpatialSearch.takes(search)
        self._search, self._spatial = search, SpatialSearch(search) if suits else None
        self._by_nodes = radius < options.NODES_BELOW or not suits

    def attempt(self, crew: Crew, work: int) -> Stop | None:
        """Leave the best cover found in the search. Return why it is not proved, if so."""
        if not is_provable(self._search):
            return "limit"
        causes = [self._spatial.prove(crew, work)] if self._spatial else []
        if self._by_nodes and None not in causes:
            causes.append(prove(self._search, crew, work))
            self._by_nodes = causes[-1] != "memory"
        return None if None in causes else first_cause(causes)


class LeastOverlap:
    """Lowers the overlap of a cover of proved size. `stopped` is None once it is the least."""

    def __init__(self, search: ClusterSearch, layout: Layout, tabled: bool) -> None:
        self._search, self._layout = search, layout
        self._improved = tabled  # The table's covers come from longer runs of the same heuristics.
        self._exact: ExactSearch | None = None
        self.cost = options.FIRST_PROOF
        known = least_in_table(search, layout.mirrored) if layout.kind == "perfect" else None
        self._least = known or 0  # No cover has less overlap.
        self.stopped: Stop | None = None if self._is_least() else "time"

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
        self.stopped = stopped if stopped and not self._is_least() else None
        self.cost = min(options.PROOF_GROWTH * self.cost, MOST_WORK)
        if self.done:
            self._exact = None  # This gives its memory back.

    def _improve(self, crew: Crew) -> None:
        self._improved = True
        for radius in _model_radii(self._search):
            if radius < self._layout.reach and not crew.expired():
                stretch(self._search, self._layout, radius, crew)
        if not crew.expired():
            Descent(self._search).run(crew, options.DESCENT)

    def _is_least(self) -> bool:
        return overlap_of(self._search.multiplicities()) == self._least


def _model_radii(search: ClusterSearch) -> list[int]:
    """Below its length in cells, a thin cluster has covers with no overlap that stretch badly."""
    t, cells, _ = search.problem.outline()
    radii = [hexagons_options.MODEL_RADIUS, options.SECOND_MODEL_RADIUS]
    if len(cells) > 2 * options.SECOND_MODEL_RADIUS:
        return radii
    length = max((hops(x - a, y - b) for x, y in cells for a, b in cells), default=0) // (2 * t + 1)
    return [*radii, length] if radii[-1] < length < len(cells) else radii


def stretch(
    search: ClusterSearch, layout: Layout, radius: int, crew: Crew, work: int = options.MODEL_WORK
) -> None:
    """Solve the cluster at a small radius, and take that cover if it stretches to a good one."""
    _, cells, shifts = search.problem.outline()
    if layout.lattice is None or not cells or search.size > options.MOST_SAMPLED_BALLS:
        return
    model = Miniature(layout, cells, shifts, radius)
    barred: list[Node] = []
    for _ in range(options.MODEL_ROUNDS):
        problem = model.problem(barred)
        if not problem.reaches_everywhere:
            return
        small = smallest_cover(problem, crew, options.MODEL_WORK)
        if ExactSearch(small).attempt(crew, work):
            Descent(small).run(crew, work)
        readings = {host: model.stretched(host) for host in small.cover()}
        hosts = search.problem.allowed(chain.from_iterable(readings.values()))
        blocked = [host for host, nodes in readings.items() if not set(nodes) <= set(hosts)]
        if choose_among(search, hosts, crew, options.MODEL_WORK) or not blocked:
            return
        barred += blocked
