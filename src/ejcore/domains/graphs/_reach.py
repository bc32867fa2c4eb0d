"""Which sites serve which elements, by their numbers: in a network, or as sets say."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from ejcore._kernels.breadth_first import balls, hops_from
from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks import (
    Array,
    Graph,
    Listing,
    Name,
    Network,
    Sets,
    checked_names,
    distinct,
    find_numbers,
    listed,
    numbers_in,
    sorted_names,
)


class Reach(Protocol):
    """Sites and elements are each numbered in the order of their names."""

    noun: str  # what an element is called in a message
    sites: Sequence[Name]
    elements: Sequence[Name]

    def read_sites(self, given: Any, what: str, *, absent: bool = False) -> Array:
        """The numbers of a user's sites, sorted and each once."""

    def read_elements(self, given: Any, what: str) -> Array:
        """The same for elements."""

    def cost_keys(self, keys: list[Any]) -> Array:
        """The number of the site that each key names, or −1 if it is to be passed over."""

    def weight_keys(self, keys: list[Any]) -> Array:
        """The same for elements."""

    def times_served(self, sites: Array, most: int) -> Array:
        """By element, how many of these sites serve it. Counting may stop at `most`."""

    def matrix(self, elements: Array, sites: Array) -> tuple[Array, Array]:
        """For each of these elements, the places in `sites` of those that serve it."""


class WithinHops:
    """Every node is a site and an element, and serves those within t hops."""

    noun = "node"

    def __init__(self, t: int, network: Network | Graph, listing: Listing | None = None) -> None:
        """`listing` is that of the network, less any damage."""
        self.t, self.network = t, network
        self.listing = listing or listed(network)
        self.sites = self.elements = self.listing.names

    def read_sites(self, given: Any, what: str, *, absent: bool = False) -> Array:
        return numbers_in(self.network, given, what, absent=absent)

    def read_elements(self, given: Any, what: str) -> Array:
        return numbers_in(self.network, given, what)

    def cost_keys(self, keys: list[Any]) -> Array:
        return find_numbers(self.network, keys, "costs")

    def weight_keys(self, keys: list[Any]) -> Array:
        # A missing weight is 0, so a misspelt node would otherwise lose its weight unnoticed.
        self.read_sites(keys, "weights", absent=True)
        return find_numbers(self.network, keys, "weights")

    def times_served(self, sites: Array, most: int) -> Array:
        if most == 1:
            return (hops_from(*self.listing[1:], sites, self.t) >= 0).astype(np.int64)
        _, members = balls(*self.listing[1:], self.t, sites)
        return np.bincount(members, minlength=len(self.elements))

    def matrix(self, elements: Array, sites: Array) -> tuple[Array, Array]:
        links, order = self.listing[1:], len(self.sites)
        if len(elements) <= 4 * len(sites):
            return balls(*links, self.t, elements, places_of(sites, order))
        starts, rows = balls(*links, self.t, sites, places_of(elements, order))
        columns = np.repeat(np.arange(len(sites), dtype=np.int32), np.diff(starts))
        return _by_row(rows, columns, len(elements))


class AsListed:
    """Each site serves the members of its set."""

    noun = "element"

    def __init__(self, sets: Sets, demand: Sequence[Name] = ()) -> None:
        """The `demand` may name elements that no site serves."""
        self._sets, self.sites = sets, sets.sites
        self.elements: Sequence[Name] = sorted_names([*sets.elements, *demand])
        self._numbers = {element: number for number, element in enumerate(self.elements)}
        self._members = self._find(sets.elements, self._numbers).astype(np.int32)[sets.members]
        self._owners = np.repeat(np.arange(len(sets), dtype=np.int32), np.diff(sets.starts))

    @staticmethod
    def _find(names: Sequence[Name], numbers: dict[Name, int]) -> Array:
        return np.array([numbers.get(name, -1) for name in names], np.int64)

    def read_sites(self, given: Any, what: str, *, absent: bool = False) -> Array:
        names = checked_names(given, what)
        for name in names:
            if name not in self._sets.site_numbers:
                raise InputError(f"{show(name)}, in {what}, is not one of the sites")
        return distinct(self._find(names, self._sets.site_numbers))

    def read_elements(self, given: Any, what: str) -> Array:
        return distinct(self._find(checked_names(given, what), self._numbers))

    def cost_keys(self, keys: list[Any]) -> Array:
        return self._find(checked_names(keys, "costs"), self._sets.site_numbers)

    def weight_keys(self, keys: list[Any]) -> Array:
        found = self._find(checked_names(keys, "weights"), self._numbers)
        if keys and self.elements and found.max() < 0:
            raise InputError(
                f"the weights name none of the elements: the first is for {show(keys[0])}, and "
                f"the first element is {show(self.elements[0])}"
            )
        return found

    def times_served(self, sites: Array, most: int) -> Array:
        is_chosen = places_of(sites, len(self.sites))[self._owners] >= 0
        return np.bincount(self._members[is_chosen], minlength=len(self.elements))

    def matrix(self, elements: Array, sites: Array) -> tuple[Array, Array]:
        rows = places_of(elements, len(self.elements))[self._members]
        columns = places_of(sites, len(self.sites))[self._owners]
        kept = (rows >= 0) & (columns >= 0)
        return _by_row(rows[kept], columns[kept], len(elements))


def places_of(numbers: Array, count: int) -> Array:
    """For each number below `count`, its place in `numbers`, or −1."""
    places = np.full(count, -1, np.int32)
    places[numbers] = np.arange(len(numbers))
    return places


def _by_row(rows: Array, columns: Array, count: int) -> tuple[Array, Array]:
    starts = np.concatenate([[0], np.cumsum(np.bincount(rows, minlength=count))])
    return starts, columns[np.argsort(rows, kind="stable")]
