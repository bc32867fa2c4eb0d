"""Turns a question into the engine's model, solves it, and turns the columns back into sites.

The rows are the elements of the demand that are still short of service and can be served, and
under a budget have some weight. With `partial="most"`, one that cannot asks for all its hosts. The
columns are the hosts that serve any row. Both keep the order of their names.
A stored proof speaks of these numbers, so the checker numbers them in the same way.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ejcore._support import Allowance, Stop, counted, show
from ejcore.domains.graphs._amounts import as_amount, scaled
from ejcore.domains.graphs._needs import Needs, named
from ejcore.errors import InfeasibleError
from ejcore.networks import Array, Name, places_of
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
    threats: tuple[tuple[int, int, int], ...] = ()  # under `survive`, the steps' further rows


class Solvable(ABC):
    """A question that the engine can be set to. Its values count `cost_unit`, or a budget's own."""

    needs: Needs
    rows: Array  # the elements that new sites are to serve
    columns: Array  # the sites that may be of use
    costs: Array  # of those
    cost_unit: Fraction
    sites_in_reach: dict[int, int]  # by element that the hosts cannot serve often enough

    @abstractmethod
    def solve(
        self,
        limits: Allowance,
        progress: AmountProgress | None = None,
        *,
        start: Array | None = None,
        enough: int | None = None,
        prices: Array | None = None,
    ) -> Answer:
        """`start` holds sites that may make a good first cover. `prices` replace the costs.

        The search also ends once it is known whether a value of `enough` can be reached.
        """

    def objective(self, value: int) -> float:
        """The cost, or under a budget the weight served, for a value of the model."""
        return as_amount(value * self.cost_unit)

    @property
    def unservable(self) -> Array:
        return np.array(sorted(self.sites_in_reach), np.int64)

    @property
    def is_feasible(self) -> bool:
        """Whether the hosts can give all that is asked."""
        return not self.sites_in_reach

    def check_feasible(self, result: str) -> None:
        """Raise `InfeasibleError` if all the demand must be served, and some of it cannot be."""
        needs = self.needs
        if needs.partial or needs.budget is not None or not self.sites_in_reach:
            return
        names, noun = named(needs.reach.elements, self.unservable), needs.reach.noun
        shown = list(map(show, names[:MOST_NAMED]))
        one = len(names) == 1
        times = needs.times[self.unservable]
        if (most := int(times.max())) == 1:
            cause = f"{'is' if one else 'are'} out of reach of every site that may host"
        else:
            few = f"fewer than {most:,}" if times.min() == most else "too few"
            cause = f"{'has' if one else 'have'} {few} sites in reach"
            shown = [
                f"{p} has {self.sites_in_reach[element]}" + f" of {due}" * (few == "too few")
                for p, element, due in zip(shown, self.unservable.tolist(), times, strict=False)
            ]
        others = ", among others" * (len(names) > MOST_NAMED)
        why = (
            f"{counted(len(names), noun)} {cause}: {', '.join(shown)}{others}; "
            "partial=True (--partial) serves the rest"
        )
        raise InfeasibleError(names, len(names), result, why)


class Covering(Solvable):
    """A question as a model. `rows` and `columns` hold the numbers of its elements and sites."""

    def __init__(self, needs: Needs) -> None:
        self.needs = needs
        lacking = needs.lacking(needs.demand)
        self.served_before = needs.weight_of(needs.demand[lacking == 0])
        is_row = lacking > 0
        if (worth := needs.weights) is not None:
            is_row &= np.array([worth[element] > 0 for element in needs.demand.tolist()], bool)
        rows, lacking = needs.demand[is_row], lacking[is_row]
        starts, columns = needs.reach.matrix(rows, needs.hosts)

        sizes = np.diff(starts)
        is_short = sizes < lacking
        in_reach = (needs.times[rows] - lacking + sizes)[is_short]
        self.sites_in_reach = dict(zip(rows[is_short].tolist(), in_reach.tolist(), strict=True))
        if is_short.any():
            is_row = sizes > 0 if needs.partial == "most" else ~is_short
            rows, lacking = rows[is_row], np.minimum(lacking, sizes)[is_row]
            columns = columns[np.repeat(is_row, sizes)]
            starts = np.concatenate([[0], np.cumsum(sizes[is_row])])
        is_used = np.zeros(len(needs.hosts), bool)
        is_used[columns] = True
        if not is_used.all():
            columns = places_of(np.flatnonzero(is_used), len(is_used))[columns]
        self.rows, self.columns = rows, needs.hosts[is_used]

        costs, self.cost_unit = scaled(needs.costs, self.columns, "costs")
        weights, self.weight_unit = scaled(needs.weights, rows, "weights")
        self._most_served = self.served_before + int(weights.sum()) * self.weight_unit
        budget = penalties = None
        if needs.budget is not None:
            budget = min(Fraction(repr(needs.budget)) // self.cost_unit, int(costs.sum()))
            penalties = weights
        self.model = Model(starts, columns, len(self.columns), lacking, costs, penalties, budget)
        self.costs = costs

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
        if not len(self.rows):
            return Answer(self.columns, 0, 0, None, ())

        def report(bound: int, value: int | None) -> None:
            if progress:
                progress(self.objective(bound), None if value is None else self.objective(value))

        model, crew = self.model, Crew(limits, progress and report)
        if prices is not None:
            model = model.with_costs(prices)
        hint = [] if start is None else np.flatnonzero(np.isin(self.columns, start)).tolist()
        found = solve(model, crew, start=hint, enough=enough)
        crew.log_counts()
        added = self.columns[np.array(found.chosen, np.int64)]
        return Answer(added, found.value, found.bound, found.stopped, found.steps)

    def objective(self, value: int) -> float:
        if self.needs.budget is None:
            return super().objective(value)
        return as_amount(self._most_served - value * self.weight_unit)
