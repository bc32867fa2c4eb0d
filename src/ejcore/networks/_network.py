"""Finite hexagonal networks: the plane wrapped or cut out, less any nodes and links."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from ejcore import _geometry
from ejcore._geometry import MAX_SIDE, PLANE, Mesh
from ejcore._kernels import kernel_checks
from ejcore._support import MAX_COORDINATE, Node, NodeLike, checks, show
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks._graph import Graph, as_graph, networkx_graph
from ejcore.networks._listing import list_mesh

if TYPE_CHECKING:
    import networkx

MAX_GRAPH_ORDER = 10**6


class Network:
    """EJ(a, b): the plane modulo (a, b) and its turn by 60°, (−b, a + b).

    The six turns of a generator give one network, and compare equal. Its mirror (b, a) gives
    another. Hops are counted along the links that a network has.
    """

    def __init__(self, a: SupportsIndex, b: SupportsIndex) -> None:
        generator = _side(a, "a"), _side(b, "b")
        if generator == (0, 0):
            raise InputError("the generator of a network cannot be (0, 0)")
        a, b = _geometry.upright(generator)
        self._mesh = Mesh((_side(a, "a"), _side(b, "b")))

    @classmethod
    def torus(
        cls, width: SupportsIndex, height: SupportsIndex, *, axes: SupportsIndex = 60
    ) -> "Network":
        """The plane modulo (width, 0) and (0, height).

        With `axes=120` a node's neighbours lie at ±(1, 0), ±(1, 1) and ±(0, 1), as on SpiNNaker.
        """
        w = _side(checks.at_least(width, 1, "the width"), "the width")
        h = _side(checks.at_least(height, 1, "the height"), "the height")
        return cls._on(Mesh((w, h), is_torus=True, axes=checks.axes(axes)))

    @classmethod
    def of(cls, nodes: Iterable[NodeLike], *, axes: SupportsIndex = 60) -> "Network":
        """A patch of the plane: these nodes, and the links between them. Nothing wraps.

        A graph that has edges keeps exactly those, so each must join neighbours in the plane.
        """
        plane = Mesh(axes=checks.axes(axes))
        patch = frozenset(plane.read(nodes, "nodes", MAX_COORDINATE))
        mesh = Mesh(axes=plane.axes, patch=patch)
        return cls._on(_with_edges_of(nodes, mesh) if hasattr(nodes, "neighbors") else mesh)

    def without(
        self, nodes: Iterable[NodeLike] = (), links: Iterable[Iterable[NodeLike]] = ()
    ) -> "Network":
        """A new network that lacks these nodes and links. A link is a pair of neighbours."""
        return self._on(self._mesh.without(nodes, links))

    @classmethod
    def _on(cls, mesh: Mesh) -> "Network":
        if not mesh.order:
            raise InputError("a network needs at least one node")
        network = cls.__new__(cls)
        network._mesh = mesh
        return network

    @property
    def axes(self) -> int:
        """The angle between the x and y axes: 60 or 120."""
        return self._mesh.axes

    @property
    def order(self) -> int:
        """The number of nodes."""
        return self._mesh.order

    @cached_property
    def diameter(self) -> Any:
        """The most hops between two nodes: an int, or `math.inf` if damage splits the network."""
        return _geometry.diameter(self._mesh)

    def __iter__(self) -> Iterator[Node]:
        """The nodes, sorted."""
        return iter(self._graph)

    @cached_property
    def _graph(self) -> Graph:
        return Graph._of(list_mesh(self._mesh))

    def __contains__(self, p: NodeLike) -> bool:
        return self._mesh.has(self._mesh.inward(checks.node(p)))

    def distance(
        self, p: NodeLike | Iterable[NodeLike], q: NodeLike | Iterable[NodeLike] = (0, 0)
    ) -> Any:
        """The fewest hops from p to q: an int, or `math.inf` if no path is left.

        Given many nodes it works row by row, and returns an array.
        """
        start, end = kernel_checks.node_or_rows(p, "p"), kernel_checks.node_or_rows(q, "q")
        if isinstance(start, tuple) and isinstance(end, tuple):
            return _geometry.distance(self._mesh, self._name(start), self._name(end))
        starts = [start] * len(end) if isinstance(start, tuple) else start
        ends = [end] * len(starts) if isinstance(end, tuple) else end
        kernel_checks.check_paired(len(starts), len(ends))
        hops = list(map(self.distance, starts, ends))
        return np.array(hops, np.float64 if np.inf in hops else np.int64)

    def neighbors(self, p: NodeLike) -> list[Node]:
        """The other nodes one hop from p, each once, anticlockwise from direction (1, 0)."""
        return self._mesh.converted(self._mesh.neighbours(self._name(checks.node(p))))

    def reduce(self, p: NodeLike) -> Node:
        """The one name of node p, whether or not it is absent.

        On a torus that is (x mod width, y mod height). In EJ(a, b) it is the name nearest the
        origin, and of several such the least by (x, y). In a patch it is p.
        """
        return self._mesh.name(checks.node(p))

    def _name(self, p: Node) -> Node:
        """The mesh's name for a node that must be there."""
        if not self._mesh.has(name := self._mesh.inward(p)):
            raise InputError(f"{p} is not a node of {self}")
        return name

    def label(self, p: NodeLike) -> int:
        """The number of node p, from 0 to order − 1.

        Where the two numbers that define the network are coprime, labels are circulant:
        b·x − a·y in EJ(a, b) turned so that a > 0 and b ≥ 0, and height·x + width·y on a torus,
        modulo the order. Otherwise they count along x, row after row: x + width·y on a torus.
        Absent nodes are skipped, and the labels after them move down.
        """
        self._name(p := checks.node(p))
        return self._labels.label(p)

    def node(self, label: SupportsIndex) -> Node:
        """The node that has this label."""
        number = checks.integer(label, "a label")
        if not 0 <= number < self.order:
            raise InputError(
                f"{self!r} has labels 0 to {self.order - 1}, and none is {show(number)}"
            )
        return self._mesh.name(self._labels.node(number))

    @cached_property
    def _labels(self) -> _geometry.PatchLabels | _geometry.WrappedLabels:
        return _geometry.labels_of(self._mesh)

    def to_networkx(self) -> "networkx.Graph[Node]":
        """The network as a graph on its nodes' names, each with a `label` attribute."""
        if self.order > MAX_GRAPH_ORDER:
            raise LimitError(
                f"{self!r} has {self.order:,} nodes, past the limit of {MAX_GRAPH_ORDER:,} "
                "for a graph"
            )
        graph = networkx_graph(map(self.node, range(self.order)))
        graph.add_edges_from([(p, q) for p in graph for q in self.neighbors(p)])
        return graph

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        mesh = self._mesh
        nodes = mesh.absent if mesh.patch is None else mesh.patch - mesh.absent
        return mesh.sides, mesh.is_torus, mesh.axes, nodes, mesh.cuts

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Network) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def __getstate__(self) -> dict[str, Any]:
        mesh = self._mesh
        left = {"axes": mesh.axes, "patch": mesh.patch, "absent": mesh.absent, "cuts": mesh.cuts}
        return {"_sides": mesh.sides, "_is_torus": mesh.is_torus, "left": left}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._mesh = Mesh(state["_sides"], state["_is_torus"], **state.get("left", {}))

    def __repr__(self) -> str:
        mesh = self._mesh
        axes = ", axes=120" if mesh.axes == 120 else ""
        if mesh.sides:
            text = f"Network{'.torus' * mesh.is_torus}({mesh.sides[0]}, {mesh.sides[1]}{axes})"
        else:
            text = f"Network.of({show(list(mesh.shown(mesh.patch or ())))}{axes})"
        if mesh.absent or mesh.cuts:
            nodes, links = list(mesh.shown(mesh.absent)), list(mesh.shown_links(mesh.cuts))
            text += f".without({show(nodes)}, {show(links)})"
        return text

    def __str__(self) -> str:
        return str(self._mesh)


