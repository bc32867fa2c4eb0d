"""Where the resources stand in a mesh. All nodes here are on axes 60° apart."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ejcore._geometry._hexagons import hops
from ejcore._geometry._lattice import Lattice
from ejcore._geometry._mesh import Mesh
from ejcore._geometry._nearby import Nearby
from ejcore._geometry._tilings import paper_lattice, perfect_lattice
from ejcore._support import Node

Kind = Literal["perfect", "paper", "custom"]


@dataclass(frozen=True)
class Layout:
    kind: Kind
    t: int
    mesh: Mesh
    origin: Node = (0, 0)
    mirrored: bool = False
    resources: frozenset[Node] = frozenset()  # of a custom layout

    @cached_property
    def lattice(self) -> Lattice | None:
        if self.kind == "custom":
            return None
        if self.kind == "paper":
            return paper_lattice(self.t)
        return perfect_lattice(self.t, self.mirrored)

    @cached_property
    def reach(self) -> int:
        """t, or less if fewer hops already reach all of the whole lattice."""
        return min(self.t, self.mesh.whole_diameter) if self.mesh.sides else self.t

    @cached_property
    def index(self) -> Nearby:
        """Finds the custom resources within two radii."""
        return Nearby(self.resources, 2 * self.reach, self.mesh.periods)

    @cached_property
    def offsets(self) -> list[Node]:
        """The steps within two radii from one resource of a lattice to another, or to itself."""
        return self.lattice.within(2 * self.t) if self.lattice else []

    def holds(self, name: Node) -> bool:
        return not self.others([name])

    def others(self, names: list[Node]) -> list[Node]:
        """Those that are no resources."""
        if self.lattice is None:
            return [name for name in names if name not in self.resources]
        return self.lattice.others(names, self.origin)

    def resources_near(self, resources: Iterable[Node]) -> set[Node]:
        """Every image of a resource within two radii of these ones, themselves included."""
        if self.lattice is None:
            return {image for resource in resources for image in self.index.images(resource)}
        return {(x + dx, y + dy) for x, y in resources for dx, dy in self.offsets}

    def resources_reaching(self, p: Node) -> list[Node]:
        """The resources within t hops in the whole lattice, nearest first. Of a lattice, one."""
        x, y = p
        if self.lattice:
            dx, dy = self.lattice.remainder((x - self.origin[0], y - self.origin[1]))
            return [self.mesh.name((x - dx, y - dy))]
        near = sorted((hops(a - x, b - y), name) for name, (a, b) in self.index.around(p))
        return [name for apart, name in near if apart <= self.reach]

    def listed(self) -> set[Node]:
        """Every resource that a finite mesh has."""
        mesh = self.mesh
        if self.lattice is None or mesh.patch is not None:
            return {p for p in mesh.patch or self.resources if self.holds(p) and mesh.has(p)}
        return mesh.points_of(self.lattice, self.origin) - mesh.absent
