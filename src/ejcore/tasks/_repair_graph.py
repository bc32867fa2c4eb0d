"""The fewest replacements on a graph, and among those the least overlap."""

from dataclasses import replace

import numpy as np

from ejcore._support import Allowance
from ejcore.domains.graphs import Answer, Covering, named, read_repair
from ejcore.networks import Placement, Question, terms_of
from ejcore.results import MAX_UNSERVED_LISTED, Objective, Plan, overlap_of
from ejcore.setcover import Progress


def repair_graph(
    placement: Placement,
    question: Question,
    objective: Objective,
    limits: Allowance,
    progress: Progress | None,
) -> Plan:
    needs, stated = read_repair(placement, question)
    covering = Covering(needs)
    covering.check_feasible("repair")
    fewest = covering.solve(limits, progress)
    plan = graph_plan(placement, stated, covering, fewest, objective)
    if objective == "size" or not plan.optimal or not plan.overlap:
        return plan

    # Each host pays for the nodes that it serves, and a price that no saved overlap makes up for.
    price = plan.overlap + 1
    report = progress and (lambda *_: progress(fewest.bound, fewest.value))
    prices = price + np.bincount(covering.model.columns)
    least = covering.solve(limits, report, start=fewest.added, prices=prices)
    if least.value < price * plan.size + len(covering.rows) + plan.overlap:
        found = fewest._replace(added=least.added)
        plan = graph_plan(placement, stated, covering, found, objective)
    if least.stopped and plan.overlap:
        return replace(plan, optimal=False, stopped=least.stopped)
    return replace(plan, overlap_proof=(price, least.steps) if plan.overlap else None)


def graph_plan(
    placement: Placement,
    stated: Question,
    covering: Covering,
    fewest: Answer,
    objective: Objective = "size",
) -> Plan:
    """The plan that runs the sites of an answer, whose bound is on their number."""
    reach, hosts = covering.needs.reach, fewest.added
    counts = np.bincount(reach.times_served(hosts, len(hosts))[covering.rows])
    served = {times: nodes for times, nodes in enumerate(counts.tolist()) if nodes}
    optimal = fewest.bound == len(hosts)
    return Plan(
        placement,
        **terms_of(stated),
        objective=objective,
        replacements=named(reach.sites, hosts),
        size=len(hosts),
        lower_bound=fewest.bound,
        optimal=optimal,
        overlap=overlap_of(served),
        multiplicities=served,
        proofs=fewest.steps,
        unserved=named(reach.elements, covering.unservable[:MAX_UNSERVED_LISTED]),
        unserved_count=len(covering.unservable),
        stopped=None if optimal else fewest.stopped or "time",
    )
