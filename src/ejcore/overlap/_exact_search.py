"""Picks the exact search for a cluster's least overlap."""

from ejcore.domains.hexagons import ClusterCover
from ejcore.overlap import options
from ejcore.overlap._exchange import is_provable, prove
from ejcore.overlap._spatial_search import SpatialSearch
from ejcore.results import Stop
from ejcore.setcover import Crew, first_cause


class ExactSearch:
    """Branching on hexagons goes on where it left off. Branching on nodes starts afresh."""

    def __init__(self, search: ClusterCover) -> None:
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
