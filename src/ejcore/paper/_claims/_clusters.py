"""Sections 9 to 11: many faults, and the overlap of their repairs."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

from ejcore._cover import distance
from ejcore._geometry import Hexagon
from ejcore._support import Node
from ejcore.networks import Placement
from ejcore.paper._accounting import alternating_sum, intersection_masses, overlap_accounting
from ejcore.paper._audits import displacements
from ejcore.paper._claims._judge import BOTH, CORRECTED, PAPER, PAPER_ONLY, Claim, listed, unlisted
from ejcore.paper._claims._measures import (
    ORIGIN,
    common,
    fewest,
    if_resources,
    is_repair,
    lattice_of,
    unserved,
)
from ejcore.paper._lattices import connected_shapes, resources_at
from ejcore.paper._one_fault import canonical_pair, independent_repair
from ejcore.paper._several_faults import (
    Construction,
    four_fault_cluster,
    is_separated,
    six_fault_cluster,
)
from ejcore.tasks import repair

# For each failed cell in turn, the replacements that are said to hold it, counted from 1.
FOUR_CONTAINMENTS = (1, 2, 3), (1, 2, 4), (1, 2, 3), (2, 4)
SIX_CONTAINMENTS = (1, 2, 3, 4), (1, 2, 4), (1, 2, 3, 4), (2, 4), (3, 4, 5), (3, 4, 5)

EXAMPLE_FAULTS = (-4, 1), (-1, -5), (0, 0)
EXAMPLE_REPAIR = (-5, 2), (-1, -6), (1, -1), (1, 0)

BLOCK = (0, 0), (1, 0), (0, 1), (1, 1), (-1, 1), (2, 0)  # each start of it is a compact shape

Cluster = Callable[[int], Construction]


def _blocks(placement: Placement, spacing: int = 1) -> list[list[Node]]:
    """Sets of 2 to 6 faults."""
    cells = [(spacing * i, spacing * j) for i, j in BLOCK]
    faults = resources_at(lattice_of(placement), placement.t, cells)
    return [faults[:q] for q in range(2, 7)]


def _barely_separated_blocks(placement: Placement) -> list[list[Node]]:
    spacing = 1
    while not is_separated(placement.t, _blocks(placement, spacing)[-1]):
        spacing += 1
    return _blocks(placement, spacing)


def _independent_pairs_repair(placement: Placement) -> bool:
    repairs = [(faults, independent_repair(placement.t, faults)) for faults in _blocks(placement)]
    return all(len(r) <= 2 * len(f) and is_repair(placement, f, r) for f, r in repairs)


def _holds_as_listed(cluster: Cluster, listing: Sequence[Sequence[int]], on: Placement) -> bool:
    failed, cover, _ = cluster(on.t)
    return is_repair(on, failed, cover) and not any(
        unserved(on.t, [cell], [cover[number - 1] for number in numbers])
        for cell, numbers in zip(failed, listing, strict=True)
    )


def _packing_distances(cluster: Cluster, placement: Placement) -> list[int]:
    """Among those of the packing's points that do lie in the failed region."""
    t = placement.t
    failed, _, packing = cluster(t)
    inside = [point for point in packing if distance(failed, point).min() <= t]
    return [distance(p, q) for p, q in combinations(inside, 2)]


def _traced_points(placement: Placement) -> tuple[int, int, int]:
    t = placement.t
    cover = six_fault_cluster(t).replacements
    left, right = (-2 * t, 1), (2 * t - 1, -t - 2)
    return distance(left, cover[0]), distance(right, cover[1]), distance(right, cover[3])


def _six_faults_by_generators(placement: Placement) -> list[Node | None]:
    t = placement.t
    names = {step: name for name, step in displacements("paper", t, 4 * t).items()}
    return [(names | {ORIGIN: (0, 0)}).get(fault) for fault in six_fault_cluster(t).failed]


