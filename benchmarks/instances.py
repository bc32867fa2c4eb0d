"""Seeded fault patterns on the perfect lattice. A cell is (i, j), in steps of its generators."""

import math
import random

Cell = tuple[int, int]
Node = tuple[int, int]

NEIGHBOURS = (1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)


def resources(t: int, cells: list[Cell]) -> list[Node]:
    return [(i * (t + 1) - j * t, i * t + j * (2 * t + 1)) for i, j in cells]


def connected(count: int, rng: random.Random) -> list[Cell]:
    """A shape grown by adding random neighbours."""
    cells = {(0, 0)}
    while len(cells) < count:
        (i, j), (di, dj) = rng.choice(sorted(cells)), rng.choice(NEIGHBOURS)
        cells.add((i + di, j + dj))
    return sorted(cells)


def distinct_connected(counts: range, each: int, rng: random.Random) -> list[list[Cell]]:
    """Up to `each` shapes of every size, none a translate of another."""
    shapes = []
    for count in counts:
        grown = (connected(count, rng) for _ in range(20 * each))
        moved = (tuple((i - s[0][0], j - s[0][1]) for i, j in s) for s in grown)
        shapes += [list(shape) for shape in dict.fromkeys(moved)][:each]
    return shapes


def solid(count: int, rng: random.Random) -> list[Cell]:
    """The cells nearest a random point."""
    a, b, reach = rng.random(), rng.random(), math.isqrt(count) + 1
    cells = [(i, j) for i in range(-reach, reach + 1) for j in range(-reach, reach + 1)]
    cells.sort(key=lambda c: (c[0] - a) ** 2 + (c[0] - a) * (c[1] - b) + (c[1] - b) ** 2)
    return cells[:count]


def scattered(count: int, density: float, rng: random.Random) -> list[Cell]:
    """`count` cells of a square in which they are that share of all."""
    side = round(math.sqrt(count / density))
    return [divmod(number, side) for number in rng.sample(range(side * side), count)]
