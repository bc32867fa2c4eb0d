"""Service that follows no links: as sets say, by a table of distances, or between points."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ejcore._searches.paths import FAR
from ejcore._searches.points import PointTree
from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks._distances import Distances, DistanceTable, indexes_of
from ejcore.networks._listing import Array, NameIndex, distinct
from ejcore.networks._names import Name, checked_ends, checked_names, checked_nodes, sorted_names
from ejcore.networks._points import Points
from ejcore.networks._reach import (
    UNHARMED,
    Reach,
    Routes,
    kept_entries,
    numbers,
    places_of,
    renumbered,
    transposed,
)
from ejcore.networks._sets import Sets

ENTRIES_PER_SEARCH = 16  # of a ball, which cost about as much as finding one nearest point
MOST_LISTED = 4_000_000  # entries, which leaves room for a sample that misleads
SAMPLE = 4  # balls, which show how large the others are


class Unrouted(Reach):
    """A kind gives the balls of the whole network, and this takes the dead out of them."""

    def __init__(self, network: Any, sites: NameIndex, elements: NameIndex) -> None:
        self.network, self._sites, self._elements = network, sites, elements
        self.sites, self.elements = sites.names, elements.names
        self.sites_are_elements = sites is elements

    @abstractmethod
    def _balls(self, sites: Array) -> tuple[Array, Array]: ...

    @abstractmethod
    def _servers(self, elements: Array) -> tuple[Array, Array]: ...

    @abstractmethod
    def _between(self, sites: Array, elements: Array) -> Array:
        """The distance of each site from the element at the same place."""

    @abstractmethod
    def _nearest(self, sites: Array, elements: Array) -> tuple[Array, Array]:
        """For each element, the distance and the place of the nearest of some sites."""

    def read_sites(self, given: Any, what: str, *, absent: bool = False) -> Array:
        names = checked_nodes(given, what, len(self.sites))
        return distinct(self._sites.numbers(names, what, "sites"))

    def read_elements(self, given: Any, what: str) -> Array:
        names = checked_nodes(given, what, len(self.elements))
        return distinct(self._elements.numbers(names, what, f"{self.noun}s"))

    def read_links(self, given: Any, what: str) -> Array:
        if checked_ends(given, what):
            raise InputError(f"{what} cannot be given, since only a network or a graph has links")
        return UNHARMED.dead_links

    def find_sites(self, given: Any, what: str) -> Array:
        return self._sites.find(checked_names(given, what))

    def find_elements(self, given: Any, what: str) -> Array:
        return self._elements.find(checked_names(given, what))

    def weight_keys(self, keys: list[Any]) -> Array:
        # A missing weight is 0, so a misspelt name would otherwise lose its weight unnoticed.
        return self._elements.numbers(checked_names(keys, "weights"), "weights", f"{self.noun}s")

    @property
    def _dead_elements(self) -> Array:
        return self.harm.dead if self.sites_are_elements else UNHARMED.dead

    def balls(self, sites: ArrayLike) -> tuple[Array, Array]:
        sites = numbers(sites)
        return _living(sites, *self._balls(sites), self.harm.dead, self._dead_elements)

    def servers(self, elements: ArrayLike) -> tuple[Array, Array]:
        elements = numbers(elements)
        return _living(elements, *self._servers(elements), self._dead_elements, self.harm.dead)

    def matrix(self, elements: Array, sites: Array) -> tuple[Array, Array]:
        if len(elements) * len(self.sites) <= 4 * len(sites) * len(self.elements):
            return renumbered(*self.servers(elements), sites, len(self.sites))
        balls = renumbered(*self.balls(sites), elements, len(self.elements))
        return transposed(*balls, len(elements))

    def _nearest_served(self, sites: ArrayLike, elements: Array) -> tuple[Array, Array]:
        """As `_nearest`, with `FAR` for those that are out of reach or dead."""
        if not len(sites := np.setdiff1d(numbers(sites), self.harm.dead)):
            return np.full(len(elements), FAR), np.zeros(len(elements), np.int64)
        distances, places = self._nearest(sites, elements)
        distances[distances > self.radius] = FAR
        if len(self._dead_elements):
            distances[np.isin(elements, self._dead_elements)] = FAR
        return distances, sites[places]

    def _nearest_first(self, element: int, sites: Array) -> Array:
        return np.asarray(sites[np.argsort(self._between(sites, np.full(len(sites), element)))])

    def distances(self, sites: ArrayLike, elements: Array) -> Array:
        return self._nearest_served(sites, elements)[0]

    def routes(self, sites: Array, *, nearest_only: bool = False) -> Routes:
        if nearest_only:
            distances, servers = self._nearest_served(sites, np.arange(len(self.elements)))
            served = np.flatnonzero(distances < FAR)
            owners = places_of(sites, len(self.sites))[servers[served]]
            starts, places = transposed(np.arange(len(served) + 1), owners, len(sites))
            elements = served[places]
        else:
            starts, elements = self.balls(sites)
        distances = self._between(np.repeat(sites, np.diff(starts)), elements)
        return Routes(starts, elements, distances, np.full(len(elements), -1, np.int32))


def _living(
    owners: Array, starts: Array, entries: Array, dead_owners: Array, dead_entries: Array
) -> tuple[Array, Array]:
    if not (len(dead_owners) or len(dead_entries)):
        return starts, entries
    is_dead = np.repeat(np.isin(owners, dead_owners), np.diff(starts))
    return kept_entries(starts, entries, ~(is_dead | np.isin(entries, dead_entries)))


class PackedLists:
    """List i is `entries[starts[i]:starts[i + 1]]`, of numbers below `count`."""

    def __init__(self, starts: Array, entries: Array, count: int) -> None:
        self.starts, self.entries, self.count = starts, entries, count

    @cached_property
    def transpose(self) -> "PackedLists":
        return PackedLists(*transposed(self.starts, self.entries, self.count), len(self.starts) - 1)

    def picked(self, which: Array) -> tuple[Array, Array]:
        firsts = self.starts[which]
        sizes = self.starts[which + 1] - firsts
        starts = np.concatenate([[0], np.cumsum(sizes)])
        return starts, self.entries[np.arange(starts[-1]) + np.repeat(firsts - starts[:-1], sizes)]


class AsListed(Unrouted):
    """Each site serves the members of its set, all at the distance 0."""

    t = None
    noun = "element"

    def __init__(self, sets: Sets, demand: Sequence[Name] = ()) -> None:
        """The `demand` may name elements that no site serves."""
        elements = NameIndex(sorted_names([*sets.elements, *demand]))
        super().__init__(sets, NameIndex(sets.sites), elements)
        members = elements.find(sets.elements).astype(np.int32)[sets.members]
        self._members = PackedLists(sets.starts, members, len(self.elements))

    def weight_keys(self, keys: list[Any]) -> Array:
        found = self.find_elements(keys, "weights")
        if keys and self.elements and found.max() < 0:
            raise InputError(
                f"the weights name none of the elements: the first is for {show(keys[0])}, and "
                f"the first element is {show(self.elements[0])}"
            )
        return found

    def _balls(self, sites: Array) -> tuple[Array, Array]:
        return self._members.picked(sites)

    def _servers(self, elements: Array) -> tuple[Array, Array]:
        return self._members.transpose.picked(elements)

    def _between(self, sites: Array, elements: Array) -> Array:
        return np.zeros(len(sites), np.int64)

    def _nearest(self, sites: Array, elements: Array) -> tuple[Array, Array]:
        starts, places = renumbered(*self._servers(elements), sites, len(self.sites))
        return np.where(np.diff(starts), 0, FAR), np.append(places, 0)[starts[:-1]]


class _Measured(Unrouted):
    has_lengths = True

    def __init__(self, t: Any, distances: Distances, measure: DistanceTable | Points) -> None:
        super().__init__(distances, *indexes_of(distances))
        self.noun = "point" if self.sites_are_elements else "customer"
        self._measure, self.scale, self.widest = measure, measure.scale, measure.widest
        self.t, self.radius = t, min(self.scale.whole(t), self.widest)

    def _between(self, sites: Array, elements: Array) -> Array:
        return self._measure.between(sites, elements)


class ByTable(_Measured):
    """A query costs the rows or the columns that it reads."""

    def __init__(self, t: Any, distances: Distances, table: DistanceTable) -> None:
        super().__init__(t, distances, table)
        self._cells = table.cells

    def _balls(self, sites: Array) -> tuple[Array, Array]:
        return _true_places(self._cells.T[sites] <= self.radius)

    def _servers(self, elements: Array) -> tuple[Array, Array]:
        return _true_places(self._cells[elements] <= self.radius)

    def _nearest(self, sites: Array, elements: Array) -> tuple[Array, Array]:
        cells = self._cells[np.ix_(elements, sites)]
        return cells.min(axis=1), cells.argmin(axis=1)


def _true_places(matrix: Array) -> tuple[Array, Array]:
    starts = np.concatenate([[0], np.cumsum(np.count_nonzero(matrix, axis=1))])
    return starts, np.broadcast_to(np.arange(matrix.shape[1], dtype=np.int32), matrix.shape)[matrix]


class AmongPoints(_Measured):
    def __init__(self, t: Any, distances: Distances, points: Points) -> None:
        super().__init__(t, distances, points)
        self._points = points

    def _balls(self, sites: Array) -> tuple[Array, Array]:
        return self._points.customer_tree.balls(self._points.site_vectors[sites], self.radius)

    def _servers(self, elements: Array) -> tuple[Array, Array]:
        return self._points.site_tree.balls(self._points.customer_vectors[elements], self.radius)

    def _nearest(self, sites: Array, elements: Array) -> tuple[Array, Array]:
        tree = PointTree(self._points.site_vectors[sites], self._points.diameter)
        return tree.nearest(self._points.customer_vectors, elements)

    def served_by(self, sites: ArrayLike) -> Array:
        if not _are_wide(self.balls, sites := numbers(sites), len(self.elements)):
            return super().served_by(sites)
        return np.flatnonzero(self.distances(sites, np.arange(len(self.elements))) < FAR)

    def serving(self, elements: ArrayLike) -> Array:
        elements = np.setdiff1d(numbers(elements), self._dead_elements)
        if not _are_wide(self.servers, elements, len(self.sites)):
            return super().serving(elements)
        tree = PointTree(self._points.customer_vectors[elements], self._points.diameter)
        living = np.delete(np.arange(len(self.sites)), self.harm.dead)
        distances, _ = tree.nearest(self._points.site_vectors, living)
        return np.asarray(living[distances <= self.radius])

    def times_served(self, sites: Array, most: int) -> Array:
        if most > 1:
            return super().times_served(sites, most)
        return (self.distances(sites, np.arange(len(self.elements))) < FAR).astype(np.int64)


def _are_wide(balls: Callable[[Array], tuple[Array, Array]], centres: Array, count: int) -> bool:
    """Whether the balls cost more to list than the nearest centre of each of `count` points."""
    if len(centres) <= ENTRIES_PER_SEARCH:
        return False
    _, entries = balls(sample := centres[:: len(centres) // SAMPLE])
    return len(entries) * len(centres) > min(ENTRIES_PER_SEARCH * count, MOST_LISTED) * len(sample)
