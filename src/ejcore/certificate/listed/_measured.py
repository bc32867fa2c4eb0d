"""Who serves whom by real distances, worked out afresh in whole numbers.

docs/internals/formats.md defines the distance between two points, operation by operation.
"""

import math
from collections.abc import Iterator
from copy import copy
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from heapq import heappop, heappush
from typing import Any, Self

import numpy as np

from ejcore.certificate._arrays import Array
from ejcore.certificate._limits import Clock, Wrong
from ejcore.certificate._report import exact
from ejcore.certificate.listed._reach import StoredReach, cut_links, stored_links, stored_names

ANY_DISTANCE = 2**61
MOST_DECIMALS = 22
MICROMETRES = 12_742_017_600_000  # across the Earth
STEPS_BETWEEN_LOOKS = 4096  # at the clock


class Measured(StoredReach):
    """A whole unit is 10 to the power of −`decimals` of the user's."""

    decimals = 0

    def _take_radius(self, t: Any) -> None:
        self.radius = min(math.floor(exact(t, "t") * 10**self.decimals), ANY_DISTANCE)

    def below(self, bound: Fraction | None) -> Self:
        nearer = copy(self)
        units = ANY_DISTANCE if bound is None else math.ceil(bound * 10**self.decimals) - 1
        nearer.radius = min(units, ANY_DISTANCE)
        return nearer

    def served_by(self, site: int) -> Array:
        raise NotImplementedError

    def pairs(self, elements: Array, sites: Array) -> Iterator[tuple[Array, Array]]:
        from_elements = elements.sum() < sites.sum()
        sources, wanted = (elements, sites) if from_elements else (sites, elements)
        for source in np.flatnonzero(sources).tolist():
            self.clock.check()
            found = self.servers_of(source) if from_elements else self.served_by(source)
            found = found[wanted[found]]
            same = np.full(len(found), source)
            yield (same, found) if from_elements else (found, same)


class Paths(Measured):
    """Along links that have lengths, or are one-way."""

    def __init__(self, t: Any, stored: dict[str, Any], clock: Clock) -> None:
        self.sites = self.elements = stored_names(stored["nodes"])
        self.clock, links = clock, stored_links(self.sites, stored["edges"], "edges")
        lengths, self.decimals = _in_units(np.array(stored.get("lengths", [1] * len(links)), float))
        if lengths.sum(dtype=float) > ANY_DISTANCE:
            raise Wrong("the lengths are too long to add up")
        if not stored.get("directed"):
            links, lengths = np.concatenate([links, links[:, ::-1]]), np.tile(lengths, 2)
        self._take_radius(t)
        self._take_links(links, lengths)

    def _take_links(self, links: Array, lengths: Array) -> None:
        self._links, self._lengths = links, lengths
        self._ahead = _Adjacency(len(self.sites), links[:, 0], links[:, 1], lengths)
        self._behind = _Adjacency(len(self.sites), links[:, 1], links[:, 0], lengths)

    def arcs(self) -> tuple[Array, Array, Array]:
        return self._links[:, 0], self._links[:, 1], self._lengths

    def without(self, dead: Array, dead_links: list[Any]) -> "Paths":
        is_kept, left = ~cut_links(self.sites, self._links, dead, dead_links), copy(self)
        left._take_links(self._links[is_kept], self._lengths[is_kept])
        return left

    def served_by(self, site: int) -> Array:
        return self._ahead.within([site], self.radius, self.clock)

    def servers_of(self, element: int) -> Array:
        return self._behind.within([element], self.radius, self.clock)

    def times_served(self, elements: Array, sites: Array, most: int) -> Array:
        if most > 1:
            return super().times_served(elements, sites, most)
        times = np.zeros(len(elements), np.int64)
        times[self._ahead.within(np.flatnonzero(sites).tolist(), self.radius, self.clock)] = 1
        return np.asarray(times * elements)


class _Adjacency:
    def __init__(self, order: int, tails: Array, heads: Array, lengths: Array) -> None:
        self._order, self._given = order, (tails, heads, lengths)

    @cached_property
    def _lists(self) -> tuple[list[int], list[int], list[int]]:
        tails, heads, lengths = self._given
        by_tail = np.argsort(tails)
        starts = np.searchsorted(tails[by_tail], np.arange(self._order + 1))
        return starts.tolist(), heads[by_tail].tolist(), lengths[by_tail].tolist()

    def within(self, sources: list[int], radius: int, clock: Clock) -> Array:
        """Dijkstra's method, from sorted sources."""
        starts, heads, lengths = self._lists
        best, heap, steps = dict.fromkeys(sources, 0), [(0, source) for source in sources], 0
        while heap:
            distance, node = heappop(heap)
            if distance > best[node]:
                continue
            for link in range(starts[node], starts[node + 1]):
                if (further := distance + lengths[link]) < best.get(heads[link], radius + 1):
                    best[heads[link]] = further
                    heappush(heap, (further, heads[link]))
            if not (steps := (steps + 1) % STEPS_BETWEEN_LOOKS):
                clock.check()
        return np.fromiter(best, np.int64, len(best))


