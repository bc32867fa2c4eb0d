"""Turns a question into the engine's model, solves it, and turns the columns back into sites.

The rows are the elements of the demand that are still short of service and can be served, and
under a budget have some weight. The columns are the hosts that serve any row. Both keep the order
of their names. A stored proof speaks of these numbers, so the checker numbers them in the same way.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ejcore._support import Allowance, counted, show
from ejcore.domains.graphs._amounts import as_amount, scaled
from ejcore.domains.graphs._needs import Needs, named
from ejcore.errors import InfeasibleError
from ejcore.networks import Array, Name, places_of
from ejcore.results import Stop
from ejcore.setcover import Crew, Model, solve

MOST_NAMED = 6

# It takes a bound and the best so far, as costs or weights. The second may be None.
AmountProgress = Callable[[Any, Any], object]


class Answer(NamedTuple):
    """The engine's solution, with the sites in place of their columns."""

    added: Array
    value: int
    bound: int
    stopped: Stop | None
    steps: tuple[Any, ...]


class Covering:
    """A question as a model. `rows` and `columns` hold the numbers of its elements and sites."""

    def __init__(self, needs: Needs) -> None:
        self.needs = needs
        reach, demand, times = needs.reach, needs.demand, needs.times
        lacking = times - reach.times_served(needs.existing, times)[demand]
        is_row = lacking > 0
        self.served_before = needs.weight_of(np.flatnonzero(~is_row))
        if needs.weights is not None:
            is_row &= np.array([weight > 0 for weight in needs.weights], bool)
        rows = np.flatnonzero(is_row)
        starts, columns = reach.matrix(demand[rows], needs.hosts)

        sizes = np.diff(starts)
        is_short = sizes < lacking[rows]
        self.unservable = demand[rows[is_short]]
        self._sites_in_reach = (times - lacking[rows] + sizes)[is_short]
        if is_short.any():
            rows, columns = rows[~is_short], columns[np.repeat(~is_short, sizes)]
            starts = np.concatenate([[0], np.cumsum(sizes[~is_short])])
        is_used = np.zeros(len(needs.hosts), bool)
        is_used[columns] = True
        hosts = np.flatnonzero(is_used)
        if not is_used.all():
            columns = places_of(hosts, len(is_used))[columns]
        self.rows, self.columns = demand[rows], needs.hosts[hosts]

        costs, self.cost_unit = scaled(needs.costs, hosts, "costs")
        weights, self.weight_unit = scaled(needs.weights, rows, "weights")
        self._most_served = self.served_before + int(weights.sum()) * self.weight_unit
        budget = penalties = None
        if needs.budget is not None:
            budget = min(Fraction(repr(needs.budget)) // self.cost_unit, int(costs.sum()))
            penalties = weights
        self.model = Model(starts, columns, len(hosts), lacking[rows], costs, penalties, budget)

    @property
    def site_names(self) -> tuple[Name, ...]:
        """By column."""
        return named(self.needs.reach.sites, self.columns)

    @property
    def row_names(self) -> tuple[Name, ...]:
        return named(self.needs.reach.elements, self.rows)

    def solve(
        self,
        limits: Allowance,
        progress: AmountProgress | None = None,
        *,
        start: Array | None = None,
        enough: int | None = None,
        prices: Array | None = None,
    ) -> Answer:
        """`start` holds sites that may make a good first cover. `prices` replace the costs."""
        if not len(self.rows):
            return Answer(self.columns, 0, 0, None, ())

        def report(bound: int, value: int | None) -> None:
            if progress:
                progress(self.objective(bound), None if value is None else self.objective(value))

        model, crew = self.model, Crew(limits, progress and report)
        if prices is not None:
            model = Model(model.starts, model.columns, model.column_count, model.needs, prices)
        hint = [] if start is None else np.flatnonzero(np.isin(self.columns, start)).tolist()
        found = solve(model, crew, start=hint, enough=enough)
        crew.log_counts()
        added = self.columns[np.array(found.chosen, np.int64)]
        return Answer(added, found.value, found.bound, found.stopped, found.steps)

    def objective(self, value: int) -> float:
        """The cost, or under a budget the weight served, for a value of the model."""
        if self.needs.budget is None:
            return as_amount(value * self.cost_unit)
        return as_amount(self._most_served - value * self.weight_unit)

    def check_feasible(self, result: str) -> None:
        """Raise `InfeasibleError` if all the demand must be served, and some of it cannot be."""
        needs = self.needs
        if needs.partial or needs.budget is not None or not len(self.unservable):
            return
        names, noun = named(needs.reach.elements, self.unservable), needs.reach.noun
        shown = list(map(show, names[:MOST_NAMED]))
        one = len(names) == 1
        if needs.times == 1:
            cause = f"{'is' if one else 'are'} out of reach of every site that may host"
        else:
            cause = f"{'has' if one else 'have'} fewer than {needs.times:,} sites in reach"
            shown = [f"{p} has {n}" for p, n in zip(shown, self._sites_in_reach, strict=False)]
        others = ", among others" * (len(names) > MOST_NAMED)
        why = (
            f"{counted(len(names), noun)} {cause}: {', '.join(shown)}{others}; "
            "partial=True (--partial) serves the rest"
        )
        raise InfeasibleError(names, len(names), result, why)
