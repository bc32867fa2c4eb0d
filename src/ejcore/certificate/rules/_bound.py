"""Checks that no fewer hosts serve the witnesses. A set of witnesses is an int, a bit for each."""

import math
from collections.abc import Mapping
from typing import Any

from ejcore.certificate.rules._hexagons import Hexagon, ball, holds, meet, only_node
from ejcore.certificate.rules._lattices import LATTICES, Lattice
from ejcore.certificate.rules._spans import Budget, FalseAt, Span, TooMuchWork, node, spans

MOST_HELD = 500_000  # hexagons, or states of the search


def check_bound(rule: Mapping[str, Any], deadline: float = math.inf) -> None:
    lattice, witnesses = LATTICES[rule["lattice"]], rule["witnesses"]
    budget = Budget(deadline=deadline)
    cells = [ball(lattice.resource(i, j)) for i, j in rule["cells"]]
    for witness in witnesses:
        for span in spans(rule["since"]):
            budget.spend(len(cells))
            if not any(holds(span, cell, witness) for cell in cells):
                where = node(witness, span.first)
                raise FalseAt(span.first, f"the witness {where} is not in the failed region")

    reaches = [ball(witness) for witness in witnesses]
    searched = None
    for span in spans(rule["since"]):
        sets = _servable_sets(span, lattice, reaches, budget)
        if sets != searched and _can_cover(rule["size"] - 1, sets, len(witnesses), budget):
            raise FalseAt(span.first, f"fewer than {rule['size']} hosts can serve the witnesses")
        searched = sets


def _servable_sets(
    span: Span, lattice: Lattice, reaches: list[Hexagon], budget: Budget
) -> set[int]:
    """Sets of witnesses, such that whatever one host serves lies within one of them.

    The centres that serve a set are the hexagon in which its witnesses' balls meet.
    """
    served_from: dict[Hexagon, int] = {}
    for place, reach in enumerate(reaches):
        _hold(len(served_from), budget)
        met = [(meet(span, centres, reach), served) for centres, served in served_from.items()]
        for centres, served in [(reach, 0), *met]:
            if centres:
                served_from[centres] = served_from.get(centres, 0) | served | 1 << place
    sets: set[int] = set()
    for centres, served in sorted(served_from.items(), key=lambda pair: -pair[1].bit_count()):
        budget.spend(len(sets))
        if all(served & ~larger for larger in sets):
            centre = only_node(span, centres)
            if not (centre and lattice.is_resource(span, centre)):
                sets.add(served)
    return sets


def _can_cover(size: int, sets: set[int], witnesses: int, budget: Budget) -> bool:
    """Whether `size` of the sets hold every witness, by trying each set for each in turn."""
    fewest = {0: 0}  # by the witnesses ahead that are served already: the sets that it took
    for place in range(witnesses):
        options = {served >> place for served in sets if served >> place & 1}
        following: dict[int, int] = {}
        for ahead, used in fewest.items():
            _hold(len(following), budget)
            choices, used = ({0}, used) if ahead & 1 else (options, used + 1)
            for served in choices:
                if used < following.get(state := (ahead | served) >> 1, size + 1):
                    following[state] = used
        fewest = following
    return bool(fewest)


def _hold(count: int, budget: Budget) -> None:
    budget.spend(1)
    if count > MOST_HELD:
        raise TooMuchWork
