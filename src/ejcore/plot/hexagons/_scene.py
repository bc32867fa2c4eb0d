"""What a result says, with every node under its name in the mesh."""

from collections.abc import Iterable

from ejcore._geometry import STEPS, Link, Mesh, Nearby, hops, link
from ejcore._support import Node
from ejcore.networks import layout_of
from ejcore.plot._subject import Subject
from ejcore.plot.hexagons._shapes import whole_torus

MOST_PRESENT_PER_ABSENT = 4  # in a torus that is only the frame round a few boards


class Scene:
    def __init__(self, subject: Subject) -> None:
        self.subject, self.is_repair, now = subject, subject.is_repair, subject.installation
        self.layout = layout_of(now.placement)
        self.t = self.layout.reach
        self.network = self.layout.mesh  # as it was built
        self.mesh = self.network.without(now.dead, now.dead_links)  # as it is now
        self.patch = _patch(self.network)
        self.closed_seams = [_closed_seam(self.network, axis) for axis in (0, 1)]
        self.failed = self.names(now.failed)
        self.hosts = self.names(now.replacements)
        self.unserved = self.names(subject.unserved)
        self.dead = self.mesh.absent - self.network.absent
        # The resources that were there, and serve no more.
        self.lost = self.failed | set(filter(self.layout.holds, self.dead))
        self.cut_ends = {end for cut in self.mesh.cuts for end in cut}
        self.damage = self.index(self.mesh.missing | self.cut_ends)
        self.serving = self.index(self.hosts)
        # The resources whose balls may hold some of a repair's region.
        spots = self.damage if self.is_repair else ()
        self.cells = self.failed.union(*map(self.layout.resources_reaching, spots))

    def names(self, nodes: Iterable[Node]) -> frozenset[Node]:
        return frozenset(self.network.converted(list(nodes)))

    def index(self, nodes: Iterable[Node]) -> Nearby:
        """Finds those of the nodes that lie within two radii."""
        return Nearby(nodes, 2 * self.t, self.mesh.periods)

    def survives(self, resource: Node) -> bool:
        return resource not in self.failed and self.mesh.has(resource)


def _patch(mesh: Mesh) -> frozenset[Node] | None:
    """The nodes of a patch. A mostly empty torus in which no link wraps is drawn as one too."""
    if not mesh.is_torus or mesh.order > MOST_PRESENT_PER_ABSENT * len(mesh.absent):
        return mesh.patch
    homes = {name: p for p in whole_torus(mesh).nodes() if mesh.has(name := mesh.name(p))}
    links = ((p, homes[other]) for name, p in homes.items() for other in mesh.neighbours(name))
    wraps = any(hops(p[0] - q[0], p[1] - q[1]) > 1 for p, q in links)
    return None if wraps else frozenset(homes.values())


def _closed_seam(mesh: Mesh, axis: int) -> set[Link]:
    """The links that would wrap a torus along x or y, if it was built without them all."""
    length = mesh.sides[1 - axis] if mesh.sides and mesh.is_torus and mesh.cuts else 0
    if length > len(mesh.cuts) + len(mesh.absent):
        return set()
    steps = [step for step in STEPS if mesh.flipped(step)[axis] == -1]
    row = [mesh.inward((i, 0) if axis else (0, i)) for i in range(length)]
    seam = {link((x, y), mesh.name((x + a, y + b))) for x, y in row for a, b in steps}
    return seam if all(cut in mesh.cuts or not all(map(mesh.has, cut)) for cut in seam) else set()
