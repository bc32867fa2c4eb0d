"""Sections 5 to 7: the repair of one fault."""

from functools import partial
from itertools import product

from ejcore._cover import ball, count_covers, multiplicity_histogram, overlap_histogram
from ejcore._support import Node
from ejcore.networks import Placement
from ejcore.paper._algebra import conjugate, turns
from ejcore.paper._audits import canonical_pairs, repairs_by_overlap
from ejcore.paper._claims._judge import BOTH, CORRECTED, Claims, listed
from ejcore.paper._claims._measures import ORIGIN, common, fewest, is_repair, nodes_of
from ejcore.paper._lattices import resources_at
from ejcore.paper._one_fault import canonical_pair
from ejcore.tasks import repair

claims = Claims()
_is_t_squared = partial(claims.add, stated=lambda t: t * t, radii=listed())


def _unserved_and_twice_served(t: int, i: int, a: int) -> tuple[int, int]:
    served = multiplicity_histogram(t, [ORIGIN], canonical_pair(t, i, a))
    return served.get(0, 0), served.get(2, 0)


def _twice_served(t: int, i: int, a: int) -> set[Node]:
    first, second = canonical_pair(t, i, a)
    return nodes_of(t) & nodes_of(t, first) & nodes_of(t, second)


def _printed_region(t: int, a: int) -> set[Node]:
    return {(x, y) for x in range(1 - a, t - a + 1) for y in range(-x, t - x)}


@claims.add("Lemma 1", "covers of a cell by one ball", stated=0, radii=listed())
def _one_ball_covers(on: Placement) -> int:
    return count_covers(on.t, 1)


@claims.add("Lemma 2", "(-1, 0) and (t, 0) repair the cell", stated=True, lattices=BOTH)
def _first_pair_repairs(on: Placement) -> bool:
    return is_repair(on, [ORIGIN], canonical_pair(on.t, 1, 1))


@claims.add(
    "Example 1",
    "nodes that (-1, 0) and (4, 0) leave unserved, and serve twice",
    stated=(0, 16),
    radii=(4,),
)
def _service_by_the_first_pair(on: Placement) -> tuple[int, int]:
    return _unserved_and_twice_served(on.t, 1, 1)


@claims.add(
    "Lemma 3", "the nodes of the smallest cell, and its repair number", stated=(7, 2), radii=(1,)
)
def _smallest_cell(on: Placement) -> tuple[int, int | str]:
    return len(ball(on.t)), fewest(on, [ORIGIN])


@claims.add(
    "Example 2", "the nodes that both (-1, 0) and (1, 0) serve", stated=[(0, 0)], radii=(1,)
)
def _shared_nodes(on: Placement) -> list[Node]:
    return sorted(_twice_served(on.t, 1, 1))


@claims.add(
    "Theorem 4, Table 1",
    "replacements for one fault",
    stated=2,
    lattices=BOTH,
    faults=[lambda t: [ORIGIN]],
)
def _repair_number(on: Placement) -> int | str:
    return fewest(on, [ORIGIN])


@claims.add(
    "Proposition 2",
    "each R(i, a) leaves no node unserved, and serves t^2 twice",
    stated=lambda t: (0, t * t),
)
def _each_canonical_pair(on: Placement) -> object:
    t = on.t
    positions = range(1, t + 1) if t in listed() else (1, 2, t // 3, t // 2, t - 1, t)
    return common(_unserved_and_twice_served(t, i, a) for i, a in product((1, 2, 3), positions))


@claims.add(
    "Proposition 2, proof",
    "positions a for which Q(t, a) is the overlap region",
    stated=lambda t: t,
    radii=listed(),
    recorded=CORRECTED,
    instead=1,
)
def _right_printed_regions(on: Placement) -> int:
    return sum(_printed_region(on.t, a) == _twice_served(on.t, 1, a) for a in range(1, on.t + 1))


@claims.add("Lemma 4", "(-1, 0) and (t, 0) overlap in t^2 nodes", stated=lambda t: t * t)
def _overlap_of_the_first_pair(on: Placement) -> int:
    return _unserved_and_twice_served(on.t, 1, 1)[1]


@_is_t_squared("Lemma 5", "no cover by two balls has an overlap below t^2")
def _least_overlap_of_two_balls(on: Placement) -> int:
    return min(overlap_histogram(on.t, 2))


@claims.add(
    "Lemma 5, proof",
    "canonical pairs whose overlap holds the slices L_i, in some orientation",
    stated=lambda t: 3 * t,
    radii=listed(2),
    recorded=CORRECTED,
    instead=6,
)
def _pairs_that_hold_the_slices(on: Placement) -> int:
    t = on.t
    slices = _printed_region(t, 1)
    orbits = [turns(node) + turns(conjugate(node)) for node in slices]
    images = [set(image) for image in zip(*orbits, strict=True)]
    overlaps = (_twice_served(t, i, a) for i, a in product((1, 2, 3), range(1, t + 1)))
    return sum(any(image <= overlap for image in images) for overlap in overlaps)


@_is_t_squared(
    "Theorem 5, Table 1",
    "the least overlap of a smallest repair is t^2",
    lattices=BOTH,
    faults=[lambda t: [ORIGIN]],
    objective="overlap",
)
def _proved_least_overlap(on: Placement) -> int | str:
    plan = repair(on, [ORIGIN], objective="overlap", time_limit=None, threads=1)
    return plan.overlap if plan.optimal else "unproved"


@_is_t_squared(
    "Corollary 1",
    "the least overlap is t^2 at another resource too",
    faults=[lambda t: resources_at("perfect", t, [(3, -5)])],
    objective="overlap",
)
def _least_overlap_elsewhere(on: Placement) -> int:
    (resource,) = resources_at("perfect", on.t, [(3, -5)])
    hosts = nodes_of(2 * on.t, resource) - {resource}
    return min(overlap_histogram(on.t, 2, demand=ball(on.t, resource), candidates=hosts))


@claims.add(
    "Section 11, Table 1",
    "there are 3t pairs of least overlap, and they are the canonical ones",
    stated=lambda t: (3 * t, True),
    radii=listed(),
)
def _best_pairs(on: Placement) -> tuple[int, bool]:
    by_overlap = repairs_by_overlap(on, 2)
    best = set(by_overlap[min(by_overlap)])
    return len(best), best == canonical_pairs(on.t)
