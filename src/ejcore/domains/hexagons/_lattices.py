"""Sites in a wrapped network that form a lattice, exactly or after rounding."""

from collections.abc import Iterator
from heapq import nsmallest
from itertools import islice
from math import isqrt

import numpy as np

from ejcore._geometry import Lattice, Mesh
from ejcore._support import Node, ball_size
from ejcore.domains.hexagons import options


def lattice_cover(t: int, mesh: Mesh) -> list[Node]:
    """The sparsest lattice that wraps with the mesh and reaches all of it, if one is found."""
    if not (periods := mesh.periods) or t >= mesh.whole_diameter:
        return []
    size, work = ball_size(t), 0
    if size > options.MOST_LATTICE_NODES // 8:
        return []
    x, y = np.mgrid[-t : t + 1, -t : t + 1].astype(np.int64)
    x, y = x[abs(x + y) <= t], y[abs(x + y) <= t]
    for area in range(min(size, periods.area), size * options.LEAST_LATTICE_FILL // 100, -1):
        for width, skew, height in (
            _lattices_over(periods, area) if periods.area % area == 0 else ()
        ):
            turns, row = np.divmod(y, height)
            if np.bincount((x - turns * skew) % width + width * row, minlength=area).all():
                return sorted(mesh.points_of(Lattice((width, 0), (skew, height)), (0, 0)))
            work += size
            if work > options.MOST_LATTICE_NODES:
                return []
    return []


def _lattices_over(periods: Lattice, area: int) -> Iterator[tuple[int, int, int]]:
    """Each lattice of (width, 0) and (skew, height) with this area that holds the periods."""
    small = [d for d in range(1, isqrt(area) + 1) if area % d == 0]
    (ax, ay), (bx, by) = periods.short, periods.long
    for height in sorted({*small, *(area // d for d in small)}):
        if ay % height == by % height == 0:
            skews = np.arange(width := area // height, dtype=np.int64)
            fits = ((ax - ay // height * skews) % width == 0) & (
                (bx - by // height * skews) % width == 0
            )
            yield from ((width, skew, height) for skew in skews[fits].tolist())


def even_spreads(count: int, mesh: Mesh) -> Iterator[list[Node]]:
    """A few sets of at most `count` nodes that leave no node far from them, the best first.

    Each is a lattice that wraps with the mesh. Its points may lie between nodes and are rounded,
    so there is one for every count, whether or not the count divides the number of nodes.
    """
    if not (periods := mesh.periods):
        return
    basis = np.array([periods.short, periods.long], float)
    (ax, ay), (bx, by) = basis.tolist()

    def radius(shape: tuple[int, int, int]) -> float:
        across, rows, skew = shape
        shift = skew / (across * rows)
        step = shift * ax + bx / rows, shift * ay + by / rows
        return _covering_radius((ax / across, ay / across), step)

    shapes = (
        (size // rows, rows, skew)
        for size in range(count, 0, -1)
        for rows in range(1, size + 1)
        if size % rows == 0
        for skew in range(rows)
    )
    weighed = islice(shapes, options.MOST_SPREADS_WEIGHED)
    for across, rows, skew in nsmallest(options.MOST_SPREADS_TRIED, weighed, key=radius):
        j, i = np.divmod(np.arange(across * rows), across)
        shares = np.stack([(i / across + j * skew / (across * rows)) % 1, j / rows], axis=1)
        yield mesh.names([(x, y) for x, y in np.rint(shares @ basis).astype(np.int64).tolist()])


def _covering_radius(u: tuple[float, float], v: tuple[float, float]) -> float:
    """About the most hops from a point of the plane to the lattice of u and v."""

    def dot(p: tuple[float, float], q: tuple[float, float]) -> float:
        return p[0] * q[0] + p[1] * q[1] + (p[0] * q[1] + p[1] * q[0]) / 2

    while True:  # Lagrange's reduction finds the two shortest generators
        times = round(dot(u, v) / dot(u, u))
        v = v[0] - times * u[0], v[1] - times * u[1]
        if dot(v, v) >= dot(u, u):
            break
        u, v = v, u
    x, y = v if dot(u, v) >= 0 else (-v[0], -v[1])
    # The least hexagon around the triangle of 0, u and (x, y), in its three directions.
    sides = (0, u[0], x), (0, u[1], y), (0, -u[0] - u[1], -x - y)
    widest = max(max(side) - min(side) for side in sides)
    return max(widest / 2, sum(map(max, sides)) / 3, -sum(map(min, sides)) / 3)
