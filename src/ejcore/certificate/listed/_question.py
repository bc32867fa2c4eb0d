"""A stored question, and what a proof's steps show about it. All amounts here are exact."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ejcore.certificate._arrays import Array
from ejcore.certificate._limits import Clock
from ejcore.certificate._report import ratio
from ejcore.certificate.listed._reach import Numbering, StoredReach
from ejcore.certificate.steps import proved_bound


class Amounts:
    """Costs or weights by number, over one denominator. If none are stored, each is 1."""

    def __init__(self, names: Numbering, stored: list[Any] | None, what: str) -> None:
        self.is_given = np.full(len(names), stored is None)
        self.numerators, self.denominator = np.full(len(names), int(stored is None), object), 1
        if stored:
            numbers = names.numbers([name for name, _ in stored], what)
            ratios = [ratio(value, f"each of the {what}") for _, value in stored]
            self.denominator = common = math.lcm(*{below for _, below in ratios})
            numerators = [above * (common // below) for above, below in ratios]
            self.numerators[numbers] = np.array(numerators, object)
            self.is_given[numbers] = True
        self.is_positive = np.asarray(self.numerators > 0, bool)

    def total(self, which: Array) -> Fraction:
        return Fraction(sum(self.numerators[which].tolist()), self.denominator)


@dataclass(frozen=True)
class Asked:
    """The arrays are masks over the sites or the elements, but for `times`."""

    reach: StoredReach
    hosts: Array
    demand: Array
    existing: Array
    times: Array
    partial: bool | str = False

    def lacking(self, added: Array, among: Array) -> Array:
        """How many more sites each of these elements needs than the existing and added ones."""
        most = int(self.times.max(initial=1))
        served = self.reach.times_served(among, self.existing | added, most)
        return np.asarray(np.maximum(self.times - served, 0) * among)


class Rows:
    """What a proof's steps start from. The entries are sorted by row, and name their sites."""

    is_feasible = True  # the hosts can give every element all that it asks

    def __init__(
        self,
        owners: Array,
        sites: Array,
        needs: Array,
        site_count: int,
        clock: Clock,
        values: Array | None = None,
    ) -> None:
        self._owners, self._needs, self._values, self._clock = owners, needs, values, clock
        self.columns, self.entries = _renumbered(sites, site_count)

    def bound(
        self, steps: Any, costs: Array, penalties: Array | None = None, budget: int = 0
    ) -> int:
        if not len(self._needs):
            return 0
        matrix = self._owners, self.entries, self._needs
        return proved_bound(*matrix, costs, penalties, budget, steps, self._clock, self._values)

    def least_count(self, steps: Any) -> int:
        return self.bound(steps, np.ones(len(self.columns), np.int64))

    def least_cost(self, steps: Any, costs: Amounts) -> Fraction:
        return Fraction(self.bound(steps, costs.numerators[self.columns]), costs.denominator)


class DemandRows(Rows):
    """The engine's rows and columns for some of a question's demand, in the order of their names.

    A row is an element that the existing sites leave short, and that the hosts can make up for, or
    with `partial="most"` can give anything. A column is a host that serves a row.
    """

    def __init__(self, asked: Asked, demand: Array) -> None:
        needs = asked.lacking(asked.existing, demand)
        self.served_before = demand & (needs == 0)
        element, site = asked.reach.sorted_pairs(needs > 0, asked.hosts)
        supply = np.bincount(element, minlength=len(needs))
        self.is_feasible = bool((supply >= needs).all())
        if asked.partial == "most":
            needs = np.minimum(needs, supply)
        kept = (supply >= needs)[element]
        self.rows, owners = _renumbered(element[kept], len(needs))
        super().__init__(owners, site[kept], needs[self.rows], len(asked.hosts), asked.reach.clock)

    def most_served(
        self, steps: Any, costs: Amounts, weights: Amounts, budget: Fraction
    ) -> Fraction:
        prices, penalties = costs.numerators[self.columns], weights.numerators[self.rows]
        lost = self.bound(steps, prices, penalties, math.floor(budget * costs.denominator))
        at_most = weights.total(self.served_before) + weights.total(self.rows)
        return at_most - Fraction(lost, weights.denominator)


def _renumbered(numbers: Array, count: int) -> tuple[Array, Array]:
    """Those that occur, in rising order, and the place of each of the numbers among them."""
    occurs = np.bincount(numbers, minlength=count) > 0
    return np.flatnonzero(occurs), (np.cumsum(occurs) - 1)[numbers]
