"""Section 8: the paper's lattice, and two faults."""

from collections import Counter
from functools import lru_cache, partial
from itertools import chain, combinations

import numpy as np

from ejcore._cover import ball, count_covers, distance
from ejcore._geometry import Lattice
from ejcore._support import Node, ball_size
from ejcore.networks import Placement
from ejcore.paper._algebra import label
from ejcore.paper._audits import displacements
from ejcore.paper._claims._judge import BOTH, CORRECTED, PAPER, PAPER_ONLY, Claims, listed, unlisted
from ejcore.paper._claims._measures import (
    ORIGIN,
    common,
    fewest,
    holds_as_listed,
    is_repair,
    lattice_of,
    lost_to_one_fault,
    one_ball_holds,
    useful_hosts,
)
from ejcore.paper._lattices import generators
from ejcore.paper._one_fault import AXES, independent_repair
from ejcore.paper._several_faults import (
    diagonal_corridor_points,
    is_endpoint_rigid,
    three_ball_family,
)

FAMILY_STEPS = {1: (0, 1), 2: (1, 2)}  # (m, n)
FAMILY_CONTAINMENTS = {1: ((1, 2), (1, 3)), 2: ((2, 3), (1, 3))}  # the balls that hold each cell
CORRIDOR_STEP = 1, 1

claims = Claims()
_on_both = partial(claims.add, lattices=BOTH)
_paper_only = partial(claims.add, lattices=BOTH, recorded=PAPER_ONLY)
_corrected = partial(claims.add, lattices=PAPER, recorded=CORRECTED)


def _pair(m: int, n: int, t: int) -> list[Node]:
    """The origin and m·g₁ + n·g₂, with the paper's g₂."""
    (x1, y1), (x2, y2) = generators("paper", t)
    return [ORIGIN, (m * x1 + n * x2, m * y1 + n * y2)]


def _near(on: Placement) -> dict[Node, Node]:
    return displacements(lattice_of(on), on.t, 4 * on.t)


@lru_cache(maxsize=64)
def _repair_numbers(on: Placement) -> dict[Node, int | str]:
    return {name: fewest(on, [ORIGIN, step]) for name, step in _near(on).items()}


def _add_repair_number(source: str, name: str, step: Node, least: int, stated: int) -> None:
    m, n = step
    text, pairs = (
        f"replacements for faults {name} apart",
        [partial(_pair, m, n), partial(_pair, -m, -n)],
    )

    @_paper_only(source, text, stated=stated, radii=unlisted(least), about=pairs[0], faults=pairs)
    def either_way(on: Placement) -> object:
        return common(_repair_numbers(on)[s * m, s * n] for s in (1, -1))


def _add_family(family: int, lemma: str, name: str, least: int) -> None:
    claim = partial(_paper_only, about=partial(_pair, *FAMILY_STEPS[family]))

    @claim(
        lemma,
        f"the three given balls repair faults {name} apart",
        stated=True,
        radii=unlisted(least),
    )
    def repairs(on: Placement) -> bool:
        both = [three_ball_family(on.t, family, reflected=r) for r in (False, True)]
        return all(holds_as_listed(on, cluster, FAMILY_CONTAINMENTS[family]) for cluster in both)

    @claim("Lemma 8", f"covers by two balls of faults {name} apart", stated=0, radii=listed(least))
    def two_ball_covers(on: Placement) -> int:
        failed = three_ball_family(on.t, family).failed
        demand = np.concatenate([ball(on.t, cell) for cell in failed])
        hosts = np.concatenate([ball(2 * on.t, cell) for cell in failed])
        hosts = hosts[(distance(hosts, failed[0]) > 0) & (distance(hosts, failed[1]) > 0)]
        return count_covers(on.t, 2, demand=demand, candidates=hosts)

    _add_repair_number("Theorem 7, Table 1", name, FAMILY_STEPS[family], least, stated=3)


@_corrected(
    "Section 8",
    "g1 and g2 generate a perfect placement: nodes for each resource",
    stated=ball_size,
    instead=lambda t: t * t + t + 1,
)
def _nodes_for_each_resource(on: Placement) -> int:
    return Lattice(*generators("paper", on.t)).area


@_corrected(
    "Section 8",
    "g1 and g2 generate a perfect placement: their labels",
    stated=(0, 0),
    instead=lambda t: (0, 2 * t * t + 2 * t),
)
def _labels_of_the_generators(on: Placement) -> tuple[int, ...]:
    return tuple(label(on.t, generator) for generator in generators("paper", on.t))


@_corrected(
    "Section 8",
    "g1 and g2 generate a perfect placement: nodes that one fault leaves unserved",
    stated=ball_size,
    instead=0,
)
def _lost_in_all(on: Placement) -> int:
    return sum(lost_to_one_fault(on))


@_on_both("Theorem 6, Table 1", "two canonical pairs repair any two faults within 4t", stated=True)
def _independent_pairs_repair(on: Placement) -> bool:
    pairs = [[ORIGIN, step] for step in _near(on).values()]
    return all(is_repair(on, pair, independent_repair(on.t, pair)) for pair in pairs)


_add_family(1, "Lemma 6", "g2", least=2)
_add_family(2, "Lemma 7", "g1+2g2", least=3)


