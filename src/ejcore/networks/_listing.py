"""A finite network with its nodes numbered, which is how the searches on graphs take it."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ejcore._geometry import STEPS, Mesh
from ejcore._searches.paths import FAR, PathSearch
from ejcore._support import show
from ejcore.errors import InputError, LimitError
from ejcore.networks._lengths import Array as Array
from ejcore.networks._lengths import Scale, in_units
from ejcore.networks._names import Name, sorted_names

Scratch = TypeVar("Scratch")

MAX_NODES = 10_000_000
MAX_LINKS = 50_000_000
MAX_LISTED_HEXAGONS = 1_000_000


class NameIndex:
    """Sorted names, and the way from a name to its place among them."""

    def __init__(self, names: Sequence[Name]) -> None:
        self.names = names

    @cached_property
    def _places(self) -> dict[Name, int]:
        return {name: place for place, name in enumerate(self.names)}

    def find(self, names: Sequence[Name]) -> Array:
        """The place of each checked name, or −1."""
        if isinstance(span := self.names, range):
            found = [p - span.start if type(p) is int and p in span else -1 for p in names]
        else:
            found = [self._places.get(p, -1) for p in names]
        return np.array(found, np.int64)

    def numbers(self, names: Sequence[Name], what: str, plural: str) -> Array:
        """The same, but a name that is not there is refused."""
        found = self.find(names)
        for place in np.flatnonzero(found < 0)[:1].tolist():
            where = f", in {what}," if what else ""
            first = f", of which the first is {show(self.names[0])}" if self.names else ""
            raise InputError(f"{show(names[place])}{where} is not one of the {plural}{first}")
        return found


@dataclass(eq=False)
class Listing:
    """The links out of node i lead to `neighbours[starts[i]:starts[i + 1]]`, in rising order."""

    names: Sequence[Name]  # sorted
    starts: Array
    neighbours: Array
    lengths: Array | None = None  # beside the neighbours, in whole units of the scale
    scale: Scale = Scale()  # noqa: RUF009 (it is a tuple)
    directed: bool = False  # if not, each link is listed from both ends
    _idle: dict[Any, list[Any]] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def joining(
        cls,
        names: Sequence[Name],
        links: Array,
        lengths: Array | None = None,
        directed: bool = False,
    ) -> "Listing":
        """`links` has a row of two numbers for each. Loops go, as do repeats but the shortest."""
        order = len(names)
        check_size(order, len(links))
        is_kept = links[:, 0] != links[:, 1]
        p, q = links[is_kept].astype(np.int64, copy=False).T
        keys = p * order + q if directed else np.concatenate([p * order + q, q * order + p])
        wholes, scale = None, Scale()
        if lengths is None:
            keys = distinct(keys)
        else:
            by_key = np.argsort(keys)
            firsts = np.flatnonzero(np.diff(keys[by_key], prepend=-1))
            ways = 1 if directed else 2
            keys, lengths = keys[by_key[firsts]], np.tile(lengths[is_kept], ways)[by_key]
            lengths = np.minimum.reduceat(lengths, firsts).astype(float)
            wholes, scale = in_units(lengths, _total(lengths) / ways, "the lengths add up to")
        starts = np.searchsorted(keys, np.arange(order + 1, dtype=np.int64) * order)
        return cls(names, starts, (keys % max(order, 1)).astype(np.int32), wholes, scale, directed)

    @property
    def reverse(self) -> "Listing":
        """With each link turned round."""
        return self._turned if self.directed else self

    @cached_property
    def _turned(self) -> "Listing":
        by_head = np.argsort(self.neighbours, kind="stable")
        sizes = np.bincount(self.neighbours, minlength=len(self.names))
        starts, tails = np.concatenate([[0], np.cumsum(sizes)]), self._tails()[by_head]
        lengths = None if self.lengths is None else self.lengths[by_head]
        return Listing(self.names, starts, tails, lengths, self.scale, True)

    def outline(self) -> "Listing":
        """The same links with no lengths, each carrying both ways."""
        if self.directed:
            return Listing.joining(self.names, self.edges()[0])
        return Listing(self.names, self.starts, self.neighbours)

    @cached_property
    def longest_path(self) -> int:
        """No shortest path is longer."""
        return len(self.names) if self.lengths is None else int(self.lengths.sum())

    @contextmanager
    def lent(self, kind: Callable[["Listing"], Scratch]) -> Iterator[Scratch]:
        """A search that no other thread has. It is kept, as setting one up costs every node."""
        idle = self._idle.setdefault(kind, [])
        try:
            search = idle.pop()
        except IndexError:
            search = kind(self)
        yield search
        idle.append(search)  # not after an error, which may have left it halfway

    def distances_from(self, sources: ArrayLike) -> Array:
        """By node, the distance from the nearest source, or `FAR`."""
        search = PathSearch(self)
        search.within(sources, FAR)
        return search.distances_of(slice(None))

    def components(self) -> Array:
        """By node, the least node that links join it to, whichever way they run."""
        return PathSearch(self.outline()).components()

    def named(self, numbers: ArrayLike) -> tuple[Name, ...]:
        return tuple(map(self.names.__getitem__, np.asarray(numbers, np.int64).tolist()))

    def _tails(self) -> Array:
        return np.repeat(np.arange(len(self.names), dtype=np.int32), np.diff(self.starts))

    def edges(self) -> tuple[Array, Array | None]:
        """What `joining` takes: a row for each link, or for each way, and the user's lengths."""
        tails = self._tails()
        once = slice(None) if self.directed else tails < self.neighbours
        lengths = None if self.lengths is None else self.scale.lengths(self.lengths[once])
        return np.stack([tails[once], self.neighbours[once]], axis=1), lengths

    def links(self) -> Array:
        """A row for each two nodes that are joined in any way, with the lesser number first."""
        return self.outline().edges()[0]

    def damaged(self, dead: ArrayLike = (), dead_links: ArrayLike = ()) -> "Listing":
        """The same nodes under the same numbers, less these links and those of the dead."""
        starts, neighbours = self.starts, self.neighbours
        dead = np.asarray(dead, np.int64)
        cut = np.asarray(dead_links, np.int64).reshape(-1, 2).tolist()
        for way in (self, self.reverse) if self.directed and len(dead) else (self,):
            cut += [[p, q] for p in dead.tolist() for q in way.out_of(p)]
        if not cut:
            return self
        places = {self.place_of(*way) for p, q in cut for way in ((p, q), (q, p))} - {-1}
        gone = np.array(sorted(places), np.int64)
        starts, neighbours = starts - gone.searchsorted(starts), np.delete(neighbours, gone)
        lengths = None if self.lengths is None else np.delete(self.lengths, gone)
        return Listing(self.names, starts, neighbours, lengths, self.scale, self.directed)

    def out_of(self, p: int) -> Array:
        return self.neighbours[self.starts[p] : self.starts[p + 1]]

    def place_of(self, p: int, q: int) -> int:
        """Where `neighbours` holds the link from p to q, or −1."""
        start, stop = self.starts[p : p + 2].tolist()
        place = start + int(self.neighbours[start:stop].searchsorted(q))
        return place if place < stop and self.neighbours[place] == q else -1


