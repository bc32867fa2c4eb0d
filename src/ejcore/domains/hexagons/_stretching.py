"""Carries a cover from a small radius to a large one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from ejcore._geometry import Layout, Nearby, cross, hops, turned
from ejcore._support import Node
from ejcore.domains.hexagons._hexagon_problem import HexagonProblem


class Miniature:
    """A cluster of a lattice, redrawn at a smaller radius with no damage."""

    def __init__(
        self, layout: Layout, cells: Sequence[Node], shifts: Sequence[Node], radius: int
    ) -> None:
        self._large, self._small = layout, replace(layout, t=radius)
        x, y = cells[0]
        self._cells = {self._shrunk((a - x, b - y)): (a, b) for a, b in cells}
        self._nearby = Nearby(self._cells, 2 * radius, None)
        self._shifts = list(map(self._shrunk, shifts))

    def problem(self, barred: Iterable[Node]) -> HexagonProblem:
        t, steps = self._small.t, self._small.offsets
        return HexagonProblem.of_cells(t, self._cells, (), self._shifts, barred, barred_steps=steps)

    def stretched(self, host: Node) -> Iterator[Node]:
        """Each way to read a host as its nearest cell, plus whole radii, plus less than one."""
        t, growth = self._small.t, self._large.t - self._small.t
        _, cell = min(
            (hops(host[0] - x, host[1] - y), (x, y)) for x, y in self._nearby.images(host)
        )
        dx, dy, (x, y) = host[0] - cell[0], host[1] - cell[1], self._cells[cell]
        for a, b in product((dx // t, dx // t + 1), (dy // t, dy // t + 1)):
            if hops(dx - a * t, dy - b * t) < t:
                yield x + dx + a * growth, y + dy + b * growth

    def _shrunk(self, step: Node) -> Node:
        u, v = _generators(self._large)
        i, j = cross(step, v) // cross(u, v), cross(u, step) // cross(u, v)
        u, v = _generators(self._small)
        return i * u[0] + j * v[0], i * u[1] + j * v[1]


def _generators(layout: Layout) -> tuple[Node, Node]:
    t = layout.t
    first = (t, t + 1) if layout.mirrored else (t + 1, t)
    return first, (-t, 1) if layout.kind == "paper" else turned(first)
