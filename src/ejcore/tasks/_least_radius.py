"""The least radius at which so many new sites serve the demand."""

import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, SupportsIndex

import numpy as np

from ejcore._kernels.breadth_first import components
from ejcore._support import allowance, checks, show
from ejcore.domains.graphs import Question, WithinHops, named, read_question
from ejcore.errors import InfeasibleError, InputError
from ejcore.networks import Array, Graph, Name, Network, Placement, as_network, listed
from ejcore.results import Placed
from ejcore.tasks._deploy import Report, answer, check_progress, service_by
from ejcore.tasks._radius_search import RadiusSearch

LEAST_SECONDS_FOR_SIZE = 2.0


def least_radius(
    network: Any,
    count: SupportsIndex,
    *,
    existing: Iterable[Name] = (),
    demand: Iterable[Name] | None = None,
    times: SupportsIndex = 1,
    partial: bool = False,
    unavailable: Iterable[Name] = (),
    spares: Iterable[Name] | None = None,
    costs: None = None,
    budget: None = None,
    weights: None = None,
    time_limit: float | None = 30.0,
    threads: int | None = None,
    progress: Report | None = None,
) -> Placed:
    """A placement of the least radius t ≥ 1 at which `count` new sites serve the demand.

    The result is `optimal` if it is proved that t − 1 would take more. With `partial`, the nodes
    that no radius could serve are left out. `progress` gets the bound on t and the best t so far.
    The other arguments are as for `place`, but `count` takes the place of costs and a budget.
    """
    limits, started = allowance(time_limit, threads), time.monotonic()
    check_progress(progress)
    network, count = as_network(network), checks.at_least(count, 0, "count")
    if not (costs is None and budget is None and weights is None):
        raise InputError(
            "a least radius is for a count of sites, and takes no costs, budget or weights"
        )
    question, stated = read_question(
        WithinHops(1, network),
        unavailable=unavailable,
        spares=spares,
        existing=existing,
        demand=demand,
        times=times,
        partial=partial,
    )
    due = np.setdiff1d(question.demand, _never_served(question, network, count), True)
    search = RadiusSearch(replace(question, demand=due), network, count, limits, progress)
    t, added, whole = search.run()
    bound = 0
    steps: tuple[Any, ...] = ()
    if whole:
        covering, found = whole
        if found.bound < found.value:  # fewer sites may do, which is worth as much time again
            seconds = max(time.monotonic() - started, LEAST_SECONDS_FOR_SIZE)
            fewer = answer(covering, search.within(seconds), None, added)
            found = fewer if fewer.value <= found.value else found
        added, bound, steps = covering.sites_of(found.chosen), found.bound, found.steps
    sites, figures = service_by(replace(question, reach=WithinHops(t, network)), added)
    figures |= {
        "cost": len(added),
        "lower_bound": bound,
        "proofs": steps,
        "optimal": search.bound == t,
        "stopped": None if search.bound == t else search.stopped,
        "count": count,
        "radius_bound": search.bound,
        "radius_proof": search.proof,
    }
    if search.witnesses is not None:
        figures["radius_witnesses"] = listed(network).named(search.witnesses)
    return Placed(Placement.custom(t, sites, network), **stated, **figures, _listed=True)


def _never_served(question: Question, network: Network | Graph, count: int) -> Array:
    """The demand that no radius serves. Raises `InfeasibleError` if no radius answers at all."""
    names, starts, neighbours = listed(network)
    parts = components(starts, neighbours)
    size = int(parts.max()) + 1
    needs = question.times - np.bincount(parts[question.existing], minlength=size)
    is_short = np.bincount(parts[question.hosts], minlength=size) < needs
    never = question.demand[is_short[parts[question.demand]]]
    if len(never) and not question.partial:
        sites = "no site" if question.times == 1 else f"fewer than {question.times:,} sites"
        why = f"the parts of the network that hold {_some(named(names, never))} have {sites}"
        advice = "that may host; partial=True (--partial) serves the rest"
        raise InfeasibleError(named(names, never), None, "radius", f"{why} {advice}")
    needy = question.demand[((needs > 0) & ~is_short)[parts[question.demand]]]
    needy_parts, firsts = np.unique(parts[needy], return_index=True)
    if (least := int(needs[needy_parts].sum())) > count:
        examples = _some(named(names, needy[np.sort(firsts)]))
        where = f"{len(firsts):,} separate parts" if len(firsts) > 1 else "the part"
        why = (
            f"the demand lies in {where} of the network around {examples}, and needs {least:,} "
            f"new site{'s' * (least > 1)} at any radius, but the count is {count:,}"
        )
        raise InfeasibleError(named(names, needy), None, "radius", why)
    return np.asarray(never)


def _some(names: tuple[Name, ...]) -> str:
    return ", ".join(map(show, names[:6])) + f" and {len(names) - 6:,} more" * (len(names) > 6)
