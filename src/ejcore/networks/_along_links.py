"""Service that travels along the links of a graph or of a hexagonal network."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ejcore._searches.outage import LinkOutage
from ejcore._searches.paths import PathSearch
from ejcore.errors import LimitError
from ejcore.networks._graph import Graph
from ejcore.networks._listing import Array
from ejcore.networks._network import Network
from ejcore.networks._numbering import find_numbers, link_numbers_in, listed, numbers_in
from ejcore.networks._reach import Outage, Reach, Routes, numbers, places_of, renumbered, transposed


class AlongLinks(Reach):
    """Every node is a site and an element, and serves those to which it has a path within t."""

    noun = "node"
    sites_are_elements = has_links = True

    def __init__(self, t: Any, network: Network | Graph) -> None:
        self.t, self.network = t, network
        self.listing = listed(network)
        self.sites = self.elements = self.listing.names
        self.has_lengths, self.scale = self.listing.lengths is not None, self.listing.scale
        self.widest = self.listing.longest_path
        self.radius = min(self.scale.whole(t), self.widest)

    def read_sites(self, given: Any, what: str, *, absent: bool = False) -> Array:
        return numbers_in(self.network, given, what, absent=absent)

    def read_elements(self, given: Any, what: str) -> Array:
        return numbers_in(self.network, given, what)

    def read_links(self, given: Any, what: str) -> Array:
        return link_numbers_in(self.network, given, what)

    def find_sites(self, given: Any, what: str) -> Array:
        return find_numbers(self.network, given, what)

    find_elements = find_sites

    def weight_keys(self, keys: list[Any]) -> Array:
        # A missing weight is 0, so a misspelt node would otherwise lose its weight unnoticed.
        self.read_sites(keys, "weights", absent=True)
        return self.find_sites(keys, "weights")

    @contextmanager
    def _search(self) -> Iterator[PathSearch]:
        with self.listing.lent(PathSearch) as search:
            if search.damage is not self.harm:
                search.suffer(self.harm)
            yield search

    def balls(self, sites: ArrayLike) -> tuple[Array, Array]:
        with self._search() as search:
            return search.balls(sites, self.radius)

    def servers(self, elements: ArrayLike) -> tuple[Array, Array]:
        with self._search() as search:
            return search.balls(elements, self.radius, backward=True)

    def distances(self, sites: ArrayLike, elements: Array) -> Array:
        with self._search() as search:
            search.within(sites, self.radius)
            return search.distances_of(elements)

    def served_by(self, sites: ArrayLike) -> Array:
        with self._search() as search:
            return search.within(sites, self.radius)

    def newly_served_by(self, site: int, known: Array) -> Array:
        with self._search() as search:
            return search.newly_within(site, self.radius, known)

    def serving(self, elements: ArrayLike) -> Array:
        with self._search() as search:
            return search.within(elements, self.radius, backward=True)

    def cut_offs(self, sites: ArrayLike) -> tuple[Array, Array, Array]:
        with self.listing.lent(LinkOutage) as outage:
            outage.search.suffer(self.harm)
            return outage.cut_offs(self.radius, numbers(sites))

    def routes(self, sites: Array, *, nearest_only: bool = False) -> Routes:
        with self._search() as search:
            return Routes(*search.routes(sites, self.radius, nearest_only))

    def times_served(self, sites: Array, most: int) -> Array:
        if most > 1:
            return super().times_served(sites, most)
        times = np.zeros(len(self.elements), np.int64)
        times[self.served_by(sites)] = 1
        return times

    def matrix(self, elements: Array, sites: Array) -> tuple[Array, Array]:
        order = len(self.sites)
        if len(sites) == order:
            return self.servers(elements)
        if len(elements) <= min(len(sites), order // 64):
            with suppress(LimitError):  # The balls may be too wide to hold with all their nodes.
                return renumbered(*self.servers(elements), sites, order)
        with self._search() as search:
            if len(elements) <= 4 * len(sites):
                return search.balls(elements, self.radius, True, places_of(sites, order))
            balls = search.balls(sites, self.radius, False, places_of(elements, order))
        return transposed(*balls, len(elements))

    def parts(self) -> Array | None:
        return None if self.listing.directed else self.listing.components()

    def outage(self, servers: Array, is_client: Array, is_host: Array) -> Outage:
        outage = LinkOutage(self.listing)
        outage.search.suffer(self.harm)
        outage.watch(self.radius, np.asarray(servers), is_client, is_host)
        return outage
