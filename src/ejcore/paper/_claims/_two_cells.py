"""Section 8: two faults."""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import chain, combinations

import numpy as np

from ejcore._cover import ball, count_covers, distance
from ejcore._support import Node
from ejcore.networks import Placement
from ejcore.paper._audits import displacements
from ejcore.paper._claims._judge import (
    BOTH,
    CORRECTED,
    PAPER,
    PAPER_ONLY,
    Claim,
    listed,
    unlisted,
)
from ejcore.paper._claims._measures import (
    ORIGIN,
    common,
    fewest,
    if_resources,
    is_repair,
    lattice_of,
    one_ball_holds,
    paper_step,
    unserved,
)
from ejcore.paper._claims._preliminaries import useful_hosts
from ejcore.paper._one_fault import AXES, independent_repair
from ejcore.paper._several_faults import (
    diagonal_corridor_points,
    is_endpoint_rigid,
    three_ball_family,
)

FAMILY_STEPS = {1: (0, 1), 2: (1, 2)}  # (m, n)
FAMILY_CONTAINMENTS = {1: ((0, 1), (0, 2)), 2: ((1, 2), (0, 2))}  # the balls that hold each cell
CORRIDOR_STEP = 1, 1


def _near(placement: Placement) -> dict[Node, Node]:
    return displacements(lattice_of(placement), placement.t, 4 * placement.t)


@lru_cache(maxsize=64)
def _repair_numbers(placement: Placement) -> dict[Node, int | str]:
    return {name: fewest(placement, [ORIGIN, step]) for name, step in _near(placement).items()}


def _at_step(m: int, n: int, compute: Callable[[Placement], object]) -> Callable[..., object]:
    return if_resources(lambda t: [paper_step(t, m, n)], compute)


def _about_repair_number(source: str, name: str, step: Node, least: int, stated: int) -> Claim:
    m, n = step
    return Claim(
        source,
        f"replacements for faults {name} apart",
        unlisted(least),
        stated,
        _at_step(m, n, lambda on: common(_repair_numbers(on)[s * m, s * n] for s in (1, -1))),
        BOTH,
        PAPER_ONLY,
        faults=[partial(_pair, m, n), partial(_pair, -m, -n)],
    )


def _pair(m: int, n: int, t: int) -> list[Node]:
    return [ORIGIN, paper_step(t, m, n)]


def _independent_pairs_repair(placement: Placement) -> bool:
    pairs = [[ORIGIN, step] for step in _near(placement).values()]
    return all(is_repair(placement, pair, independent_repair(placement.t, pair)) for pair in pairs)


def _family_repairs(family: int, placement: Placement) -> bool:
    t = placement.t
    return all(
        is_repair(placement, failed, cover)
        and not any(
            unserved(t, [cell], [cover[ball] for ball in balls])
            for cell, balls in zip(failed, FAMILY_CONTAINMENTS[family], strict=True)
        )
        for failed, cover, _ in (three_ball_family(t, family, reflected=r) for r in (False, True))
    )


def _two_ball_covers(family: int, placement: Placement) -> int:
    t = placement.t
    failed = three_ball_family(t, family).failed
    hosts = np.concatenate([ball(2 * t, cell) for cell in failed])
    hosts = hosts[(distance(hosts, failed[0]) > 0) & (distance(hosts, failed[1]) > 0)]
    return count_covers(t, 2, demand=np.concatenate([ball(t, c) for c in failed]), candidates=hosts)


def _rigid_pairs_with_a_shared_ball(placement: Placement) -> int:
    t = placement.t

    def shares(failed: list[Node], axis: Node) -> bool:
        ends = [(x + end * axis[0], y + end * axis[1]) for x, y in failed for end in (t, -t)]
        return any(one_ball_holds(t, two, failed) for two in combinations(ends, 2))

    rigid = [step for step in _near(placement).values() if is_endpoint_rigid(t, step)]
    return sum(all(shares([ORIGIN, step], axis) for axis in AXES) for step in rigid)


def _rigid_repair_numbers(placement: Placement) -> object:
    sizes, steps = _repair_numbers(placement), _near(placement)
    return common(sizes[name] for name in steps if is_endpoint_rigid(placement.t, steps[name]))


def _additive_but_not_rigid(placement: Placement) -> list[Node]:
    sizes = _repair_numbers(placement)
    return [
        name
        for name, step in _near(placement).items()
        if name > (0, 0) and sizes[name] == 4 and not is_endpoint_rigid(placement.t, step)
    ]


def _most_corridor_points_in_a_ball(placement: Placement) -> int:
    t = placement.t
    points, failed = diagonal_corridor_points(t), [ORIGIN, paper_step(t, *CORRIDOR_STEP)]
    count = 1
    while any(one_ball_holds(t, some, failed) for some in combinations(points, count + 1)):
        count += 1
    return count


def _corridor_separations(placement: Placement) -> tuple[int, int, int]:
    """From a side of the first five points to the far, parallel side of the other five."""
    points = diagonal_corridor_points(placement.t)
    (xs, ys, sums), (far_xs, far_ys, far_sums) = (
        [[a for a in values if values.count(a) == 2] for values in zip(*strips, strict=True)]
        for strips in ([(x, y, x + y) for x, y in five] for five in (points[:5], points[5:]))
    )
    return max(far_xs) - min(xs), max(far_ys) - min(ys), max(far_sums) - max(sums)


