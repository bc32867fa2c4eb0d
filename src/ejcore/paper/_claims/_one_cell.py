"""Sections 5 to 7: the repair of one fault."""

from itertools import product

from ejcore._cover import ball, count_covers, multiplicity_histogram, overlap_histogram
from ejcore._support import Node
from ejcore.networks import Placement
from ejcore.paper._algebra import conjugate, turns
from ejcore.paper._audits import canonical_pairs, repairs_by_overlap
from ejcore.paper._claims._judge import BOTH, CORRECTED, Claim, listed, unlisted
from ejcore.paper._claims._measures import ORIGIN, common, fewest, is_repair, nodes_of
from ejcore.paper._lattices import resources_at
from ejcore.paper._one_fault import canonical_pair
from ejcore.tasks import repair


def _unserved_and_twice_served(t: int, i: int, a: int) -> tuple[int, int]:
    served = multiplicity_histogram(t, [ORIGIN], canonical_pair(t, i, a))
    return served.get(0, 0), served.get(2, 0)


def _each_canonical_pair(placement: Placement) -> object:
    t = placement.t
    positions = range(1, t + 1) if t in listed() else (1, 2, t // 3, t // 2, t - 1, t)
    return common(_unserved_and_twice_served(t, i, a) for i, a in product((1, 2, 3), positions))


def _twice_served(t: int, i: int, a: int) -> set[Node]:
    first, second = canonical_pair(t, i, a)
    return nodes_of(t) & nodes_of(t, first) & nodes_of(t, second)


def _printed_region(t: int, a: int) -> set[Node]:
    return {(x, y) for x in range(1 - a, t - a + 1) for y in range(-x, t - x)}


def _right_printed_regions(placement: Placement) -> int:
    t = placement.t
    return sum(_printed_region(t, a) == _twice_served(t, 1, a) for a in range(1, t + 1))


def _pairs_that_hold_the_slices(placement: Placement) -> int:
    t = placement.t
    slices = _printed_region(t, 1)
    orbits = [turns(node) + turns(conjugate(node)) for node in slices]
    images = [set(image) for image in zip(*orbits, strict=True)]
    overlaps = (_twice_served(t, i, a) for i, a in product((1, 2, 3), range(1, t + 1)))
    return sum(any(image <= overlap for image in images) for overlap in overlaps)


def _proved_least_overlap(placement: Placement) -> int | str:
    plan = repair(placement, [ORIGIN], objective="overlap", time_limit=None, threads=1)
    return plan.overlap if plan.optimal else "unproved"


def _least_overlap_elsewhere(placement: Placement) -> int:
    t = placement.t
    (resource,) = resources_at("perfect", t, [(3, -5)])
    hosts = nodes_of(2 * t, resource) - {resource}
    return min(overlap_histogram(t, 2, demand=ball(t, resource), candidates=hosts))


def _best_pairs(placement: Placement) -> tuple[int, bool]:
    by_overlap = repairs_by_overlap(placement, 2)
    best = set(by_overlap[min(by_overlap)])
    return len(best), best == canonical_pairs(placement.t)


CLAIMS = [
    Claim("Lemma 1", "covers of a cell by one ball", listed(), 0, lambda on: count_covers(on.t, 1)),
    Claim(
        "Lemma 2",
        "(-1, 0) and (t, 0) repair the cell",
        unlisted(),
        True,
        lambda on: is_repair(on, [ORIGIN], canonical_pair(on.t, 1, 1)),
        BOTH,
    ),
    Claim(
        "Example 1",
        "nodes that (-1, 0) and (4, 0) leave unserved, and serve twice",
        (4,),
        (0, 16),
        lambda on: _unserved_and_twice_served(on.t, 1, 1),
    ),
    Claim(
        "Lemma 3",
        "the nodes of the smallest cell, and its repair number",
        (1,),
        (7, 2),
        lambda on: (len(ball(on.t)), fewest(on, [ORIGIN])),
    ),
    Claim(
        "Example 2",
        "the nodes that both (-1, 0) and (1, 0) serve",
        (1,),
        [(0, 0)],
        lambda on: sorted(_twice_served(on.t, 1, 1)),
    ),
    Claim(
        "Theorem 4, Table 1",
        "replacements for one fault",
        unlisted(),
        2,
        lambda on: fewest(on, [ORIGIN]),
        BOTH,
        faults=[lambda t: [ORIGIN]],
    ),
    Claim(
        "Proposition 2",
        "each R(i, a) leaves no node unserved, and serves t^2 twice",
        unlisted(),
        lambda t: (0, t * t),
        _each_canonical_pair,
    ),
    Claim(
        "Proposition 2, proof",
        "positions a for which Q(t, a) is the overlap region",
        listed(),
        lambda t: t,
        _right_printed_regions,
        recorded=CORRECTED,
        instead=1,
    ),
    Claim(
        "Lemma 4",
        "(-1, 0) and (t, 0) overlap in t^2 nodes",
        unlisted(),
        lambda t: t * t,
        lambda on: _unserved_and_twice_served(on.t, 1, 1)[1],
    ),
    Claim(
        "Lemma 5",
        "no cover by two balls has an overlap below t^2",
        listed(),
        lambda t: t * t,
        lambda on: min(overlap_histogram(on.t, 2)),
    ),
    Claim(
        "Lemma 5, proof",
        "canonical pairs whose overlap holds the slices L_i, in some orientation",
        listed(2),
        lambda t: 3 * t,
        _pairs_that_hold_the_slices,
        recorded=CORRECTED,
        instead=6,
    ),
    Claim(
        "Theorem 5, Table 1",
        "the least overlap of a smallest repair is t^2",
        listed(),
        lambda t: t * t,
        _proved_least_overlap,
        BOTH,
    ),
    Claim(
        "Corollary 1",
        "the least overlap is t^2 at another resource too",
        listed(),
        lambda t: t * t,
        _least_overlap_elsewhere,
    ),
    Claim(
        "Section 11, Table 1",
        "there are 3t pairs of least overlap, and they are the canonical ones",
        listed(),
        lambda t: (3 * t, True),
        _best_pairs,
    ),
]
