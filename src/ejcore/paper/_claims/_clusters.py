"""Sections 9 to 11: many faults, and the overlap of their repairs."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import combinations

from ejcore._cover import distance
from ejcore._geometry import Hexagon
from ejcore._support import Node
from ejcore.networks import Placement
from ejcore.paper._accounting import alternating_sum, intersection_masses, overlap_accounting
from ejcore.paper._audits import displacements
from ejcore.paper._claims._judge import BOTH, CORRECTED, PAPER, PAPER_ONLY, Claims, listed, unlisted
from ejcore.paper._claims._measures import (
    ORIGIN,
    common,
    fewest,
    holds_as_listed,
    is_repair,
    lattice_of,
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


def _four_faults(t: int) -> Sequence[Node]:
    return four_fault_cluster(t).failed


def _six_faults(t: int) -> Sequence[Node]:
    return six_fault_cluster(t).failed


claims = Claims()
_on_both = partial(claims.add, lattices=BOTH)
_paper_only = partial(claims.add, lattices=BOTH, recorded=PAPER_ONLY)
_corrected = partial(claims.add, lattices=PAPER, recorded=CORRECTED)
_about_four = partial(_paper_only, radii=unlisted(3), about=_four_faults)
_about_six = partial(_paper_only, radii=unlisted(3), about=_six_faults)
_about_example = partial(_paper_only, radii=(4,), about=lambda t: EXAMPLE_FAULTS)


def _blocks(on: Placement, spacing: int = 1) -> list[list[Node]]:
    """Sets of 2 to 6 faults."""
    cells = [(spacing * i, spacing * j) for i, j in BLOCK]
    faults = resources_at(lattice_of(on), on.t, cells)
    return [faults[:q] for q in range(2, 7)]


def _barely_separated_blocks(on: Placement) -> list[list[Node]]:
    spacing = 1
    while not is_separated(on.t, _blocks(on, spacing)[-1]):
        spacing += 1
    return _blocks(on, spacing)


def _packing_distances(t: int, cluster: Construction) -> list[int]:
    """Among those of the packing's points that do lie in the failed region."""
    inside = [point for point in cluster.packing if distance(cluster.failed, point).min() <= t]
    return [distance(p, q) for p, q in combinations(inside, 2)]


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


@_on_both(
    "Theorem 10, Table 1", "q canonical pairs repair a block of q = 2 to 6 faults", stated=True
)
def _independent_pairs_repair(on: Placement) -> bool:
    repairs = [(faults, independent_repair(on.t, faults)) for faults in _blocks(on)]
    return all(len(r) <= 2 * len(f) and is_repair(on, f, r) for f, r in repairs)


@_on_both(
    "Theorem 11, Table 1",
    "replacements for 2 to 6 faults that are over 4t apart",
    stated=[4, 6, 8, 10, 12],
)
def _separated_repair_numbers(on: Placement) -> list[int | str]:
    return [fewest(on, faults) for faults in _barely_separated_blocks(on)]


@_about_four(
    "Theorem 12", "replacements for the four-fault cluster", stated=4, faults=[_four_faults]
)
def _repair_number_of_four(on: Placement) -> int | str:
    return fewest(on, _four_faults(on.t))


@_about_four("Theorem 12, proof", "S repairs it, each cell by the balls listed", stated=True)
def _cover_of_four(on: Placement) -> bool:
    return holds_as_listed(on, four_fault_cluster(on.t), FOUR_CONTAINMENTS)


@_about_four(
    "Theorem 12, proof",
    "the table of distances in the packing Z",
    stated=lambda t: [2 * t + 2, 3 * t - 1, 4 * t - 1, 3 * t + 2, 3 * t - 1, 2 * t + 2],
)
def _packing_of_four(on: Placement) -> list[int]:
    return _packing_distances(on.t, four_fault_cluster(on.t))


@_about_six(
    "Section 9",
    "the (m, n) of the six-fault cluster",
    stated=[(0, 1), (-1, -1), (0, 0), (-1, -2), (0, -1), (0, -2)],
)
def _six_faults_by_generators(on: Placement) -> list[Node | None]:
    names = {step: name for name, step in displacements("paper", on.t, 4 * on.t).items()}
    return [(names | {ORIGIN: (0, 0)}).get(fault) for fault in _six_faults(on.t)]


@_about_six(
    "Lemma 12", "R repairs the six-fault cluster, each cell by the balls listed", stated=True
)
def _cover_of_six(on: Placement) -> bool:
    return holds_as_listed(on, six_fault_cluster(on.t), SIX_CONTAINMENTS)


