"""The undamaged plane: its lattices, and which of its nodes lie near which."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ejcore.certificate._arrays import STEPS, Array, batches, distinct, hops, keys, spread
from ejcore.certificate._limits import TooLarge

FEW_PAIRS = 3_000  # that are quicker to try than to sort
MAX_LISTED = 5_000_000  # nodes of balls

Vector = tuple[int, int]


class FoldingLattice:
    """The sums of multiples of u and v, where v lies anticlockwise of u."""

    def __init__(self, u: Vector, v: Vector) -> None:
        self.basis = np.array([u, v], np.int64)
        self.area = u[0] * v[1] - u[1] * v[0]
        self._adjugate = np.array([(v[1], -u[1]), (-v[0], u[0])], np.int64)
        self._longest = max(map(abs, (*u, *v)))
        # The box around the parallelogram of u and v.
        self.low = np.minimum(self.basis, 0).sum(axis=0)
        self.high = np.maximum(self.basis, 0).sum(axis=0)

    def _coefficients(self, nodes: Array) -> Array:
        """How many times u and v each node is, rounded down."""
        if self.area >= 2**60 or int(abs(nodes).max()) * self._longest >= 2**60:
            nodes = nodes.astype(object)  # Python's own integers
        return np.asarray(nodes @ self._adjugate // self.area, np.int64)

    def fold(self, nodes: Array) -> Array:
        """Each node, moved by a lattice point into the parallelogram."""
        return np.asarray(nodes - self._coefficients(nodes) @ self.basis) if len(nodes) else nodes

    def images(self, folded: Array, low: Array, high: Array) -> tuple[Array, Array]:
        """Every way to move one of the nodes into a box, as (which node, where it lands)."""
        (x0, y0), (x1, y1) = low - self.high, high - self.low
        i, j = self._coefficients(np.array([(x0, y0), (x0, y1), (x1, y0), (x1, y1)])).T.tolist()
        along_u = np.arange(min(i), max(i) + 1)[:, None, None] * self.basis[0]
        along_v = np.arange(min(j), max(j) + 1)[:, None] * self.basis[1]
        shifts = (along_u + along_v).reshape(-1, 2)
        (x0, y0), (x1, y1) = (low - shifts).T, (high - shifts).T
        x, y = folded[:, :1], folded[:, 1:]
        which, shift = np.nonzero((x0 <= x) & (x <= x1) & (y0 <= y) & (y <= y1))
        return which, folded[which] + shifts[shift]


def folded(nodes: Array, periods: FoldingLattice | None) -> Array:
    return periods.fold(nodes) if periods else nodes


def with_balls(nodes: Array, radius: int, periods: FoldingLattice | None) -> Array:
    """The nodes within a radius of these, sorted. A ball is the sum of three lines."""
    nodes = distinct(nodes)
    for step in STEPS[::2]:
        length = 0
        while length < radius:
            more = min(length + 1, radius - length)
            nodes, length = distinct(nodes, folded(nodes + more * step, periods)), length + more
            if len(nodes) > MAX_LISTED:
                raise TooLarge
    return nodes


class PlaneIndex:
    """Finds the nodes within a radius of others. It sorts them by y, in columns of that width."""

    def __init__(self, nodes: Array, radius: int, periods: FoldingLattice | None) -> None:
        which = np.arange(len(nodes), dtype=np.int64)
        if periods:
            which, nodes = periods.images(nodes, periods.low - radius, periods.high + radius)
        self._radius, self._width = radius, max(radius, 1)
        self._which, self._nodes = which, nodes

    @cached_property
    def _sorted(self) -> tuple[Array, Array]:
        columns = keys(self._nodes // (self._width, 1))
        order = np.argsort(columns)
        return columns[order], order

    def _ranges(self, centres: Array) -> tuple[Array, Array]:
        middles = keys(centres // (self._width, 1))[:, None] + np.array([-1, 0, 1])
        return (
            np.searchsorted(self._sorted[0], middles - 1j * self._radius, "left"),
            np.searchsorted(self._sorted[0], middles + 1j * self._radius, "right"),
        )

    def work(self, centres: Array) -> Array:
        """How many nodes `around` would look at for each centre."""
        starts, stops = self._ranges(centres)
        return np.asarray((stops - starts).sum(axis=1))

    def around(self, centres: Array) -> Iterator[tuple[Array, Array, Array]]:
        """Batches of (which centre, which node, the step to it), once for each image in reach."""
        if len(self._nodes) * len(centres) <= FEW_PAIRS:
            steps = self._nodes - centres[:, None]
            centre, at = np.nonzero(hops(steps) <= self._radius)
            yield centre, self._which[at], steps[centre, at]
            return
        starts, stops = self._ranges(centres)
        for part in batches((stops - starts).sum(axis=1)):
            column, at = spread(starts[part].ravel(), stops[part].ravel())
            centre, at = part.start + column // 3, self._sorted[1][at]
            steps = self._nodes.take(at, axis=0) - centres.take(centre, axis=0)
            near = np.flatnonzero(hops(steps) <= self._radius)
            yield centre[near], self._which[at[near]], steps.take(near, axis=0)
