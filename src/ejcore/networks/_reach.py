"""Who serves whom, how far away and by which route: all that a task may know of distance."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from ejcore._searches.paths import MAX_ENTRIES
from ejcore.errors import LimitError
from ejcore.networks._lengths import Scale
from ejcore.networks._listing import Array, distinct
from ejcore.networks._names import Name

NONE = np.zeros(0, np.int64)


class Harm(NamedTuple):
    dead: Array
    dead_links: Array  # a row of two numbers for each


UNHARMED = Harm(NONE, NONE.reshape(0, 2))


class Routes(NamedTuple):
    """The balls of some sites. The last three arrays have an entry for each member."""

    starts: Array
    elements: Array
    distances: Array  # in whole units
    rests: Array  # the place in the ball of the next node toward the site, or −1 if there is none


class Outage(Protocol):
    """Running sites, and one further fault at a time. A fault is a link's ends, or a site twice."""

    def suspects(self) -> list[tuple[int, int]]:
        """The faults that may cost service."""

    def strike(self, end: int, other_end: int) -> list[int]:
        """Make one of the suspects the only fault, and list the clients that lose their service."""

    def unreached(self, nodes: list[int], hosts: list[int]) -> list[int]:
        """Those of the elements that none of the hosts serves."""

    def hosts_near(self, nodes: list[int]) -> list[int]:
        """The hosts that serve any of these elements."""

    def hosts_of(self, nodes: list[int], most_entries: int) -> tuple[Array, Array, Array]:
        """The hosts that serve each element, as (starts, columns, hosts by column)."""


