"""What a result says, with every node under its name in the mesh."""

from collections.abc import Iterable
from functools import cached_property

from ejcore._geometry import Nearby, hops
from ejcore._support import Node
from ejcore.networks import layout_of
from ejcore.plot._subject import Subject
from ejcore.plot.hexagons._shapes import whole_torus

MOST_PRESENT_PER_ABSENT = 4  # in a torus that is only the frame round a few boards


class Scene:
    def __init__(self, subject: Subject) -> None:
        self.is_repair, now = subject.is_repair, subject.installation
        self.layout = layout_of(now.placement)
        self.t = self.layout.reach
        self.network = self.layout.mesh  # as it was built
        self.mesh = self.network.without(now.dead, now.dead_links)  # as it is now
        self.unavailable = self._names(now.unavailable)
        self.spares = self._names(now.spares or ())
        self.existing = self._names(now.existing)
        self.demand = self._names(now.demand or ())
        self.failed = self._names(now.failed)
        self.hosts = self._names(now.replacements)
        self.unserved = self._names(subject.unserved)
        self.witnesses = self._names(subject.witnesses)
        self.dead = self.mesh.absent - self.network.absent
        # The resources that were there, and serve no more.
        self.lost = self.failed | set(filter(self.layout.holds, self.dead))

    def _names(self, nodes: Iterable[Node]) -> frozenset[Node]:
        return frozenset(self.network.converted(list(nodes)))

    @cached_property
    def patch(self) -> frozenset[Node] | None:
        """The nodes of a patch. A mostly empty torus in which no link wraps is drawn as one too."""
        mesh = self.network
        if not mesh.is_torus or mesh.order > MOST_PRESENT_PER_ABSENT * len(mesh.absent):
            return mesh.patch
        homes = {name: p for p in whole_torus(mesh).nodes() if mesh.has(name := mesh.name(p))}
        links = ((p, homes[other]) for name, p in homes.items() for other in mesh.neighbours(name))
        wraps = any(hops(p[0] - q[0], p[1] - q[1]) > 1 for p, q in links)
        return None if wraps else frozenset(homes.values())

    @cached_property
    def cut_ends(self) -> frozenset[Node]:
        return frozenset(end for link in self.mesh.cuts for end in link)

    @cached_property
    def damage(self) -> Nearby:
        """Finds the missing nodes and the ends of dead links within two radii."""
        return self.index(self.mesh.missing | self.cut_ends)

    @cached_property
    def serving(self) -> Nearby:
        """Finds the replacements within two radii."""
        return self.index(self.hosts)

    @cached_property
    def cells(self) -> frozenset[Node]:
        """The resources whose balls may hold some of a repair's region."""
        hurt = (cell for spot in self.damage for cell in self.layout.resources_reaching(spot))
        return self.failed.union(hurt)

    def index(self, nodes: Iterable[Node]) -> Nearby:
        return Nearby(nodes, 2 * self.t, self.mesh.periods)

    def survives(self, resource: Node) -> bool:
        return resource not in self.failed and self.mesh.has(resource)
