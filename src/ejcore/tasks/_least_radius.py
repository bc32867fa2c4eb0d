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
    Generation,
    Needs,
    Solvable,
    covering_of,
    named,
    read_needs,
)
from ejcore.errors import InfeasibleError, InputError
from ejcore.networks import (
    Array,
    Name,
    Partial,
    Placement,
    Survive,
    as_network,
    question_among,
    reach_of,
)
from ejcore.results import Placed
from ejcore.setcover import MAX_TOTAL
from ejcore.tasks._deploy import check_progress, described, named_threats
from ejcore.tasks._radius_search import RadiusSearch, Success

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
    """A placement of the least radius t at which `count` new sites serve the demand.

    t is at least one hop, or with lengths a distance that occurs. The result is `optimal` if it is
    proved that any less would take more sites. With `partial`, the nodes that no radius could serve
    are left out. `progress` gets the bound on t and the best t so far.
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
    if needs.partial == "most" or (survive and needs.partial):
        term = "survive (--survive) and partial" if survive else "partial='most' (--partial-most)"
        raise InputError(
            f"a least radius cannot have {term}, since what is passed over would change with the "
            "radius"
        )
    due = replace(needs, demand=np.setdiff1d(needs.demand, _never_served(needs, count), True))
    search = RadiusSearch(replace(due, costs=None), count, limits, progress)
    best = search.run()
    reach, length = needs.reach.at(best.radius), needs.reach.scale.length
    rest = limits.within(max(time.monotonic() - started, LEAST_SECONDS_FOR_COST))
    found, bound = _thrifty(replace(due, reach=reach), best, count, rest)
    sites, members = described(replace(needs, reach=reach), stated, found)
    members |= {
        "lower_bound": bound,
        "optimal": search.bound == best.radius,
        "stopped": None if search.bound == best.radius else search.stopped,
        "count": count,
        "radius_bound": length(search.bound),
        "radius_proof": search.proof.steps,
        "_radius_threats": named_threats(reach, search.proof.threats),
    }
    if search.witnesses is not None:
        members["radius_witnesses"] = named(reach.elements, search.witnesses)
    return Placed(placement=Placement.custom(reach.t, sites, network), **members, _listed=True)


def _thrifty(needs: Needs, best: Success, count: int, limits: Allowance) -> tuple[Answer, float]:
    """Fewer or cheaper sites may do at the same radius. Also returns a bound on their cost."""
    found = Answer(best.added, len(best.added), 0, None, ())
    if best.solved and needs.costs is None:
        covering, found = best.solved
    elif time.monotonic() < limits.deadline:
        covering = covering_of(needs, best.generated)
    else:
        return found, 0
    if needs.costs is not None:
        found = _cheap(covering, count, limits, best.added)
    elif found.bound < found.value and time.monotonic() < limits.deadline:
        fewest = covering.solve(limits, start=best.added)
        found = fewest if fewest.value <= found.value else found
    return found, covering.objective(found.bound)


def _cheap(covering: Solvable, count: int, limits: Allowance, start: Array) -> Answer:
    """Cheap sites, at most `count` as `start` is, with a bound on the cost of any number of them.

    If the cheapest are too many, this bisects for the least surcharge per site that leaves few.
    """
    cheapest, costs = covering.solve(limits.share(1 / 2), start=start), covering.costs
    tried = [start, cheapest.added]
    too_low, enough = 0, min(2 * count * int(costs.max(initial=0)), _most_surcharge(costs))
    for _ in range(
        MOST_SURCHARGES if len(cheapest.added) > count and not covering.needs.survive else 0
    ):
        if enough - too_low <= 1 or time.monotonic() >= limits.deadline:
            break
        surcharge = (too_low + enough) // 2
        tried.append(
            covering.solve(limits.share(1 / 2), start=start, prices=costs + surcharge).added
        )
        too_low, enough = (surcharge, enough) if len(tried[-1]) > count else (too_low, surcharge)
    few = [added for added in tried if len(added) <= count]
    return cheapest._replace(added=min(few, key=covering.needs.cost_of))


def _most_surcharge(costs: Array) -> int:
    return (MAX_TOTAL - int(costs.sum())) // max(len(costs), 1)


def _never_served(needs: Needs, count: int) -> Array:
    """The demand that no radius serves. Raises `InfeasibleError` if it plainly cannot be done."""
    names, parts = needs.reach.elements, needs.reach.parts()
    if parts is None:
        anywhere = Generation(replace(needs, reach=needs.reach.at(needs.reach.widest), costs=None))
        anywhere.check_feasible("radius")
        return anywhere.unservable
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
