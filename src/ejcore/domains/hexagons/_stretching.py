"""Carries a cover from one radius to another.

A node is read as its nearest failed cell, plus some whole radii, plus less than one radius. When t
grows by one, the node then moves by a fixed step, which is its slope.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product

from ejcore._geometry import Layout, Nearby, cross, hops, turned
from ejcore._support import Node
from ejcore.domains.hexagons._hexagon_problem import HexagonProblem


class Slopes:
    """Finds the slopes of nodes at radius t, given the failed cells there with their own slopes."""

    def __init__(self, t: int, cells: Mapping[Node, Node]) -> None:
        self._t, self._cells, self._nearby = t, cells, Nearby(cells, 2 * t, None)

    def of(self, node: Node) -> list[Node]:
        """The one to three slopes of a node within 2t of a cell, the closest fit first."""
        t, (x, y) = self._t, node
        _, cell = min((hops(x - a, y - b), (a, b)) for a, b in self._nearby.images(node))
        dx, dy, (a, c) = x - cell[0], y - cell[1], self._cells[cell]
        radii = product(_nearest_two(dx / t), _nearest_two(dy / t))
        return [(a + i, c + j) for i, j in radii if hops(dx - i * t, dy - j * t) < t]


class Miniature:
    """A cluster of a lattice, redrawn at a smaller radius with no damage."""

    def __init__(
        self, layout: Layout, cells: Sequence[Node], shifts: Sequence[Node], radius: int
    ) -> None:
        self._small, self._growth = replace(layout, t=radius), layout.t - radius
        self._origin = x, y = cells[0]
        steps = [(a - x, b - y) for a, b in cells]
        self._cells, later = _redrawn(layout, steps, radius), _redrawn(layout, steps, radius + 1)
        self._shifts = _redrawn(layout, shifts, radius)
        moves = zip(self._cells, later, strict=True)
        self._slopes = Slopes(radius, {(a, b): (c - a, d - b) for (a, b), (c, d) in moves})

    def problem(self, barred: Iterable[Node]) -> HexagonProblem:
        t, steps = self._small.t, self._small.offsets
        return HexagonProblem.of_cells(t, self._cells, (), self._shifts, barred, barred_steps=steps)

    def stretched(self, host: Node) -> list[Node]:
        """The nodes at the true radius that this host may stand for."""
        x, y = self._origin[0] + host[0], self._origin[1] + host[1]
        return [(x + a * self._growth, y + c * self._growth) for a, c in self._slopes.of(host)]


def _nearest_two(number: float) -> tuple[int, int]:
    nearest = round(number)
    return nearest, nearest + 1 if nearest <= number else nearest - 1


def _redrawn(layout: Layout, steps: Iterable[Node], radius: int) -> list[Node]:
    """Steps between resources, as they are on the same lattice at another radius."""
    u, v = _generators(layout, layout.t)
    counts = [(cross(step, v) // cross(u, v), cross(u, step) // cross(u, v)) for step in steps]
    u, v = _generators(layout, radius)
    return [(i * u[0] + j * v[0], i * u[1] + j * v[1]) for i, j in counts]


def _generators(layout: Layout, t: int) -> tuple[Node, Node]:
    first = (t, t + 1) if layout.mirrored else (t + 1, t)
    return first, (-t, 1) if layout.kind == "paper" else turned(first)
