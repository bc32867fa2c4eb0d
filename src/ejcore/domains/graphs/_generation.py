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
from ejcore.results import Stop
from ejcore.setcover import Crew, GrowingMatrix, Model, solve

NONE = np.zeros(0, np.int64)
FIRST_SECONDS = 0.5  # of a search that may yet lack rows; each one that runs out doubles it
FURTHER_SITES = 8  # past those that are enough, at which a completion has found rows enough
QUICKLY_SETTLED = 64  # up to so many rows and sites, the covers on the way are not improved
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
        costs, completion = self.costs if prices is None else prices, self.completion
        is_even = not len(costs) or costs.min() == costs.max()
        most = math.inf if enough is None else enough + FURTHER_SITES

        def value_of(added: Array) -> int:
            return int(costs[self.columns.searchsorted(added)].sum())

        def report(bound: int, _: object = None) -> None:
            if progress:
                value = self.objective(best.value) if enough is None else None
                progress(self.objective(max(bound, best.bound)), value)

        best = Answer(NONE, int(costs.sum()) + (enough or 0) + 1, 0, None, ())
        start = NONE if start is None else start[np.isin(start, self.columns)]
        added = start if len(start) or enough is not None else None
        stopped: Stop | None = None
        seconds, has_cover = FIRST_SECONDS, False
        if enough is not None:  # The rows of an earlier search say more than a first guess.
            self._add(self._seeds, limits)
        while True:
            deadline = limits.deadline if has_cover or enough is not None else math.inf
            if added is None:
                found = self.first_cover
            elif len(added) or enough is None or not len(self.generated):
                found = completion.completed(added, most, deadline)
            else:
                found = Completed(added, NONE, is_cover=False)
            if found.is_cover:
                cover, has_cover = found.added, True
                self.rows = completion.rows[completion.wanted[completion.rows] > 0]
                is_long = max(len(self.generated), len(cover)) > QUICKLY_SETTLED
                if enough is None and is_long and value_of(cover) > best.bound:
                    cover = completion.without_needless(cover, limits.deadline)
                if value_of(cover) < best.value:
                    best = best._replace(added=cover, value=value_of(cover))
            if self._is_settled(best, enough):
                return best
            if stopped in ("memory", "limit") or time.monotonic() >= limits.deadline:
                return best._replace(stopped=stopped or "time")
            try:
                self._add(np.concatenate([self._seeds, found.missed]), limits)
                model, columns = self._model(costs, is_even)
            except LimitError:
                return best._replace(stopped="limit")
            if self._is_settled(best, enough):
                return best

            # Where each site counts as one, the bound seldom rises, and need not be proved again.
            aim = best.bound if enough is None and is_even and best.bound else enough
            turn = limits._replace(deadline=min(limits.deadline, time.monotonic() + seconds))
            crew = Crew(limits if enough is not None else turn, progress and report)
            solution = solve(model, crew, enough=aim)
            added = self.columns[columns[np.array(solution.chosen, np.int64)]]
            if solution.bound > best.bound:
                first = (
                    "rows",
                    tuple(self.generated.tolist()),
                    tuple(self.columns[columns].tolist()),
                )
                best = best._replace(bound=solution.bound, steps=(first, *solution.steps))
            if self._is_settled(best, enough):
                return best
            stopped, seconds = (
                solution.stopped,
                seconds * (1 if time.monotonic() < turn.deadline else 2),
            )
            report(best.bound)

    def _is_settled(self, best: Answer, enough: int | None) -> bool:
        if enough is None:
            return best.value <= best.bound
        is_hopeless = not (self.needs.partial or self.is_feasible)
        return is_hopeless or not best.bound <= enough < best.value

    def _add(self, elements: Array, limits: Allowance) -> None:
        completion, self._seeds = self.completion, NONE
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

    def _model(self, costs: Array, is_even: bool) -> tuple[Model, Array]:
        """The model of the rows so far, and the places of its columns among the hosts."""
        needs = self.completion.wanted[self.generated]
        columns, starts, rows = self._matrix.undominated(
            None if is_even else costs, int(needs.max(initial=1))
        )
        return Model(
            *transposed(starts, rows, len(needs)), len(columns), needs, costs[columns]
        ), columns
