"""What a result is about: which nodes need service, and which may host."""

from functools import cached_property
from typing import Any

import numpy as np

from ejcore.certificate._arrays import NO_NODES, Array, among, distinct, hops
from ejcore.certificate._limits import TooLarge, Wrong
from ejcore.certificate.hexagons._graph import MAX_PAIRS, StoredMesh
from ejcore.certificate.hexagons._plane import FoldingLattice, PlaneIndex


class NodeList:
    """Some nodes, sorted, and a way to those within t hops of others in the whole lattice."""

    def __init__(self, graph: StoredMesh, nodes: Array) -> None:
        self._graph, self.nodes = graph, distinct(nodes)

    @cached_property
    def _index(self) -> PlaneIndex:
        return self._graph.index(self.nodes, self._graph.t)

    def holds(self, nodes: Array) -> Array:
        return among(nodes, self.nodes)

    def near(self, nodes: Array) -> Array:
        if not len(self.nodes):
            return NO_NODES
        return distinct(self.nodes[self._graph.found(self._index, nodes)])


class Regular:
    """The same for the resources of a lattice, which are never listed."""

    nodes = NO_NODES

    def __init__(self, graph: StoredMesh, stored: dict[str, Any]) -> None:
        self._graph, t = graph, graph.t
        self._origin = graph.steps([stored.get("origin", (0, 0))], "the origin")
        if stored["kind"] == "paper":
            self._lattice = FoldingLattice((t + 1, t), (-t, 1))
        elif stored["mirrored"]:
            self._lattice = FoldingLattice((t, t + 1), (-t - 1, 2 * t + 1))
        else:
            self._lattice = FoldingLattice((t + 1, t), (-t, 2 * t + 1))
        if graph.periods and self._lattice.fold(graph.periods.basis).any():
            raise Wrong("the placement's lattice does not wrap with the network")

    def holds(self, nodes: Array) -> Array:
        return np.asarray(~self._lattice.fold(nodes - self._origin).any(axis=1))

    def near(self, nodes: Array) -> Array:
        if not len(nodes):
            return nodes
        t = self._graph.t
        folded = self._lattice.fold(nodes - self._origin)
        which, steps = self._lattice.images(folded, np.full(2, -t), np.full(2, t))
        return distinct(self._graph.name((nodes[which] - steps)[hops(steps) <= t]))


def resources_in(graph: StoredMesh, stored: dict[str, Any]) -> NodeList | Regular:
    if stored["kind"] == "custom":
        return NodeList(graph, graph.read(stored["resources"], "resources"))
    return Regular(graph, stored)


