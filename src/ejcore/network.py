"""Finite hexagonal networks: the plane, wrapped."""

from math import gcd
from typing import TYPE_CHECKING, SupportsIndex

from ejcore._geometry import STEPS, Lattice, hops, turned
from ejcore._support import Node, NodeLike, checks
from ejcore.errors import InputError, LimitError, MissingExtraError

if TYPE_CHECKING:
    import networkx

MAX_SIDE = 10**14  # keeps every node's name within the limit on coordinates
MAX_GRAPH_ORDER = 10**6


class Network:
    """EJ(a, b): the plane modulo (a, b) and its turn by 60°, (−b, a + b).

    The six turns of a generator give one network, and compare equal. Its mirror (b, a) gives
    another. No method but `to_networkx` lists the nodes.
    """

    def __init__(self, a: SupportsIndex, b: SupportsIndex) -> None:
        generator = _side(a, "a"), _side(b, "b")
        if generator == (0, 0):
            raise InputError("the generator of a network cannot be (0, 0)")
        while generator[0] <= 0 or generator[1] < 0:
            generator = turned(generator)
        self._is_torus = False
        self._sides = _side(generator[0], "a"), _side(generator[1], "b")
        self._periods = Lattice(generator, turned(generator))

    @classmethod
    def torus(cls, width: SupportsIndex, height: SupportsIndex) -> "Network":
        """The plane modulo (width, 0) and (0, height)."""
        w = _side(checks.at_least(width, 1, "the width"), "the width")
        h = _side(checks.at_least(height, 1, "the height"), "the height")
        network = cls.__new__(cls)
        network._is_torus, network._sides, network._periods = True, (w, h), Lattice((w, 0), (0, h))
        return network

    @property
    def order(self) -> int:
        """The number of nodes."""
        return self._periods.area

    @property
    def diameter(self) -> int:
        """The most hops between two nodes."""
        short, long = sorted(self._sides)
        if self._is_torus:
            return max(long // 2, (long + short) // 3)
        return (2 * long + short) // 3

    def distance(self, p: NodeLike, q: NodeLike = (0, 0)) -> int:
        """The fewest hops from p to q."""
        (px, py), (qx, qy) = checks.node(p, "p"), checks.node(q, "q")
        return hops(*self._periods.remainder((px - qx, py - qy)))

    def neighbors(self, p: NodeLike) -> list[Node]:
        """The other nodes one hop from p, each once, anticlockwise from direction (1, 0)."""
        x, y = here = self.reduce(p)
        around = dict.fromkeys(self._reduce((x + dx, y + dy)) for dx, dy in STEPS)
        return [node for node in around if node != here]

    def reduce(self, p: NodeLike) -> Node:
        """The one name of node p.

        On a torus that is (x mod width, y mod height). In EJ(a, b) it is the name nearest the
        origin, and of several such the least by (x, y).
        """
        return self._reduce(checks.node(p))

    def _reduce(self, p: Node) -> Node:
        if self._is_torus:
            return p[0] % self._sides[0], p[1] % self._sides[1]
        return self._periods.remainder(p)

    def label(self, p: NodeLike) -> int:
        """The number of node p, from 0 to order − 1.

        Where the two numbers that define the network are coprime, labels are circulant:
        b·x − a·y in EJ(a, b) turned so that a > 0 and b ≥ 0, and height·x + width·y on a torus,
        modulo the order. Otherwise they count along x, row after row: x + width·y on a torus.
        """
        x, y = checks.node(p)
        if gcd(*self._sides) == 1:
            per_x, per_y = self._label_steps()
            return (per_x * x + per_y * y) % self.order
        width, height, skew = self._rows()
        turns, y = divmod(y, height)
        return (x - turns * skew) % width + width * y

    def node(self, label: SupportsIndex) -> Node:
        """The node that has this label."""
        number = checks.integer(label, "a label")
        if not 0 <= number < self.order:
            raise InputError(
                f"{self!r} has labels 0 to {self.order - 1}, and none is {checks.show(number)}"
            )
        if gcd(*self._sides) == 1:
            x, y = _bezout(*self._label_steps())
            return self._reduce((number * x, number * y))
        y, x = divmod(number, self._rows()[0])
        return self._reduce((x, y))

    def _label_steps(self) -> tuple[int, int]:
        a, b = self._sides
        return (b, a) if self._is_torus else (b, -a)

    def _rows(self) -> tuple[int, int, int]:
        """(width, height, skew) such that (width, 0) and (skew, height) are the periods."""
        skew, height = self._periods.point(*_bezout(self._periods.short[1], self._periods.long[1]))
        return self.order // height, height, skew

    def to_networkx(self) -> "networkx.Graph[Node]":
        """The network as a graph on its nodes' names, each with a `label` attribute."""
        if self.order > MAX_GRAPH_ORDER:
            raise LimitError(
                f"{self!r} has {self.order:,} nodes, past the limit of {MAX_GRAPH_ORDER:,} "
                "for a graph"
            )
        try:
            import networkx
        except ImportError as error:
            raise MissingExtraError("to_networkx needs NetworkX: pip install networkx") from error
        graph: networkx.Graph[Node] = networkx.Graph()
        graph.add_nodes_from((self.node(label), {"label": label}) for label in range(self.order))
        graph.add_edges_from([(p, q) for p in graph for q in self.neighbors(p)])
        return graph

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Network):
            return NotImplemented
        return (self._is_torus, self._sides) == (other._is_torus, other._sides)

    def __hash__(self) -> int:
        return hash((self._is_torus, self._sides))

    def __repr__(self) -> str:
        return f"Network{'.torus' if self._is_torus else ''}{self._sides}"

    def __str__(self) -> str:
        a, b = self._sides
        return f"the {a} by {b} torus" if self._is_torus else f"EJ({a}, {b})"


def _side(value: SupportsIndex, name: str) -> int:
    side = checks.integer(value, name)
    if abs(side) > MAX_SIDE:
        raise LimitError(
            f"{name} is {checks.show(side)}, past the limit of {MAX_SIDE:,} on a network's size"
        )
    return side


def _bezout(a: int, b: int) -> tuple[int, int]:
    """(u, v) such that a·u + b·v = gcd(a, b)."""
    if b == 0:
        return (1 if a > 0 else -1), 0
    divisor = gcd(a, b)
    u = pow(a // divisor, -1, abs(b) // divisor)
    return u, (divisor - a * u) // b
