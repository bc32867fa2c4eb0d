"""Reads the terms of a question, as a user gives them, into numbers."""

import functools
from collections.abc import Callable, Sequence
from typing import Any, get_args

import numpy as np

from ejcore._support import checks, show
from ejcore.domains.graphs._amounts import checked_amount, rounded
from ejcore.domains.graphs._needs import Needs, named
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks import Array, Name, Question, Reach, Survive, checked_partial, question_of

MAX_TIMES = 10**6


def read_needs(
    reach: Reach, question: Question, taken: Array | None = None
) -> tuple[Needs, Question]:
    """The question in numbers, and as a result holds it: checked, sorted and rounded.

    The `taken` sites cannot host, and so they need no cost.
    """
    partial = checked_partial(question.partial)
    budget = None if question.budget is None else checked_amount(question.budget, "the budget")
    _check_agreement(reach, question)
    existing = reach.read_sites(question.existing, "existing")
    barred = reach.read_sites(question.unavailable, "unavailable", absent=True)
    may_host, spares = np.full(len(reach.sites), question.spares is None), None
    if question.spares is not None:
        spares = reach.read_sites(question.spares, "spares", absent=True)
        may_host[spares] = True
    may_host[existing] = may_host[barred] = may_host[barred if taken is None else taken] = False
    hosts, demand = np.flatnonzero(may_host), np.arange(len(reach.elements))
    if question.demand is not None:
        demand = reach.read_elements(question.demand, "demand")
    times, stated_times = _read_times(reach, question.times, demand)
    costs = None if question.costs is None else _read_costs(reach, question.costs, hosts)
    weights = None if question.weights is None else _read_weights(reach, question.weights, demand)
    stated = question_of(
        question,
        demand=None if question.demand is None else named(reach.elements, demand),
        times=stated_times,
        partial=partial,
        existing=named(reach.sites, existing),
        unavailable=named(reach.sites, barred),
        spares=None if spares is None else named(reach.sites, spares),
        costs=_by_name(reach.sites, costs),
        budget=budget,
        weights=_by_name(reach.elements, weights),
    )
    most = int(times.max(initial=1))
    terms = costs, budget, weights, partial, question.survive
    return Needs(reach, hosts, demand, existing, times, most, *terms), stated


def _check_agreement(reach: Reach, question: Question) -> None:
    survive = question.survive
    if not (survive is None or (isinstance(survive, str) and survive in get_args(Survive))):
        kind = InputError if isinstance(survive, str) else InputTypeError
        raise kind(f"survive must be 'nodes', 'links', 'both' or None, not {show(survive)}")
    if survive == "links" and not reach.has_links:
        raise InputError("survive='links' needs a network with links; here only sites can fail")
    if question.budget is None:
        if question.weights is not None:
            raise InputError(
                "weights need a budget (--budget): without one, all the demand is served"
            )
    elif survive:
        raise InputError(
            "survive (--survive) keeps all the demand served, so it cannot go with a budget"
        )
    elif question.partial == "most":
        raise InputError(
            "partial='most' (--partial-most) asks for all the service there can be, so it cannot "
            "go with a budget"
        )


def _by_name(names: Sequence[Name], amounts: dict[int, Any] | None) -> dict[Name, Any] | None:
    return None if amounts is None else {names[i]: amount for i, amount in amounts.items()}


