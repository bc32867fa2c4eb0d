"""Checks each figure of a result, and then its proofs."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ejcore._support import show
from ejcore.certificate._arrays import Array, components
from ejcore.certificate._limits import Clock, OutOfTime, TooLarge, Wrong
from ejcore.certificate.listed._question import MAX_TOTAL, Amounts, Matrix, Question, exact
from ejcore.certificate.listed._reach import Hops, Members, Names, Reach, link_keys, link_numbers

UNSERVED_LISTED = 10_000

Fields = dict[str, Any]


class Finding(NamedTuple):
    proved_lower_bound: Any
    reason: str
    confirmed: bool


def check_deployment(fields: Fields, clock: Clock, deadline: float) -> Finding:
    """A result of `place`, `least_radius` or `set_cover`. The proofs have until the deadline."""
    reach = Members(fields, clock) if "sets" in fields else Hops.stored(fields, clock)
    sites, elements = reach.sites, reach.elements
    if type(times := fields["times"]) is not int or not 1 <= times < 2**62:
        raise Wrong(f"times cannot be {show(times)}")
    existing, demand = sites.mask(fields["existing"], "existing"), fields["demand"]
    barred = _barred(sites, fields)
    hosts = ~np.any([existing, *barred.values()], axis=0)
    question = Question(reach, hosts, elements.mask(demand, "demand"), existing, times)
    chosen = _each_once(sites, fields["chosen" if "sets" in fields else "resources"], "sites")
    _refuse(sites, existing & ~chosen, "the existing site {} is left out")
    for reason, which in barred.items():
        _refuse(sites, chosen & ~existing & which, f"the site {{}} {reason}")
    costs = Amounts(sites, fields["costs"], "costs")
    weights = Amounts(elements, fields["weights"], "weights")
    _refuse(sites, hosts & ~costs.is_given, "the site {} may host, but has no cost")

    added = chosen & ~existing
    is_served = question.served_by(added, question.demand)
    cost, served = costs.total(added), weights.total(is_served)
    unserved = question.demand & ~is_served
    if fields["budget"] is None:
        _check_service(question, unserved, fields["partial"])
    _check_unserved(elements, fields, unserved)
    for key, found in ("size", int(chosen.sum())), ("cost", cost), ("served", served):
        _compare(key, fields[key], found)
    if fields["optimal"] and fields["stopped"]:
        raise Wrong("the result is called optimal, but also says that its search was stopped")

    if fields["budget"] is None:
        service = _service_in_words(unserved, times)
        return _check_cost(question, fields, costs, cost, service, deadline)
    budget, most = exact(fields["budget"], "the budget"), exact(fields["upper_bound"], "the bound")
    if cost > budget:
        raise Wrong(f"the cost of {_said(cost)} is over the budget of {_said(budget)}")
    if fields.get("count") is not None:
        raise Wrong("a least radius takes no budget")
    _compare("lower_bound", fields["lower_bound"], 0)
    _check_order("upper bound", most, "weight served", served, served <= most, fields["optimal"])

    def prove() -> None:
        matrix = Matrix(question, question.demand & weights.is_positive)
        if (found := matrix.most_served(fields["proofs"], costs, weights, budget)) > most:
            raise Wrong(f"the upper bound is {_said(most)}, but the proof gives {_said(found)}")

    findings = f"a weight of {_said(served)} is served, at a cost of {_said(cost)}"
    if obstacle := _attempt(prove, clock, deadline):
        return Finding(0, f"{findings}; the upper bound of {_said(most)} is {obstacle}", False)
    return Finding(0, f"{findings}; the budget allows no more than {_said(most)}", True)


def _check_cost(
    question: Question, fields: Fields, costs: Amounts, cost: Fraction, service: str, end: float
) -> Finding:
    if fields["weights"] is not None:
        raise Wrong("the result has weights, but no budget")
    _compare("upper_bound", fields["upper_bound"], exact(fields["served"], "served"))
    least, is_radius = exact(fields["lower_bound"], "the bound"), fields.get("count") is not None
    is_least = fields["optimal"] and not is_radius
    _check_order("lower bound", least, "cost", cost, least <= cost, is_least)
    prove_radius = _radius_claim(question, fields) if is_radius else None

    def prove() -> None:
        if not least:
            return
        if (found := Matrix(question, question.demand).least_cost(fields["proofs"], costs)) < least:
            raise Wrong(f"the lower bound is {_said(least)}, but the proof gives {_said(found)}")

    findings, clock = [service], question.reach.clock
    if obstacle := _attempt(prove, clock, end):
        findings.append(f"the bound of {_said(least)} is {obstacle}")
    elif fields["costs"] is not None:
        findings.append(f"the cost is {_said(cost)}, and no choice costs less than {_said(least)}")
    else:
        new = " new" * bool(fields["existing"])
        findings.append(f"it has {cost}{new} sites, and no choice has fewer than {_said(least)}")
    proved = 0 if obstacle else fields["lower_bound"]
    if prove_radius:
        claim = f"no radius below {fields['radius_bound']} allows {fields['count']} new sites"
        unproved = _attempt(prove_radius, clock, end)
        findings.append(f"that {claim} is {unproved}" if unproved else claim)
        obstacle = obstacle or unproved
    return Finding(proved, "; ".join(findings), not obstacle)


def _radius_claim(question: Question, fields: Fields) -> Callable[[], None]:
    """Check the figures of a least radius, and return the check of its proof."""
    reach, count, bound = question.reach, fields["count"], fields["radius_bound"]
    assert isinstance(reach, Hops), "only a placement has a count"
    if fields["size"] - question.existing.sum() > count:
        raise Wrong(f"the result has more new sites than its count of {count}")
    _check_order(
        "bound on the radius", bound, "radius", reach.t, bound <= reach.t, fields["optimal"]
    )
    # Some radius serves a node exactly if its part of the network has enough sites.
    parts = components(len(reach.sites), *reach.links.T)
    supply = np.bincount(parts[question.hosts | question.existing], minlength=len(parts))
    demand = question.demand & (supply[parts] >= question.times)
    if fields["unserved_count"] != (question.demand & ~demand).sum():
        raise Wrong("a greater radius would serve some of the nodes that are left unserved")
    demand &= reach.elements.mask(fields["radius_witnesses"], "radius_witnesses")

    def prove() -> None:
        if bound <= 1:
            return
        if "graph" not in fields["placement"]:  # no site on hexagons serves more than a ball
            ball, sites = 3 * bound * (bound - 1) + 1, count + int(question.existing.sum())
            if sites * ball < question.times * int(demand.sum()):
                return
        matrix = Matrix(replace(question, reach=_at(reach, bound - 1, reach.links)), demand)
        is_servable = len(matrix.rows) + matrix.served_before.sum() == demand.sum()
        if is_servable and matrix.least_count(fields["radius_proof"]) <= count:
            raise Wrong(f"the proof does not show that radius {bound - 1} takes over {count} sites")

    return prove


def check_graph_plan(fields: Fields, clock: Clock, deadline: float) -> Finding:
    question, left_out = _repair_question(fields, clock)
    reach, nodes = question.reach, question.reach.sites
    hosts = _each_once(nodes, fields["replacements"], "replacements")
    why = "is a resource, is dead, is unavailable or is not a spare"
    _refuse(nodes, hosts & ~question.hosts, f"the replacement {{}} {why}")
    times = reach.times_served(question.demand, hosts, len(hosts) + 1)
    unserved = question.demand & (times == 0)
    _check_service(question, unserved, bool(fields["unserved_count"]))
    _check_unserved(nodes, fields, unserved)
    size, bound, rows = int(hosts.sum()), fields["lower_bound"], int((times > 0).sum())
    overlap = int(times.sum()) - rows
    for key, found in ("size", size), ("overlap", overlap), ("left_out_count", left_out):
        _compare(key, fields.get(key, found), found)
    served = Counter(map(str, times[times > 0].tolist()))
    if fields["multiplicities"] != served:
        raise Wrong(f"the multiplicities are {show(dict(served))}, not as the plan gives them")
    _check_order("lower bound", bound, "size", size, 0 <= bound <= size, fields["optimal"])
    if fields["optimal"] and fields["stopped"]:
        raise Wrong("the plan is called optimal, but also says that its search was stopped")
    findings = [f"{_service_in_words(unserved, 1)}, with overlap {overlap}"]
    proved = 0

    def prove() -> None:
        nonlocal proved
        matrix = Matrix(question, question.demand)
        if (found := matrix.least_count(fields["proofs"])) < bound:
            raise Wrong(f"the lower bound is {bound}, but the proof gives {found}")
        proved = bound
        findings.append(f"it has {size} replacements, and no repair has fewer than {bound}")
        if fields["objective"] == "overlap" and fields["optimal"] and overlap:
            _check_least_overlap(matrix, fields["overlap_proof"], size, rows + overlap)
            findings.append("none of that size has less overlap")

    if obstacle := _attempt(prove, clock, deadline):
        claim = "its least overlap" if len(findings) > 1 else f"its bound of {bound}"
        findings.append(f"{claim} is {obstacle}")
    return Finding(proved, "; ".join(findings), not obstacle)


def _check_least_overlap(matrix: Matrix, proof: Any, size: int, services: int) -> None:
    """If each host costs a price plus the nodes that it serves, equal sizes differ by overlap."""
    price, steps = proof or (0, [])
    if type(price) is not int or not 0 <= price * len(matrix.columns) <= MAX_TOTAL:
        raise Wrong(f"the price of a host in the proof of the overlap cannot be {show(price)}")
    if matrix.bound(steps, price + np.bincount(matrix.entries)) < price * size + services:
        raise Wrong("the plan is called optimal, but its proof does not show the least overlap")


def _repair_question(fields: Fields, clock: Clock) -> tuple[Question, int]:
    """The question, and how many living nodes no resource reaches even in the whole graph."""
    whole = Hops.stored(fields, clock)
    nodes, order = whole.sites, len(whole.sites)
    resources = nodes.mask(fields["placement"]["resources"], "resources")
    failed, dead = nodes.mask(fields["failed"], "failed"), nodes.mask(fields["dead"], "dead")
    _refuse(nodes, failed & ~resources, "the failed node {} is not a resource")
    keys = link_keys(whole.links, order)
    cuts = link_keys(link_numbers(nodes, fields["dead_links"], "dead_links"), order)
    if not np.isin(cuts, keys).all():
        raise Wrong("a dead link does not join two neighbours")
    left = _at(whole, whole.t, whole.links[~dead[whole.links].any(axis=1) & ~np.isin(keys, cuts)])
    promised = whole.times_served(~dead, resources, 1) > 0
    demand = promised & (left.times_served(promised, resources & ~failed & ~dead, 1) == 0)
    hosts = ~np.any([resources, dead, *_barred(nodes, fields).values()], axis=0)
    return Question(left, hosts, demand, np.zeros(order, bool)), int((~dead & ~promised).sum())


def _at(reach: Hops, t: int, links: Array) -> Reach:
    return Hops(t, reach.sites, links, reach.clock)


def _barred(sites: Names, fields: Fields) -> dict[str, Array]:
    return {
        "is unavailable": sites.mask(fields["unavailable"], "unavailable"),
        "is not a spare": ~sites.mask(fields["spares"], "spares"),
    }


def _each_once(names: Names, stored: list[Any], what: str) -> Array:
    times = np.bincount(names.numbers(stored, f"the {what}"), minlength=len(names))
    _refuse(names, times > 1, f"{{}} is listed twice among the {what}")
    return times > 0


def _check_service(question: Question, unserved: Array, partial: bool) -> None:
    """Only a partial result may leave any unserved, and only those that no choice could serve."""
    due = question.served_by(question.hosts, unserved) if partial else unserved
    lacks = "no site serves {}" if question.times == 1 else "too few sites serve {}"
    _refuse(question.reach.elements, due, lacks)


def _check_unserved(names: Names, fields: Fields, unserved: Array) -> None:
    _compare("unserved_count", fields["unserved_count"], count := int(unserved.sum()))
    listed = _each_once(names, fields["unserved"], "unserved")
    _refuse(names, listed & ~unserved, "{} is listed as unserved, but is served or needs nothing")
    if listed.sum() != min(count, UNSERVED_LISTED):
        raise Wrong(f"the result must list {min(count, UNSERVED_LISTED)} of the unserved")


def _check_order(bound: str, stated: Any, what: str, value: Any, holds: bool, met: bool) -> None:
    if not holds:
        raise Wrong(f"the {bound} of {_said(stated)} contradicts the {what}, {_said(value)}")
    if met and stated != value:
        raise Wrong(f"the result is called optimal, but its {bound} is {_said(stated)}")


def _attempt(prove: Callable[[], None], clock: Clock, deadline: float) -> str | None:
    """Run the check of a proof, and say what stopped it, if anything did."""
    clock.deadline = deadline
    try:
        prove()
    except OutOfTime:
        return "too much work to confirm within the time limit"
    except TooLarge:
        return "too much work to confirm within the checker's size limits"
    return None


def _refuse(names: Names, wrong: Array, message: str) -> None:
    if wrong.any():
        raise Wrong(message.format(names.shown(wrong.argmax())))


def _compare(key: str, stated: Any, found: int | Fraction) -> None:
    if exact(stated, key) != found:
        raise Wrong(f"the result gives its {key} as {show(stated)}, not {_said(found)}")


def _service_in_words(unserved: Array, times: int) -> str:
    often = f" {times} times" * (times > 1)
    but = f" but for {unserved.sum():,} that no choice could serve" * bool(unserved.any())
    return f"all the demand is served{often}{but}"


def _said(number: int | Fraction) -> str:
    return str(number if number.denominator == 1 else float(number))