def mesh_of(network: object) -> Mesh:
    """What the rest of ejcore works on. None is the plane."""
    if network is None:
        return PLANE
    if isinstance(network, Network):
        return network._mesh
    raise InputTypeError(f"network must be a Network or None, not {show(network)}")


def graph_of(network: Network | Graph) -> Graph:
    """The same nodes and links, listed."""
    return network._graph if isinstance(network, Network) else as_graph(network)


def _with_edges_of(graph: Any, mesh: Mesh) -> Mesh:
    edges = {(p, q) for p in graph for q in graph.neighbors(p) if p != q}
    if any((q, p) not in edges for p, q in edges):
        raise InputError("the graph is directed, but a network's links run both ways")
    try:
        links = mesh.read_links(edges, "the graph")
    except InputError as error:
        raise InputError(
            f"{error}; give the graph itself in place of a Network, or its nodes alone, as "
            "list(graph), to have them linked afresh"
        ) from None
    possible = {_geometry.link(p, q) for p in mesh.patch or () for q in mesh.neighbours(p)}
    return replace(mesh, cuts=frozenset(possible - links)) if links else mesh


def _side(value: SupportsIndex, name: str) -> int:
    side = checks.integer(value, name)
    if abs(side) > MAX_SIDE:
        raise LimitError(
            f"{name} is {show(side)}, past the limit of {MAX_SIDE:,} on a network's size"
        )
    return side
