"""Covers of a wrapped network that are lattices themselves."""

from collections.abc import Iterator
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
