"""Which nodes and links exist: a whole lattice, wrapped or not, less some of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

from ejcore._geometry._graph import rim
from ejcore._geometry._hexagons import STEPS, Hexagon, hops, turned
from ejcore._geometry._lattice import Lattice
from ejcore._support import MAX_COORDINATE, MAX_HOST_COORDINATE, Node, checks, counted
from ejcore.errors import InputError

Link: TypeAlias = tuple[Node, Node]  # the lesser name first

NOTHING = ()  # the usual default, which small repairs would spend a tenth of their time on


@dataclass(frozen=True)
class Mesh:
    """Holds nodes by their names on axes 60° apart. `inward` and `outward` convert a user's."""

    sides: Node | None = None  # of a torus or a generator; None if nothing wraps
    is_torus: bool = False
    axes: int = 60  # the user's
    patch: frozenset[Node] | None = None  # the only nodes of the plane that were ever there
    absent: frozenset[Node] = frozenset()
    cuts: frozenset[Link] = frozenset()

    @cached_property
    def periods(self) -> Lattice | None:
        if self.sides is None:
            return None
        a, b = self.sides
        return Lattice((a, 0), (0, b)) if self.is_torus else Lattice((a, b), turned((a, b)))

    @cached_property
    def is_whole(self) -> bool:
        return self.patch is None and not self.absent and not self.cuts

    @property
    def order(self) -> int:
        """The number of nodes. The plane has no such number."""
        whole = self.periods.area if self.periods else len(self.patch or ())
        return whole - len(self.absent)

    @property
    def whole_diameter(self) -> int:
        """That of the wrapped lattice, with nothing taken away."""
        short, long = sorted(self.sides or ())
        return max(long // 2, (long + short) // 3) if self.is_torus else (2 * long + short) // 3

    @cached_property
    def frame(self) -> Hexagon | None:
        """The hull of a patch. A node inside it may be missing; one outside is a mistake."""
        return None if self.patch is None else Hexagon.around(self.patch)

    @cached_property
    def missing(self) -> frozenset[Node]:
        """Every node that is not there, but borders one that is."""
        return self.absent.union(rim(self.patch or ()))

    @cached_property
    def _steps(self) -> set[Node]:
        """The names of the origin's neighbours in the whole lattice."""
        return set(self.names(list(STEPS))) - {(0, 0)}

    def name(self, p: Node) -> Node:
        if self.sides and self.is_torus:
            return p[0] % self.sides[0], p[1] % self.sides[1]
        return self.periods.remainder(p) if self.periods else p

    def names(self, nodes: list[Node]) -> list[Node]:
        if self.sides and self.is_torus:
            width, height = self.sides
            return [(x % width, y % height) for x, y in nodes]
        return list(map(self.periods.remainder, nodes)) if self.periods else nodes

    def flipped(self, p: Node) -> Node:
        """The same step on the other side's axes."""
        return (p[0], -p[1]) if self.axes == 120 else p

    def inward(self, p: Node) -> Node:
        """The name of a user's node."""
        return self.name(self.flipped(p))

    outward = inward  # a flip undoes itself

    def converted(self, nodes: list[Node]) -> list[Node]:
        """`inward`, or `outward`, of many nodes."""
        return self.names([(x, -y) for x, y in nodes] if self.axes == 120 else nodes)

    def shown(self, nodes: Iterable[Node]) -> tuple[Node, ...]:
        """The nodes as a user gets them: on their axes, by name, and sorted."""
        return tuple(sorted(self.converted(list(nodes)))) if nodes else ()

    def shown_sorted(self, nodes: tuple[Node, ...]) -> tuple[Node, ...]:
        """`shown`, for nodes that are sorted already."""
        return nodes if self.axes == 60 and self.sides is None else self.shown(nodes)

    def shown_links(self, links: Iterable[Link]) -> tuple[Link, ...]:
        if self.axes == 120:
            links = [link(self.outward(p), self.outward(q)) for p, q in links]
        return tuple(sorted(links)) if links else ()

    def read(self, nodes: Any, what: str, limit: int = MAX_HOST_COORDINATE) -> set[Node]:
        """The names of a user's nodes, checked."""
        if nodes is NOTHING:
            return set()
        return set(self._inside(self.converted(checks.nodes(nodes, what, limit)), what))

    def read_links(self, links: Any, what: str) -> set[Link]:
        """The names of a user's links, checked."""
        if links is NOTHING:
            return set()
        given = checks.link_ends(links, what)
        ends = self._inside(self.converted(given), what)
        starts, stops = ends[::2], ends[1::2]
        steps = [(qx - px, qy - py) for (px, py), (qx, qy) in zip(starts, stops, strict=True)]
        for step in set(steps).difference(STEPS):  # a few kinds of them wrap round
            if not self.is_step(step):
                i = 2 * steps.index(step)
                raise InputError(
                    f"{what} joins {given[i]} and {given[i + 1]}, which are no neighbours on axes "
                    f"{self.axes}° apart"
                )
        return set(map(link, starts, stops))

    def _inside(self, names: list[Node], what: str) -> list[Node]:
        if self.patch is not None and self.frame and not self.patch.issuperset(names):
            for p in names:
                if not self.frame.holds(p):
                    raise InputError(f"{self.outward(p)}, in {what}, lies outside {self}")
        return names

    def has(self, name: Node) -> bool:
        return name not in self.absent and (self.patch is None or name in self.patch)

    def is_step(self, step: Node) -> bool:
        """Whether it leads to a neighbour in the whole lattice."""
        return self.name(step) in self._steps

    def apart(self, p: Node, q: Node) -> int:
        """Hops in the whole lattice."""
        step = p[0] - q[0], p[1] - q[1]
        return hops(*(self.periods.remainder(step) if self.periods else step))

    def neighbours(self, name: Node) -> list[Node]:
        """The other nodes that a link leads to, each once, anticlockwise on the user's axes."""
        x, y = name
        steps = STEPS if self.axes == 60 else STEPS[:1] + STEPS[:0:-1]
        around = dict.fromkeys(self.names([(x + dx, y + dy) for dx, dy in steps]))
        return [p for p in around if p != name and self.has(p) and link(name, p) not in self.cuts]

    def points_of(self, lattice: Lattice, origin: Node) -> set[Node]:
        """The names of the origin plus a lattice that wraps with the mesh."""
        frontier = [self.name(origin)]
        found = set(frontier)
        for x, y in frontier:
            for dx, dy in lattice.short, lattice.long:
                if (point := self.name((x + dx, y + dy))) not in found:
                    found.add(point)
                    frontier.append(point)
        return found

    def links_at(self, name: Node) -> list[Link]:
        """In the whole lattice."""
        x, y = name
        return [link(name, p) for p in self.names([(x + dx, y + dy) for dx, dy in STEPS])]

    def without(self, nodes: Any, links: Any) -> "Mesh":
        """Less a user's nodes and links. A link goes with either of its nodes."""
        gone = self.read(nodes, "nodes", MAX_COORDINATE)
        absent = self.absent | set(filter(self.has, gone))
        left = Mesh(self.sides, self.is_torus, self.axes, self.patch, absent)
        cuts = self.cuts | self.read_links(links, "links")
        cuts = frozenset((p, q) for p, q in cuts if left.has(p) and left.has(q))
        return Mesh(self.sides, self.is_torus, self.axes, self.patch, absent, cuts)

    def _cut_seam(self) -> frozenset[Link]:
        """The links that would wrap a torus along one axis, if they are all cut."""
        for axis, across in enumerate(self.sides[::-1] if self.sides and self.is_torus else ()):
            if across <= len(self.cuts):
                edge = self.converted([(i, 0) if axis else (0, i) for i in range(across)])
                links = {
                    link for p in edge for link in self.links_at(p) if all(map(self.has, link))
                }
                seam = {
                    (p, q)
                    for p, q in links
                    if abs(self.outward(p)[axis] - self.outward(q)[axis]) > 1
                }
                if seam and seam <= self.cuts:
                    return frozenset(seam)
        return frozenset()

    def __str__(self) -> str:
        seam = self._cut_seam()
        if self.sides:
            (a, b), shape = self.sides, "cylinder" if seam else "torus"
            whole = f"the {a} by {b} {shape}" if self.is_torus else f"EJ({a}, {b})"
        else:
            size = len(self.patch or ())
            whole = f"the patch of {counted(size, 'node')}" if size else "the plane"
        gone = (self.absent, "node"), (self.cuts - seam, "link")
        less = " and ".join(counted(len(items), noun) for items, noun in gone if items)
        return f"{whole} less {less}" if less else whole


PLANE = Mesh()


def link(p: Node, q: Node) -> Link:
    return (p, q) if p < q else (q, p)
