"""Carries a cover from a small radius to a large one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from ejcore._geometry import Layout, cross, hops, turned
from ejcore._support import Node
from ejcore.solver.containers import translates
from ejcore.solver.problem import HexagonProblem


class Model:
    """A cluster of a lattice, redrawn at a smaller radius with no damage and every host allowed."""

    def __init__(
        self, layout: Layout, cells: Sequence[Node], shifts: Sequence[Node], radius: int
    ) -> None:
        self._large, self._small = layout, replace(layout, t=radius)
        x, y = cells[0]
        self._cells = {self._shrunk((a - x, b - y)): (a, b) for a, b in cells}
        cells = list(self._cells)
        resources = translates([(self._small.offsets, cells)])
        self.problem = HexagonProblem.of_cells(
            radius, cells, (), list(map(self._shrunk, shifts)), resources, False
        )

    def stretched(self, hosts: Iterable[Node]) -> Iterator[Node]:
        """Each way to read a host as its nearest cell, plus whole radii, plus less than one."""
        t, growth = self._small.t, self._large.t - self._small.t
        for x, y in hosts:
            cell = min(self._cells, key=lambda cell: hops(x - cell[0], y - cell[1]))
            dx, dy, (cx, cy) = x - cell[0], y - cell[1], self._cells[cell]
            for a, b in product((dx // t, dx // t + 1), (dy // t, dy // t + 1)):
                if hops(dx - a * t, dy - b * t) < t:
                    yield cx + dx + a * growth, cy + dy + b * growth

    def _shrunk(self, step: Node) -> Node:
        u, v = _generators(self._large)
        i, j = cross(step, v) // cross(u, v), cross(u, step) // cross(u, v)
        u, v = _generators(self._small)
        return i * u[0] + j * v[0], i * u[1] + j * v[1]


def _generators(layout: Layout) -> tuple[Node, Node]:
    t = layout.t
    first = (t, t + 1) if layout.mirrored else (t + 1, t)
    return first, (-t, 1) if layout.kind == "paper" else turned(first)
