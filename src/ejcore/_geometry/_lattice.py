"""A lattice of nodes: where resources stand, or the periods by which a network wraps."""

from ejcore._geometry._hexagons import hops
from ejcore._support import Node


def cross(p: Node, q: Node) -> int:
    return p[0] * q[1] - p[1] * q[0]


def _twice_dot(p: Node, q: Node) -> int:
    """Twice the Euclidean inner product, for axes 60° apart."""
    return 2 * p[0] * q[0] + p[0] * q[1] + p[1] * q[0] + 2 * p[1] * q[1]


class Lattice:
    """The whole multiples and sums of two generators, held by its two shortest vectors."""

    def __init__(self, short: Node, long: Node) -> None:
        while True:  # Gauss's reduction
            length = _twice_dot(short, short)
            times = (2 * _twice_dot(short, long) + length) // (2 * length)
            long = long[0] - times * short[0], long[1] - times * short[1]
            if _twice_dot(long, long) >= length:
                break
            short, long = long, short
        self.short = short
        self.long = long if cross(short, long) > 0 else (-long[0], -long[1])
        self.area = cross(self.short, self.long)

    def point(self, i: int, j: int) -> Node:
        return i * self.short[0] + j * self.long[0], i * self.short[1] + j * self.long[1]

    def __contains__(self, p: Node) -> bool:
        return not self.others([p], (0, 0))

    def others(self, nodes: list[Node], origin: Node) -> list[Node]:
        """Those that are not the origin plus a lattice point."""
        (a, b), (c, d), (x0, y0), area = self.short, self.long, origin, self.area
        i, j = (x0 * d - y0 * c) % area, (a * y0 - b * x0) % area
        return [
            (x, y) for x, y in nodes if (x * d - y * c) % area != i or (a * y - b * x) % area != j
        ]

    def remainder(self, p: Node) -> Node:
        """p less the nearest lattice point. Of equally short remainders, the least by (x, y)."""
        sx, sy = self.short
        remainders = []
        # The nearest point lies in one of the two lattice rows that flank p. Along a row, the
        # distance bends only where x, y or x + y is zero.
        row = cross(self.short, p) // self.area
        for j in row, row + 1:
            x, y = p[0] - j * self.long[0], p[1] - j * self.long[1]
            bends = {a // b for a, b in ((x, sx), (y, sy), (x + y, sx + sy)) if b}
            for i in bends | {bend + 1 for bend in bends}:
                dx, dy = x - i * sx, y - i * sy
                remainders.append((hops(dx, dy), dx, dy))
        return min(remainders)[1:]

    def within(self, radius: int) -> list[Node]:
        """The lattice points at most `radius` hops from the origin."""
        most_i = radius * hops(*self.long) // self.area
        most_j = radius * hops(*self.short) // self.area
        points = (
            self.point(i, j) for i in range(-most_i, most_i + 1) for j in range(-most_j, most_j + 1)
        )
        return [p for p in points if hops(*p) <= radius]
