"""Has the engine answer a question in numbers, and puts the answer in the user's terms."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ejcore._support import Allowance, show
from ejcore.domains.graphs import Covering, Question, as_amount, named
from ejcore.errors import InputTypeError
from ejcore.networks import Array, Name
from ejcore.results import MAX_UNSERVED_LISTED
from ejcore.setcover import Crew, Progress, Solution, solve

Report = Callable[[Any, Any], object]  # takes a bound, and the best so far or None


def check_progress(progress: object) -> None:
    if progress is not None and not callable(progress):
        raise InputTypeError(f"progress must be a function or None, not {show(progress)}")


def answer(
    covering: Covering,
    limits: Allowance,
    progress: Report | None = None,
    start: Array | None = None,
    enough: int | None = None,
) -> Solution:
    """`start` holds sites that may make a good first cover."""
    if not len(covering.rows):
        return Solution([], 0, 0, None, ())
    crew = Crew(limits, progress and _in_users_terms(covering, progress))
    hint = () if start is None else covering.columns_of(start)
    found = solve(covering.model, crew, start=hint, enough=enough)
    crew.log_counts()
    return found


def _in_users_terms(covering: Covering, progress: Report) -> Progress:
    def report(bound: int, value: int | None) -> None:
        progress(
            _objective(covering, bound), None if value is None else _objective(covering, value)
        )

    return report


def _objective(covering: Covering, value: int) -> float:
    """The cost, or under a budget the weight served, for a value of the model."""
    if covering.question.budget is None:
        return as_amount(value * covering.cost_unit)
    return as_amount(covering.most_served - value * covering.weight_unit)


def deployment(covering: Covering, found: Solution) -> tuple[tuple[Name, ...], dict[str, Any]]:
    """All the sites, the existing ones included, and the figures that a result gives of them."""
    sites, figures = service_by(covering.question, covering.sites_of(found.chosen))
    bound = "lower_bound" if covering.question.budget is None else "upper_bound"
    return sites, figures | {
        "cost": as_amount(covering.cost_of(found.chosen)),
        bound: _objective(covering, found.bound),
        "optimal": found.value == found.bound,
        "stopped": None if found.value == found.bound else found.stopped or "time",
        "proofs": found.steps,
    }


def service_by(question: Question, added: Array) -> tuple[tuple[Name, ...], dict[str, Any]]:
    """The same, but only the figures that take no search."""
    reach, sites = question.reach, np.sort(np.concatenate([question.existing, added]))
    is_served = reach.times_served(sites, question.times)[question.demand] >= question.times
    unserved = question.demand[~is_served]
    served = as_amount(question.weight_of(np.flatnonzero(is_served)))
    return named(reach.sites, sites), {
        "size": len(sites),
        "lower_bound": 0,
        "served": served,
        "upper_bound": served,
        "unserved": named(reach.elements, unserved[:MAX_UNSERVED_LISTED]),
        "unserved_count": len(unserved),
    }
