"""Any undirected graph, under its user's names for the nodes."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from ejcore._kernels.paths import FAR
from ejcore._support import checks, counted, show
from ejcore.errors import InputError, InputTypeError, LimitError, MissingExtraError
from ejcore.networks import _shapes
from ejcore.networks._listing import Array, Listing, check_size, fit_an_array, labelled
from ejcore.networks._names import Name, checked_ends, checked_name, checked_names

if TYPE_CHECKING:
    import networkx

MAX_DIAMETER_ORDER = 100_000


class Graph:
    """An undirected graph. A node is an int, a string, or a tuple of those.

    `edges` are pairs of nodes, of which loops and repeats are ignored, and `nodes` adds lone ones.
    The nodes are kept sorted: ints first, then strings, then tuples.
    """

    _positions: Array | None = None

    def __init__(self, edges: Iterable[Iterable[Name]], *, nodes: Iterable[Name] = ()) -> None:
        lone = checked_names(nodes, "nodes")
        given: Any = edges
        if _is_networkx(given):
            if given.is_directed():
                raise InputError(
                    "a directed graph is refused, as a link must carry both ways; use set_cover "
                    "with what each site reaches, or pass graph.to_undirected()"
                )
            lone, given = lone + checked_names(given.nodes, "the graph"), given.edges()
        elif isinstance(given, Graph):
            lone, given = [*lone, *given], given.edges
        elif hasattr(given, "_graph") and isinstance(given._graph, Graph):  # a hexagonal Network
            lone, given = [*lone, *given], given._graph.edges
        elif _is_adjacency(given):
            raise InputTypeError(
                f"edges must be pairs of nodes, not a {type(given).__name__}; for adjacency lists "
                "or an adjacency matrix, pass networkx.Graph(...) of them"
            )
        self._take(_list_edges(given, lone))

    def _take(self, listing: Listing) -> None:
        if not listing.names:
            raise InputError("a graph needs at least one node")
        listing.starts.flags.writeable = listing.neighbours.flags.writeable = False
        self._listing = listing

    @classmethod
    def _of(cls, listing: Listing) -> "Graph":
        graph = cls.__new__(cls)
        graph._take(listing)
        return graph

    @classmethod
    def grid(cls, width: SupportsIndex, height: SupportsIndex, *, wrap: bool = False) -> "Graph":
        """A square mesh on the nodes (x, y), or with `wrap` a square torus."""
        if not isinstance(wrap, bool):
            raise InputTypeError(f"wrap must be True or False, not {show(wrap)}")
        sides = checks.at_least(width, 1, "the width"), checks.at_least(height, 1, "the height")
        return cls._of(_shapes.list_grid(*sides, wrap))

    @classmethod
    def gaussian(cls, a: SupportsIndex, b: SupportsIndex) -> "Graph":
        """The square lattice modulo a + bi.

        A node goes by its name (x, y) with the fewest hops to the origin, and of several the least.
        """
        generator = checks.integer(a, "a"), checks.integer(b, "b")
        if generator == (0, 0):
            raise InputError("the generator of a Gaussian network cannot be (0, 0)")
        return cls._of(_shapes.list_gaussian(*generator))

    @classmethod
    def from_h3(cls, cells: Iterable[str | int]) -> "Graph":
        """H3 cells of one resolution, as they are given, each linked to those that it borders."""
        return cls._of(_shapes.list_h3(checked_names(cells, "cells")))

    def without(self, nodes: Iterable[Name] = (), links: Iterable[Iterable[Name]] = ()) -> "Graph":
        """A new graph that lacks these nodes and links."""
        is_kept = np.ones(self.order, bool)
        is_kept[self._numbers(checked_names(nodes, "nodes"), "nodes")] = False
        left = self._listing.damaged(dead_links=self._links(links, "links")).links()
        left = (np.cumsum(is_kept) - 1)[left[is_kept[left].all(axis=1)]]
        graph = self._of(Listing.joining(self._listing.named(np.flatnonzero(is_kept)), left))
        graph._positions = None if self._positions is None else self._positions[is_kept]
        return graph

    @property
    def order(self) -> int:
        """The number of nodes."""
        return len(self._listing.names)

    @property
    def edges(self) -> list[tuple[Name, Name]]:
        """Each link once, sorted, with the lesser node first."""
        return list(zip(*map(self._listing.named, self._listing.links().T), strict=True))

    def __len__(self) -> int:
        return self.order

    def __iter__(self) -> Iterator[Name]:
        return iter(self._listing.names)

    def __contains__(self, p: object) -> bool:
        with suppress(InputError, InputTypeError):
            return bool(self._find([checked_name(p)])[0] >= 0)
        return False

    def neighbors(self, p: Name) -> list[Name]:
        """The other nodes one hop from p, sorted."""
        listing, number = self._listing, self.label(p)
        return list(listing.named(listing.neighbours[slice(*listing.starts[number : number + 2])]))

    def distance(self, p: Name, q: Name) -> Any:
        """The fewest hops from p to q: an int, or `math.inf` if there is no path."""
        hops = int(self._listing.distances_from([self.label(p)])[self.label(q)])
        return math.inf if hops == FAR else hops

    @cached_property
    def diameter(self) -> Any:
        """The most hops between two nodes: an int, or `math.inf` if the graph is in parts."""
        if self.order > MAX_DIAMETER_ORDER:
            raise LimitError(f"{self} is past the limit of {MAX_DIAMETER_ORDER:,} for a diameter")
        # A search from one node bounds how far every other is from its own farthest node.
        found, at_most = 0, np.full(self.order, self.order)
        while at_most.max() > found:
            hops = self._listing.distances_from([at_most.argmax()])
            if hops.max() == FAR:
                return math.inf
            found, at_most = max(found, int(hops.max())), np.minimum(at_most, hops + hops.max())
        return found

    def reduce(self, p: Name) -> Name:
        """The name of node p in plain Python types."""
        return self._listing.names[self.label(p)]

    def label(self, p: Name) -> int:
        """The number of node p, from 0 to order − 1, which is its place among the sorted nodes."""
        return int(self._numbers([checked_name(p)])[0])

    def node(self, label: SupportsIndex) -> Name:
        """The node that has this label."""
        number = checks.integer(label, "a label")
        if not 0 <= number < self.order:
            raise InputError(f"{self} has labels 0 to {self.order - 1}, and none is {show(number)}")
        return self._listing.names[number]

    def to_networkx(self) -> "networkx.Graph[Name]":
        """The same graph, each of whose nodes has a `label` attribute."""
        graph = networkx_graph(self)
        graph.add_edges_from(self.edges)
        return graph

    @cached_property
    def _labels(self) -> dict[Name, int]:
        return {name: label for label, name in enumerate(self)}

    def _find(self, names: Sequence[Name]) -> Array:
        """The label of each checked name, or −1."""
        if isinstance(span := self._listing.names, range):
            found = [p - span.start if type(p) is int and p in span else -1 for p in names]
        else:
            found = [self._labels.get(p, -1) for p in names]
        return np.array(found, np.int64)

    def _numbers(self, names: Sequence[Name], what: str = "") -> Array:
        found = self._find(names)
        for place in np.flatnonzero(found < 0)[:1].tolist():
            where = f", in {what}," if what else ""
            raise InputError(
                f"{show(names[place])}{where} is not a node of {self}, whose first is "
                f"{show(self.node(0))}"
            )
        return found

    def _links(self, links: Any, what: str) -> Array:
        pairs = self._numbers(checked_ends(links, what), what).reshape(-1, 2)
        for p, q in pairs.tolist():
            if self._listing.place_of(p, q) < 0:
                ends = " and ".join(map(show, self._listing.named([p, q])))
                raise InputError(f"{what} joins {ends}, which are no neighbours")
        return pairs

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Graph):
            return NotImplemented
        ours, theirs = self._listing, other._listing
        return ours is theirs or (
            np.array_equal(ours.starts, theirs.starts)
            and np.array_equal(ours.neighbours, theirs.neighbours)
            and [*self] == [*other]
        )

    def __hash__(self) -> int:
        return hash((self.order, len(self._listing.neighbours), self.node(0)))

    def __getstate__(self) -> dict[str, Any]:
        # Bytes load under any version of NumPy, which its own pickles do not.
        links = self._listing.links().astype("<i4").tobytes()
        positions = None if self._positions is None else self._positions.tolist()
        return {"names": self._listing.names, "links": links, "positions": positions}

    def __setstate__(self, state: dict[str, Any]) -> None:
        links = np.frombuffer(state["links"], "<i4").reshape(-1, 2)
        self._take(Listing.joining(state["names"], links))
        self._positions = None if state["positions"] is None else np.array(state["positions"])

    def __repr__(self) -> str:
        return f"<Graph{str(self).removeprefix('the graph')}>"

    def __str__(self) -> str:
        links = counted(len(self._listing.neighbours) // 2, "link")
        return f"the graph of {counted(self.order, 'node')} and {links}"


def _is_networkx(value: object) -> bool:
    return hasattr(type(value), "is_directed") and hasattr(type(value), "adj")


def _is_adjacency(value: object) -> bool:
    """The keys of adjacency lists may be pairs, which would pass for edges."""
    if isinstance(value, dict):
        return any(isinstance(each, list | set | tuple) for each in value.values())
    return hasattr(value, "tocoo")


def is_graph(value: object) -> bool:
    """Whether `as_graph` takes it."""
    return isinstance(value, Graph) or _is_networkx(value)


def as_graph(value: Any) -> Graph:
    """A Graph as it is, or a networkx graph as a Graph."""
    if not is_graph(value):
        raise InputTypeError(f"expected a Graph or a networkx graph, not {show(value)}")
    return value if isinstance(value, Graph) else Graph(value)


def networkx_graph(nodes: Iterable[Name]) -> "networkx.Graph[Name]":
    """These nodes, each with its place as its `label`, and no links yet."""
    try:
        import networkx
    except ImportError as error:
        raise MissingExtraError("to_networkx needs NetworkX: pip install networkx") from error
    graph: networkx.Graph[Name] = networkx.Graph()
    graph.add_nodes_from((name, {"label": label}) for label, name in enumerate(nodes))
    return graph


def graph_on(names: Sequence[Name], links: Array) -> Graph:
    """Each row of `links` is two places in `names`, which are checked and may repeat."""
    kept, labels = labelled(names)
    return Graph._of(Listing.joining(kept, labels[links]))


def with_positions(graph: Graph, positions: Mapping[Name, Sequence[float]]) -> Graph:
    """The same graph, with a point (x, y) for each node at which pictures draw it."""
    placed = Graph._of(graph._listing)
    placed._positions = np.array([positions[name] for name in graph], float).reshape(len(graph), 2)
    return placed


def positions_of(graph: Graph) -> Array | None:
    """A row (x, y) for each node, if the graph was given any."""
    return graph._positions


def _list_edges(edges: Any, lone: list[Name]) -> Listing:
    is_pairs = isinstance(edges, np.ndarray) and edges.size and edges.shape[1:] == (2,)
    ends: list[Name] | Array
    if is_pairs and edges.dtype.kind in "iu" and fit_an_array([int(edges.max()), *lone]):
        check_size(0, len(edges))
        ends = np.concatenate([edges.ravel().astype(np.int64), np.array(lone, np.int64)])
    else:
        ends = checked_ends(edges, "edges") + lone
    names, labels = labelled(ends)
    return Listing.joining(names, labels[: len(ends) - len(lone)].reshape(-1, 2))
