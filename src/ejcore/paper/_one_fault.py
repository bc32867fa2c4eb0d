"""The paper's repairs of one cell, and of several cells one at a time."""

from collections.abc import Iterable
from typing import SupportsIndex

import numpy as np
from numpy.typing import NDArray

from ejcore._kernels.kernel_checks import check_listing
from ejcore._support import Node, NodeLike, checks
from ejcore.errors import InputError

AXES = ((1, 0), (0, 1), (1, -1))  # the paper's e₁, e₂ and e₃
_TURNED_AXES = ((0, 1), (-1, 1), (1, 0))


def canonical_pair(t: SupportsIndex, i: SupportsIndex, a: SupportsIndex) -> tuple[Node, Node]:
    """R(i, a) = (−a·eᵢ, (t + 1 − a)·eᵢ), for an axis i of 1 to 3 and a position a of 1 to t.

    The axes are (1, 0), (0, 1) and (1, −1). Each pair covers the cell at the origin.
    """
    t, i, a = _pair_indices(t, i, a)
    x, y = AXES[i - 1]
    return (-a * x, -a * y), ((t + 1 - a) * x, (t + 1 - a) * y)


def overlap_region(t: SupportsIndex, i: SupportsIndex, a: SupportsIndex) -> NDArray[np.int64]:
    """The t² nodes that both balls of R(i, a) serve: an (n, 2) array, sorted by (x, y).

    For i = 1 both x and x + y run from 1 − a to t − a. The paper's Q(t, a) is that only for a = 1.
    """
    t, i, a = _pair_indices(t, i, a)
    check_listing(t * t, f"the overlap region at t = {t:,}")
    span = np.arange(1 - a, t - a + 1, dtype=np.int64)
    along, total = np.repeat(span, t), np.tile(span, t)
    nodes: NDArray[np.int64] = np.column_stack([along, total - along]) @ np.array(
        [AXES[i - 1], _TURNED_AXES[i - 1]]
    )
    return nodes[np.lexsort(nodes.T[::-1])]


def independent_repair(t: SupportsIndex, failed: Iterable[NodeLike]) -> tuple[Node, ...]:
    """The pair R(1, 1) moved to each failed node: at most 2q replacements, sorted."""
    pair = canonical_pair(t, 1, 1)
    cells = checks.nodes(failed, "failed")
    return tuple(sorted({(x + dx, y + dy) for x, y in cells for dx, dy in pair}))


def _pair_indices(t: SupportsIndex, i: SupportsIndex, a: SupportsIndex) -> tuple[int, int, int]:
    t = checks.radius(t, least=1)
    return t, from_one_to(3, i, "the axis i"), from_one_to(t, a, "the position a")


def from_one_to(most: int, value: SupportsIndex, name: str) -> int:
    number = checks.integer(value, name)
    if not 1 <= number <= most:
        raise InputError(f"{name} must be from 1 to {most}, not {checks.show(number)}")
    return number
