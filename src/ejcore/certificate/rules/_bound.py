"""Checks that no fewer hosts serve the witnesses. A set of witnesses is an int, a bit for each."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ejcore.certificate._limits import Clock, TooLarge
from ejcore.certificate._search import Family, can_cover
from ejcore.certificate.rules._hexagons import Hexagon, ball, holds, meet, only_node
from ejcore.certificate.rules._lattices import LATTICES, SymbolicLattice
from ejcore.certificate.rules._spans import FalseAt, Span, node, spans

MOST_HELD = 500_000  # hexagons


def check_bound(rule: Mapping[str, Any], deadline: float = math.inf) -> None:
    lattice, witnesses = LATTICES[rule["lattice"]], rule["witnesses"]
    clock = Clock(deadline)
    cells = [ball(lattice.resource(i, j)) for i, j in rule["cells"]]
    for witness in witnesses:
        for span in spans(rule["since"], rule.get("until")):
            clock.check()
            if not any(holds(span, cell, witness) for cell in cells):
                where = node(witness, span.first)
                raise FalseAt(span.first, f"the witness {where} is not in the failed region")

    reaches = [ball(witness) for witness in witnesses]
    searched = None
    for span in spans(rule["since"], rule.get("until")):
        sets = _servable_sets(span, lattice, reaches, clock)
        if sets != searched and _can_cover(rule["size"] - 1, sets, len(witnesses), clock):
            raise FalseAt(span.first, f"fewer than {rule['size']} hosts can serve the witnesses")
        searched = sets


def _servable_sets(
    span: Span, lattice: SymbolicLattice, reaches: list[Hexagon], clock: Clock
) -> set[int]:
    """Sets of witnesses, such that whatever one host serves lies within one of them.

    The centres that serve a set are the hexagon in which its witnesses' balls meet.
    """
    served_from: dict[Hexagon, int] = {}
    for place, reach in enumerate(reaches):
        clock.check()
        if len(served_from) > MOST_HELD:
            raise TooLarge
        met = [(meet(span, centres, reach), served) for centres, served in served_from.items()]
        for centres, served in [(reach, 0), *met]:
            if centres:
                served_from[centres] = served_from.get(centres, 0) | served | 1 << place
    sets: set[int] = set()
    for centres, served in sorted(served_from.items(), key=lambda pair: -pair[1].bit_count()):
        clock.check()
        if all(served & ~larger for larger in sets):
            centre = only_node(span, centres)
            if not (centre and lattice.is_resource(span, centre)):
                sets.add(served)
    return sets


def _can_cover(size: int, sets: set[int], witnesses: int, clock: Clock) -> bool:
    members = [[place for place in range(witnesses) if served >> place & 1] for served in sets]
    return can_cover(size, Family.of(members), np.ones(witnesses, np.int64), clock)
