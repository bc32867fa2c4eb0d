"""Which sites serve which elements, worked out afresh from a result's stored fields."""

import math
from collections.abc import Iterable, Iterator
from copy import copy
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.certificate._arrays import BATCH, STEPS, Array, among, distinct, places, spread, unique
from ejcore.certificate._limits import Clock, TooLarge, Wrong
from ejcore.certificate.hexagons import StoredMesh, resources_in
from ejcore.errors import LimitError

MAX_PAIRS = 30_000_000  # of an element and a site, that are held at once
MAX_HEXAGONS = 1_000_000
NOTHING = np.zeros(0, np.int64)


class Numbering:
    """Numbers names in the order in which they are given."""

    def __init__(self, names: list[Any]) -> None:
        self._names = names
        self._numbers = {name: number for number, name in enumerate(names)}

    def __len__(self) -> int:
        return len(self._names)

    def __getitem__(self, number: int) -> Any:
        return self._names[number]

    def refuse(self, wrong: Array, message: str) -> None:
        """If any name is wrong, raise `Wrong` with the first of them in the message."""
        if wrong.any():
            raise Wrong(message.format(show(self._names[wrong.argmax()])))

    def numbers(self, stored: list[Any], what: str) -> Array:
        try:
            return np.fromiter(map(self._numbers.__getitem__, _tuples(stored)), np.int64)
        except KeyError as error:
            raise Wrong(f"{show(error.args[0])}, in {what}, does not exist") from None

    def mask(self, stored: list[Any] | None, what: str) -> Array:
        """Which names are among these. None stands for all."""
        is_among = np.full(len(self), stored is None)
        is_among[self.numbers(stored or [], what)] = True
        return is_among


def _tuples(stored: list[Any]) -> list[Any]:
    return [tuple(_tuples(name)) if type(name) is list else name for name in stored]


def _in_order(names: Iterable[Any]) -> Numbering:
    def key(name: Any) -> tuple[int, Any]:
        rank = (int, str, tuple).index(type(name))
        return rank, [*map(key, name)] if type(name) is tuple else name

    return Numbering(sorted(set(names), key=key))