def _read_times(reach: Reach, times: Any, demand: Array) -> tuple[Array, Any]:
    """By element, and as a result holds them. A repair may widen the demand, so all are kept."""
    if not (hasattr(times, "items") or isinstance(times, list | tuple) or np.ndim(times)):
        count = _checked_times(times, "times")
        return np.broadcast_to(count, len(reach.elements)), count
    keys, values = _keys_and_values(times, reach.elements, "times")
    if (numbers := reach.find_elements(keys, "times")).min(initial=0) < 0:
        # A node that is not named needs 1, so a misspelt one would lose its backup unnoticed.
        read = functools.partial(reach.read_sites, absent=True)
        (read if reach.sites_are_elements else reach.read_elements)(keys, "times")
    given = _by_number(numbers, keys, values, "times", _checked_times)
    in_demand = np.intersect1d(numbers, demand)
    by_element = np.ones(len(reach.elements), np.int64)
    by_element[in_demand] = [given[i] for i in in_demand.tolist()]
    kept = np.array(sorted(given), np.int64)
    if reach.t is None:  # Stored sets do not show an element that none of them holds.
        kept = np.union1d(in_demand, kept[np.diff(reach.servers(kept)[0]) > 0])
    return by_element, _by_name(reach.elements, {i: given[i] for i in kept.tolist()})


def _checked_times(value: Any, what: str) -> int:
    is_whole_float = isinstance(value, float | np.floating) and not what and value % 1 == 0
    if (times := checks.at_least(int(value) if is_whole_float else value, 1, what)) > MAX_TIMES:
        raise LimitError(f"{what} is {show(times)}, past the limit of {MAX_TIMES:,}")
    return times


def _read_costs(reach: Reach, costs: Any, hosts: Array) -> dict[int, float]:
    keys, values = _keys_and_values(costs, reach.sites, "costs")
    given = _by_number(reach.find_sites(keys, "costs"), keys, values, "cost", checked_amount)
    if missing := [host for host in hosts.tolist() if host not in given]:
        others = f", nor for {len(missing) - 1:,} more" * (len(missing) > 1)
        raise InputError(
            f"no cost is given for {show(reach.sites[missing[0]])}{others}; each site that may "
            "host needs one, and spares (--spares) limits which may"
        )
    amounts = rounded([given[host] for host in hosts.tolist()], up=False)
    return dict(zip(hosts.tolist(), amounts, strict=True))


def _read_weights(reach: Reach, weights: Any, demand: Array) -> dict[int, float]:
    keys, values = _keys_and_values(weights, reach.elements, "weights")
    given = _by_number(reach.weight_keys(keys), keys, values, "weight", checked_amount)
    amounts = rounded([given.get(element, 0) for element in demand.tolist()], up=True)
    return dict(zip(demand.tolist(), amounts, strict=True))


def _keys_and_values(amounts: Any, names: Sequence[Name], what: str) -> tuple[Any, list[Any]]:
    """Where the names count from 0, as a matrix's rows and columns do, a list is by name too."""
    if hasattr(amounts, "items") and not checks.is_table(amounts):
        values = amounts.values
        keys = amounts.keys()  # an index stays whole, since its levels may name the coordinates
        return keys if checks.is_table(keys) else list(keys), list(
            values() if callable(values) else values
        )
    is_list = isinstance(amounts, list | tuple | range) or getattr(amounts, "ndim", 0) == 1
    if not is_list or list(names) != list(range(len(names))):
        given = "a whole table; pick its column" if checks.is_table(amounts) else show(amounts)
        raise InputTypeError(f"{what} must be a mapping or a pandas Series by name, not {given}")
    if len(amounts) != len(names):
        raise InputError(f"a list of {what} must have {len(names):,}, not {len(amounts):,}")
    return list(names), list(amounts)


def _by_number(
    numbers: Array, keys: list[Any], values: list[Any], noun: str, check: Callable[[Any, str], Any]
) -> dict[int, Any]:
    found: dict[int, Any] = {}
    for number, key, value in zip(numbers.tolist(), keys, values, strict=True):
        try:
            amount = check(value, "")
        except (InputError, InputTypeError) as error:
            raise type(error)(f"the {noun} of {show(key)}{error}") from None
        if number >= 0 and found.setdefault(number, amount) != amount:
            plural = noun.removesuffix("s") + "s"
            raise InputError(f"{show(key)} has two {plural}, {found[number]} and {amount}")
    return found
