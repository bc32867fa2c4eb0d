"""Sets of nodes as shapes: their sizes, their copies and their boundaries."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from math import sqrt

import numpy as np

from ejcore._geometry import STEPS, Hexagon, Lattice, Mesh, cross
from ejcore._support import Node

Point = tuple[float, float]  # in the lattice's coordinates, but perhaps between nodes
Loop = list[
    tuple[Node, int]
]  # sides of tiles, each facing STEPS[i], with the first again at the end

Y_AXIS = complex(1 / 2, sqrt(3) / 2)  # on the page


def extent(nodes: Sequence[Node]) -> tuple[float, float]:
    """The width and height of the nodes on the page, in hops."""
    points = (np.array(nodes) - nodes[0]) @ (1, Y_AXIS)
    return 1 + np.ptp(points.real), 1 + np.ptp(points.imag)


def outermost(nodes: Collection[Node]) -> set[Node]:
    """A few of the nodes, with the same hull and the same extent on the page."""
    directions = (1, 0), (0, 1), (1, 1), (2, 1)
    ranked = (sorted(nodes, key=lambda p: a * p[0] + b * p[1]) for a, b in directions)
    return {row[end] for row in ranked for end in (0, -1)}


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


def boundaries(nodes: Iterable[Node]) -> tuple[list[Loop], list[Loop]]:
    """The sides of the tiles that face no other of the nodes: round each piece, and each hole."""
    inside, pieces, holes = set(nodes), list[Loop](), list[Loop]()
    unvisited = {
        ((x, y), i)
        for x, y in inside
        for i, (dx, dy) in enumerate(STEPS)
        if (x + dx, y + dy) not in inside
    }
    for side in sorted(unvisited):
        sides, turns = [side], 0
        while side in unvisited:
            unvisited.remove(side)
            (x, y), i = side
            dx, dy = STEPS[(i + 1) % 6]
            node, turn = ((x + dx, y + dy), -1) if (x + dx, y + dy) in inside else ((x, y), 1)
            side, turns = (node, (i + turn) % 6), turns + turn
            sides.append(side)
        if turns:  # A walk goes round a piece anticlockwise, and round a hole clockwise.
            (pieces if turns > 0 else holes).append(sides)
    return pieces, holes


def whole_torus(mesh: Mesh) -> Hexagon:
    """The hexagon that holds the `home` of each node of a torus."""
    width, height = mesh.sides or (1, 1)
    return Hexagon.around([mesh.flipped((x, y)) for x in (0, width - 1) for y in (0, height - 1)])


def network_outline(mesh: Mesh) -> list[Point]:
    """The outline, to within a step, of the nodes of a wrapped mesh as a user names them."""
    a, b = mesh.sides or (0, 0)
    if mesh.is_torus:
        low = 0.5 - b if mesh.axes == 120 else -0.5
        return [(-0.5, low), (a - 0.5, low), (a - 0.5, low + b), (-0.5, low + b)]
    # The nodes as many hops from the origin as from (a, b) lie on a line with two bends.
    long, short = max(a, b), min(a, b)
    side: list[Point] = [
        ((2 * long + short) / 3, (short - long) / 3),
        ((long + short) / 2, 0),
        ((long - short) / 2, short),
    ]
    loop = []
    for _ in range(6):
        loop += side
        side = [(-y, x + y) for x, y in side]
    return loop if a >= b else [(y, x) for x, y in loop]
