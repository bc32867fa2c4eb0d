"""Hexagon arithmetic in plain Python."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ejcore._support import Node

STEPS = ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1))


def hops(dx: int, dy: int) -> int:
    return max(abs(dx), abs(dy), abs(dx + dy))


def turned(p: Node) -> Node:
    """p turned by 60° about the origin."""
    return -p[1], p[0] + p[1]


class Hexagon(NamedTuple):
    """The nodes whose x, y and s = x + y lie within these bounds, each of which is attained."""

    x_min: int
    x_max: int
    y_min: int
    y_max: int
    s_min: int
    s_max: int

    @staticmethod
    def ball(centre: Node, t: int) -> "Hexagon":
        x, y = centre
        return Hexagon(x - t, x + t, y - t, y + t, x + y - t, x + y + t)

    @staticmethod
    def around(nodes: Iterable[Node]) -> "Hexagon":
        """The least hexagon that holds the nodes."""
        xs, ys, sums = zip(*[(x, y, x + y) for x, y in nodes], strict=True)
        return Hexagon(min(xs), max(xs), min(ys), max(ys), min(sums), max(sums))

    def grown(self, by: int) -> "Hexagon":
        """The nodes within so many hops of it."""
        x_min, x_max, y_min, y_max, s_min, s_max = self
        return Hexagon(x_min - by, x_max + by, y_min - by, y_max + by, s_min - by, s_max + by)

    def holds(self, p: Node) -> bool:
        x_min, x_max, y_min, y_max, s_min, s_max = self
        return x_min <= p[0] <= x_max and y_min <= p[1] <= y_max and s_min <= p[0] + p[1] <= s_max

    @property
    def area(self) -> int:
        """The x-by-y parallelogram, less the two triangles that the bounds on s cut off."""
        x_min, x_max, y_min, y_max, s_min, s_max = self
        low, high = s_min - x_min - y_min, x_max + y_max - s_max
        cut_off = (low * (low + 1) + high * (high + 1)) // 2
        return (x_max - x_min + 1) * (y_max - y_min + 1) - cut_off

    @property
    def corners(self) -> list[Node]:
        """Anticlockwise. They repeat where a side has no length."""
        x_min, x_max, y_min, y_max, s_min, s_max = self
        return [
            (x_max, s_max - x_max),
            (s_max - y_max, y_max),
            (x_min, y_max),
            (x_min, s_min - x_min),
            (s_min - y_min, y_min),
            (x_max, y_min),
        ]

    def nodes(self) -> Iterator[Node]:
        """Sorted, and lazily."""
        for x in range(self.x_min, self.x_max + 1):
            for y in range(max(self.y_min, self.s_min - x), min(self.y_max, self.s_max - x) + 1):
                yield x, y

    def cut(self, other: "Hexagon") -> tuple["Hexagon | None", list["Hexagon"]]:
        """The part inside `other`, if any, and the part outside it as disjoint hexagons."""
        if any(self[low] > other[low + 1] or other[low] > self[low + 1] for low in (0, 2, 4)):
            return None, [self]
        inside, outside = list(self), []
        for low, high in (0, 1), (2, 3), (4, 5):
            if inside[low] < other[low]:
                outside.append(_tight(*inside[:high], other[low] - 1, *inside[high + 1 :]))
                inside[low] = other[low]
            if inside[high] > other[high]:
                outside.append(_tight(*inside[:low], other[high] + 1, *inside[low + 1 :]))
                inside[high] = other[high]
        return _tight(*inside), [piece for piece in outside if piece]


def _tight(*bounds: int) -> Hexagon | None:
    x_min, x_max, y_min, y_max, s_min, s_max = bounds
    h = Hexagon(
        max(x_min, s_min - y_max),
        min(x_max, s_max - y_min),
        max(y_min, s_min - x_max),
        min(y_max, s_max - x_min),
        max(s_min, x_min + y_min),
        min(s_max, x_max + y_max),
    )
    return h if h.x_min <= h.x_max and h.y_min <= h.y_max and h.s_min <= h.s_max else None