def _masses_by_intersecting(t: int, failed: Sequence[Node], hosts: Sequence[Node]) -> Counter[int]:
    """P_j as the areas in which j balls and the region meet, without counting multiplicities."""
    region: list[Hexagon] = []
    for cell in (Hexagon.ball(fault, t) for fault in failed):
        region = [piece for whole in region for piece in whole.cut(cell)[1]] + [cell]
    masses: Counter[int] = Counter()
    pending = [(piece, 0, 0) for piece in region]
    while pending:
        piece, balls, start = pending.pop()
        if balls >= 2:
            masses[balls] += piece.area
        for number in range(start, len(hosts)):
            if inside := piece.cut(Hexagon.ball(hosts[number], t))[0]:
                pending.append((inside, balls + 1, number + 1))
    return masses


def _identity_residual(placement: Placement) -> object:
    t = placement.t
    repairs = [(faults, independent_repair(t, faults)) for faults in _blocks(placement)[:3]]
    return common(
        overlap_accounting(t, *case).overlap - alternating_sum(_masses_by_intersecting(t, *case))
        for case in repairs
    )


def _triple_core_residuals(placement: Placement) -> tuple[int, int, int]:
    t = placement.t
    hosts = [*canonical_pair(t, 1, 1), (0, 1)]
    counted = overlap_accounting(t, [ORIGIN], hosts)
    masses = _masses_by_intersecting(t, [ORIGIN], hosts)
    triples = counted.multiplicities.get(3, 0)
    return max(masses), masses[3] - triples, counted.overlap - (masses[2] - triples)


def _separated_excess(placement: Placement) -> object:
    t = placement.t
    blocks = _barely_separated_blocks(placement)
    return common(overlap_accounting(t, f, independent_repair(t, f)).excess for f in blocks)


def _example_figures(placement: Placement) -> tuple[object, ...]:
    counted = overlap_accounting(placement.t, EXAMPLE_FAULTS, EXAMPLE_REPAIR)
    served = counted.multiplicities
    return *counted.masses.values(), counted.overlap, served[3], served[4], counted.excess


def _example_least_overlap(placement: Placement) -> int:
    return repair(placement, EXAMPLE_FAULTS, objective="overlap", time_limit=None).overlap


def _best_savings(placement: Placement) -> list[int]:
    lattice, t = lattice_of(placement), placement.t

    def size(shape: Sequence[Node]) -> int:
        return repair(placement, resources_at(lattice, t, shape), time_limit=None).size

    return [2 * q - min(map(size, connected_shapes(lattice, q))) for q in range(3, 7)]


def _about(
    cluster: Cluster, source: str, text: str, stated: Any, compute: Callable[[Placement], Any]
) -> Claim:
    guarded = if_resources(lambda t: cluster(t).failed, compute)
    return Claim(source, text, unlisted(3), stated, guarded, BOTH, PAPER_ONLY)


def _about_repair_number(cluster: Cluster, source: str, name: str, stated: int) -> Claim:
    text = f"replacements for the {name} cluster"
    claim = _about(cluster, source, text, stated, lambda on: fewest(on, cluster(on.t).failed))
    return replace(claim, faults=[lambda t: cluster(t).failed])


def _about_example(text: str, stated: Any, compute: Callable[[Placement], Any]) -> Claim:
    guarded = if_resources(lambda t: EXAMPLE_FAULTS, compute)
    return Claim("Example 3", text, (4,), stated, guarded, BOTH, PAPER_ONLY)