@_on_both(
    "Lemma 9", "endpoint-rigid pairs where, on every axis, some ball holds two endpoints", stated=0
)
def _rigid_pairs_with_a_shared_ball(on: Placement) -> int:
    t = on.t

    def shares(failed: list[Node], axis: Node) -> bool:
        ends = [(x + end * axis[0], y + end * axis[1]) for x, y in failed for end in (t, -t)]
        return any(one_ball_holds(t, two, failed) for two in combinations(ends, 2))

    rigid = [step for step in _near(on).values() if is_endpoint_rigid(t, step)]
    return sum(all(shares([ORIGIN, step], axis) for axis in AXES) for step in rigid)


@_on_both("Theorem 8", "replacements for each endpoint-rigid pair within 4t", stated=4)
def _rigid_repair_numbers(on: Placement) -> object:
    sizes, steps = _repair_numbers(on), _near(on)
    return common(sizes[name] for name in steps if is_endpoint_rigid(on.t, steps[name]))


@_corrected(
    "After Theorem 8",
    "the (m, n), up to sign, that need four but are not endpoint-rigid",
    stated=[CORRIDOR_STEP],
    radii=unlisted(3),
    instead=lambda t: [(0, 2), (1, 1)] if t == 4 else [(0, 2), (1, 1), (1, 3)],
)
def _additive_but_not_rigid(on: Placement) -> list[Node]:
    sizes = _repair_numbers(on)
    return [
        name
        for name, step in _near(on).items()
        if name > (0, 0) and sizes[name] == 4 and not is_endpoint_rigid(on.t, step)
    ]


@_paper_only(
    "Lemma 10",
    "the most of the ten corridor points that one ball holds",
    stated=3,
    radii=unlisted(3),
    about=partial(_pair, *CORRIDOR_STEP),
)
def _most_corridor_points_in_a_ball(on: Placement) -> int:
    points, failed = diagonal_corridor_points(on.t), _pair(*CORRIDOR_STEP, on.t)
    count = 1
    while any(one_ball_holds(on.t, some, failed) for some in combinations(points, count + 1)):
        count += 1
    return count


@claims.add(
    "Lemma 10, proof",
    "the three strip separations",
    stated=lambda t: (2 * t + 1, 3 * t + 1, 2 * t + 2),
    radii=unlisted(3),
    lattices=PAPER,
)
def _corridor_separations(on: Placement) -> tuple[int, int, int]:
    """From a side of the first five points to the far, parallel side of the other five."""
    points = diagonal_corridor_points(on.t)
    (xs, ys, sums), (far_xs, far_ys, far_sums) = (
        [[a for a in values if values.count(a) == 2] for values in zip(*strips, strict=True)]
        for strips in ([(x, y, x + y) for x, y in five] for five in (points[:5], points[5:]))
    )
    return max(far_xs) - min(xs), max(far_ys) - min(ys), max(far_sums) - max(sums)


@_corrected(
    "Lemma 10, proof",
    "sets of four points with three of one cell and one of the other",
    stated=0,
    radii=unlisted(3),
    instead=100,
)
def _lopsided_corridor_subsets(on: Placement) -> int:
    fours = combinations(diagonal_corridor_points(on.t), 4)
    return sum(sum(distance(point) <= on.t for point in four) in (1, 3) for four in fours)


_add_repair_number("Theorem 9", "g1+g2", CORRIDOR_STEP, least=3, stated=4)


@claims.add(
    "Lemma 11",
    "cells that one ball meets are at most 4t apart",
    stated=lambda t: 4 * t,
    radii=listed(),
)
def _widest_span_of_one_ball(on: Placement) -> int:
    """The diameter of the set of centres whose cells meet one given ball."""
    strips = zip(*((x, y, x + y) for x, y in useful_hosts(on.t)), strict=True)
    return int(max(max(strip) - min(strip) for strip in strips))


@_on_both("Corollary 2", "replacements for each pair from 4t+1 to 5t+3 apart", stated=4)
def _separated_repair_numbers(on: Placement) -> object:
    steps = displacements(lattice_of(on), on.t, 5 * on.t + 3).values()
    far = [step for step in steps if step > ORIGIN and distance(step) > 4 * on.t]
    return common(fewest(on, [ORIGIN, step]) for step in far)


def _rows_threes_and_fours(sizes: list[list[int | str]]) -> tuple[int, int, int]:
    counts = Counter(chain(*sizes))
    return counts.total(), counts[3], counts[4]


@_paper_only(
    "Section 11, Table 1",
    "displacements within 4t, and those that need three and four",
    stated=(832, 78, 754),
    radii=listed(2),
    instead=(228, 0, 228),
    combine=_rows_threes_and_fours,
)
def _all_repair_numbers(on: Placement) -> list[int | str]:
    return list(_repair_numbers(on).values())


@_paper_only(
    "Section 11",
    "radii at which a displacement outside the two families needs three",
    stated=[2, 4],
    radii=listed(2),
    instead=[],
    combine=lambda radii: list(chain(*radii)),
)
def _if_other_threes(on: Placement) -> list[int]:
    stable = {(s * m, s * n) for m, n in FAMILY_STEPS.values() for s in (1, -1)}
    threes = {name for name, size in _repair_numbers(on).items() if size == 3}
    return [on.t] if threes - stable else []
