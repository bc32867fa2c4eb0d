"""Hops along the links that a mesh has left."""

import heapq
import math
from collections.abc import Iterator

from ejcore._geometry._graph import MeshGraph
from ejcore._geometry._mesh import Mesh
from ejcore._support import Node
from ejcore.errors import LimitError

MAX_SEARCHED = 250_000  # nodes, from each end
MAX_DIAMETER_ORDER = 100_000
FAR = 100  # hops, past which it pays to see first whether any damage is in the way


def distance(mesh: Mesh, p: Node, q: Node) -> float:
    """An int, or infinity if no path is left."""
    straight = mesh.apart(p, q)
    if mesh.is_whole:
        return straight
    if straight > FAR:
        damage = [*mesh.missing, *(end for end, _ in mesh.cuts)]
        if all(mesh.apart(p, spot) + mesh.apart(spot, q) > straight for spot in damage):
            return straight
    # From both ends by turns, since either may be walled in.
    for _, *found in zip(
        range(MAX_SEARCHED), _search(mesh, p, q), _search(mesh, q, p), strict=False
    ):
        for hops in found:
            if hops is not None:
                return hops
    raise LimitError(
        f"the way round the damage from {mesh.outward(p)} to {mesh.outward(q)} takes a search "
        f"past the limit of {MAX_SEARCHED:,} nodes"
    )


def _search(mesh: Mesh, start: Node, goal: Node) -> Iterator[float | None]:
    """A*. Yields None for each node that it visits, and then the hops."""
    waiting, visited = [(0, 0, start)], set()
    while waiting:
        _, behind, node = heapq.heappop(waiting)  # of equally good nodes, the farthest along
        if node == goal:
            yield -behind
        if node not in visited:
            visited.add(node)
            for p in set(mesh.neighbours(node)) - visited:
                heapq.heappush(waiting, (1 - behind + mesh.apart(p, goal), behind - 1, p))
            yield None
    yield math.inf


def diameter(mesh: Mesh) -> float:
    """An int, or infinity if the mesh is in several parts."""
    if mesh.is_whole:
        return mesh.whole_diameter
    if mesh.order > MAX_DIAMETER_ORDER:
        raise LimitError(
            f"{mesh} has {mesh.order:,} nodes, past the limit of {MAX_DIAMETER_ORDER:,} for the "
            "diameter of a network with damage or edges"
        )
    return MeshGraph(mesh, mesh.missing, mesh.cuts).diameter()
