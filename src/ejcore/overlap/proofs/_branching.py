"""Ways to divide a subproblem so that its relaxation's solution is in none of the parts."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ejcore._support import Node
from ejcore.overlap.proofs._stage import NORMALS, Array, Fact, facts_of, negation
from ejcore.overlap.proofs._subproblem import SLACK, ProofCase, best_patterns

MOST_GAPS = 24  # So many are tried on the polytope,
STRONG_GAPS = 4  # and this many of those on the relaxation,
STRONG_WALLS = 3  # as are the walls of this many shares.
LEAF_EFFORT, LEAST_EFFORT = 0.02, 0.1  # of a child that is closed, and of one that is not


class Gap(NamedTuple):
    """A node that some ball must serve, if it lies in the cell."""

    cell: int
    node: Array


class OnResource(NamedTuple):
    ball: int
    cell: Node


class Branching(NamedTuple):
    """A child beyond each wall. Within all of them lies one more, or those that `then` gives."""

    walls: list[Fact]
    then: Gap | OnResource | None = None


def choose(at: ProofCase) -> Branching | None:
    """Strong branching. None means that the solution is a repair with too little overlap."""
    best, least = None, np.inf
    for branching in _candidates(at):
        effort = 0.0
        for child in _children(at, branching):
            effort += _effort(at, child)
            if effort >= least:
                break
        else:
            best, least = branching, effort
            if sum(not child.priced.is_closed for child in _children(at, best)) < 2:
                break
    return best or _halving(at)


def serving(at: ProofCase, node: Array) -> list[list[Fact]]:
    """For each named ball and one more, the facts by which it serves the node."""
    return list(map(facts_of, at.guide.stage.balls[: at.named + 1] - NORMALS @ node))


def _children(at: ProofCase, branching: Branching) -> Iterator[ProofCase]:
    children = []
    for wall in branching.walls:
        children.append(at.given([negation(wall)]))
        at = at.given([wall])
    if isinstance(branching.then, Gap):
        ways = serving(at, branching.then.node)
        children += [at.given(facts, ball + 1) for ball, facts in enumerate(ways)]
    elif branching.then is None:
        children.append(at)
    return (child for child in children if child.polytope)


def _effort(parent: ProofCase, child: ProofCase) -> float:
    """A guess at the size of the child's tree, as a share of the parent's."""
    if child.priced.is_closed:
        return LEAF_EFFORT
    return LEAST_EFFORT + (_distance(child.priced) / _distance(parent)) ** 4


def _distance(at: ProofCase) -> float:
    """How far the bound is from the claim. Unknown shares count even where they do not bind."""
    shares = at.solution[at.guide.relaxation.shares].sum()
    return at.shortfall + max(at.guide.region - shares, 0)


def _candidates(at: ProofCase) -> Iterator[Branching]:
    yield from _resources(at)
    gaps = _gaps(at)
    yield from (branching for ways, branching in gaps if ways < 2)
    yield from _walls(at)
    yield from (branching for ways, branching in gaps[:STRONG_GAPS] if ways >= 2)


def _resources(at: ProofCase) -> Iterator[Branching]:
    stage = at.guide.stage
    origin = at.guide.resources
    centres = at.point[2 : 2 + 2 * at.named].reshape(-1, 2)
    cells = np.rint(centres @ np.linalg.inv(origin)).astype(int)
    near = np.abs((centres - cells @ origin) @ NORMALS.T).max(axis=1, initial=0) < 1 - SLACK
    for ball in np.flatnonzero(near).tolist():
        i, j = cells[ball].tolist()
        steps = facts_of(NORMALS @ (stage.centres[ball] - stage.resource((i, j))))
        for k in range(3):
            walls = [steps[side % 6] for side in (k, k + 3, k + 1, k + 4)]
            yield Branching(_cutting(at, walls), OnResource(ball, (i, j)))


def _cutting(at: ProofCase, walls: Sequence[Fact]) -> list[Fact]:
    """Those of the walls that have some of the polytope beyond them."""
    cutting = []
    for wall in walls:
        if at.given([negation(wall)]).polytope:
            cutting.append(wall)
            at = at.given([wall])
    return cutting


def _walls(at: ProofCase) -> Iterator[Branching]:
    """The walls of the rooms in which the shares that the solution leaves out would be known."""
    guide = at.guide
    reached = at.point[2 : 2 + 2 * at.named].reshape(-1, 2) @ NORMALS.T
    holds = (reached[:, None] <= guide.rooms + 0.51).all(axis=2)
    for ball, k in best_patterns(guide, np.where(holds, at.gains(), 0))[:STRONG_WALLS]:
        pattern = guide.stage.patterns[guide.patterns[k]]
        conditions = pattern.conditions @ guide.stage.for_ball(ball)
        order = np.argsort(conditions @ at.point, kind="stable")
        if walls := _cutting(at, facts_of(conditions[order])):
            yield Branching(walls)


def _gaps(at: ProofCase) -> list[tuple[int, Branching]]:
    """Corners of what the solution leaves unserved, each with its number of children."""
    stage, point, t = at.guide.stage, at.point, at.guide.t
    cells = len(stage.cells)
    lines = np.vstack([*stage.cells, *(stage.balls[: at.named] + stage.one)])
    first, second, solve = _crossings(cells, at.named)
    values = lines @ point
    nodes = np.einsum("nij,jn->ni", solve, np.array([values[first], values[second]]))
    beyond = ((nodes @ NORMALS.T)[:, None] - values.reshape(-1, 6)).max(axis=2)
    owner = np.where(first < 6 * cells, first // 6, beyond[:, :cells].argmin(axis=1))
    clear = beyond[:, cells:].min(axis=1, initial=4 * t) + 1
    found = np.flatnonzero((beyond[np.arange(len(nodes)), owner] < SLACK) & (clear > 10 * SLACK))
    moving = (first[found] >= 6 * cells).astype(int) + (second[found] >= 6 * cells)
    found = found[np.lexsort((-clear[found].round(4), moving))][:MOST_GAPS]
    if not len(found):
        return []
    forms = solve[found] @ np.stack([lines[first[found]], lines[second[found]]], axis=1)
    reaches = NORMALS @ forms
    inside = stage.cells[owner[found]] - reaches
    served = stage.balls[None, : at.named + 1] - reaches[:, None]
    served = np.concatenate([served, np.broadcast_to(inside[:, None], served.shape)], axis=2)
    change, polytope = at.guide.change, at.polytope
    assert polytope
    leaves = polytope.admits(((-inside - stage.one) @ change).reshape(-1, 1, stage.width - 1))
    serves = polytope.admits((served @ change).reshape(-1, 12, stage.width - 1))
    leaves = leaves.reshape(len(found), 6)
    ways = leaves.sum(axis=1) + serves.reshape(len(found), -1).sum(axis=1)
    return [
        (ways[k], Branching(facts_of(inside[k, leaves[k]]), Gap(int(owner[found[k]]), forms[k])))
        for k in np.argsort(ways, kind="stable")[: 2 * STRONG_GAPS]
    ]


@cache
def _crossings(cells: int, balls: int) -> tuple[Array, Array, Array]:
    """Pairs of sides that cross, and the matrices that take their bounds to that node."""
    pairs = [
        (i, j)
        for i, j in product(range(6 * (cells + balls)), repeat=2)
        if i < j and (j - i) % 3 and (j >= 6 * cells or (i // 6 == j // 6 and j - i in (1, 5)))
    ]
    first, second = np.array(pairs).T
    normals = np.stack([NORMALS[first % 6], NORMALS[second % 6]], axis=1)
    return first, second, np.rint(np.linalg.inv(normals)).astype(np.int64)


def _halving(at: ProofCase) -> Branching | None:
    """Cut the room of the ball whose centre is the least like one node."""
    guide, stage = at.guide, at.guide.stage
    moments = at.solution[guide.products[: at.named]].reshape(-1, 3, 3)[:, 1:, 1:] * guide.t**2
    reached = at.point[2 : 2 + 2 * at.named].reshape(-1, 2) @ NORMALS.T
    means = reached - guide.t * NORMALS @ guide.middle
    spread = np.abs(np.einsum("ki,nij,kj->nk", NORMALS, moments, NORMALS) - means**2)
    doubt = (spread + np.abs(reached - np.rint(reached)))[:, :3]
    doubt[at.rooms[:, :3] + at.rooms[:, 3:] < 1] = 0
    if doubt.max() < 10 * SLACK:
        return None
    ball, side = np.unravel_index(doubt.argmax(), doubt.shape)
    low, high = -at.rooms[ball, side + 3], at.rooms[ball, side]
    cut = int(np.clip(np.floor(reached[ball, side] + SLACK), low, high - 1))
    halves = round(2 * cut / guide.t) if stage.endless and guide.t > 8 else 0
    times = 1 + halves % 2
    slope = halves * times // 2
    bound = slope * stage.radius + (times * (cut + 1) - 1 - slope * guide.t) * stage.one
    return Branching(facts_of(bound - times * NORMALS[[side]] @ stage.centres[ball]))


def between_radii(at: ProofCase, products: Array) -> Fact | None:
    """A wall between where a solution for all radii at once has a ball at small and at large ones.

    Products of two facts cannot rule out such a mixture, even if they rule out each radius.
    """
    stage = at.guide.stage
    if min(products[0, 1], products[1, 1]) < 1:
        return None
    reaches = (NORMALS[:3] @ stage.centres[: at.named]).reshape(-1, stage.width)
    small, large = (reaches @ (products[k] / products[k, 1]) for k in (0, 1))
    for k in np.argsort(-np.abs(small - large), kind="stable"):
        if (apart := abs(small[k] - large[k])) > 0.1:
            slope = Fraction((small[k] + large[k]) / 2).limit_denominator(math.ceil(2 / apart))
            [wall] = facts_of(slope.denominator * reaches[[k]] - slope.numerator * stage.radius)
            if not (at.source(wall) or at.source(negation(wall))):
                return wall
    return None
