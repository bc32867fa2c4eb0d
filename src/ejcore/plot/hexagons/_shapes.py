"""Outlines of sets of nodes. They are in lattice coordinates until `projected` lays them out."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ejcore._geometry import STEPS, Hexagon, Lattice, Mesh, cross
from ejcore._support import Node

Point = tuple[float, float]
Loop = list[Point]
Side = tuple[int, int, int]  # of the tile of (x, y), facing STEPS[i]

ROW_HEIGHT = sqrt(3) / 2
# A node's tile is the hexagon nearer to it than to any other. In thirds of a step, corners i and
# i + 1 end the side that faces STEPS[i].
TILE_CORNERS = ((2, -1), (1, 1), (-1, 2), (-2, 1), (-1, -1), (1, -2), (2, -1))


def projected(points: ArrayLike) -> NDArray[np.float64]:
    """Where points lie on the page, the axes being 60° apart."""
    x, y = np.asarray(points, float).reshape(-1, 2).T
    return np.column_stack([x + y / 2, y * ROW_HEIGHT])


def extent(nodes: Sequence[Node]) -> tuple[float, float]:
    """The width and height of the nodes on the page, in hops."""
    x0, y0 = nodes[0]
    width, height = 1 + np.ptp(projected([(x - x0, y - y0) for x, y in nodes]), axis=0)
    return float(width), float(height)


def outermost(nodes: Iterable[Node]) -> list[Node]:
    """A few of the nodes with the same hull and extent, and the ends of the first and last row."""
    ordered = sorted(nodes)
    keys: list[Callable[[Node], int]] = [lambda p: p[1], sum, lambda p: p[0] + sum(p)]
    ends = {
        end(way, key=key) for way in (ordered, ordered[::-1]) for key in keys for end in (min, max)
    }
    return sorted({*ends, ordered[0], ordered[-1]})


def home(mesh: Mesh, node: Node) -> Node:
    """The image of a node that lies where the user's name for it says."""
    return mesh.flipped(mesh.outward(node))


def moved(hexagon: Hexagon, dx: int, dy: int) -> Hexagon:
    shifts = dx, dx, dy, dy, dx + dy, dx + dy
    return Hexagon(*(bound + shift for bound, shift in zip(hexagon, shifts, strict=True)))


def span(hexagon: Hexagon) -> int:
    """The most nodes in a line across it."""
    return 1 + max(hexagon[low + 1] - hexagon[low] for low in (0, 2, 4))


def images_in(window: Hexagon, p: Node, lattice: Lattice) -> Iterator[Node]:
    """The translates of p by the lattice that lie in the window, found row by row."""
    x_min, x_max, y_min, y_max, s_min, s_max = window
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
    return [_along(sides, TILE_CORNERS, 1 / 3) for sides in _boundaries(nodes)]


def rim_outlines(nodes: Iterable[Node], margin: float) -> list[Loop]:
    """Like `straight_outline`, round nodes of any shape. Holes are left out."""
    loops = (_along(sides, STEPS, margin) for sides in _boundaries(nodes))
    return [loop for loop in loops if not is_hole(loop)]


def is_hole(loop: Loop) -> bool:
    x, y = (np.array(loop) - loop[0]).T
    return bool(x @ np.roll(y, -1) < y @ np.roll(x, -1))


def _along(sides: list[Side], offsets: Sequence[Node], scale: float) -> Loop:
    return [(x + scale * offsets[i][0], y + scale * offsets[i][1]) for x, y, i in sides]


def _boundaries(nodes: Iterable[Node]) -> Iterator[list[Side]]:
    """Each closed chain of the tiles' sides that face no other of these nodes."""
    inside, following = set(nodes), {}
    for x, y in sorted(inside):
        for i, (dx, dy) in enumerate(STEPS):
            if (x + dx, y + dy) not in inside:
                start, end = ((3 * x + a, 3 * y + b) for a, b in TILE_CORNERS[i : i + 2])
                following[start] = end, (x, y, i)
    for corner in list(following):
        sides = []
        while corner in following:
            corner, side = following.pop(corner)
            sides.append(side)
        if sides:
            yield sides


def whole_torus(mesh: Mesh) -> Hexagon:
    """The hexagon that holds the `home` of each node of a torus."""
    width, height = mesh.sides or (1, 1)
    return Hexagon.around([mesh.flipped((x, y)) for x in (0, width - 1) for y in (0, height - 1)])


def network_outline(mesh: Mesh) -> Loop:
    """The outline, to within a step, of the nodes of a wrapped mesh as a user names them."""
    a, b = mesh.sides or (0, 0)
    if mesh.is_torus:
        low = 0.5 - b if mesh.axes == 120 else -0.5
        return [(-0.5, low), (a - 0.5, low), (a - 0.5, low + b), (-0.5, low + b)]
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
