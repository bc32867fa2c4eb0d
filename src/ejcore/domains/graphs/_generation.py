"""Covers a demand whose balls are too wide to list, by generating rows.

The engine covers a few elements exactly. Those that its sites leave worst served become rows too,
until the sites serve everyone. Any rows give a bound, so the proof speaks of those alone: its first
step names them, and the columns that no others dominate on them.
"""

import math
import time
from functools import cached_property

import numpy as np

from ejcore._support import Allowance
from ejcore.domains.graphs._amounts import scaled
from ejcore.domains.graphs._completion import Completed, Completion
from ejcore.domains.graphs._covering import AmountProgress, Answer, Solvable
from ejcore.domains.graphs._needs import Needs
from ejcore.errors import LimitError
from ejcore.networks import Array, transposed
from ejcore.setcover import Crew, GrowingMatrix, Model, solve

NONE = np.zeros(0, np.int64)
FIRST_SECONDS = 0.5  # of a search that may yet lack rows; each one that runs out doubles it
FURTHER_SITES = 8  # past those that are enough, at which a completion has found rows enough
QUICKLY_SETTLED = 64  # up to so many sites and rows, the covers on the way are not improved
ROWS_AT_ONCE = 16


class Generation(Solvable):
    """`generated` holds the rows so far. They are as good a start at a radius nearby."""

    def __init__(self, needs: Needs, generated: Array = NONE) -> None:
        self.needs, self.columns = needs, needs.hosts
        self.completion, self._seeds = Completion(needs), generated
        self.costs, self.cost_unit = scaled(needs.costs, needs.hosts, "costs")
        self.generated, self._matrix = NONE, GrowingMatrix(len(needs.hosts))
        # Unservable elements turn up on the way, and all are known once there is a cover.
        self.rows, self.sites_in_reach = self.completion.rows, self.completion.unservable

    @cached_property
    def first_cover(self) -> Completed:
        return self.completion.completed(NONE)

    def check_feasible(self, result: str) -> None:
        _ = self.first_cover
        super().check_feasible(result)

    def solve(
        self,
        limits: Allowance,
        progress: AmountProgress | None = None,
        *,
        start: Array | None = None,
        enough: int | None = None,
        prices: Array | None = None,
    ) -> Answer:
        """With `enough`, an answer whose value is greater may be no cover at all."""
        costs = self.costs if prices is None else prices
        best = Answer(NONE, int(costs.sum()) + (enough or 0) + 1, 0, None, ())
        seconds = FIRST_SECONDS if enough is None else math.inf

        def report(bound: int, _: object = None) -> None:
            if progress:
                value = self.objective(best.value) if enough is None else None
                progress(self.objective(max(bound, best.bound)), value)

        found = self._begin(NONE if start is None else start, enough, limits)
        while True:
            if found.is_cover:
                is_long = max(len(found.added), len(self.generated)) > QUICKLY_SETTLED
                if is_long and enough is None:
                    cover = self.completion.without_needless(found.added, limits.deadline)
                    found = found._replace(added=cover)
                best = self._better_of(best, found.added, costs)
            if self._is_settled(best, enough):
                return best._replace(stopped=None)
            if best.stopped in ("memory", "limit") or time.monotonic() >= limits.deadline:
                return best._replace(stopped=best.stopped or "time")

            # Where all sites cost the same, the bound seldom rises, and need not be proved again.
            aim = best.bound if enough is None and best.bound and _is_even(costs) else enough
            turn = limits.within(seconds)
            try:
                self._add(found.missed, limits)
                relaxed = self._solve_rows(costs, Crew(turn, progress and report), aim)
            except LimitError:
                return best._replace(stopped="limit")
            seconds *= 1 if time.monotonic() < turn.deadline else 2
            best = best._replace(stopped=relaxed.stopped)
            if relaxed.bound > best.bound:
                best = best._replace(bound=relaxed.bound, steps=relaxed.steps)
            if self._is_settled(best, enough):
                return best._replace(stopped=None)
            report(best.bound)
            found = self._completed(relaxed.added, enough, limits.deadline)

    def _begin(self, start: Array, enough: int | None, limits: Allowance) -> Completed:
        """Without `enough`, this gives a cover, however long that takes."""
        start = start[np.isin(start, self.columns)]
        if enough is None:
            return self._completed(start, None, math.inf) if len(start) else self.first_cover
        if len(start) or not len(self._seeds):
            return self._completed(start, enough, limits.deadline)
        return Completed(NONE, NONE, is_cover=False)  # The seeds say more than a guess would.

    def _completed(self, added: Array, enough: int | None, deadline: float) -> Completed:
        most = math.inf if enough is None else enough + FURTHER_SITES
        return self.completion.completed(added, most, deadline)

    def _better_of(self, best: Answer, cover: Array, costs: Array) -> Answer:
        self.rows = self.rows[self.completion.wanted[self.rows] > 0]
        value = int(costs[self.columns.searchsorted(cover)].sum())
        return best._replace(added=cover, value=value) if value < best.value else best

    def _is_settled(self, best: Answer, enough: int | None) -> bool:
        if enough is None:
            return best.value <= best.bound
        is_hopeless = not (self.needs.partial or self.is_feasible)
        return is_hopeless or not best.bound <= enough < best.value

    def _add(self, elements: Array, limits: Allowance) -> None:
        completion, elements = self.completion, np.concatenate([self._seeds, elements])
        self._seeds = NONE
        elements = np.setdiff1d(elements[completion.wanted[elements] > 0], self.generated)
        for first in range(0, len(elements), ROWS_AT_ONCE):
            if first and time.monotonic() >= limits.deadline:
                return
            rows = elements[first : first + ROWS_AT_ONCE]
            starts, columns = self.needs.reach.matrix(rows, self.columns)
            if (np.diff(starts) < completion.wanted[rows]).any():  # a seed that is unservable here
                rows = rows[np.diff(starts) >= completion.wanted[rows]]
                starts, columns = self.needs.reach.matrix(rows, self.columns)
            self._matrix.add(starts, columns)
            self.generated = np.concatenate([self.generated, rows])

    def _solve_rows(self, costs: Array, crew: Crew, enough: int | None) -> Answer:
        """The sites serve the rows so far, and the bound holds for all the demand."""
        if not len(needs := self.completion.wanted[self.generated]):
            return Answer(NONE, 0, 0, None, ())
        kept, starts, rows = self._matrix.undominated(
            None if _is_even(costs) else costs, int(needs.max())
        )
        model = Model(*transposed(starts, rows, len(needs)), len(kept), needs, costs[kept])
        found, sites = solve(model, crew, enough=enough), self.columns[kept]
        steps = ("rows", tuple(self.generated.tolist()), tuple(sites.tolist())), *found.steps
        return Answer(np.sort(sites[found.chosen]), found.value, found.bound, found.stopped, steps)


def _is_even(costs: Array) -> bool:
    return not len(costs) or bool(costs.min() == costs.max())
