"""Outlines of sets of nodes. They are in lattice coordinates until `projected` lays them out."""

from collections.abc import Iterable, Iterator
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ejcore._geometry import STEPS, Hexagon, Lattice, cross
from ejcore._support import Node
from ejcore.network import Network, mesh_of

Point = tuple[float, float]
Loop = list[Point]

ROW_HEIGHT = sqrt(3) / 2
# A node's tile is the hexagon nearer to it than to any other. In thirds of a step, corners i and
# i + 1 end the side that faces STEPS[i].
TILE_CORNERS = ((2, -1), (1, 1), (-1, 2), (-2, 1), (-1, -1), (1, -2), (2, -1))


def projected(points: ArrayLike) -> NDArray[np.float64]:
    """Where points lie on the page, the axes being 60° apart."""
    x, y = np.asarray(points, float).reshape(-1, 2).T
    return np.column_stack([x + y / 2, y * ROW_HEIGHT])


def moved(hexagon: Hexagon, dx: int, dy: int) -> Hexagon:
    shifts = dx, dx, dy, dy, dx + dy, dx + dy
    return Hexagon(*(bound + shift for bound, shift in zip(hexagon, shifts, strict=True)))


def hull(nodes: Iterable[Node], margin: int = 0) -> Hexagon:
    """The least hexagon that holds every node within `margin` hops of these."""
    strips = zip(*((x, y, x + y) for x, y in nodes), strict=True)
    return Hexagon(*(end for strip in strips for end in (min(strip) - margin, max(strip) + margin)))


def span(hexagon: Hexagon) -> int:
    """The most nodes in a line across it."""
    return 1 + max(hexagon[low + 1] - hexagon[low] for low in (0, 2, 4))


def nodes_of(hexagon: Hexagon) -> Iterator[Node]:
    x_min, x_max, y_min, y_max, s_min, s_max = hexagon
    for x in range(x_min, x_max + 1):
        for y in range(max(y_min, s_min - x), min(y_max, s_max - x) + 1):
            yield x, y


def images_in(window: Hexagon, p: Node, lattice: Lattice | None) -> Iterator[Node]:
    """The translates of p by the lattice that lie in the window, found row by row."""
    x_min, x_max, y_min, y_max, s_min, s_max = window
    if lattice is None:
        if x_min <= p[0] <= x_max and y_min <= p[1] <= y_max and s_min <= sum(p) <= s_max:
            yield p
        return
    sx, sy = lattice.short
    rows = [cross(lattice.short, (x - p[0], y - p[1])) for x, y in window.corners]
    for j in range(-(-min(rows) // lattice.area), max(rows) // lattice.area + 1):
        x, y = p[0] + j * lattice.long[0], p[1] + j * lattice.long[1]
        strips = (x_min, x_max, x, sx), (y_min, y_max, y, sy), (s_min, s_max, x + y, sx + sy)
        firsts, lasts = [], []
        for low, high, start, step in strips:
            if step:  # a row that runs along a strip is within it, as the corners chose the rows
                near, far = (low, high) if step > 0 else (high, low)
                firsts.append(-((start - near) // step))
                lasts.append((far - start) // step)
        for i in range(max(firsts), min(lasts) + 1):
            yield x + i * sx, y + i * sy


def straight_outline(hexagon: Hexagon, margin: float) -> Loop:
    """Six sides, each `margin` outside the last nodes."""
    corners = zip(hexagon.corners, STEPS, strict=True)
    return [(x + margin * dx, y + margin * dy) for (x, y), (dx, dy) in corners]


def tile_outlines(nodes: Iterable[Node]) -> list[Loop]:
    """The exact boundary of the nodes' tiles: anticlockwise, and clockwise round a hole."""
    inside = set(nodes)
    following = {}
    for x, y in sorted(inside):
        for side, (dx, dy) in enumerate(STEPS):
            if (x + dx, y + dy) not in inside:
                start, end = ((3 * x + a, 3 * y + b) for a, b in TILE_CORNERS[side : side + 2])
                following[start] = end
    loops = []
    while following:
        corner, loop = next(iter(following)), []
        while corner in following:
            loop.append((corner[0] / 3, corner[1] / 3))
            corner = following.pop(corner)
        loops.append(loop)
    return loops


def network_outline(network: Network) -> Loop:
    """Round the nodes as `Network.reduce` names them, to within a step."""
    a, b = mesh_of(network).sides
    if mesh_of(network).is_torus:
        return [(-0.5, -0.5), (a - 0.5, -0.5), (a - 0.5, b - 0.5), (-0.5, b - 0.5)]
    # The nodes as many hops from the origin as from (a, b) lie on a line with two bends.
    long, short = max(a, b), min(a, b)
    side: Loop = [
        ((2 * long + short) / 3, (short - long) / 3),
        ((long + short) / 2, 0),
        ((long - short) / 2, short),
    ]
    loop = []
    for _ in range(6):
        loop += side
        side = [(-y, x + y) for x, y in side]
    return loop if a >= b else [(y, x) for x, y in loop]
