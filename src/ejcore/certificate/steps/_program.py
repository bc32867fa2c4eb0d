"""A 0-1 program, and the steps that change it.

Each row asks that its entries for the chosen columns add up to at least its need. A row's entries
are all positive, or else, in a budget's row, all negative. Whatever a step leaves keeps its order.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ejcore.certificate._arrays import Array, run_starts, spread
from ejcore.certificate._limits import Clock, TooLarge, Wrong

FREE = -1
LARGEST_SUM = 2.0**62  # of magnitudes, so that no sum can overflow
LARGEST_FACTOR = 2**20  # of a cut's divisor and multipliers, and of its rows' needs and its own
MOST_HELD_ENTRIES = 2**26  # of all the programs that the checker holds at one time


class Program(NamedTuple):
    rows: Array  # of the entries, in rising order
    columns: Array
    values: Array
    needs: Array
    costs: Array
    offset: int = 0  # the cost of the columns that were fixed to 1

    def by_row(self, amounts: Array) -> Array:
        """The sum in each row of an amount for each entry."""
        return totals(self.rows, amounts, len(self.needs))

    def dual_bound(self, scale: int, duals: Array) -> tuple[int, Array]:
        """A bound on the cost, and the reduced costs, all multiplied by the scale.

        For any choice that meets the rows, the cost is at least the duals times the needs plus the
        reduced costs of the chosen columns. That is least if just the negative ones are chosen.
        """
        if scale < 1 or len(duals) != len(self.needs) or duals.min(initial=0) < 0:
            raise Wrong("a proof must give each row one dual of at least 0")
        on_entries = duals[self.rows]
        magnitude = float(scale) * (self.offset + self.costs.sum(dtype=np.float64) + 1)
        magnitude += (on_entries * np.abs(self.values, dtype=np.float64)).sum()
        magnitude += (duals * np.abs(self.needs, dtype=np.float64)).sum()
        if magnitude >= LARGEST_SUM:
            raise TooLarge
        loads = totals(self.columns, on_entries * self.values, len(self.costs))
        reduced = scale * self.costs - loads
        paid = int(duals @ self.needs) + int(np.minimum(reduced, 0).sum())
        return scale * self.offset + paid, reduced

    def restricted(self, fixed: Array, clock: Clock) -> "Program | None":
        """With these columns fixed, and those that the rows then force; None if a row fails."""
        left = self
        while True:
            clock.check()
            state = fixed[left.columns]
            needs = left.needs - left.by_row(left.values * (state == 1))
            is_free = state == FREE
            rows, columns, values = left.rows[is_free], left.columns[is_free], left.values[is_free]
            left = Program(rows, columns, values, needs, self.costs)
            spare = left.by_row(np.maximum(values, 0)) - needs
            if (spare < 0).any():
                return None
            is_forced = np.abs(values) > spare[rows]
            if not is_forced.any():
                break
            fixed[columns[is_forced]] = values[is_forced] > 0
        # A column that supplies its row's whole need does as much with any greater entry.
        values = np.where(values > 0, np.minimum(values, needs[rows]), values)
        may_fail = left.by_row(np.minimum(left.values, 0)) < needs
        offset = self.offset + int(self.costs[fixed == 1].sum())
        return left._replace(values=values, offset=offset).with_rows(may_fail).compacted()

    def with_rows(self, is_kept: Array) -> "Program":
        on_entries = is_kept[self.rows]
        return self._replace(
            rows=(np.cumsum(is_kept) - 1)[self.rows[on_entries]],
            columns=self.columns[on_entries],
            values=self.values[on_entries],
            needs=self.needs[is_kept],
        )

    def compacted(self) -> "Program":
        """Without the columns that are in no row, which no cheapest choice needs."""
        is_used = np.zeros(len(self.costs), bool)
        is_used[self.columns] = True
        return self._replace(
            columns=(np.cumsum(is_used) - 1)[self.columns], costs=self.costs[is_used]
        )

    def with_cuts(self, log: Sequence[int], dropped: Array) -> "Program":
        """Derive Chvátal–Gomory cuts from the present rows, and then drop some of those rows.

        A cut adds up multiples of rows, and divides by a divisor, rounding everything up. Before
        that, the remainder of an entry may be taken off both the entry and the need.
        """
        divisors, terms, lowered = _read_cuts(log, len(self.needs), len(self.costs))
        cut_of_term, row, multiplier = terms.T
        starts = np.searchsorted(self.rows, np.arange(len(self.needs) + 1))
        if len(self.values) + (starts[row + 1] - starts[row]).sum() > MOST_HELD_ENTRIES // 2:
            raise TooLarge
        term, entry = spread(starts[row], starts[row + 1])
        if (self.needs[row] < 0).any() or (self.values[entry] < 0).any():
            raise Wrong("a proof derives a cut from the budget")
        if max(self.needs[row].max(initial=0), self.values[entry].max(initial=0)) > LARGEST_FACTOR:
            raise TooLarge
        width = len(self.costs)
        keys = cut_of_term[term] * width + self.columns[entry]
        order = np.argsort(keys)
        is_first = run_starts(keys[order])
        keys = keys[order][is_first]
        amounts = (multiplier[term] * self.values[entry])[order]
        values = totals(np.cumsum(is_first) - 1, amounts, len(keys))
        cuts, columns = np.divmod(keys, max(width, 1))
        remainders = values % divisors[cuts] * np.isin(keys, lowered[:, 0] * width + lowered[:, 1])
        needs = totals(cut_of_term, multiplier * self.needs[row], len(divisors))
        needs = -(-(needs - totals(cuts, remainders, len(divisors))) // divisors)
        if needs.max(initial=0) > LARGEST_FACTOR:  # The sum of the cut's entries could overflow.
            raise TooLarge
        values = np.minimum(-(-(values - remainders) // divisors[cuts]), needs[cuts])
        is_kept = np.ones(len(self.needs), bool)
        is_kept[within(dropped, len(self.needs))] = False
        kept, is_entry = self.with_rows(is_kept), values > 0
        return kept._replace(
            rows=np.concatenate([kept.rows, len(kept.needs) + cuts[is_entry]]),
            columns=np.concatenate([kept.columns, columns[is_entry]]),
            values=np.concatenate([kept.values, values[is_entry]]),
            needs=np.concatenate([kept.needs, needs]),
        )


def totals(places: Array, amounts: Array, count: int) -> Array:
    sums = np.zeros(count, np.int64)
    np.add.at(sums, places, amounts)
    return sums


def within(places: Array, count: int) -> Array:
    if len(places) and not 0 <= places.min() <= places.max() < count:
        raise Wrong("a proof names a row or a column that is not there")
    return places


def _read_cuts(log: Sequence[int], rows: int, columns: int) -> tuple[Array, Array, Array]:
    """The divisors; (cut, row, multiplier) for each term; (cut, column) for each lowered entry."""
    divisors: list[int] = []
    terms: list[tuple[int, int, int]] = []
    lowered: list[tuple[int, int]] = []
    numbers = iter(log)
    try:
        for cut, divisor in enumerate(numbers):
            divisors.append(divisor)
            for _ in range(next(numbers)):
                terms.append((cut, next(numbers), next(numbers)))
            for _ in range(next(numbers)):
                lowered.append((cut, next(numbers)))
    except StopIteration:
        raise Wrong("a proof breaks off within a cut") from None
    found = (
        np.array(divisors, np.int64),
        np.array(terms, np.int64).reshape(-1, 3),
        np.array(lowered, np.int64).reshape(-1, 2),
    )
    within(found[1][:, 1], rows)
    within(found[2][:, 1], columns)
    factors = np.concatenate([found[0], found[1][:, 2]])
    if factors.min(initial=1) < 1:
        raise Wrong("a cut's divisor and multipliers must be at least 1")
    if max(factors.max(initial=1), len(terms) // 4) > LARGEST_FACTOR:
        raise TooLarge
    return found
