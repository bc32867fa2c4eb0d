"""Solves a model: presolve it, search each part that is left, and add the parts up."""

import threading
from collections.abc import Iterable

import numpy as np

from ejcore._support import Stop
from ejcore.setcover._crew import Crew
from ejcore.setcover._listed import Budgeted, Listed
from ejcore.setcover._matrix import Matrix
from ejcore.setcover._model import MAX_TOTAL, Model, Solution
from ejcore.setcover._presolve import split
from ejcore.setcover._search import Search

STOPS: tuple[Stop, ...] = "time", "memory", "limit"


def first_cause(stops: Iterable[Stop | None]) -> Stop | None:
    """Why a whole result is unproved. That is the time, if more of it would help any part."""
    return min(filter(None, stops), key=STOPS.index, default=None)


def solve(
    model: Model, crew: Crew, start: Iterable[int] = (), enough: int | None = None
) -> Solution:
    """`start` is a hint. The search also ends once it is known whether `enough` can be reached."""
    # Counting in the greatest common divisor lets every bound round up further.
    objective = model.costs if model.budget is None else model.penalties
    unit = max(int(np.gcd.reduce(objective, initial=0)), 1)
    price_unit = max(int(np.gcd.reduce(model.costs, initial=0)), 1)
    costs = model.costs // price_unit
    # A row that needs more columns than it has is as short with any higher need.
    needs = np.minimum(model.needs, model.supplies() + 1)
    taken, matrices, steps = split(
        Matrix(model.starts, model.columns, model.column_count, needs, costs, model.values),
        model.budget is not None,
        crew,
    )
    totals = _Totals(int(costs[taken].sum()), unit, enough)
    hinted, parts = set(start), []
    for matrix in matrices:
        columns = matrix.given_columns()
        if model.budget is None:
            search = Search(Listed(matrix))
        else:
            limit = min(model.budget // price_unit, int(costs.sum()))
            search = Search(Budgeted(matrix, (model.penalties // unit).tolist(), limit))
        if hinted:
            search.start_from([i for i, column in enumerate(columns) if column in hinted])
        parts.append(_Part(search, columns, totals))
    crew.run(parts, totals.standing)
    stops = [part.finish() for part in parts]
    for part in parts:
        taken += part.chosen()
        steps += part.search.steps()
    return Solution(
        sorted(taken), unit * totals.value, unit * totals.bound, first_cause(stops), tuple(steps)
    )


class _Totals:
    """The sums over all parts, kept up to date as each part takes a step."""

    def __init__(self, offset: int, unit: int, enough: int | None) -> None:
        self.bound = self.value = offset
        self.coverless = 0  # parts
        self.lock = threading.Lock()
        self._unit, self._enough = unit, enough

    def standing(self) -> tuple[int, int | None]:
        with self.lock:
            return self._unit * self.bound, None if self.coverless else self._unit * self.value

    def suffice(self) -> bool:
        if self._enough is None:
            return False
        bound, value = self.standing()
        return bound > self._enough or (value is not None and value <= self._enough)


class _Part:
    """A search, as a task for the crew."""

    def __init__(self, search: Search, columns: list[int], totals: _Totals) -> None:
        self.search, self._columns, self._totals = search, columns, totals
        self._bound = 0
        self._value: int | None = None
        totals.coverless += 1
        self._report()

    @property
    def done(self) -> bool:
        return self.search.done or self._totals.suffice()

    @property
    def cost(self) -> int:
        return self.search.cost

    def step(self, crew: Crew) -> None:
        if not self._totals.suffice():
            self.search.step(crew)
            self._report()

    def finish(self) -> Stop | None:
        proved = self.search.finish()
        self._report()
        return None if proved else self.search.stopped or "time"

    def chosen(self) -> list[int]:
        """The columns after the model's own are those that waive rows."""
        return [self._columns[i] for i in self.search.cover() if i < len(self._columns)]

    def _report(self) -> None:
        found, totals = self.search.incumbent, self._totals
        with totals.lock:
            totals.bound += found.lower_bound - self._bound
            self._bound = found.lower_bound
            if found.cost <= MAX_TOTAL:
                totals.value += found.cost - (self._value or 0)
                totals.coverless -= self._value is None
                self._value = found.cost
