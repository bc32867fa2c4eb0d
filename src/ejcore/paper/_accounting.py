"""Counts repeated service inside a failed region by inclusion and exclusion."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import comb
from typing import SupportsIndex

from ejcore._cover import multiplicity_histogram
from ejcore._kernels.kernel_checks import distinct_nodes
from ejcore._support import NodeLike, checks
from ejcore.errors import InputError
from ejcore.results import overlap_of


@dataclass(frozen=True)
class Accounting:
    """The paper's figures for one repair."""

    multiplicities: dict[int, int]  # times served: nodes of the failed region
    masses: dict[int, int]  # j: P_j, from 2 to the greatest multiplicity
    overlap: int  # O, the sum of (times served − 1)
    alternating_sum: int  # P₂ − P₃ + P₄ − ..., which the paper proves equal to O
    triple_core: int | None  # P₂ − C₃, or None if some node is served four times or more
    excess: int  # O − q·t²


def overlap_accounting(
    t: SupportsIndex, failed: Iterable[NodeLike], replacements: Iterable[NodeLike]
) -> Accounting:
    """How often `replacements` serve the failed balls, which they must cover. No node is listed."""
    t, cells = checks.radius(t, least=1), distinct_nodes(failed, "failed")
    served = multiplicity_histogram(t, cells, replacements)
    if 0 in served:
        raise InputError(
            f"the replacements are no repair: they leave {served[0]:,} of the failed region's "
            f"{sum(served.values()):,} nodes unserved"
        )
    masses = intersection_masses(served)
    overlap = overlap_of(served)
    return Accounting(
        multiplicities=served,
        masses=masses,
        overlap=overlap,
        alternating_sum=alternating_sum(masses),
        triple_core=None if 4 in masses else masses.get(2, 0) - served.get(3, 0),
        excess=overlap - len(cells) * t * t,
    )


def intersection_masses(served: dict[int, int]) -> dict[int, int]:
    return {
        j: sum([comb(times, j) * nodes for times, nodes in served.items()])
        for j in range(2, max(served, default=0) + 1)
    }


def alternating_sum(masses: dict[int, int]) -> int:
    return sum([-mass if j % 2 else mass for j, mass in masses.items()])