class Cells(Measured):
    """By a table, with a row for each customer."""

    def __init__(self, t: Any, stored: dict[str, Any], clock: Clock) -> None:
        self.sites, self.elements = stored_names(stored["sites"]), stored_names(stored["customers"])
        self.clock, table = clock, np.array(stored["table"], float)  # in which null is NaN
        self._cells, self.decimals = _in_units(np.nan_to_num(table))
        self._cells[np.isnan(table)] = ANY_DISTANCE + 1
        self._take_radius(t)

    def served_by(self, site: int) -> Array:
        return np.flatnonzero(self._cells[:, site] <= self.radius)

    def servers_of(self, element: int) -> Array:
        return np.flatnonzero(self._cells[element] <= self.radius)


class Lines(Measured):
    """Straight lines between points, or great circles."""

    def __init__(self, t: Any, stored: dict[str, Any], clock: Clock) -> None:
        self.clock, self._is_globe = clock, stored["lonlat"]
        self.sites = self.elements = stored_names(stored["customers"])
        given = [np.array(stored[key], float) for key in ("points", "site_points") if key in stored]
        if self._is_globe:
            self.decimals, vectors = 9, list(map(_on_the_globe, given))
        else:
            first_digit = Decimal(float(max(abs(points).max() for points in given))).adjusted()
            self.decimals = min(max(12 - first_digit, 0), MOST_DECIMALS)
            vectors = [points.T * float(10**self.decimals) for points in given]
        self._customers = self._sites = _Sorted(vectors[0])
        if len(vectors) > 1:
            self.sites, self._sites = stored_names(stored["sites"]), _Sorted(vectors[1])
        self._take_radius(t)

    def served_by(self, site: int) -> Array:
        return self._near(self._sites.vectors[:, site], self._customers)

    def servers_of(self, element: int) -> Array:
        return self._near(self._customers.vectors[:, element], self._sites)

    def _near(self, centre: Array, others: "_Sorted") -> Array:
        """No chord is longer than its arc, so only the points in a strip can be near."""
        most = (self.radius + 2) / (MICROMETRES / 2 if self._is_globe else 1)
        numbers, vectors = others.strip(centre, most)
        squares = (vectors[0] - centre[0]) * (vectors[0] - centre[0])
        for along, middle in zip(vectors[1:], centre[1:], strict=True):
            squares += (along - middle) * (along - middle)
        may_be_near = np.flatnonzero(squares <= most * most)
        chords = np.sqrt(squares[may_be_near])
        distances = np.floor((_arcs(chords) if self._is_globe else chords) + 1 / 128)
        return np.asarray(numbers[may_be_near[distances <= self.radius]])


class _Sorted:
    """Vectors, one in each column, and their order along the axis on which they spread most."""

    def __init__(self, vectors: Array) -> None:
        self.vectors, self._axis = vectors, int(np.ptp(vectors, axis=1).argmax())
        self._numbers = np.argsort(vectors[self._axis])
        self._sorted = np.ascontiguousarray(vectors[:, self._numbers])

    def strip(self, centre: Array, width: float) -> tuple[Array, Array]:
        edges = [centre[self._axis] - width, centre[self._axis] + width]
        inside = slice(*self._sorted[self._axis].searchsorted(edges))
        return self._numbers[inside], self._sorted[:, inside]


def _on_the_globe(points: Array) -> Array:
    longitudes, latitudes = points.T
    across = _sines(latitudes, 1)
    return np.stack(
        [across * _sines(longitudes, 1), across * _sines(longitudes, 0), _sines(latitudes, 0)]
    )


def _sines(degrees: Array, further_quarters: int) -> Array:
    quarters = np.rint(degrees / 90)
    rest = (degrees - 90 * quarters) * (math.pi / 180)
    quarters = quarters.astype(np.int64) + further_quarters
    is_cosine, series = quarters % 2 == 1, np.ones(len(rest))
    for k in range(18, 0, -2):
        series = 1 - series * (rest * rest) / (k * np.where(is_cosine, k - 1, k + 1))
    return np.asarray(np.where(is_cosine, series, series * rest) * np.where(quarters & 2, -1, 1))


def _arcs(chords: Array) -> Array:
    sines, series = np.minimum(chords / 2, 1), np.ones(len(chords))
    for _ in range(3):
        sines = sines / np.sqrt(2 + 2 * np.sqrt(1 - sines * sines))
    for k in range(11, 0, -1):
        series = 1 + series * (sines * sines) * ((2 * k - 1) ** 2 / (2 * k * (2 * k + 1)))
    return np.asarray(sines * series * 8 * MICROMETRES)


def _in_units(lengths: Array) -> tuple[Array, int]:
    """A stored length means the decimal that it prints as, which has at most 15 digits."""
    if (lengths >= 0).all():
        for decimals in range(MOST_DECIMALS + 1):
            wholes = np.rint(lengths * float(10**decimals))
            if wholes.max(initial=0) < 1e15 and (wholes / float(10**decimals) == lengths).all():
                return wholes.astype(np.int64), decimals
    raise Wrong("the lengths must be decimals of at least 0 that share a unit, in 15 digits")