class StoredTask:
    """A repair. With `from_nothing`, a placing: no resource stands, and all nodes need service."""

    def __init__(
        self, graph: StoredMesh, fields: dict[str, Any], *, from_nothing: bool = False
    ) -> None:
        stored = fields["placement"]
        self.graph, self.from_nothing = graph, from_nothing
        self.host_noun = "resource" if from_nothing else "replacement"
        self.demand = graph.patch  # if it is listed, then no other node needs service
        if from_nothing and "demand" in fields:
            self.host_noun, self.demand = "centre", distinct(graph.read(fields["demand"], "demand"))
        self.resources = NodeList(graph, NO_NODES) if from_nothing else resources_in(graph, stored)
        self.failed = distinct(graph.read(fields.get("failed", ()), "failed"))
        self.unavailable = NodeList(graph, graph.read(fields["unavailable"], "unavailable"))
        self.spares = None
        if fields["spares"] is not None:
            self.spares = NodeList(graph, graph.read(fields["spares"], "spares"))

        self._is_papers = stored["kind"] == "paper"
        if self._is_papers and len(graph.damage):
            raise Wrong("the paper's lattice takes no damage")
        strays = self.failed[~self.resources.holds(self.failed)]
        graph.refuse(strays, "the failed node {} is not a resource")

    def surviving(self, resources: Array) -> Array:
        return np.asarray(resources[self.graph.living(resources) & ~among(resources, self.failed)])

    def needs_service(self, nodes: Array) -> Array:
        needs = self.graph.living(nodes)
        if self.demand is not None:
            needs &= among(nodes, self.demand)
        if not self.from_nothing and needs.any():
            living = nodes[needs]
            # The paper's region is the failed balls, whatever the survivors also reach.
            resources = self.failed if self._is_papers else self.resources.near(living)
            reached = self.graph.times_reached(living, resources, whole=True) > 0
            reached[reached] = (
                self.graph.times_reached(living[reached], self.surviving(resources)) == 0
            )
            needs[needs.copy()] = reached
        return needs

    def barred(self, nodes: Array) -> dict[str, Array]:
        """Each reason not to host, and the nodes that it holds for."""
        reasons = {
            "is a resource": self.resources.holds(nodes),
            "is dead or absent": ~self.graph.living(nodes),
            "is unavailable": self.unavailable.holds(nodes),
        }
        if self.spares is not None:
            reasons["is not a spare"] = ~self.spares.holds(nodes)
        return reasons

    def allowed(self, nodes: Array) -> Array:
        """Those of the nodes that may host."""
        return np.asarray(nodes[~np.any(list(self.barred(nodes).values()), axis=0)])

    def servable(self, nodes: Array) -> Array:
        """Which of these living nodes an allowed host reaches."""
        if self.spares is not None:
            hosts = self.spares.near(nodes)
        else:  # the nearest host is the node itself, or borders a living node that may not host
            barred = distinct(self.resources.near(nodes), self.unavailable.near(nodes))
            hosts = distinct(nodes, self.graph.with_neighbours(barred))
        return self.graph.times_reached(nodes, self.allowed(hosts)) > 0

    def strongest_hosts(self, witnesses: Array) -> Array:
        """Allowed hosts, among them one that serves at least the witnesses that any other does.

        In the whole lattice, the centres that serve some witnesses form a hexagon, and its least
        corner is where the edges of two witnesses' balls cross. A walk from any host to that corner
        arrives, or stops beside an odd node: one that may not host, or that damage hides a witness
        from.
        """
        graph = self.graph
        if self.spares is not None:
            return self.allowed(self.spares.near(witnesses))
        index = graph.index(witnesses, 2 * graph.radius)
        listed, crossed = len(witnesses) * 3 * graph.radius**2, index.work(witnesses).sum()
        if min(listed, graph.periods.area if graph.periods else listed) <= crossed:
            return self.allowed(graph.with_balls(witnesses))
        barred = self.resources, self.unavailable, self._missing
        odd = distinct(graph.shadows(witnesses), *(nodes.near(witnesses) for nodes in barred))
        found = [graph.with_neighbours(odd)]
        for which, _, steps in index.around(witnesses):
            graph.clock.check()
            found.append(distinct(graph.name(_crossings(witnesses[which], steps, graph.radius))))
            if sum(map(len, found)) > MAX_PAIRS:
                raise TooLarge
        return self.allowed(distinct(*found))

    @cached_property
    def _missing(self) -> NodeList:
        return NodeList(self.graph, self.graph.missing)


def _crossings(centres: Array, steps: Array, radius: int) -> Array:
    """Where each ball's edge meets that of the ball a step away, in the three ways that can make
    the least corner of a hexagon."""
    dy, ds, edge = steps[:, 1], steps.sum(axis=1), np.full(len(steps), radius)
    corners = np.array(
        [
            (-edge, dy - radius),  # least x and least y
            (-edge, ds),  # least x and least x + y
            (ds - 2 * radius, edge),  # greatest y and least x + y
        ]
    ).transpose(0, 2, 1)
    on_both = (hops(corners) <= radius) & (hops(corners - steps) <= radius)
    return np.asarray((centres + corners)[on_both])
