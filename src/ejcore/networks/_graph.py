"""Any graph, under its user's names for the nodes."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from ejcore._searches.paths import FAR
from ejcore._support import checks, counted, show
from ejcore.errors import InputError, InputTypeError, LimitError, MissingExtraError
from ejcore.networks import _shapes
from ejcore.networks._edges import Edges, positions_in, read_edges
from ejcore.networks._listing import Array, Listing, NameIndex, fit_an_array, labelled
from ejcore.networks._names import Name, checked_ends, checked_name, checked_names, checked_nodes

if TYPE_CHECKING:
    import networkx

MAX_DIAMETER_ORDER = 100_000


class Graph:
    """A node is an int, a string, or a tuple of those. They are kept sorted, in that order.

    `edges` are pairs of nodes, triples (p, q, length), a data frame or a networkx graph, and
    `nodes` adds lone ones. `length` names the column or the attribute that holds the lengths.
    With `directed`, a link carries service only from p to q; a graph that is given as `edges` says
    so for itself. Loops are ignored, and of parallel links the shortest counts.
    """

    _positions: Array | None = None
    _lonlat = False  # whether the positions are in degrees

    def __init__(
        self, edges: Any, *, nodes: Iterable[Name] = (), length: Any = None, directed: bool = False
    ) -> None:
        if not isinstance(directed, bool):
            raise InputTypeError(f"directed must be True or False, not {show(directed)}")
        if length is True or not isinstance(length, str | int | None):
            raise InputTypeError(f"length must name a column or an attribute, not {show(length)}")
        lone, given, placed = checked_names(nodes, "nodes"), edges, None
        if isinstance(getattr(given, "_graph", None), Graph):  # a hexagonal Network
            given = given._graph
        if _is_networkx(given):
            directed = given.is_directed()
            if len(given) and not lone and (directed or length):
                placed = positions_in(given)
            lone, given = lone + checked_names(given.nodes, "the graph"), given.edges(data=True)
        elif isinstance(given, Graph):
            lone, directed, given = [*lone, *given], given.directed, weighted_edges(given)
        elif _is_adjacency(given):
            raise InputTypeError(
                f"edges must be pairs of nodes, not a {type(given).__name__}; for adjacency lists "
                "or an adjacency matrix, pass networkx.Graph(...) of them"
            )
        self._take(_list_edges(read_edges(given, length), lone, directed))
        if placed:
            vars(self).update(vars(with_positions(self, *placed)))

    def _take(self, listing: Listing) -> None:
        if not listing.names:
            raise InputError("a graph needs at least one node")
        listing.starts.flags.writeable = listing.neighbours.flags.writeable = False
        self._listing, self._index = listing, NameIndex(listing.names)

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
        is_kept[self._numbers(checked_nodes(nodes, "nodes", self.order), "nodes")] = False
        left, lengths = self._listing.damaged(dead_links=self._links(links, "links")).edges()
        is_left, names = is_kept[left].all(axis=1), self._listing.named(np.flatnonzero(is_kept))
        left = (np.cumsum(is_kept) - 1)[left[is_left]]
        lengths = None if lengths is None else lengths[is_left]
        graph = self._of(Listing.joining(names, left, lengths, self.directed))
        if self._positions is not None:
            graph._positions, graph._lonlat = self._positions[is_kept], self._lonlat
        return graph

    @property
    def order(self) -> int:
        """The number of nodes."""
        return len(self._listing.names)

    @property
    def directed(self) -> bool:
        return self._listing.directed

    @property
    def edges(self) -> list[tuple[Name, Name]]:
        """Each link once, sorted, with the lesser node first. In a directed graph, each way."""
        return list(zip(*map(self._listing.named, self._listing.edges()[0].T), strict=True))

    def __len__(self) -> int:
        return self.order

    def __iter__(self) -> Iterator[Name]:
        return iter(self._listing.names)

    def __contains__(self, p: object) -> bool:
        with suppress(InputError, InputTypeError):
            return bool(self._find([checked_name(p)])[0] >= 0)
        return False

    def neighbors(self, p: Name) -> list[Name]:
        """The other nodes to which a link leads from p, sorted."""
        return list(self._listing.named(self._listing.out_of(self.label(p))))

    def distance(self, p: Name, q: Name) -> Any:
        """The hops or the length of a shortest path from p to q, or `math.inf` if there is none."""
        whole = self._listing.distances_from([self.label(p)])[self.label(q)]
        return math.inf if whole == FAR else self._listing.scale.length(whole)

    @cached_property
    def diameter(self) -> Any:
        """The greatest distance between two nodes, or `math.inf` if some have no path."""
        if self.order > MAX_DIAMETER_ORDER:
            raise LimitError(f"{self} is past the limit of {MAX_DIAMETER_ORDER:,} for a diameter")
        # A search from one node bounds how far every other is from its own farthest node.
        listing, found, at_most = self._listing, 0, np.full(self.order, FAR)
        while at_most.max() > found:
            away = back = listing.distances_from([at_most.argmax()])
            if self.directed:
                back = listing.reverse.distances_from([at_most.argmax()])
            if FAR in (away.max(), back.max()):
                return math.inf
            found, at_most = max(found, int(away.max())), np.minimum(at_most, back + away.max())
        return listing.scale.length(found)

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
        """The same graph. Each node has a `label` attribute, and each link its `length`, if any."""
        graph = networkx_graph(self)
        graph = graph.to_directed() if self.directed else graph
        if self._listing.lengths is None:
            graph.add_edges_from(self.edges)
        else:
            graph.add_weighted_edges_from(weighted_edges(self), "length")
        return graph

    def _find(self, names: Sequence[Name]) -> Array:
        """The label of each checked name, or −1."""
        return self._index.find(names)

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
            if self._listing.place_of(p, q) < 0 and self._listing.place_of(q, p) < 0:
                ends = " and ".join(map(show, self._listing.named([p, q])))
                raise InputError(f"{what} joins {ends}, which are no neighbours")
        return pairs

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Graph):
            return NotImplemented
        ours, theirs = self._listing, other._listing
        return ours is theirs or (
            (ours.scale, ours.directed) == (theirs.scale, theirs.directed)
            and np.array_equal(ours.lengths, theirs.lengths)  # type: ignore[arg-type]
            and np.array_equal(ours.starts, theirs.starts)
            and np.array_equal(ours.neighbours, theirs.neighbours)
            and [*self] == [*other]
        )

    def __hash__(self) -> int:
        return hash((self.order, len(self._listing.neighbours), self.node(0)))

    def __getstate__(self) -> dict[str, Any]:
        # Bytes load under any version of NumPy, which its own pickles do not.
        links, lengths = self._listing.edges()
        positions = None if self._positions is None else self._positions.tolist()
        state = {"names": self._listing.names, "links": links.astype("<i4").tobytes()}
        if lengths is not None:
            state["lengths"] = lengths.astype("<f8").tobytes()
        return state | {"positions": positions, "directed": self.directed, "lonlat": self._lonlat}

    def __setstate__(self, state: dict[str, Any]) -> None:
        links = np.frombuffer(state["links"], "<i4").reshape(-1, 2)
        lengths = np.frombuffer(state["lengths"], "<f8") if "lengths" in state else None
        self._take(Listing.joining(state["names"], links, lengths, state.get("directed", False)))
        self._positions = None if state["positions"] is None else np.array(state["positions"])
        self._lonlat = state.get("lonlat", False)

    def __repr__(self) -> str:
        return f"<Graph{str(self).removeprefix('the graph')}>"

    def __str__(self) -> str:
        ways, noun = (1, "one-way link") if self.directed else (2, "link")
        links = counted(len(self._listing.neighbours) // ways, noun)
        measured = " with lengths" * (self._listing.lengths is not None)
        return f"the graph of {counted(self.order, 'node')} and {links}{measured}"


def _is_networkx(value: object) -> bool:
    return hasattr(type(value), "is_directed") and hasattr(type(value), "adj")


def _is_adjacency(value: object) -> bool:
    """The keys of adjacency lists may be pairs, which would pass for edges."""
    if type(value).__name__.endswith(("AdjacencyView", "NodeView")) or hasattr(value, "tocoo"):
        return True
    if isinstance(value, np.ndarray) and value.shape == (3, 3):  # which would pass for triples
        return bool((value == value.T).all() and (value.diagonal() == 0).all())
    if not isinstance(value, Mapping) or hasattr(value, "data"):  # networkx's view of the edges
        return False
    return any(
        any(map(value.__contains__, each))
        if isinstance(each, Mapping)
        else isinstance(each, Collection) and not isinstance(each, str)
        for each in value.values()
    )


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


def graph_on(
    names: Sequence[Name], links: Array, lengths: Array | None = None, directed: bool = False
) -> Graph:
    """Each row of `links` is two places in `names`, which may repeat. All are checked already."""
    kept, labels = labelled(names)
    return Graph._of(Listing.joining(kept, labels[links], lengths, directed))


def weighted_edges(graph: Graph) -> list[tuple[Any, ...]]:
    """The graph's `edges`, as triples if it has lengths."""
    links, lengths = graph._listing.edges()
    columns = [
        *map(graph._listing.named, links.T),
        *([] if lengths is None else [lengths.tolist()]),
    ]
    return list(zip(*columns, strict=True))


def with_positions(
    graph: Graph, positions: Mapping[Name, Sequence[float]], lonlat: bool = False
) -> Graph:
    """The same graph, with a point (x, y) or (lon, lat) for each node, for pictures and maps."""
    placed = Graph._of(graph._listing)
    placed._positions = np.array([positions[name] for name in graph], float).reshape(len(graph), 2)
    placed._lonlat = lonlat
    return placed


def positions_of(graph: Graph) -> Array | None:
    """A row (x, y) for each node, if the graph was given any."""
    return graph._positions


def is_on_the_globe(graph: Graph) -> bool:
    """Whether its positions are longitudes and latitudes."""
    return graph._lonlat


def _list_edges(edges: Edges, lone: list[Name], directed: bool) -> Listing:
    ends: list[Name] | Array
    if not isinstance(edges.ends, np.ndarray):
        ends = edges.ends + lone
    elif fit_an_array([0, *lone]):
        ends = np.concatenate([edges.ends, np.array(lone, np.int64)])
    else:
        ends = edges.ends.tolist() + lone
    names, labels = labelled(ends)
    return Listing.joining(names, labels[: len(edges.ends)].reshape(-1, 2), edges.lengths, directed)
