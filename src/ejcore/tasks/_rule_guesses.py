"""Guesses a rule from plans at a few radii, and keeps it only if the checker proves it."""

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
from ejcore._support import Node
from ejcore.certificate.rules import FalseAt, TooMuchWork, check_bound, check_service
from ejcore.domains.hexagons import Slopes
from ejcore.errors import EJError
from ejcore.results import (
    LatticeName,
    Objective,
    Plan,
    Point,
    Rule,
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


class Guesses:
    """Replacements and witnesses in closed form, of which the checker has yet to prove any."""

    def __init__(self, lattice: LatticeName, cells: tuple[Node, ...], deadline: float) -> None:
        self._blank, self._deadline = Rule(lattice, cells, SETTLED, 0, (), (), ()), deadline
        self._covers: set[tuple[Point, ...]] = set()
        self._witnesses: Counter[Point] = Counter()

    @classmethod
    def thorough(cls, lattice: LatticeName, cells: tuple[Node, ...], deadline: float) -> "Guesses":
        guesses = cls(lattice, cells, deadline)
        guesses.solve(ATTEMPTS)
        return guesses

    def solve(self, attempts: Attempts) -> None:
        for plan in _plans(self._blank, attempts, self._deadline):
            self.add(plan.replacements, plan.t)
            for _, witnesses, _, offsets in plan.proofs:
                nodes = [(x + dx, y + dy) for dx, dy in offsets for x, y in witnesses]
                self._witnesses.update(_stretched(self._blank, nodes, plan.t))

    def add(self, hosts: Iterable[Node], t: int) -> None:
        self._covers.add(tuple(sorted(_stretched(self._blank, hosts, t))))

    def proved(self) -> Rule | None:
        """The best guess that the checker proves."""
        deadline = self._deadline
        witnesses = [witness for witness, _ in self._witnesses.most_common()]
        with suppress(TooMuchWork):
            for cover in _covers(self._blank, self._covers):
                if few := few_witnesses(cover, witnesses, SETTLED, deadline):
                    check = partial(check_bound, deadline=deadline)
                    if proved := _lowered(replace(cover, witnesses=few), check, cover.since):
                        return replace(proved, early=early_repairs(proved, deadline))
        return None

    def rule(self) -> Rule:
        if proved := self.proved():
            return proved
        in_time = self._covers and time.monotonic() < self._deadline
        cause = "that the checker could prove" if in_time else "in the time limit"
        raise EJError(f"no rule was found {cause}; repair solves any one radius")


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


def _covers(blank: Rule, guesses: Iterable[tuple[Point, ...]]) -> Iterator[Rule]:
    """Rules that lack only their witnesses: by size, then overlap, then `since`."""
    drafts = [
        replace(blank, size=len(hosts), replacements=hosts, overlap=_overlap(blank, hosts))
        for hosts in sorted(guesses)
    ]
    merit = attrgetter("size", "overlap")
    for _, equals in groupby(sorted(drafts, key=merit), merit):
        proved = [cover for draft in equals if (cover := _lowered(draft, check_service, 1))]
        yield from sorted(proved, key=attrgetter("since"))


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
