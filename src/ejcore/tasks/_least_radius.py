"""The least radius at which so many new sites serve the demand."""

import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, SupportsIndex

import numpy as np

from ejcore._support import Allowance, allowance, checks, counted, show
from ejcore.domains.graphs import (
    AmountProgress,
    Answer,
    Covering,
    Needs,
    Survival,
    named,
    read_needs,
)
from ejcore.errors import InfeasibleError, InputError
from ejcore.networks import (
    Array,
    Graph,
    Name,
    Network,
    Partial,
    Placement,
    Question,
    Survive,
    as_network,
    listed,
    question_among,
    reach_of,
)
from ejcore.results import Placed
from ejcore.setcover import MAX_TOTAL
from ejcore.tasks._deploy import check_progress, described, named_threats
from ejcore.tasks._radius_search import RadiusSearch
from ejcore.tasks._surviving_radius import SurvivingRadius

LEAST_SECONDS_FOR_COST = 2.0
MOST_SURCHARGES = 12


def least_radius(
    network: Any,
    count: SupportsIndex,
    *,
    existing: Iterable[Name] = (),
    demand: Iterable[Name] | None = None,
    times: Any = 1,
    partial: Partial = False,
    survive: Survive | None = None,
    unavailable: Iterable[Name] = (),
    spares: Iterable[Name] | None = None,
    costs: Any = None,
    budget: None = None,
    weights: None = None,
    time_limit: float | None = 30.0,
    threads: int | None = None,
    progress: AmountProgress | None = None,
) -> Placed:
    """A placement of the least radius t ≥ 1 at which `count` new sites serve the demand.

    The result is `optimal` if it is proved that t − 1 would take more. With `partial`, the nodes
    that no radius could serve are left out. `progress` gets the bound on t and the best t so far.
    `costs` do not change t, and only choose among the sites that allow it. The other arguments are
    as for `place`, but there is no `budget` and there are no `weights`: all the demand is served.
    """
    limits, started = allowance(time_limit, threads), time.monotonic()
    check_progress(progress)
    network, count = as_network(network), checks.at_least(count, 0, "count")
    if not (budget is None and weights is None):
        raise InputError(
            "a least radius serves all the demand with a count of sites, so it takes no budget and "
            "no weights; place (with -t) serves the most that a budget allows"
        )
    question = question_among(locals())
    needs, stated = read_needs(reach_of(network, 1), question)
    if survive:
        return _least_surviving(needs, stated, count, limits, progress)
    due = np.setdiff1d(needs.demand, _never_served(needs, network, count), True)
    search = RadiusSearch(replace(needs, demand=due, costs=None), network, count, limits, progress)
    t, added, whole = search.run()
    needs = replace(needs, reach=reach_of(network, t))
    bound: float = 0
    found = Answer(added, 0, 0, None, ())
    if whole:  # fewer or cheaper sites may do, which is worth as much time again
        covering, found = whole
        rest = search.within(max(time.monotonic() - started, LEAST_SECONDS_FOR_COST))
        if costs is not None:
            covering = Covering(replace(needs, demand=due))
            found = _cheap(covering, count, rest, added)
        elif found.bound < found.value:
            found = min(covering.solve(rest, start=added), found, key=lambda each: each.value)
        bound = covering.objective(found.bound)
    sites, members = described(needs, stated, found)
    members |= {
        "lower_bound": bound,
        "optimal": search.bound == t,
        "stopped": None if search.bound == t else search.stopped,
        "count": count,
        "radius_bound": search.bound,
        "radius_proof": search.proof,
    }
    if search.witnesses is not None:
        members["radius_witnesses"] = listed(network).named(search.witnesses)
    return Placed(placement=Placement.custom(t, sites, network), **members, _listed=True)


