"""Where the resources stand, as t varies."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from ejcore.certificate.rules._hexagons import ZERO, ball, holds
from ejcore.certificate.rules._spans import Form, Point, Span, node


class SymbolicLattice(NamedTuple):
    u: Point
    v: Point
    clearance: Form  # no other resource lies within so many hops of one

    def resource(self, i: int, j: int) -> Point:
        x, y = [
            (i * a + j * c, i * b + j * d) for (a, b), (c, d) in zip(self.u, self.v, strict=True)
        ]
        return x, y

    def is_resource(self, span: Span, p: Point) -> bool:
        """The lattice is endless, but a node that stays beside one resource is no other."""
        nearest = self._nearest(p, span.first)
        if not holds(span, ball(nearest, self.clearance), p):
            span.end_by(span.first)
        return holds(span, ball(nearest, ZERO), p)

    def _nearest(self, p: Point, t: int) -> Point:
        """A corner of the lattice's parallelogram around p: p itself, if it is a resource."""
        (x, y), (ux, uy), (vx, vy) = node(p, t), node(self.u, t), node(self.v, t)
        nodes_each = ux * vy - uy * vx
        i, j = (x * vy - y * vx) // nodes_each, (y * ux - x * uy) // nodes_each

        def hops(resource: Point) -> int:
            rx, ry = node(resource, t)
            return max(abs(x - rx), abs(y - ry), abs(x + y - rx - ry))

        return min((self.resource(*cell) for cell in product((i, i + 1), (j, j + 1))), key=hops)


LATTICES = {
    "perfect": SymbolicLattice(u=((1, 1), (1, 0)), v=((-1, 0), (2, 1)), clearance=(2, 0)),
    "paper": SymbolicLattice(u=((1, 0), (0, -1)), v=((0, 1), (1, 1)), clearance=(1, -1)),
}


def cells_at(lattice: str, resources: Iterable[Sequence[int]], t: int) -> list[tuple[int, int]]:
    (ux, uy), (vx, vy) = node(LATTICES[lattice].u, t), node(LATTICES[lattice].v, t)
    each = ux * vy - uy * vx
    return [((x * vy - y * vx) // each, (y * ux - x * uy) // each) for x, y in resources]