class StoredReach:
    """Sites and elements are given as masks over their numbers."""

    sites: Numbering
    elements: Numbering
    clock: Clock
    radius: int  # in the unit of the arcs' lengths

    def arcs(self) -> tuple[Array, Array, Array] | None:
        """The tails, heads and whole lengths of the ways that service takes, if it takes any."""
        return None

    def without(self, dead: Array, dead_links: list[Any]) -> "StoredReach":
        """With these links gone. The caller itself keeps a dead site from serving."""
        if dead_links:
            raise Wrong("a link is dead, but there are no links")
        return self

    def pairs(self, elements: Array, sites: Array) -> Iterator[tuple[Array, Array]]:
        """Batches of (element, site), with each pair in which the site serves the element once."""
        raise NotImplementedError

    def servers_of(self, element: int) -> Array:
        is_it = np.arange(len(self.elements)) == element
        pairs = self.pairs(is_it, np.ones(len(self.sites), bool))
        return np.concatenate([NOTHING, *(sites for _, sites in pairs)])

    def below(self, bound: Fraction | None) -> "StoredReach":
        """The same at the greatest radius that is less than this, or with None at any distance."""
        raise Wrong("sets have no radius")

    def times_served(self, elements: Array, sites: Array, most: int) -> Array:
        """For each of these elements, how many of the sites serve it, counted to `most` or more."""
        times = np.zeros(len(elements), np.int64)
        for served, _ in self.pairs(elements, sites):
            np.add.at(times, served, 1)
        return times

    def sorted_pairs(self, elements: Array, sites: Array) -> tuple[Array, Array]:
        found, count = [NOTHING], 0
        for element, site in self.pairs(elements, sites):
            found.append(element * len(sites) + site)
            if (count := count + len(site)) > MAX_PAIRS:
                raise TooLarge
        keys = np.concatenate(found)
        del found
        keys.sort()
        width = max(len(sites), 1)
        return (keys // width).astype(np.int32), (keys % width).astype(np.int32)


class Members(StoredReach):
    """Each site serves the members of its set."""

    def __init__(self, sets: list[Any], demand: list[Any] | None, clock: Clock) -> None:
        owners = _tuples([site for site, _ in sets])
        members = _tuples([member for _, served in sets for member in served])
        self.sites, self.clock = _in_order(owners), clock
        self.elements = _in_order([*members, *_tuples(demand or [])])
        sizes = np.array([len(served) for _, served in sets], np.int64)
        owner = np.repeat(self.sites.numbers(owners, "sets"), sizes)
        width = max(len(self.sites), 1)
        keys = unique(self.elements.numbers(members, "sets") * width + owner)
        self._member, self._owner = np.divmod(keys, width)

    def pairs(self, elements: Array, sites: Array) -> Iterator[tuple[Array, Array]]:
        kept = elements[self._member] & sites[self._owner]
        yield self._member[kept], self._owner[kept]


class Hops(StoredReach):
    """Each node serves those within t hops, along links that are pairs of numbers."""

    def __init__(self, t: int, nodes: Numbering, links: Array, clock: Clock) -> None:
        self.t = self.radius = t
        self.links, self.clock = links, clock
        self.sites = self.elements = nodes
        tails, heads = np.concatenate([links, links[:, ::-1]]).T
        self._heads = heads[np.argsort(tails)]
        self._starts = np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=len(nodes)))])

    @classmethod
    def stored(cls, fields: dict[str, Any], clock: Clock) -> "Hops":
        t, stored = fields["t"], fields["placement"]
        if "graph" in stored:
            nodes = stored_names(stored["graph"]["nodes"])
            return cls(t, nodes, stored_links(nodes, stored["graph"]["edges"], "edges"), clock)
        nodes, links = _hexagons(StoredMesh({"t": t, "placement": stored}, clock))
        cuts = stored_links(nodes, stored.get("absent_links", []), "absent_links")
        return cls(t, nodes, links[~_are_among(links, cuts)], clock)

    def without(self, dead: Array, dead_links: list[Any]) -> "Hops":
        is_lost = cut_links(self.sites, self.links, dead, dead_links)
        return Hops(self.t, self.sites, self.links[~is_lost], self.clock)

    def below(self, bound: Fraction | None) -> "Hops":
        nearer = copy(self)
        nearer.t = nearer.radius = len(self.sites) if bound is None else math.ceil(bound) - 1
        return nearer

    def arcs(self) -> tuple[Array, Array, Array]:
        tails, heads = np.concatenate([self.links, self.links[:, ::-1]]).T
        return tails, heads, np.ones_like(tails)

    def _ahead(self, nodes: Array) -> tuple[Array, Array]:
        """Each link out of these nodes, as (which of them, where it leads)."""
        self.clock.check()
        which, link = spread(self._starts[nodes], self._starts[nodes + 1])
        return which, self._heads[link]

    def times_served(self, elements: Array, sites: Array, most: int) -> Array:
        if most > 1:
            return super().times_served(elements, sites, most)
        is_reached, frontier = sites.copy(), np.flatnonzero(sites)
        for _ in range(self.t):
            _, ahead = self._ahead(frontier)
            if not len(frontier := unique(ahead[~is_reached[ahead]])):
                break
            is_reached[frontier] = True
        return np.asarray(is_reached & elements, np.int64)

    def pairs(self, elements: Array, sites: Array) -> Iterator[tuple[Array, Array]]:
        from_elements = elements.sum() < sites.sum()
        sources, wanted = (elements, sites) if from_elements else (sites, elements)
        for source, node in self._layers(np.flatnonzero(sources)):
            source, node = source[wanted[node]], node[wanted[node]]
            yield (source, node) if from_elements else (node, source)

    def _layers(self, sources: Array) -> Iterator[tuple[Array, Array]]:
        """A search from each source at once, which halves itself whenever it grows too large.

        A key is source × order + node. A link leads to the layer behind, this one or the next.
        """
        order = len(self.sites)
        yield sources, sources
        pending = [(0, sources * order + sources, NOTHING)]
        while pending:
            depth, layer, behind = pending.pop()
            if depth == self.t or not len(layer):
                continue
            source, node = np.divmod(layer, order)
            work = (self._starts[node + 1] - self._starts[node]).sum()
            if work > BATCH and source[0] < source[-1]:
                cut = max(source[len(source) // 2], source[0] + 1) * order
                pending.append((depth, layer[layer < cut], behind[behind < cut]))
                pending.append((depth, layer[layer >= cut], behind[behind >= cut]))
                continue
            which, ahead = self._ahead(node)
            found = unique(source[which] * order + ahead)
            found = found[~among(found, layer) & ~among(found, behind)]
            yield np.divmod(found, order)
            pending.append((depth + 1, found, layer))


def stored_resources(fields: dict[str, Any], sites: Numbering, clock: Clock) -> Array:
    """Those of the placement's resources that the network has."""
    stored = fields["placement"]
    if stored.keys() & {"graph", "sets", "distances"}:
        return sites.mask(stored["resources"], "resources")
    graph = StoredMesh(fields, clock)
    nodes = graph.read([sites[number] for number in range(len(sites))], "nodes")
    return resources_in(graph, stored).holds(nodes)


def stored_names(stored: list[Any]) -> Numbering:
    return Numbering(_tuples(stored))


def cut_links(nodes: Numbering, links: Array, dead: Array, dead_links: list[Any]) -> Array:
    """Which of the links are dead, either way round, or have a dead end."""
    cuts = stored_links(nodes, dead_links, "dead_links")
    if not _are_among(cuts, links).all():
        raise Wrong("a dead link does not join two neighbours")
    return np.asarray(dead[links].any(axis=1) | _are_among(links, cuts))


def stored_links(nodes: Numbering, stored: list[Any], what: str) -> Array:
    return nodes.numbers(list(chain.from_iterable(stored)), what).reshape(-1, 2)


def _are_among(links: Array, others: Array) -> Array:
    return among(np.sort(links), distinct(np.sort(others)))


def _hexagons(graph: StoredMesh) -> tuple[Numbering, Array]:
    """The nodes of a hexagonal network in the order of its user's names, and all neighbours."""
    if graph.order + len(graph.dead) > MAX_HEXAGONS:
        raise LimitError(f"the network is past the limit of {MAX_HEXAGONS:,} nodes for a list")
    nodes = graph.patch
    if nodes is None:
        boxes = [np.mgrid[x0:x1, y0:y1].reshape(2, -1).T for (x0, y0), (x1, y1) in graph.boxes]
        nodes = distinct(graph.name(np.concatenate(boxes)))
    nodes = nodes[graph.living(nodes)]
    shown = graph.shown(nodes)
    names = Numbering(sorted(shown))
    tails = np.tile(np.arange(len(nodes)), 3)
    heads = np.concatenate([places(graph.name(nodes + step), nodes) for step in STEPS[:3]])
    return names, names.numbers(shown, "nodes")[np.stack([tails, heads], axis=1)[heads >= 0]]
