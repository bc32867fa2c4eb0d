"""Service as sets say, with no distances."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks._listing import Array, distinct
from ejcore.networks._names import Name, checked_ends, checked_names, sorted_names
from ejcore.networks._reach import UNHARMED, Reach, kept_entries, numbers, places_of, transposed
from ejcore.networks._sets import Sets


class Lists:
    """List i is `entries[starts[i]:starts[i + 1]]`, of numbers below `count`."""

    def __init__(self, starts: Array, entries: Array, count: int) -> None:
        self.starts, self.entries, self.count = starts, entries, count

    @cached_property
    def transpose(self) -> "Lists":
        return Lists(*transposed(self.starts, self.entries, self.count), len(self.starts) - 1)

    def picked(self, which: Array) -> tuple[Array, Array]:
        firsts = self.starts[which]
        sizes = self.starts[which + 1] - firsts
        starts = np.concatenate([[0], np.cumsum(sizes)])
        return starts, self.entries[np.arange(starts[-1]) + np.repeat(firsts - starts[:-1], sizes)]


class AsListed(Reach):
    """Each site serves the members of its set."""

    t = None
    noun = "element"
    sites_are_elements = False

    def __init__(self, sets: Sets, demand: Sequence[Name] = ()) -> None:
        """The `demand` may name elements that no site serves."""
        self.network, self.sites = sets, sets.sites
        self.elements = sorted_names([*sets.elements, *demand])
        self._numbers = {element: number for number, element in enumerate(self.elements)}
        members = _find(sets.elements, self._numbers).astype(np.int32)[sets.members]
        self._members = Lists(sets.starts, members, len(self.elements))

    def read_sites(self, given: Any, what: str, *, absent: bool = False) -> Array:
        names = checked_names(given, what)
        found = _find(names, self.network.site_numbers)
        for place in np.flatnonzero(found < 0)[:1].tolist():
            raise InputError(f"{show(names[place])}, in {what}, is not one of the sites")
        return distinct(found)

    def read_elements(self, given: Any, what: str) -> Array:
        names = checked_names(given, what)
        found = _find(names, self._numbers)
        for place in np.flatnonzero(found < 0)[:1].tolist():
            raise InputError(f"{show(names[place])}, in {what}, is not one of the elements")
        return distinct(found)

    def read_links(self, given: Any, what: str) -> Array:
        if checked_ends(given, what):
            raise InputError(f"{what} cannot be given, since sets have no links")
        return UNHARMED.dead_links

    def find_sites(self, given: Any, what: str) -> Array:
        return _find(checked_names(given, what), self.network.site_numbers)

    def find_elements(self, given: Any, what: str) -> Array:
        return _find(checked_names(given, what), self._numbers)

    def weight_keys(self, keys: list[Any]) -> Array:
        found = self.find_elements(keys, "weights")
        if keys and self.elements and found.max() < 0:
            raise InputError(
                f"the weights name none of the elements: the first is for {show(keys[0])}, and "
                f"the first element is {show(self.elements[0])}"
            )
        return found

    def balls(self, sites: ArrayLike) -> tuple[Array, Array]:
        starts, elements = self._members.picked(numbers(sites))
        is_living = ~np.isin(numbers(sites), self.harm.dead)
        return kept_entries(starts, elements, np.repeat(is_living, np.diff(starts)))

    def servers(self, elements: ArrayLike) -> tuple[Array, Array]:
        starts, sites = self._members.transpose.picked(numbers(elements))
        return kept_entries(starts, sites, ~np.isin(sites, self.harm.dead))

    def matrix(self, elements: Array, sites: Array) -> tuple[Array, Array]:
        starts, servers = self.servers(elements)
        columns = places_of(sites, len(self.sites))[servers]
        return kept_entries(starts, columns, columns >= 0)


def _find(names: Sequence[Name], places: dict[Name, int]) -> Array:
    return np.array([places.get(name, -1) for name in names], np.int64)
