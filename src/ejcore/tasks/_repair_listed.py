"""The cheapest replacements where the nodes are listed, and among those the least overlap."""

from dataclasses import replace

import numpy as np

from ejcore._support import Allowance
from ejcore.domains.graphs import (
    AmountProgress,
    Answer,
    Covering,
    Needs,
    Solvable,
    as_amount,
    covering_of,
    named,
    read_repair,
)
from ejcore.errors import InputError
from ejcore.networks import Placement, Question, terms_of
from ejcore.results import MAX_UNSERVED_LISTED, Objective, Plan, overlap_of


def repair_listed(
    placement: Placement,
    question: Question,
    objective: Objective,
    limits: Allowance,
    progress: AmountProgress | None,
) -> Plan:
    needs, stated = repair_needs(placement, question, objective)
    covering = Covering(needs) if objective == "overlap" else covering_of(needs)
    covering.check_feasible("repair")
    fewest = covering.solve(limits, progress)
    plan = listed_plan(placement, stated, covering, fewest, objective)
    if objective == "size" or not plan.optimal or not plan.overlap:
        return plan

    # Each host pays for the nodes that it serves, and a price that no saved overlap makes up for.
    assert isinstance(covering, Covering)
    price = plan.overlap + 1
    report = progress and (lambda *_: progress(fewest.bound, fewest.value))
    prices = price + np.bincount(covering.model.columns)
    least = covering.solve(limits, report, start=fewest.added, prices=prices)
    if least.value < price * plan.size + len(covering.rows) + plan.overlap:
        found = fewest._replace(added=least.added)
        plan = listed_plan(placement, stated, covering, found, objective)
    if least.stopped and plan.overlap:
        return replace(plan, optimal=False, stopped=least.stopped)
    return replace(plan, overlap_proof=(price, least.steps) if plan.overlap else None)


def repair_needs(
    placement: Placement, question: Question, objective: Objective
) -> tuple[Needs, Question]:
    """A repair in numbers, and its question as a plan holds it."""
    needs, stated = read_repair(placement, question)
    if objective == "overlap" and (needs.costs is not None or needs.most_times > 1):
        term = "times above 1" if needs.costs is None else "costs"
        raise InputError(
            f"objective='overlap' (--objective overlap) cannot go with {term}: it chooses among "
            "the fewest replacements that serve each node once. A bare placement has no such terms"
        )
    return needs, stated


def listed_plan(
    placement: Placement,
    stated: Question,
    covering: Solvable,
    cheapest: Answer,
    objective: Objective = "size",
) -> Plan:
    """The plan that runs the sites of an answer, whose bound is on their cost."""
    reach, hosts = covering.needs.reach, cheapest.added
    counts = np.bincount(reach.counts(hosts, covering.rows))
    served = {times: nodes for times, nodes in enumerate(counts.tolist()) if nodes}
    cost, bound = as_amount(covering.needs.cost_of(hosts)), covering.objective(cheapest.bound)
    return Plan(
        placement=placement,
        **terms_of(stated),
        objective=objective,
        replacements=named(reach.sites, hosts),
        size=len(hosts),
        cost=cost,
        lower_bound=bound,
        optimal=bound == cost,
        overlap=overlap_of(served),
        multiplicities=served,
        proofs=cheapest.steps,
        unserved=named(reach.elements, covering.unservable[:MAX_UNSERVED_LISTED]),
        unserved_count=len(covering.unservable),
        stopped=None if bound == cost else cheapest.stopped or "time",
    )