CLAIMS = [
    Claim(
        "Theorem 10, Table 1",
        "q canonical pairs repair a block of q = 2 to 6 faults",
        unlisted(),
        True,
        _independent_pairs_repair,
        BOTH,
    ),
    Claim(
        "Theorem 11, Table 1",
        "replacements for 2 to 6 faults that are over 4t apart",
        unlisted(),
        [4, 6, 8, 10, 12],
        lambda on: [fewest(on, faults) for faults in _barely_separated_blocks(on)],
        BOTH,
    ),
    _about_repair_number(four_fault_cluster, "Theorem 12", "four-fault", 4),
    _about(
        four_fault_cluster,
        "Theorem 12, proof",
        "S repairs it, each cell by the balls listed",
        True,
        partial(_holds_as_listed, four_fault_cluster, FOUR_CONTAINMENTS),
    ),
    _about(
        four_fault_cluster,
        "Theorem 12, proof",
        "the table of distances in the packing Z",
        lambda t: [2 * t + 2, 3 * t - 1, 4 * t - 1, 3 * t + 2, 3 * t - 1, 2 * t + 2],
        partial(_packing_distances, four_fault_cluster),
    ),
    _about(
        six_fault_cluster,
        "Section 9",
        "the (m, n) of the six-fault cluster",
        [(0, 1), (-1, -1), (0, 0), (-1, -2), (0, -1), (0, -2)],
        _six_faults_by_generators,
    ),
    _about(
        six_fault_cluster,
        "Lemma 12",
        "R repairs the six-fault cluster, each cell by the balls listed",
        True,
        partial(_holds_as_listed, six_fault_cluster, SIX_CONTAINMENTS),
    ),
    _about(
        six_fault_cluster,
        "Lemma 12, proof",
        "distances from (-2t, 1) to R1, and from (2t-1, -t-2) to R2 and R4",
        lambda t: (t, 2 * t, t - 1),
        _traced_points,
    ),
    _about(
        six_fault_cluster,
        "Lemma 13",
        "the table of distances in the packing W",
        lambda t: [
            *(2 * t + 1, 5 * t, 2 * t + 1, 5 * t),
            *(3 * t - 1, 2 * t + 1, 4 * t),
            *(4 * t - 1, 2 * t + 2, 3 * t),
        ],
        partial(_packing_distances, six_fault_cluster),
    ),
    Claim(
        "Lemma 13, proof",
        "the binding entry of that table is 3t-1",
        unlisted(3),
        lambda t: 3 * t - 1,
        lambda on: min(_packing_distances(six_fault_cluster, on)),
        PAPER,
        CORRECTED,
        instead=lambda t: 2 * t + 1,
    ),
    _about_repair_number(six_fault_cluster, "Theorem 13", "six-fault", 5),
    Claim(
        "Lemma 14",
        "the alternating sum of C(m, j) from j = 2 is m-1, with m = t",
        listed(),
        lambda m: m - 1,
        lambda on: alternating_sum(intersection_masses({on.t: 1})),
    ),
    Claim(
        "Theorem 14, Table 1",
        "O less P2-P3+P4-..., for independent repairs of 2 to 4 faults",
        unlisted(),
        0,
        _identity_residual,
        BOTH,
    ),
    Claim(
        "Corollary 3",
        "M, P3-C3 and O-(P2-C3), for three balls on one cell",
        unlisted(),
        (3, 0, 0),
        _triple_core_residuals,
    ),
    Claim(
        "Section 10",
        "the excess over q t^2 of independent repairs that are over 4t apart",
        unlisted(),
        0,
        _separated_excess,
        BOTH,
    ),
    _about_example(
        "P2, P3, P4, O, the nodes served three and four times, and the excess",
        (95, 20, 1, 76, 16, 1, 28),
        _example_figures,
    ),
    _about_example(
        "the replacements that its three faults need", 4, lambda on: fewest(on, EXAMPLE_FAULTS)
    ),
    Claim(
        "Example 3",
        "its overlap, if read as what the cluster forces on four replacements",
        (4,),
        76,
        _example_least_overlap,
        PAPER,
        CORRECTED,
        instead=0,
    ),
    Claim(
        "Section 11",
        "the best savings for 3 to 6 faults, here over every connected shape",
        (3,),  # the multi-fault audit covers t = 2 to 12
        [2, 4, 5, 7],
        _best_savings,
        BOTH,
        PAPER_ONLY,
        instead=[1, 2, 2, 3],
    ),
]
