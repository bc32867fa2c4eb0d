"""A question that comes as a matrix, and its answer."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ejcore._support import Stop
from ejcore.errors import InputError, LimitError

MAX_TOTAL = 2**50  # of all costs, or all penalties, so that duals still have bits for fractions
MAX_ENTRIES = 30_000_000

Step = tuple[Any, ...]  # of a proof: its name, and then tuples of whole numbers


class Model:
    """Row i is covered by the columns from `starts[i]` up to `starts[i + 1]`, and needs some.

    With no budget, every row must get its need, at the least cost. With one, the cost is at most
    the budget, and the penalties of the rows that are left short add up to the least.

    A column gives a row 1, or else the entry's own number in `values`, which a budget rules out.
    """

    def __init__(
        self,
        starts: ArrayLike,
        columns: ArrayLike,
        column_count: int,
        needs: ArrayLike | None = None,
        costs: ArrayLike | None = None,
        penalties: ArrayLike | None = None,
        budget: int | None = None,
        values: ArrayLike | None = None,
    ) -> None:
        if (entries := np.size(columns)) > MAX_ENTRIES:
            raise LimitError(f"{entries:,} entries are past the limit of {MAX_ENTRIES:,}")
        self.starts = np.ascontiguousarray(starts, np.intc)
        self.columns = np.ascontiguousarray(columns, np.intc)
        self.row_count, self.column_count = len(self.starts) - 1, int(column_count)
        self.needs = _numbers(needs, self.row_count, "needs", least=1)
        self.costs = _numbers(costs, self.column_count, "costs", least=0)
        self.penalties = _numbers(penalties, self.row_count, "penalties", least=0)
        self.budget = None if budget is None else int(budget)
        self.values = None if values is None else _numbers(values, entries, "values", least=1)
        if self.starts[0] or self.starts[-1] != entries or (np.diff(self.starts) < 0).any():
            raise InputError("the starts of the rows must rise from 0 to the number of entries")
        if entries and not 0 <= self.columns.min() <= self.columns.max() < self.column_count:
            raise InputError(f"the columns must be numbered from 0 to {self.column_count - 1}")
        if self.budget is None and (self.supplies() < self.needs).any():
            raise InputError("a row needs more columns than it has")
        if self.budget is not None and self.budget < 0:
            raise InputError("the budget must be at least 0")
        if self.budget is not None and values is not None:
            raise InputError("under a budget, every entry must be 1")

    def supplies(self) -> NDArray[Any]:
        """What each row gets from all its columns."""
        if self.values is None:
            return np.diff(self.starts)
        return np.diff(np.concatenate([[0], np.cumsum(self.values)])[self.starts])

    def with_costs(self, costs: ArrayLike) -> "Model":
        """The same rows, all of which must get their need."""
        shape = self.starts, self.columns, self.column_count
        return Model(*shape, self.needs, costs, values=self.values)


class Solution(NamedTuple):
    chosen: list[int]
    value: int  # the cost, or under a budget the penalty
    bound: int  # no choice has a lower value
    stopped: Stop | None  # why the two differ, if they do
    steps: tuple[Step, ...]  # the proof of the bound


def _numbers(given: ArrayLike | None, count: int, what: str, least: int) -> NDArray[np.int64]:
    numbers = np.ones(count, np.int64) if given is None else np.asarray(given, np.int64)
    if numbers.shape != (count,) or (numbers < least).any():
        raise InputError(f"there must be {count:,} {what}, each at least {least}")
    if numbers.sum(dtype=np.float64) > MAX_TOTAL:
        raise LimitError(f"the {what} add up to more than the limit of {MAX_TOTAL:,}")
    return numbers
