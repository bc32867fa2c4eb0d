"""A stored question, and what a proof's steps show about it. All amounts here are exact."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.certificate._arrays import Array, run_starts
from ejcore.certificate._limits import TooLarge, Wrong
from ejcore.certificate.listed._reach import Names, Reach
from ejcore.certificate.steps import proved_bound

MAX_TOTAL = 2**50


def exact(value: Any, what: str) -> Fraction:
    """A stored number means the decimal that it prints as."""
    return Fraction(*_ratio(value, what))


def _ratio(value: Any, what: str) -> tuple[int, int]:
    if type(value) not in (int, float) or not 0 <= value < math.inf:
        raise Wrong(f"{what} must be a finite number of at least 0, not {show(value)}")
    return (value, 1) if type(value) is int else Decimal(repr(value)).as_integer_ratio()


class Amounts:
    """Costs or weights by number, over one denominator. If none are stored, each is 1."""

    def __init__(self, names: Names, stored: list[Any] | None, what: str) -> None:
        self.is_given = np.full(len(names), stored is None)
        self._numerators, self._denominator = np.full(len(names), int(stored is None), object), 1
        if stored:
            numbers = names.numbers([name for name, _ in stored], what)
            ratios = [_ratio(value, f"each of the {what}") for _, value in stored]
            self._denominator = common = math.lcm(*{below for _, below in ratios})
            numerators = [above * (common // below) for above, below in ratios]
            self._numerators[numbers] = np.array(numerators, object)
            self.is_given[numbers] = True
        self.is_positive = np.asarray(self._numerators > 0, bool)

    def total(self, which: Array) -> Fraction:
        return Fraction(sum(self._numerators[which].tolist()), self._denominator)

    def multiples(self, which: Array) -> tuple[Array, Fraction]:
        """These amounts as multiples of the greatest unit that divides them all, and that unit."""
        numerators = self._numerators[which].tolist()
        divisor = math.gcd(*numerators) or 1
        if sum(numerators) // divisor > MAX_TOTAL:
            raise TooLarge
        multiples = np.array([numerator // divisor for numerator in numerators], np.int64)
        return multiples, Fraction(divisor, self._denominator)


@dataclass(frozen=True)
class Question:
    """The arrays are masks over the sites or the elements."""

    reach: Reach
    hosts: Array
    demand: Array
    existing: Array
    times: int = 1

    def served_by(self, added: Array, among: Array) -> Array:
        """Which of these elements the existing sites and the added ones serve often enough."""
        return self.reach.times_served(among, self.existing | added, self.times) >= self.times


class Matrix:
    """The engine's rows and columns for some of a question's demand, in the order of their names.

    A row is an element that the existing sites leave short, and that the hosts can make up for. A
    column is a host that serves a row.
    """

    def __init__(self, question: Question, demand: Array) -> None:
        reach, times = question.reach, question.times
        needs = times - reach.times_served(demand, question.existing, times)
        self.served_before = demand & (needs <= 0)
        element, site = reach.sorted_pairs(demand & (needs > 0), question.hosts)
        kept = (np.bincount(element, minlength=len(needs)) >= needs)[element]
        element, site = element[kept], site[kept]
        firsts = np.flatnonzero(run_starts(element))
        self.rows, self._starts = element[firsts], np.append(firsts, len(element))
        is_column = np.bincount(site, minlength=len(question.hosts)) > 0
        self.columns = np.flatnonzero(is_column)
        self.entries = (np.cumsum(is_column, dtype=np.int32) - 1)[site]
        self._needs, self._clock = needs[self.rows], reach.clock

    def bound(
        self, steps: Any, costs: Array, penalties: Array | None = None, budget: int | None = None
    ) -> int:
        if not len(self.rows):
            return 0
        matrix = self._starts, self.entries, len(self.columns), self._needs
        return proved_bound(*matrix, costs, penalties, budget, _tuples(steps), self._clock)

    def least_count(self, steps: Any) -> int:
        return self.bound(steps, np.ones(len(self.columns), np.int64))

    def least_cost(self, steps: Any, costs: Amounts) -> Fraction:
        multiples, unit = costs.multiples(self.columns)
        return self.bound(steps, multiples) * unit

    def most_served(
        self, steps: Any, costs: Amounts, weights: Amounts, budget: Fraction
    ) -> Fraction:
        prices, cost_unit = costs.multiples(self.columns)
        penalties, unit = weights.multiples(self.rows)
        lost = self.bound(steps, prices, penalties, min(budget // cost_unit, int(prices.sum())))
        return weights.total(self.served_before) + weights.total(self.rows) - lost * unit


def _tuples(steps: Any) -> Any:
    if type(steps) is not list:
        return steps
    return tuple(map(_tuples, steps)) if list in set(map(type, steps)) else tuple(steps)
