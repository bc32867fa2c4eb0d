"""Counts the nodes of a finite mesh that lie beyond the reach of every resource."""

from collections.abc import Iterable
from functools import lru_cache

from ejcore._geometry._graph import MAX_LISTED, count_within
from ejcore._geometry._hexagons import Hexagon
from ejcore._geometry._layout import Layout
from ejcore._support import Node, ball_size

VISITS_PER_LOOKUP = 100  # a compiled search visits so many nodes while Python looks at one


def left_out_count(layout: Layout, dead: Iterable[Node] = ()) -> int | None:
    """The living nodes that no resource reaches even in the whole lattice; None in the plane."""
    mesh = layout.mesh
    if mesh.periods is None and mesh.patch is None:
        return None
    count = 0 if layout.lattice else _never_reached(layout)
    return count and count - sum(is_left_out(layout, p) for p in set(dead))


def is_left_out(layout: Layout, name: Node) -> bool:
    return layout.mesh.has(name) and not layout.resources_reaching(name)


@lru_cache(maxsize=1)
def _never_reached(layout: Layout) -> int:
    mesh, t = layout.mesh, layout.reach
    order = mesh.order + len(mesh.absent)
    around = mesh.frame.grown(t + 1).area if mesh.frame else order
    visits = min(around, len(layout.resources) * ball_size(t + 1))
    lookups = len(mesh.patch or layout.resources) + 1000
    if visits <= min(MAX_LISTED, VISITS_PER_LOOKUP * lookups):
        reached = count_within(mesh, layout.resources, t)
    elif mesh.patch:
        reached = sum(bool(layout.resources_reaching(p)) for p in mesh.patch)
    else:
        reached = sum(_own_area(layout, resource) for resource in layout.resources)
    return order - reached - sum(not layout.resources_reaching(p) for p in mesh.absent)


def _own_area(layout: Layout, resource: Node) -> int:
    """The nodes of its ball that lie in no earlier ball, nor in an earlier image of its own."""
    pieces = [Hexagon.ball(resource, layout.reach)]
    for other, image in layout.index.around(resource):
        if (other, image) < (resource, resource):
            ball = Hexagon.ball(image, layout.reach)
            pieces = [rest for piece in pieces for rest in piece.cut(ball)[1]]
    return sum(piece.area for piece in pieces)
