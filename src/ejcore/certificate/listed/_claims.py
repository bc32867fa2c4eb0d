"""Checks each figure of a listed result, and then its proofs."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.certificate._arrays import Array, ball_size, components
from ejcore.certificate._limits import Wrong
from ejcore.certificate._report import Fields, Report, exact, said
from ejcore.certificate.listed._question import Amounts, Matrix, Question
from ejcore.certificate.listed._reach import Hops, Members, Names
from ejcore.certificate.steps import MAX_TOTAL


def check_deployment(report: Report) -> None:
    """A result of `place`, `least_radius` or `set_cover`."""
    fields, clock = report.fields, report.clock
    reach = Members(fields, clock) if "sets" in fields else Hops.stored(fields, clock)
    sites, elements = reach.sites, reach.elements
    if type(times := fields["times"]) is not int or not 1 <= times < 2**62:
        raise Wrong(f"times cannot be {show(times)}")
    existing = sites.mask(fields["existing"], "existing")
    chosen = _each_once(sites, fields["chosen" if "sets" in fields else "resources"], "sites")
    sites.refuse(existing & ~chosen, "the existing site {} is left out")
    added = chosen & ~existing
    hosts = _allowed(sites, fields, added, "site") & ~existing
    question = Question(reach, hosts, elements.mask(fields["demand"], "demand"), existing, times)
    costs = Amounts(sites, fields["costs"], "costs")
    weights = Amounts(elements, fields["weights"], "weights")
    sites.refuse(hosts & ~costs.is_given, "the site {} may host, but has no cost")

    is_served = question.served_by(added, question.demand)
    unserved = question.demand & ~is_served
    if fields["budget"] is None:
        _check_service(question, unserved, fields["partial"])
    _check_unserved(report, elements, unserved)
    report.compare(size=int(chosen.sum()), cost=costs.total(added), served=weights.total(is_served))
    if fields["budget"] is not None:
        _check_most_served(report, question, costs, weights)
        return
    often = f" {times} times" * (times > 1)
    but = f" but for {unserved.sum():,} that no choice could serve" * bool(unserved.any())
    report.findings.append(f"all the demand is served{often}{but}")
    _check_least_cost(report, question, costs)
    if fields.get("count") is not None:
        _check_least_radius(report, question)


def _check_most_served(
    report: Report, question: Question, costs: Amounts, weights: Amounts
) -> None:
    fields = report.fields
    budget, cost, served, most = _figures(fields, "budget", "cost", "served", "upper_bound")
    if cost > budget:
        raise Wrong(f"the cost of {said(cost)} is over the budget of {said(budget)}")
    if fields.get("count") is not None:
        raise Wrong("a least radius takes no budget")
    report.compare(lower_bound=0)
    report.check_order("served", "upper_bound")
    report.findings.append(f"a weight of {said(served)} is served, at a cost of {said(cost)}")
    with report.rechecking(f"the upper bound of {said(most)}"):
        matrix = Matrix(question, question.demand & weights.is_positive)
        if (found := matrix.most_served(fields["proofs"], costs, weights, budget)) > most:
            raise Wrong(f"the upper bound is {said(most)}, but the proof gives {said(found)}")
        report.findings.append(f"the budget allows no more than {said(most)}")


def _check_least_cost(report: Report, question: Question, costs: Amounts) -> None:
    fields = report.fields
    cost, served, least = _figures(fields, "cost", "served", "lower_bound")
    if fields["weights"] is not None:
        raise Wrong("the result has weights, but no budget")
    report.compare(upper_bound=served)
    report.check_order("lower_bound", "cost", is_objective=fields.get("count") is None)
    with report.rechecking(f"the bound of {said(least)}"):
        found = least and Matrix(question, question.demand).least_cost(fields["proofs"], costs)
        if found < least:
            raise Wrong(f"the lower bound is {said(least)}, but the proof gives {said(found)}")
        report.proved, new = fields["lower_bound"], " new" * bool(fields["existing"])
        report.findings.append(
            f"it has {cost}{new} sites, and no choice has fewer than {said(least)}"
            if fields["costs"] is None
            else f"the cost is {said(cost)}, and no choice costs less than {said(least)}"
        )


def _check_least_radius(report: Report, question: Question) -> None:
    fields, reach, existing = report.fields, question.reach, int(question.existing.sum())
    assert isinstance(reach, Hops), "only a placement has a count"
    count, bound = fields["count"], fields["radius_bound"]
    if fields["size"] - existing > count:
        raise Wrong(f"the result has more new sites than its count of {count}")
    report.check_order("radius_bound", "t")
    # Some radius serves a node exactly if its part of the network has enough sites.
    parts = components(len(reach.sites), *reach.links.T)
    supply = np.bincount(parts[question.hosts | question.existing], minlength=len(parts))
    demand = question.demand & (supply[parts] >= question.times)
    if fields["unserved_count"] != (question.demand & ~demand).sum():
        raise Wrong("a greater radius would serve some of the nodes that are left unserved")
    demand &= reach.elements.mask(fields["radius_witnesses"], "radius_witnesses")

    # No site on hexagons serves more than a ball, and this alone may show the claim.
    most, needed = (count + existing) * ball_size(bound - 1), question.times * int(demand.sum())
    is_evident = bound <= 1 or ("graph" not in fields["placement"] and most < needed)
    claim = f"no radius below {bound} allows {count} new sites"
    with report.rechecking(f"that {claim}"):
        if not is_evident:
            nearer = Hops(bound - 1, reach.sites, reach.links, reach.clock)
            matrix = Matrix(replace(question, reach=nearer), demand)
            is_servable = len(matrix.rows) + matrix.served_before.sum() == demand.sum()
            if is_servable and matrix.least_count(fields["radius_proof"]) <= count:
                raise Wrong(
                    f"the proof does not show that radius {bound - 1} takes over {count} sites"
                )
        report.findings.append(claim)


def check_plan(report: Report) -> None:
    fields = report.fields
    whole = Hops.stored(fields, report.clock)
    nodes = whole.sites
    resources = nodes.mask(fields["placement"]["resources"], "resources")
    failed, dead = nodes.mask(fields["failed"], "failed"), nodes.mask(fields["dead"], "dead")
    nodes.refuse(failed & ~resources, "the failed node {} is not a resource")
    chosen = _each_once(nodes, fields["replacements"], "replacements")
    nodes.refuse(chosen & (resources | dead), "the replacement {} is a resource, or is dead")
    hosts = _allowed(nodes, fields, chosen, "replacement") & ~resources & ~dead

    reach = whole.without(dead, fields["dead_links"])
    promised = whole.times_served(~dead, resources, 1) > 0
    region = promised & (reach.times_served(promised, resources & ~failed & ~dead, 1) == 0)
    question = Question(reach, hosts, region, np.zeros(len(nodes), bool))
    times = reach.times_served(region, chosen, len(nodes) + 1)
    _check_service(question, region & (times == 0), bool(fields["unserved_count"]))
    _check_unserved(report, nodes, region & (times == 0))
    report.compare_repair(int(chosen.sum()), Counter(times[region].tolist()))
    if "left_out_count" in fields:
        report.compare(left_out_count=int((~dead & ~promised).sum()))
    report.check_order("lower_bound", "size")

    with report.rechecking(f"the plan's bound of {(bound := fields['lower_bound'])}"):
        matrix = Matrix(question, region)
        if (found := matrix.least_count(fields["proofs"])) < bound:
            raise Wrong(f"the lower bound is {bound}, but the proof gives {found}")
        report.proved = bound
    report.state_bound("repair", "replacements")
    report.recheck_overlap(lambda: _check_least_overlap(matrix, fields, int(times.sum())))


def _check_least_overlap(matrix: Matrix, fields: Fields, services: int) -> None:
    """If each host costs a price plus the nodes that it serves, equal sizes differ by overlap."""
    price, steps = fields["overlap_proof"] or (0, [])
    if type(price) is not int or not 0 <= price * len(matrix.columns) <= MAX_TOTAL:
        raise Wrong(f"the price of a host in the proof of the overlap cannot be {show(price)}")
    if matrix.bound(steps, price + np.bincount(matrix.entries)) < price * fields["size"] + services:
        raise Wrong("the plan is called optimal, but its proof does not show the least overlap")


def _figures(fields: Fields, *keys: str) -> list[Fraction]:
    return [exact(fields[key], key) for key in keys]


def _allowed(sites: Names, fields: Fields, chosen: Array, noun: str) -> Array:
    """The spares that are available, which the chosen sites must be among."""
    unavailable = sites.mask(fields["unavailable"], "unavailable")
    spares = sites.mask(fields["spares"], "spares")
    sites.refuse(chosen & unavailable, f"the {noun} {{}} is unavailable")
    sites.refuse(chosen & ~spares, f"the {noun} {{}} is not a spare")
    return np.asarray(spares & ~unavailable)


def _each_once(names: Names, stored: list[Any], what: str) -> Array:
    times = np.bincount(names.numbers(stored, f"the {what}"), minlength=len(names))
    names.refuse(times > 1, f"{{}} is listed twice among the {what}")
    return times > 0


def _check_service(question: Question, unserved: Array, partial: bool) -> None:
    """Only a partial result may leave any unserved, and only those that no choice could serve."""
    due = question.served_by(question.hosts, unserved) if partial else unserved
    lacks = "no site serves {}" if question.times == 1 else "too few sites serve {}"
    question.reach.elements.refuse(due, lacks)


def _check_unserved(report: Report, names: Names, unserved: Array) -> None:
    listed = _each_once(names, report.fields["unserved"], "unserved")
    report.compare_unserved(int(unserved.sum()), np.flatnonzero(listed))
    names.refuse(listed & ~unserved, "{} is listed as unserved, but is served or needs nothing")
