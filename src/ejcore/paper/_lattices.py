"""The two resource lattices by name, and connected shapes of faults on them.

A shape is a tuple of cells (i, j). Cells are neighbours as nodes are, on either lattice.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from ejcore._geometry import STEPS, turned
from ejcore._support import Node
from ejcore.results import LatticeName, nodes_at, resource

Cells: TypeAlias = tuple[Node, ...]
Stem: TypeAlias = tuple[Cells, Cells]  # a shape, and the cells by which it may still grow

SEED_STEM: Stem = (), ((0, 0),)


def generators(lattice: LatticeName, t: int) -> tuple[Node, Node]:
    """g₁ and g₂."""
    return (t + 1, t), ((-t, 1) if lattice == "paper" else (-t, 2 * t + 1))


def resources_at(lattice: LatticeName, t: int, cells: Iterable[Node]) -> list[Node]:
    """Where cells stand. From t = 2 on, a cell's neighbours are its six nearest resources."""
    return nodes_at([resource(lattice, cell) for cell in cells], t)


def connected_shapes(
    lattice: LatticeName, size: int, stem: Stem = SEED_STEM, links: Sequence[Node] = STEPS
) -> Iterator[Cells]:
    """One of each set of shapes that the lattice's rotations and translations make alike.

    Two cells are connected if they differ by one of the `links`.
    """
    for cells, _ in grown(stem, size, links):
        shape = sorted(cells)
        if all(shape <= _from_origin(image) for image in _rotations(lattice, shape)):
            yield tuple(shape)


def grown(stem: Stem, size: int, links: Sequence[Node] = STEPS) -> Iterator[Stem]:
    """Redelmeier's enumeration: every shape whose least cell is (0, 0) grows from one stem only."""
    cells, untried = stem
    if len(cells) == size:
        yield stem
        return
    offered = {(i + di, j + dj) for i, j in cells for di, dj in links}
    for taken, (i, j) in enumerate(untried, 1):
        around = [(i + di, j + dj) for di, dj in links]
        fresh = [cell for cell in around if cell > (0, 0) and cell not in offered]
        yield from grown(((*cells, (i, j)), (*untried[taken:], *fresh)), size, links)


def _rotations(lattice: LatticeName, shape: list[Node]) -> Iterator[list[Node]]:
    if lattice == "paper":  # no turn by 60° maps it to itself
        yield [(-i, -j) for i, j in shape]
        return
    for _ in range(5):
        yield (shape := list(map(turned, shape)))


def _from_origin(shape: list[Node]) -> list[Node]:
    i0, j0 = min(shape)
    return sorted([(i - i0, j - j0) for i, j in shape])
