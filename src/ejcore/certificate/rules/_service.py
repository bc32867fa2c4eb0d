"""Checks that the replacements avoid resources and serve the region, with the stated overlap."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ejcore.certificate._hexagon import area
from ejcore.certificate._limits import TooLarge
from ejcore.certificate.rules._hexagons import Hexagon, ball, meet, tight
from ejcore.certificate.rules._lattices import LATTICES
from ejcore.certificate.rules._spans import FalseAt, Span, node, spans, value

MOST_STEPS = 2_000_000  # a step meets two hexagons
STEPS_FOR_A_HOST = 10

Signed = dict[Hexagon, int]  # a set of nodes by inclusion and exclusion: each hexagon's factor


class Budget:
    """An allowance of steps, so that no rule can hang its checker."""

    def __init__(self, steps: int) -> None:
        self._steps = steps

    def spend(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0:
            raise TooLarge


def check_service(*rules: Mapping[str, Any]) -> None:
    budget = Budget(MOST_STEPS)
    for rule in rules:
        _check_service(rule, budget)


def _check_service(rule: Mapping[str, Any], budget: Budget) -> None:
    lattice = LATTICES[rule["lattice"]]
    for host in rule["replacements"]:
        for span in spans(rule["since"], rule.get("until")):
            budget.spend(STEPS_FOR_A_HOST)
            if lattice.is_resource(span, host):
                raise FalseAt(span.first, f"the replacement {node(host, span.first)} is a resource")

    cells = [ball(lattice.resource(i, j)) for i, j in rule["cells"]]
    balls = [ball(host) for host in rule["replacements"]]
    (a, b, c), denominator = rule["overlap"]["numerator"], rule["overlap"]["denominator"]
    for span in spans(rule["since"], rule.get("until")):
        bare, surplus = _bare_and_surplus(span, cells, balls, budget)
        for t in span.samples():
            if count := _count(bare, t):
                raise FalseAt(t, f"no replacement serves {count:,} of the failed region's nodes")
            stated, found = Fraction(a * t * t + b * t + c, denominator), _count(surplus, t)
            if stated != found:
                raise FalseAt(t, f"the overlap is {found}, not {stated}")


def _bare_and_surplus(
    span: Span, cells: list[Hexagon], balls: list[Hexagon], budget: Budget
) -> tuple[Signed, Signed]:
    """The region's nodes that no ball holds; and each, once less than the balls that hold it."""
    bare: Counter[Hexagon] = Counter()
    surplus: Counter[Hexagon] = Counter()
    for place, cell in enumerate(cells):
        budget.spend(place + len(balls))
        share = _without(span, {cell: 1}, _meeting(span, cell, cells[:place]), budget)
        reaching = _meeting(span, cell, balls)
        bare.update(_without(span, share, reaching, budget))
        surplus.subtract(share)
        for part in reaching:
            surplus.update(_within(span, share, part, budget))
    return _tightened(span, bare), _tightened(span, surplus)


def _meeting(span: Span, cell: Hexagon, others: list[Hexagon]) -> list[Hexagon]:
    return [part for other in others if (part := meet(span, cell, other))]


def _within(span: Span, nodes: Signed, other: Hexagon, budget: Budget) -> Signed:
    budget.spend(len(nodes))
    inside: Signed = {}
    for hexagon, factor in nodes.items():
        if part := meet(span, hexagon, other):
            inside[part] = inside.get(part, 0) + factor
    return inside


def _without(span: Span, nodes: Signed, others: Iterable[Hexagon], budget: Budget) -> Signed:
    for other in others:
        rest = Counter(nodes)
        rest.subtract(_within(span, nodes, other, budget))
        nodes = {hexagon: factor for hexagon, factor in rest.items() if factor}
    return nodes


def _tightened(span: Span, nodes: Signed) -> Signed:
    same: Signed = {}
    for hexagon, factor in nodes.items():
        hexagon = tight(span, hexagon)
        same[hexagon] = same.get(hexagon, 0) + factor
    return same


def _count(nodes: Signed, t: int) -> int:
    """On a span, the area of a tight hexagon is a quadratic in t."""
    return sum(n * area([value(bound, t) for bound in h]) for h, n in nodes.items() if n)
