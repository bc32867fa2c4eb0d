"""Guesses a rule from plans at a few radii, and keeps it only if the checker proves it."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import Any

from ejcore._cover import multiplicity_histogram
from ejcore._support import Node, NodeLike, allowance
from ejcore.certificate.rules import FalseAt, TooMuchWork, check_bound, check_service
from ejcore.domains.hexagons import Slopes
from ejcore.errors import EJError
from ejcore.results import (
    LatticeName,
    Objective,
    Plan,
    Point,
    Rule,
    checked_cells,
    checked_lattice,
    nodes_at,
    overlap_of,
    placement_on,
    stored_fields,
)
from ejcore.tasks._repair import repair
from ejcore.tasks._rule_early import early_repairs
from ejcore.tasks._rule_witnesses import few_witnesses

LARGE = 1_000_000  # a radius at which a·t + b can be read off a coordinate
SETTLED = 60  # a guess must hold from this radius on

Attempts = Sequence[tuple[int, Objective]]  # the radius and the objective of each plan
QUICK_ATTEMPTS: Attempts = ((LARGE, "size"), (12, "size"), (5, "size"))
ATTEMPTS: Attempts = (
    (LARGE, "overlap"),
    *((t, "size") for t in (LARGE, 1001, 100, 12, 8, 7, 6, 5)),
)


def rule(
    cells: Iterable[NodeLike], *, lattice: LatticeName = "perfect", time_limit: float | None = 30.0
) -> Rule:
    """The fewest replacements for these failed cells, in closed form, proved for all large t.

    Cell (i, j) is the resource i·(t + 1, t) + j·(−t, 2t + 1), or with `lattice="paper"`
    i·(t, −1) + j·(1, t + 1). The replacements have the least overlap found. If no rule is proved
    in `time_limit` seconds, this raises `EJError`.
    """
    deadline = allowance(time_limit).deadline
    blank = Rule(checked_lattice(lattice), checked_cells(cells), SETTLED, 0, (), (), ())
    plans = list(_plans(blank, ATTEMPTS, deadline))
    if proved := _proved(blank, plans, deadline):
        return proved
    in_time = plans and time.monotonic() < deadline
    cause = "that the checker could prove" if in_time else "in the time limit"
    raise EJError(f"no rule was found {cause}; repair solves any one radius")


def quick_rule(cells: Iterable[NodeLike], lattice: LatticeName) -> Rule:
    """The first rule that is proved, whatever its overlap."""
    blank = Rule(lattice, checked_cells(cells), SETTLED, 0, (), (), ())
    plans: list[Plan] = []
    for plan in _plans(blank, QUICK_ATTEMPTS, math.inf):
        plans.append(plan)
        if proved := _proved(blank, plans, math.inf):
            return proved
    return rule(blank.cells, lattice=lattice, time_limit=None)


def _proved(blank: Rule, plans: Sequence[Plan], deadline: float) -> Rule | None:
    witnesses = _witnesses(blank, plans)
    with suppress(TooMuchWork):
        for cover in _covers(blank, plans):
            if few := few_witnesses(cover, witnesses, SETTLED, deadline):
                draft = replace(cover, witnesses=few)
                if proved := _lowered(draft, partial(check_bound, deadline=deadline), cover.since):
                    return replace(proved, early=early_repairs(proved, deadline))
    return None


def _plans(blank: Rule, attempts: Attempts, deadline: float) -> Iterator[Plan]:
    """The smallest plans that come in the first half of the time."""
    halfway = (time.monotonic() + deadline) / 2
    for t, objective in attempts:
        plan = repair(
            placement_on(blank.lattice, t),
            nodes_at(blank.failed, t),
            objective=objective,
            time_limit=max(halfway - time.monotonic(), 0) / 2,
            threads=1,
        )
        if plan.size == plan.lower_bound:
            yield plan


def _covers(blank: Rule, plans: Sequence[Plan]) -> Iterator[Rule]:
    """Rules that lack only their witnesses: by size, then overlap, then `since`."""
    guesses = {tuple(sorted(_stretched(blank, plan.replacements, plan.t))) for plan in plans}
    drafts = [
        replace(blank, size=len(hosts), replacements=hosts, overlap=_overlap(blank, hosts))
        for hosts in sorted(guesses)
    ]
    merit = attrgetter("size", "overlap")
    for _, equals in groupby(sorted(drafts, key=merit), merit):
        proved = [cover for draft in equals if (cover := _lowered(draft, check_service, 1))]
        yield from sorted(proved, key=attrgetter("since"))


def _witnesses(blank: Rule, plans: Sequence[Plan]) -> list[Point]:
    """The witnesses of all the plans, the commonest first."""
    found: Counter[Point] = Counter()
    for plan in plans:
        for _, witnesses, _, offsets in plan.proofs:
            nodes = [(x + dx, y + dy) for dx, dy in offsets for x, y in witnesses]
            found.update(_stretched(blank, nodes, plan.t))
    return [witness for witness, _ in found.most_common()]


def _stretched(blank: Rule, nodes: Iterable[Node], t: int) -> Iterator[Point]:
    """Each node with its coordinates written as a·t + b."""
    failed = zip(nodes_at(blank.failed, t), blank.failed, strict=True)
    slopes = Slopes(t, {node: (a, c) for node, ((a, _), (c, _)) in failed})
    for x, y in nodes:
        a, c = slopes.of((x, y))[0]
        yield (a, x - a * t), (c, y - c * t)


def _overlap(blank: Rule, hosts: Sequence[Point]) -> tuple[Fraction, ...]:
    """The quadratic through the overlaps at three radii."""

    def at(t: int) -> Fraction:
        served = multiplicity_histogram(t, nodes_at(blank.failed, t), nodes_at(hosts, t))
        return Fraction(overlap_of(served))

    before, middle, after = at(SETTLED), at(t := SETTLED + 1), at(SETTLED + 2)
    square = (before + after) / 2 - middle
    linear = (after - before) / 2 - 2 * square * t
    return square, linear, middle - square * t * t - linear * t


def _lowered(draft: Rule, check: Callable[[Mapping[str, Any]], None], least: int) -> Rule | None:
    """The draft with the least `since` that passes the check, if that is SETTLED or less."""
    fields = stored_fields(draft)
    for since in SETTLED, least:  # most wrong guesses fail at once at the first
        while True:
            try:
                check(fields | {"since": since})
                break
            except FalseAt as false:
                if (since := false.t + 1) > SETTLED:
                    return None
    return replace(draft, since=since)