class Reach(ABC):
    """Sites and elements are each numbered in the order of their names.

    A reach never changes, and any threads may share it. A dead site serves nothing. Where the sites
    are the elements, nothing serves a dead one either.
    """

    network: Any
    t: Any  # in the user's unit
    has_lengths = False  # if not, a distance counts hops, or in sets is 0
    scale = Scale()  # between the user's unit and whole units, which the other distances are in
    radius = 0
    widest = 0  # a radius past which no site serves any more
    noun: str  # what an element is called in a message
    sites: Sequence[Name]
    elements: Sequence[Name]
    sites_are_elements: bool
    has_links = False  # which routes follow, and which may die
    harm = UNHARMED

    def at(self, radius: int) -> Self:
        """The same at another radius, in whole units."""
        other = copy(self)
        other.t, other.radius = self.scale.length(radius), min(radius, self.widest)
        return other

    def damaged(self, dead: ArrayLike = (), dead_links: ArrayLike = ()) -> Self:
        """The same with these dead sites and links in place of any others, at the cost of those."""
        other = copy(self)
        other.harm = Harm(numbers(dead), numbers(dead_links).reshape(-1, 2))
        return other

    # From a user's names to numbers.

    @abstractmethod
    def read_sites(self, given: Any, what: str, *, absent: bool = False) -> Array:
        """Sorted and each once. With `absent`, those that a hexagonal network has lost pass."""

    @abstractmethod
    def read_elements(self, given: Any, what: str) -> Array:
        """The same for elements."""

    @abstractmethod
    def read_links(self, given: Any, what: str) -> Array:
        """A row for each link, sorted and each once, with the lesser number first."""

    @abstractmethod
    def find_sites(self, given: Any, what: str) -> Array:
        """The number of each in the order given, or −1 where there is no such site."""

    @abstractmethod
    def find_elements(self, given: Any, what: str) -> Array:
        """The same for elements."""

    @abstractmethod
    def weight_keys(self, keys: list[Any]) -> Array:
        """The same, but a weight that is plainly meant for something else is refused."""

    # These cost what they find, whatever the size of the network.

    @abstractmethod
    def balls(self, sites: ArrayLike) -> tuple[Array, Array]:
        """The elements that each site serves, as (starts, elements)."""

    @abstractmethod
    def servers(self, elements: ArrayLike) -> tuple[Array, Array]:
        """The sites that serve each element, as (starts, sites)."""

    @abstractmethod
    def distances(self, sites: ArrayLike, elements: Array) -> Array:
        """For each of these elements, the whole units to the nearest site serving it, or `FAR`."""

    def served_by(self, sites: ArrayLike) -> Array:
        """The elements that any of these sites serves, each once."""
        return self._each_once(*self.balls(sites))

    def newly_served_by(self, site: int, known: Array) -> Array:
        """The same for one site, perhaps without those that the site of an earlier call serves.

        The calls share `known`, which has an int64 for each element, and is `FAR` at first.
        """
        return self.served_by([site])

    def serving(self, elements: ArrayLike) -> Array:
        """The sites that serve any of these elements, each once."""
        return self._each_once(*self.servers(elements))

    @staticmethod
    def _each_once(starts: Array, entries: Array) -> Array:
        return entries if len(starts) == 2 else distinct(entries)

    def nearest_sites(self, element: int, is_allowed: Array, count: int) -> Array:
        """So many of the allowed sites that serve an element, or all if they are fewer."""
        is_site = self.sites_are_elements and element not in self.harm.dead
        if count == 1 and is_site and is_allowed[element]:
            return numbers([element])
        sites = self.serving([element])
        return self._nearest_first(element, sites[is_allowed[sites]])[:count]

    def _nearest_first(self, element: int, sites: Array) -> Array:
        """Put some of the sites in order, as they come from `serving`."""
        return sites

    def counts(self, sites: ArrayLike, elements: ArrayLike) -> Array:
        """For each of these elements, how many of the sites serve it."""
        wanted = numbers(elements)
        if 16 * len(wanted) <= len(self.elements):
            with suppress(LimitError):  # The balls may be too wide to hold all at once.
                served = np.sort(self.balls(sites)[1])
                firsts = served.searchsorted(wanted)
                return np.asarray(served.searchsorted(wanted, "right") - firsts)
        return np.asarray(self.times_served(numbers(sites), 2**31)[wanted])

    def cut_offs(self, sites: ArrayLike) -> tuple[Array, Array, Array]:
        """Arrays (end, other end, element), with an entry for each site and fault that parts them.

        A dead site has its number twice, and a link has the lesser end first.
        """
        starts, elements = self.balls(sites)
        dead = np.repeat(numbers(sites), np.diff(starts))
        if self.sites_are_elements:
            dead, elements = dead[dead != elements], elements[dead != elements]
        return dead, dead, elements

    # These look at the whole network.

    @abstractmethod
    def routes(self, sites: Array, *, nearest_only: bool = False) -> Routes:
        """With `nearest_only`, each element is in one ball at most, of a site that is nearest."""

    def times_served(self, sites: Array, most: int) -> Array:
        """By element, how many of these sites serve it. Counting may stop at `most`."""
        times = np.zeros(len(self.elements), np.int64)
        done, size = 0, max(MAX_ENTRIES // (8 * len(times) + 1), 1)
        while done < len(sites):  # in batches, which grow while the balls are small
            _, served = self.balls(sites[done : done + size])
            times += np.bincount(served, minlength=len(times))
            done, size = done + size, size * (2 if len(served) < MAX_ENTRIES // 64 else 1)
        return times

    @abstractmethod
    def matrix(self, elements: Array, sites: Array) -> tuple[Array, Array]:
        """For each element, the places in `sites` of those that serve it. Both are sorted."""

    def parts(self) -> Array | None:
        """By node, a label that it shares with all that it serves and that serve it at any radius.

        This is None unless service falls into such parts.
        """
        return None

    def outage(self, servers: Array, is_client: Array, is_host: Array) -> Outage:
        """`is_client` is by element, and `is_host` by site."""
        return _SiteOutage(self, servers, is_client, is_host)


class _SiteOutage:
    """Where nothing is routed, only a site can fail."""

    def __init__(self, reach: Reach, servers: Array, is_client: Array, is_host: Array) -> None:
        self._reach, self._servers, self._is_host = reach, servers, is_host
        self._is_exposed = is_client & (reach.times_served(servers, 2) == 1)

    def suspects(self) -> list[tuple[int, int]]:
        return [(site, site) for site in self._servers.tolist()]

    def strike(self, end: int, other_end: int) -> list[int]:
        _, _, elements = self._reach.cut_offs([end])
        return list(elements[self._is_exposed[elements]].tolist())

    def unreached(self, nodes: list[int], hosts: list[int]) -> list[int]:
        return list(numbers(nodes)[~np.isin(nodes, self._reach.served_by(hosts))].tolist())

    def hosts_near(self, nodes: list[int]) -> list[int]:
        near = self._reach.serving(nodes)
        return list(near[self._is_host[near]].tolist())

    def hosts_of(self, nodes: list[int], most_entries: int) -> tuple[Array, Array, Array]:
        starts, sites = self._reach.servers(nodes)
        starts, sites = kept_entries(starts, sites, self._is_host[sites])
        hosts = distinct(sites)
        return starts, hosts.searchsorted(sites), hosts


def numbers(given: ArrayLike) -> Array:
    return np.asarray(given, np.int64)


def places_of(chosen: Array, count: int) -> Array:
    """For each number below `count`, its place in `chosen`, or −1."""
    places = np.full(count, -1, np.int32)
    places[chosen] = np.arange(len(chosen))
    return places


def renumbered(starts: Array, entries: Array, kept: Array, count: int) -> tuple[Array, Array]:
    """The same lists, with the places in `kept`, which is sorted, of the entries that it has."""
    if len(kept) == count:
        return starts, entries
    if len(kept) and 16 * len(entries) < count:  # too few to be worth an array of all numbers
        places = kept[:-1].searchsorted(entries)
        return kept_entries(starts, places, kept[places] == entries)
    places = places_of(kept, count)[entries]
    return kept_entries(starts, places, places >= 0)


def kept_entries(starts: Array, entries: Array, is_kept: Array) -> tuple[Array, Array]:
    """The same lists, without some of their entries."""
    if is_kept.all():
        return starts, entries
    return starts - np.flatnonzero(~is_kept).searchsorted(starts), entries[is_kept]


def transposed(starts: Array, entries: Array, count: int) -> tuple[Array, Array]:
    """For each number below `count`, the lists that hold it."""
    owners = np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))
    ends = np.cumsum(np.bincount(entries, minlength=count))
    return np.concatenate([[0], ends]), owners[np.argsort(entries, kind="stable")]
