"""Lists the graphs that ejcore can make: square grids, Gaussian networks and H3 cells."""

from itertools import product
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks._cells import h3_api
from ejcore.networks._listing import Array, Listing, check_size
from ejcore.networks._names import Name, sorted_names


def list_grid(width: int, height: int, wrap: bool) -> Listing:
    check_size(width * height)
    numbers = np.arange(width * height).reshape(width, height)
    across = np.stack([numbers, np.roll(numbers, -1, axis=0)], axis=-1)
    up = np.stack([numbers, np.roll(numbers, -1, axis=1)], axis=-1)
    if not wrap:
        across, up = across[:-1], up[:, :-1]
    links = np.concatenate([across.reshape(-1, 2), up.reshape(-1, 2)])
    return Listing.joining(tuple(product(range(width), range(height))), links)


def list_gaussian(a: int, b: int) -> Listing:
    order, reach = a * a + b * b, max(abs(a), abs(b))
    check_size(order)

    def residue(x: Array, y: Array) -> Array:
        """Two points differ by a multiple of a + bi exactly if this is equal."""
        return np.asarray((a * x + b * y) % order * order + (a * y - b * x) % order)

    # Every node has a name within `reach` hops of the origin.
    span = abs(np.arange(-reach, reach + 1, dtype=np.int32))
    x, y = (places - reach for places in np.nonzero(span[:, None] + span <= reach))
    nearest_first = np.argsort(abs(x) + abs(y), kind="stable")
    firsts = np.unique(residue(x, y)[nearest_first], return_index=True)[1]
    kept = np.sort(nearest_first[firsts])
    x, y = x[kept], y[kept]
    by_residue = np.argsort(residues := residue(x, y))
    ahead = np.concatenate([residue(x + 1, y), residue(x, y + 1)])
    ends = np.tile(np.arange(order), 2), by_residue[residues[by_residue].searchsorted(ahead)]
    return Listing.joining(tuple(zip(x.tolist(), y.tolist(), strict=True)), np.stack(ends, axis=1))


def list_h3(cells: list[Name]) -> Listing:
    h3, names = h3_api().basic_int, sorted_names(cells)
    check_size(len(names))
    numbers: dict[int, int] = {}
    for number, name in enumerate(names):
        if (other := numbers.setdefault(_h3_index(h3, name), number)) != number:
            raise InputError(f"{names[other]!r} and {name!r} are two spellings of one H3 cell")
    if len(resolutions := sorted({h3.get_resolution(index) for index in numbers})) > 1:
        raise InputError(
            f"the H3 cells must have one resolution, not {show(resolutions)}; "
            "h3.uncompact_cells brings them to one"
        )
    links = [
        (number, numbers[near])
        for index, number in numbers.items()
        for near in h3.grid_disk(index, 1)
        if near > index and near in numbers
    ]
    return Listing.joining(names, np.array(links, np.int64).reshape(-1, 2))


def _h3_index(h3: Any, cell: Name) -> int:
    try:
        index = int(cell, 16) if isinstance(cell, str) else int(cell)
    except (TypeError, ValueError):
        index = 0
    if not (0 < index < 2**63 and h3.is_valid_cell(index)):
        raise InputError(f"{show(cell)} is not an H3 cell")
    return index
