"""Numbers the nodes of a finite mesh. Nodes here are on the user's axes."""

from bisect import bisect_left, bisect_right
from math import gcd

from ejcore._geometry._lattice import Lattice
from ejcore._geometry._mesh import Mesh
from ejcore._support import Node


class PatchLabels:
    """Along x, row after row."""

    def __init__(self, mesh: Mesh) -> None:
        self._rows = sorted((y, x) for x, y in mesh.shown((mesh.patch or set()) - mesh.absent))

    def label(self, p: Node) -> int:
        return bisect_left(self._rows, (p[1], p[0]))

    def node(self, label: int) -> Node:
        y, x = self._rows[label]
        return x, y


class WrappedLabels:
    """The whole lattice's labels, closed up over the absent nodes."""

    def __init__(self, mesh: Mesh, sides: Node, periods: Lattice) -> None:
        a, b = sides
        self._whole_order = periods.area
        self._steps = ((b, a) if mesh.is_torus else (b, -a)) if gcd(a, b) == 1 else None
        # (width, 0) and (skew, height) are periods.
        self._skew, self._height = periods.point(*_bezout(periods.short[1], periods.long[1]))
        self._width = periods.area // self._height
        self._gaps = sorted(map(self._whole_label, mesh.shown(mesh.absent)))
        self._labels_after_gaps = [gap - before for before, gap in enumerate(self._gaps)]

    def _whole_label(self, p: Node) -> int:
        if self._steps:
            return (self._steps[0] * p[0] + self._steps[1] * p[1]) % self._whole_order
        turns, y = divmod(p[1], self._height)
        return (p[0] - turns * self._skew) % self._width + self._width * y

    def label(self, p: Node) -> int:
        whole = self._whole_label(p)
        return whole - bisect_left(self._gaps, whole)

    def node(self, label: int) -> Node:
        """Any image of the node."""
        whole = label + bisect_right(self._labels_after_gaps, label)
        if self._steps:
            x, y = _bezout(*self._steps)
            return whole * x, whole * y
        y, x = divmod(whole, self._width)
        return x, y


def labels_of(mesh: Mesh) -> PatchLabels | WrappedLabels:
    if mesh.sides and mesh.periods:
        return WrappedLabels(mesh, mesh.sides, mesh.periods)
    return PatchLabels(mesh)


def _bezout(a: int, b: int) -> tuple[int, int]:
    """(u, v) such that a·u + b·v = gcd(a, b)."""
    if b == 0:
        return (1 if a > 0 else -1), 0
    divisor = gcd(a, b)
    u = pow(a // divisor, -1, abs(b) // divisor)
    return u, (divisor - a * u) // b