def _lopsided_corridor_subsets(placement: Placement) -> int:
    t = placement.t
    fours = combinations(diagonal_corridor_points(t), 4)
    return sum(sum(distance(point) <= t for point in four) in (1, 3) for four in fours)


def _widest_span_of_one_ball(placement: Placement) -> int:
    """The diameter of the set of centres whose cells meet one given ball."""
    strips = zip(*((x, y, x + y) for x, y in useful_hosts(placement.t)), strict=True)
    return int(max(max(strip) - min(strip) for strip in strips))


def _separated_repair_numbers(placement: Placement) -> object:
    t = placement.t
    steps = displacements(lattice_of(placement), t, 5 * t + 3).values()
    far = [step for step in steps if step > ORIGIN and distance(step) > 4 * t]
    return common(fewest(placement, [ORIGIN, step]) for step in far)


def _if_other_threes(placement: Placement) -> list[int]:
    stable = {(s * m, s * n) for m, n in FAMILY_STEPS.values() for s in (1, -1)}
    threes = {name for name, size in _repair_numbers(placement).items() if size == 3}
    return [placement.t] if threes - stable else []


def _rows_threes_and_fours(sizes: list[list[int | str]]) -> tuple[int, int, int]:
    counts = Counter(chain(*sizes))
    return counts.total(), counts[3], counts[4]


def _family_claims(family: int, lemma: str, name: str, least: int) -> list[Claim]:
    m, n = FAMILY_STEPS[family]
    repairs = _at_step(m, n, partial(_family_repairs, family))
    covers = _at_step(m, n, partial(_two_ball_covers, family))
    rows = [
        (lemma, f"the three given balls repair faults {name} apart", unlisted, True, repairs),
        ("Lemma 8", f"covers by two balls of faults {name} apart", listed, 0, covers),
    ]
    steps = [
        Claim(source, text, radii(least), stated, compute, BOTH, PAPER_ONLY)
        for source, text, radii, stated, compute in rows
    ]
    return [*steps, _about_repair_number("Theorem 7, Table 1", name, (m, n), least, 3)]


CLAIMS = [
    Claim(
        "Theorem 6, Table 1",
        "two canonical pairs repair any two faults within 4t",
        unlisted(),
        True,
        _independent_pairs_repair,
        BOTH,
    ),
    *_family_claims(1, "Lemma 6", "g2", least=2),
    *_family_claims(2, "Lemma 7", "g1+2g2", least=3),
    Claim(
        "Lemma 9",
        "endpoint-rigid pairs where, on every axis, some ball holds two endpoints",
        unlisted(),
        0,
        _rigid_pairs_with_a_shared_ball,
        BOTH,
    ),
    Claim(
        "Theorem 8",
        "replacements for each endpoint-rigid pair within 4t",
        unlisted(),
        4,
        _rigid_repair_numbers,
        BOTH,
    ),
    Claim(
        "After Theorem 8",
        "the (m, n), up to sign, that need four but are not endpoint-rigid",
        unlisted(3),
        [CORRIDOR_STEP],
        _additive_but_not_rigid,
        PAPER,
        CORRECTED,
        instead=lambda t: [(0, 2), (1, 1)] if t == 4 else [(0, 2), (1, 1), (1, 3)],
    ),
    Claim(
        "Lemma 10",
        "the most of the ten corridor points that one ball holds",
        unlisted(3),
        3,
        _at_step(*CORRIDOR_STEP, _most_corridor_points_in_a_ball),
        BOTH,
        PAPER_ONLY,
    ),
    Claim(
        "Lemma 10, proof",
        "the three strip separations",
        unlisted(3),
        lambda t: (2 * t + 1, 3 * t + 1, 2 * t + 2),
        _corridor_separations,
        PAPER,
    ),
    Claim(
        "Lemma 10, proof",
        "sets of four points with three of one cell and one of the other",
        unlisted(3),
        0,
        _lopsided_corridor_subsets,
        PAPER,
        CORRECTED,
        instead=100,
    ),
    _about_repair_number("Theorem 9", "g1+g2", CORRIDOR_STEP, least=3, stated=4),
    Claim(
        "Lemma 11",
        "cells that one ball meets are at most 4t apart",
        listed(),
        lambda t: 4 * t,
        _widest_span_of_one_ball,
    ),
    Claim(
        "Corollary 2",
        "replacements for each pair from 4t+1 to 5t+3 apart",
        unlisted(),
        4,
        _separated_repair_numbers,
        BOTH,
    ),
    Claim(
        "Section 11, Table 1",
        "displacements within 4t, and those that need three and four",
        listed(2),
        (832, 78, 754),
        lambda on: list(_repair_numbers(on).values()),
        BOTH,
        PAPER_ONLY,
        instead=(228, 0, 228),
        combine=_rows_threes_and_fours,
    ),
    Claim(
        "Section 11",
        "radii at which a displacement outside the two families needs three",
        listed(2),
        [2, 4],
        _if_other_threes,
        BOTH,
        PAPER_ONLY,
        instead=[],
        combine=lambda radii: list(chain(*radii)),
    ),
]