@_about_six(
    "Lemma 12, proof",
    "distances from (-2t, 1) to R1, and from (2t-1, -t-2) to R2 and R4",
    stated=lambda t: (t, 2 * t, t - 1),
)
def _traced_points(on: Placement) -> tuple[int, int, int]:
    cover = six_fault_cluster(on.t).replacements
    left, right = (-2 * on.t, 1), (2 * on.t - 1, -on.t - 2)
    return distance(left, cover[0]), distance(right, cover[1]), distance(right, cover[3])


@_about_six(
    "Lemma 13",
    "the table of distances in the packing W",
    stated=lambda t: [
        *(2 * t + 1, 5 * t, 2 * t + 1, 5 * t),
        *(3 * t - 1, 2 * t + 1, 4 * t),
        *(4 * t - 1, 2 * t + 2, 3 * t),
    ],
)
def _packing_of_six(on: Placement) -> list[int]:
    return _packing_distances(on.t, six_fault_cluster(on.t))


@_corrected(
    "Lemma 13, proof",
    "the binding entry of that table is 3t-1",
    stated=lambda t: 3 * t - 1,
    radii=unlisted(3),
    instead=lambda t: 2 * t + 1,
)
def _binding_entry(on: Placement) -> object:
    return min(_packing_of_six(on))


@_about_six("Theorem 13", "replacements for the six-fault cluster", stated=5, faults=[_six_faults])
def _repair_number_of_six(on: Placement) -> int | str:
    return fewest(on, _six_faults(on.t))


@claims.add(
    "Lemma 14",
    "the alternating sum of C(m, j) from j = 2 is m-1, with m = t",
    stated=lambda m: m - 1,
    radii=listed(),
)
def _alternating_binomials(on: Placement) -> int:
    return alternating_sum(intersection_masses({on.t: 1}))


@_on_both(
    "Theorem 14, Table 1", "O less P2-P3+P4-..., for independent repairs of 2 to 4 faults", stated=0
)
def _identity_residual(on: Placement) -> object:
    t = on.t
    repairs = [(faults, independent_repair(t, faults)) for faults in _blocks(on)[:3]]
    return common(
        overlap_accounting(t, *case).overlap - alternating_sum(_masses_by_intersecting(t, *case))
        for case in repairs
    )


@claims.add("Corollary 3", "M, P3-C3 and O-(P2-C3), for three balls on one cell", stated=(3, 0, 0))
def _triple_core_residuals(on: Placement) -> tuple[int, int, int]:
    hosts = [*canonical_pair(on.t, 1, 1), (0, 1)]
    counted = overlap_accounting(on.t, [ORIGIN], hosts)
    masses = _masses_by_intersecting(on.t, [ORIGIN], hosts)
    triples = counted.multiplicities.get(3, 0)
    return max(masses), masses[3] - triples, counted.overlap - (masses[2] - triples)


@_on_both(
    "Section 10", "the excess over q t^2 of independent repairs that are over 4t apart", stated=0
)
def _separated_excess(on: Placement) -> object:
    blocks = _barely_separated_blocks(on)
    return common(overlap_accounting(on.t, f, independent_repair(on.t, f)).excess for f in blocks)


@_about_example(
    "Example 3",
    "P2, P3, P4, O, the nodes served three and four times, and the excess",
    stated=(95, 20, 1, 76, 16, 1, 28),
)
def _example_figures(on: Placement) -> tuple[object, ...]:
    counted = overlap_accounting(on.t, EXAMPLE_FAULTS, EXAMPLE_REPAIR)
    served = counted.multiplicities
    return *counted.masses.values(), counted.overlap, served[3], served[4], counted.excess


@_about_example("Example 3", "the replacements that its three faults need", stated=4)
def _example_repair_number(on: Placement) -> int | str:
    return fewest(on, EXAMPLE_FAULTS)


@_corrected(
    "Example 3",
    "its overlap, if read as what the cluster forces on four replacements",
    stated=76,
    radii=(4,),
    instead=0,
)
def _example_least_overlap(on: Placement) -> int:
    return repair(on, EXAMPLE_FAULTS, objective="overlap", time_limit=None).overlap


@_paper_only(
    "Section 11",
    "the best savings for 3 to 6 faults, here over every connected shape",
    stated=[2, 4, 5, 7],
    radii=(3,),  # the multi-fault audit covers t = 2 to 12
    instead=[1, 2, 2, 3],
)
def _best_savings(on: Placement) -> list[int]:
    lattice = lattice_of(on)

    def size(shape: Sequence[Node]) -> int:
        return repair(on, resources_at(lattice, on.t, shape), time_limit=None).size

    return [2 * q - min(map(size, connected_shapes(lattice, q))) for q in range(3, 7)]
