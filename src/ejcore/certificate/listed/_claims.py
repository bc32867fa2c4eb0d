"""Checks each figure of a listed result, and then its proofs."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.certificate._arrays import Array, ball_size
from ejcore.certificate._limits import Wrong
from ejcore.certificate._report import Fields, Report, exact, said
from ejcore.certificate.listed._generated import rows_of_proof
from ejcore.certificate.listed._kinds import stored_reach
from ejcore.certificate.listed._question import Amounts, Asked, DemandRows, Rows
from ejcore.certificate.listed._reach import Numbering, stored_resources
from ejcore.certificate.listed._survival import Survivors
from ejcore.certificate.steps import MAX_TOTAL

FAULTS = {"nodes": "dead node", "links": "dead link", "both": "dead node or link"}


def check_deployment(report: Report) -> None:
    """A result of `place`, `least_radius` or `set_cover`."""
    fields, reach = report.fields, stored_reach(report.fields, report.clock)
    sites, elements, survive = reach.sites, reach.elements, fields.get("survive")
    existing = sites.mask(fields["existing"], "existing")
    chosen = _each_once(sites, fields["chosen" if "sets" in fields else "resources"], "sites")
    sites.refuse(existing & ~chosen, "the existing site {} is left out")
    added = chosen & ~existing
    hosts = _allowed(sites, fields, added, "site") & ~existing
    demand, times = elements.mask(fields["demand"], "demand"), _times(elements, fields["times"])
    asked = Asked(reach, hosts, demand, existing, times, fields["partial"])
    costs, weights = _costs(sites, fields, hosts), Amounts(elements, fields["weights"], "weights")

    lacking = asked.lacking(added, demand)
    is_served, unserved = demand & (lacking == 0), lacking > 0
    if fields["budget"] is None:
        _check_service(asked, lacking)
    elif survive or asked.partial == "most":
        raise Wrong("a budget goes neither with survive nor with partial='most'")
    _check_unserved(report, elements, unserved)
    report.compare(size=int(chosen.sum()), cost=costs.total(added), served=weights.total(is_served))
    if fields["budget"] is not None:
        _check_most_served(report, asked, costs, weights)
        return
    is_by_node = type(fields["times"]) is list
    often = (
        " as often as it asks"
        if is_by_node
        else f" {fields['times']} times" * (fields["times"] > 1)
    )
    but = f" but for {unserved.sum():,} that no choice could serve" * bool(unserved.any())
    report.findings.append(f"all the demand is served{often}{but}")
    if not survive:
        _check_least_cost(report, costs, lambda: rows_of_proof(asked, demand, fields["proofs"]))
    else:
        survivors = Survivors(asked, survive)
        excused = survivors.check(chosen)
        but = f", but for {excused:,} pairs of a fault and a node that no choice could" * bool(
            excused
        )
        report.findings.append(f"it survives any one {FAULTS[survive]}{but}")
        _check_least_cost(report, costs, lambda: survivors.rows(fields["threats"]))
    if fields.get("count") is not None:
        _check_least_radius(report, asked, unserved)


def _check_most_served(report: Report, asked: Asked, costs: Amounts, weights: Amounts) -> None:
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
        matrix = DemandRows(asked, asked.demand & weights.is_positive)
        if (found := matrix.most_served(fields["proofs"], costs, weights, budget)) > most:
            raise Wrong(f"the upper bound is {said(most)}, but the proof gives {said(found)}")
        report.findings.append(f"the budget allows no more than {said(most)}")


def _check_least_cost(report: Report, costs: Amounts, rows: Callable[[], Rows]) -> None:
    fields = report.fields
    cost, served, least = _figures(fields, "cost", "served", "lower_bound")
    if fields["weights"] is not None:
        raise Wrong("the result has weights, but no budget")
    report.compare(upper_bound=served)
    report.check_order("lower_bound", "cost", is_objective=fields.get("count") is None)
    with report.rechecking(f"the bound of {said(least)}"):
        found = least and rows().least_cost(fields["proofs"], costs)
        if found < least:
            raise Wrong(f"the lower bound is {said(least)}, but the proof gives {said(found)}")
        report.proved, new = fields["lower_bound"], " new" * bool(fields["existing"])
        sites = "site" if cost == 1 else "sites"
        report.findings.append(
            f"it has {cost}{new} {sites}, and no choice has fewer than {said(least)}"
            if fields["costs"] is None
            else f"the cost is {said(cost)}, and no choice costs less than {said(least)}"
        )


def _check_least_radius(report: Report, asked: Asked, unserved: Array) -> None:
    fields, reach, existing = report.fields, asked.reach, int(asked.existing.sum())
    count, bound = fields["count"], fields["radius_bound"]
    if fields["size"] - existing > count:
        raise Wrong(f"the result has more new sites than its count of {count}")
    report.check_order("radius_bound", "t")
    if (survive := fields.get("survive")) and asked.partial:
        raise Wrong("a least radius cannot be partial and survive a fault too")
    anywhere = replace(asked, reach=reach.below(None))
    if unserved.any() and not anywhere.lacking(asked.hosts, unserved)[unserved].all():
        raise Wrong("a greater radius would serve some of the nodes that are left unserved")
    demand = asked.demand & ~unserved
    demand &= reach.elements.mask(fields["radius_witnesses"], "radius_witnesses")

    # No site on hexagons serves more than a ball, and this alone may show the claim.
    stored, needed = fields["placement"], int(asked.times[demand].sum())
    has_lengths = "distances" in stored or "lengths" in stored.get("graph", ())
    is_evident = bound <= (0 if has_lengths else 1) or (
        not stored.keys() & {"graph", "distances"}
        and (count + existing) * ball_size(bound - 1) < needed
    )
    claim = f"no radius below {bound} allows {count} new site{'s' * (count != 1)}"
    with report.rechecking(f"that {claim}"):
        if not is_evident:
            nearer = reach.below(exact(bound, "radius_bound"))
            asked = replace(asked, reach=nearer, partial=False)
            matrix: Rows = (
                Survivors(asked, survive).rows(fields["radius_threats"])
                if survive
                else rows_of_proof(asked, demand, fields["radius_proof"])
            )
            if matrix.is_feasible and matrix.least_count(fields["radius_proof"]) <= count:
                raise Wrong(
                    f"the proof does not show that a radius below {bound} takes over {count} sites"
                )
        report.findings.append(claim)


def check_plan(report: Report) -> None:
    """Each living node of the demand is owed as many sites as it had, up to its `times`."""
    fields = report.fields
    is_partial = bool(fields["unserved_count"])  # as the plan of a graph with no terms says it
    fields = {"demand": None, "times": 1, "costs": None, "partial": is_partial, **fields}
    whole = stored_reach(fields, report.clock)
    sites, elements = whole.sites, whole.elements
    resources = stored_resources(fields, sites, report.clock)
    failed, dead = sites.mask(fields["failed"], "failed"), sites.mask(fields["dead"], "dead")
    sites.refuse(failed & ~resources, "the failed node {} is not a resource")
    chosen = _each_once(sites, fields["replacements"], "replacements")
    sites.refuse(chosen & (resources | dead), "the replacement {} is a resource, or is dead")
    hosts = _allowed(sites, fields, chosen, "replacement") & ~resources & ~dead
    costs, times = _costs(sites, fields, hosts), _times(elements, fields["times"])

    demand = elements.mask(fields["demand"], "demand") & (~dead if sites is elements else True)
    owed = np.minimum(times, whole.times_served(demand, resources, int(times.max(initial=1))))
    reach, survivors = whole.without(dead, fields["dead_links"]), resources & ~failed & ~dead
    asked = Asked(reach, hosts, demand, survivors, owed, fields["partial"] and "most")
    region = asked.lacking(survivors, demand) > 0
    _check_service(asked, lacking := asked.lacking(chosen, region))
    _check_unserved(report, elements, lacking > 0)
    served = reach.times_served(region, chosen, len(sites) + 1)
    report.compare_repair(int(chosen.sum()), Counter(served[region].tolist()))
    if "left_out_count" in fields:
        report.compare(left_out_count=int((demand & (owed == 0)).sum()))
    if "cost" in fields:
        report.compare(cost=costs.total(chosen))
    report.check_order("lower_bound", "cost" if "cost" in fields else "size")

    (least,) = _figures(fields, "lower_bound")
    with report.rechecking(f"the plan's bound of {said(least)}"):
        matrix = rows_of_proof(asked, region, fields["proofs"])
        if (found := matrix.least_cost(fields["proofs"], costs)) < least:
            raise Wrong(f"the lower bound is {said(least)}, but the proof gives {said(found)}")
        report.proved = fields["lower_bound"]
    if fields["costs"] is None:
        report.state_bound("repair", "replacements")
    else:
        cost = f"the cost is {show(fields['cost'])}"
        report.findings.append(f"{cost}, and no repair costs less than {show(report.proved)}")
    if fields["objective"] == "overlap" and (
        fields["costs"] is not None or owed.max(initial=0) > 1
    ):
        raise Wrong("the least overlap goes neither with costs nor with backup")
    services = int(served.sum())
    report.recheck_overlap(
        lambda: _check_least_overlap(DemandRows(asked, region), fields, services)
    )


def _check_least_overlap(matrix: Rows, fields: Fields, services: int) -> None:
    """If each host costs a price plus the nodes that it serves, equal sizes differ by overlap."""
    price, steps = fields["overlap_proof"] or (0, [])
    if type(price) is not int or not 0 <= price * len(matrix.columns) <= MAX_TOTAL:
        raise Wrong(f"the price of a host in the proof of the overlap cannot be {show(price)}")
    if matrix.bound(steps, price + np.bincount(matrix.entries)) < price * fields["size"] + services:
        raise Wrong("the plan is called optimal, but its proof does not show the least overlap")


def _figures(fields: Fields, *keys: str) -> list[Fraction]:
    return [exact(fields[key], key) for key in keys]


def _allowed(sites: Numbering, fields: Fields, chosen: Array, noun: str) -> Array:
    """The spares that are available, which the chosen sites must be among."""
    unavailable = sites.mask(fields["unavailable"], "unavailable")
    spares = sites.mask(fields["spares"], "spares")
    sites.refuse(chosen & unavailable, f"the {noun} {{}} is unavailable")
    sites.refuse(chosen & ~spares, f"the {noun} {{}} is not a spare")
    return np.asarray(spares & ~unavailable)


def _each_once(names: Numbering, stored: list[Any], what: str) -> Array:
    times = np.bincount(names.numbers(stored, f"the {what}"), minlength=len(names))
    names.refuse(times > 1, f"{{}} is listed twice among the {what}")
    return times > 0


def _times(elements: Numbering, stored: Any) -> Array:
    """By element. It is stored as one number, or as pairs for the elements that need no 1."""
    pairs = stored if type(stored) is list else []
    for count in [count for _, count in pairs] if pairs is stored else [stored]:
        if type(count) is not int or not 1 <= count < 2**31:
            raise Wrong(f"times cannot be {show(count)}")
    times = np.full(len(elements), 1 if pairs is stored else stored)
    times[elements.numbers([name for name, _ in pairs], "times")] = [count for _, count in pairs]
    return times


def _costs(sites: Numbering, fields: Fields, hosts: Array) -> Amounts:
    costs = Amounts(sites, fields["costs"], "costs")
    sites.refuse(hosts & ~costs.is_given, "the site {} may host, but has no cost")
    return costs


def _check_service(asked: Asked, lacking: Array) -> None:
    """Only a partial result may leave any short, and only those that no choice could serve."""
    is_wrong = lacking > 0
    if asked.partial:
        least = asked.lacking(asked.hosts, is_wrong)
        is_wrong &= least < lacking if asked.partial == "most" else least == 0
    is_once = asked.times[is_wrong].max(initial=1) == 1
    asked.reach.elements.refuse(
        is_wrong, "no site serves {}" if is_once else "too few sites serve {}"
    )


def _check_unserved(report: Report, names: Numbering, unserved: Array) -> None:
    listed = _each_once(names, report.fields["unserved"], "unserved")
    report.compare_unserved(int(unserved.sum()), np.flatnonzero(listed))
    names.refuse(listed & ~unserved, "{} is listed as unserved, but is served or needs nothing")