def _total(lengths: Array) -> float:
    """Correctly rounded, so that it is the same on every platform."""
    try:
        return math.fsum(lengths.tolist())
    except OverflowError:
        return math.inf


def distinct(values: Array) -> Array:
    """Sorted, and each once. This is several times as fast as `np.unique` on whole numbers."""
    values = np.sort(values, axis=None)
    is_first = np.ones(len(values), bool)
    is_first[1:] = values[1:] != values[:-1]
    return np.asarray(values[is_first])


def labelled(names: Sequence[Name] | Array) -> tuple[Sequence[Name], Array]:
    """The names sorted and each once, and the place among those of each that was given."""
    if not (isinstance(names, np.ndarray) or fit_an_array(names)):
        kept = sorted_names(names)
        places = {name: place for place, name in enumerate(kept)}
        return kept, np.fromiter(map(places.__getitem__, names), np.int64, len(names))
    numbers = np.asarray(names, np.int64)
    ordered = distinct(numbers)
    first, last = int(ordered[0]), int(ordered[-1])
    if last - first + 1 == len(ordered):  # a range needs no list and no index
        return range(first, last + 1), numbers - first
    return tuple(ordered.tolist()), ordered.searchsorted(numbers)


def fit_an_array(names: Sequence[Name]) -> bool:
    return set(map(type, names)) == {int} and min(names) > -(2**62) and max(names) < 2**62


def check_size(nodes: int, links: int = 0) -> None:
    for count, most, noun in (nodes, MAX_NODES, "nodes"), (links, MAX_LINKS, "links"):
        if count > most:
            raise LimitError(f"a graph of {count:,} {noun} is past the limit of {most:,}")


def list_mesh(mesh: Mesh) -> Listing:
    """A hexagonal network, by the names that its user gets."""
    if (order := mesh.order + len(mesh.absent)) > MAX_LISTED_HEXAGONS:
        raise LimitError(
            f"{mesh} has {order:,} nodes, past the limit of {MAX_LISTED_HEXAGONS:,} for a list"
        )
    names = mesh.shown((mesh.patch or set(mesh.names(_one_period(mesh)))) - mesh.absent)
    inner = mesh.converted(list(names))
    points = np.array(inner, np.int64)
    keys = _keys(mesh, points)
    by_key, links = np.argsort(keys), []
    for step in STEPS[:3]:
        wanted = _keys(mesh, points + step)
        found = by_key[np.minimum(np.searchsorted(keys[by_key], wanted), len(keys) - 1)]
        there = np.flatnonzero(keys[found] == wanted)
        links.append(np.stack([there, found[there]], axis=1))
    number = {name: i for i, name in enumerate(inner)} if mesh.cuts else {}
    cuts = [(number[p], number[q]) for p, q in mesh.cuts]
    return Listing.joining(names, np.concatenate(links)).damaged(dead_links=cuts)


def _one_period(mesh: Mesh) -> list[tuple[int, int]]:
    """An image of each node of a wrapped lattice."""
    assert mesh.periods
    height = int(np.gcd(mesh.periods.short[1], mesh.periods.long[1]))
    return [(x, y) for y in range(height) for x in range(mesh.periods.area // height)]


def _keys(mesh: Mesh, points: Array) -> Array:
    """A sortable value for each point, which the images of one node share."""
    x, y = points.T
    if mesh.periods:
        (a, b), (c, d), area = mesh.periods.short, mesh.periods.long, mesh.periods.area
        x, y = (x * d - y * c) % area, (y * a - x * b) % area
    return np.asarray(x + 1j * y)
