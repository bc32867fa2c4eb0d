"""Reads the keywords that `place` and `set_cover` share into a question in numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ejcore._support import checks, show
from ejcore.domains.graphs._amounts import checked_amount, rounded, total
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks import Array, Name, Question, Reach, question_of

MAX_TIMES = 10**6
NONE = np.zeros(0, np.int64)


@dataclass(frozen=True)
class Needs:
    """Which hosts to add, so that the demand is served. The arrays hold sorted numbers."""

    reach: Reach
    hosts: Array  # the sites that may be added
    demand: Array
    existing: Array
    times: int = 1
    costs: list[float] | None = None  # by host
    budget: float | None = None
    weights: list[float] | None = None  # by element of the demand
    partial: bool = False

    def cost_of(self, sites: Array) -> Fraction:
        """The cost of these hosts."""
        if (costs := self.costs) is None:
            return Fraction(len(sites))
        return total([costs[place] for place in self.hosts.searchsorted(sites).tolist()])

    def weight_of(self, places: Array) -> Fraction:
        """The weight of the elements at these places in the demand."""
        if (weights := self.weights) is None:
            return Fraction(len(places))
        return total([weights[place] for place in places.tolist()])


def read_needs(reach: Reach, question: Question) -> tuple[Needs, Question]:
    """The question in numbers, and as a result holds it: checked, sorted and rounded."""
    demand, times, budget, partial = (
        question.demand,
        question.times,
        question.budget,
        question.partial,
    )
    costs: Any = question.costs
    weights: Any = question.weights
    if (times := checks.at_least(times, 1, "times")) > MAX_TIMES:
        raise LimitError(f"times is {show(times)}, past the limit of {MAX_TIMES:,}")
    if not isinstance(partial, bool):
        raise InputTypeError(f"partial must be True or False, not {show(partial)}")
    if budget is not None:
        budget = checked_amount(budget, "the budget")
    elif weights is not None:
        raise InputError("weights need a budget (--budget): without one, all the demand is served")
    standing = reach.read_sites(question.existing, "existing")
    barred = reach.read_sites(question.unavailable, "unavailable", absent=True)
    spares = question.spares
    allowed = None if spares is None else reach.read_sites(spares, "spares", absent=True)
    hosts = hosts_among(len(reach.sites), allowed, standing, barred)
    needy = (
        np.arange(len(reach.elements)) if demand is None else reach.read_elements(demand, "demand")
    )
    if costs is not None:
        costs = rounded(_read_costs(reach, costs, hosts), up=False)
    if weights is not None:
        weights = rounded(_read_weights(reach, weights, needy), up=True)
    stated = question_of(
        question,
        existing=named(reach.sites, standing),
        demand=None if demand is None else named(reach.elements, needy),
        times=times,
        costs=_by_name(reach.sites, hosts, costs),
        budget=budget,
        weights=_by_name(reach.elements, needy, weights),
        unavailable=named(reach.sites, barred),
        spares=None if allowed is None else named(reach.sites, allowed),
    )
    return Needs(reach, hosts, needy, standing, times, costs, budget, weights, partial), stated


def hosts_among(count: int, allowed: Array | None, *barred: Array) -> Array:
    may_host = np.full(count, allowed is None)
    may_host[NONE if allowed is None else allowed] = True
    may_host[np.concatenate(barred)] = False
    return np.flatnonzero(may_host)


def named(names: Sequence[Name], numbers: Array) -> tuple[Name, ...]:
    return tuple(map(names.__getitem__, numbers.tolist()))


def _by_name(names: Sequence[Name], numbers: Array, amounts: Any) -> dict[Name, float] | None:
    return None if amounts is None else dict(zip(named(names, numbers), amounts, strict=True))


def _read_costs(reach: Reach, costs: Any, hosts: Array) -> list[float]:
    keys, values = _keys_and_values(costs, reach.sites, "cost")
    given = _by_number(reach.find_sites(keys, "costs"), keys, values, "cost")
    if missing := [host for host in hosts.tolist() if host not in given]:
        others = f", nor for {len(missing) - 1:,} more" * (len(missing) > 1)
        raise InputError(
            f"no cost is given for {show(reach.sites[missing[0]])}{others}; each site that may "
            "host needs one, and spares (--spares) limits which may"
        )
    return [given[host] for host in hosts.tolist()]


def _read_weights(reach: Reach, weights: Any, demand: Array) -> list[float]:
    keys, values = _keys_and_values(weights, reach.elements, "weight")
    given = _by_number(reach.weight_keys(keys), keys, values, "weight")
    return [given.get(element, 0) for element in demand.tolist()]


def _keys_and_values(amounts: Any, names: Sequence[Name], noun: str) -> tuple[list[Any], list[Any]]:
    """Where the names count from 0, as a matrix's rows and columns do, a list is by name too."""
    if hasattr(amounts, "items") and not checks.is_table(amounts):
        values = amounts.values
        return list(amounts.keys()), list(values() if callable(values) else values)
    is_list = isinstance(amounts, list | tuple | range) or getattr(amounts, "ndim", 0) == 1
    if not is_list or list(names) != list(range(len(names))):
        given = "a whole table; pick its column" if checks.is_table(amounts) else show(amounts)
        raise InputTypeError(f"{noun}s must be a mapping or a pandas Series by name, not {given}")
    if len(amounts) != len(names):
        raise InputError(f"a list of {noun}s must have {len(names):,}, not {len(amounts):,}")
    return list(names), list(amounts)


def _by_number(numbers: Array, keys: list[Any], values: list[Any], noun: str) -> dict[int, float]:
    found: dict[int, float] = {}
    for number, key, value in zip(numbers.tolist(), keys, values, strict=True):
        try:
            amount = checked_amount(value, "")
        except (InputError, InputTypeError) as error:
            raise type(error)(f"the {noun} of {show(key)}{error}") from None
        if number >= 0 and found.setdefault(number, amount) != amount:
            raise InputError(f"{show(key)} has two {noun}s, {found[number]} and {amount}")
    return found