def _least_surviving(
    needs: Needs, stated: Question, count: int, limits: Allowance, progress: AmountProgress | None
) -> Placed:
    started, network = time.monotonic(), needs.reach.network
    search = SurvivingRadius(needs, count, limits, progress)
    _never_served(needs, network, count)
    needs = replace(needs, reach=reach_of(network, t := search.run()))
    seconds = max(time.monotonic() - started, LEAST_SECONDS_FOR_COST)
    rest = limits._replace(deadline=min(limits.deadline, time.monotonic() + seconds))
    covering = Survival(needs)
    found = covering.solve(rest, start=search.added)
    if len(found.added) > count:
        found = found._replace(added=search.added)
    sites, members = described(needs, stated, found)
    members |= {
        "lower_bound": covering.objective(found.bound),
        "optimal": search.bound == t,
        "stopped": None if search.bound == t else search.stopped,
        "count": count,
        "radius_bound": search.bound,
        "radius_proof": search.proof.steps,
        "_radius_threats": named_threats(needs.reach, search.proof.threats),
    }
    return Placed(placement=Placement.custom(t, sites, network), **members, _listed=True)


def _cheap(covering: Covering, count: int, limits: Allowance, start: Array) -> Answer:
    """Cheap sites, at most `count` as `start` is, with a bound on the cost of any number of them.

    If the cheapest are too many, this bisects for the least surcharge per site that leaves few.
    """

    def half() -> Allowance:
        return limits._replace(deadline=(time.monotonic() + limits.deadline) / 2)

    cheapest, costs = covering.solve(half(), start=start), covering.model.costs
    tried = [start, cheapest.added]
    too_low, enough = 0, min(2 * count * int(costs.max(initial=0)), _most_surcharge(costs))
    for _ in range(MOST_SURCHARGES if len(cheapest.added) > count else 0):
        if enough - too_low <= 1 or time.monotonic() >= limits.deadline:
            break
        surcharge = (too_low + enough) // 2
        tried.append(covering.solve(half(), start=start, prices=costs + surcharge).added)
        too_low, enough = (surcharge, enough) if len(tried[-1]) > count else (too_low, surcharge)
    few = [added for added in tried if len(added) <= count]
    return cheapest._replace(added=min(few, key=covering.needs.cost_of))


def _most_surcharge(costs: Array) -> int:
    return (MAX_TOTAL - int(costs.sum())) // max(len(costs), 1)


def _never_served(needs: Needs, network: Network | Graph, count: int) -> Array:
    """The demand that no radius serves. Raises `InfeasibleError` if no radius answers at all."""
    names, parts = listed(network).names, listed(network).components()
    size = int(parts.max()) + 1
    own = parts[needs.demand]
    lacking = needs.times[needs.demand] - np.bincount(parts[needs.existing], minlength=size)[own]
    is_short = np.bincount(parts[needs.hosts], minlength=size)[own] < lacking
    never = needs.demand[is_short]
    if len(never) and not needs.partial:
        most = int(needs.times[never].max())
        sites = "no site" if most == 1 else f"fewer than {most:,} sites"
        why = f"the parts of the network that hold {_some(named(names, never))} have {sites}"
        advice = "that may host; partial=True (--partial) serves the rest"
        raise InfeasibleError(named(names, never), None, "radius", f"{why} {advice}")
    is_needy, by_part = (lacking > 0) & ~is_short, np.zeros(size, np.int64)
    needy, firsts = needs.demand[is_needy], np.unique(own[is_needy], return_index=True)[1]
    np.maximum.at(by_part, own[is_needy], lacking[is_needy])
    if (least := int(by_part.sum())) > count:
        examples = _some(named(names, needy[np.sort(firsts)]))
        where = f"{len(firsts):,} separate parts" if len(firsts) > 1 else "the part"
        why = (
            f"the demand lies in {where} of the network around {examples}, and needs "
            f"{counted(least, 'new site')} at any radius, but the count is {count:,}"
        )
        raise InfeasibleError(named(names, needy), None, "radius", why)
    return np.asarray(never)


def _some(names: tuple[Name, ...]) -> str:
    return ", ".join(map(show, names[:6])) + f" and {len(names) - 6:,} more" * (len(names) > 6)
