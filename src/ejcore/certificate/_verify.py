"""Checks everything that a result says."""

import json
import time
from collections import Counter
from dataclasses import dataclass
from typing import Any

from ejcore._support import seconds, show
from ejcore.certificate._arrays import Array, ball_size, distinct
from ejcore.certificate._coverage import lattice_size, left_out, times_served
from ejcore.certificate._graph import Graph
from ejcore.certificate._limits import Clock, OutOfTime, TooLarge, Wrong
from ejcore.certificate._overlap import check_least_overlap
from ejcore.certificate._proofs import Evidence, claimed_bound
from ejcore.certificate._task import Demand, Task
from ejcore.certificate.listed import check_deployment, check_graph_plan
from ejcore.certificate.rules import TooMuchWork, check_rule
from ejcore.errors import InputTypeError, LimitError
from ejcore.results import Cover, Placed, Plan, Rule

LEAST_SECONDS = 10.0  # for the checks that decide `valid`, without which there is no verdict
UNSERVED_LISTED = 10_000

Fields = dict[str, Any]


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if the result is valid."""

    valid: bool  # the hosts give the service, and nothing in the result was found false
    proved_lower_bound: Any  # the part of the result's bound that was confirmed; 0 if not valid
    reason: str
    confirmed: bool = False  # valid, and everything that it claims was rechecked

    def __bool__(self) -> bool:
        return self.valid


def verify(
    result: Plan | Placed | Cover | Rule | None = None,
    *,
    time_limit: float | None = 60.0,
    plan: Plan | None = None,
) -> Verdict:
    """Recheck a result's hosts, service, figures and claims, independently of the solver.

    All that takes no search is checked first. If a lower bound or a least overlap is then too
    large to recheck, or outlasts `time_limit` seconds, the verdict is not `confirmed` and its
    `reason` says which claim is open. `plan` is another name for `result`.
    """
    if plan is not None:
        if result is not None:
            raise InputTypeError("verify takes one result: give `result` or `plan`, not both")
        result = plan
    limit, start = seconds(time_limit), time.monotonic()
    if isinstance(result, Rule):
        return _rule(result, start + limit)
    if not isinstance(result, Plan | Placed | Cover):
        raise InputTypeError(f"expected a Plan, a Placed, a Cover or a Rule, not {show(result)}")
    grace = max(limit, LEAST_SECONDS)
    fields = json.loads(result.to_json())
    try:
        return _CHECKS[fields["format"]](fields, Clock(start + grace), start + limit)
    except Wrong as wrong:
        return Verdict(False, 0, str(wrong))
    except OutOfTime:
        raise LimitError(f"checking the service outlasts the time limit of {grace:g} s") from None


def _rule(rule: Rule, deadline: float) -> Verdict:
    well_formed = Rule.from_json(rule.to_json())
    try:
        return Verdict(*check_rule(json.loads(well_formed.to_json()), deadline))
    except TooMuchWork:
        raise LimitError("checking this rule's service takes more steps than the limit") from None


def _plan(fields: Fields, clock: Clock, deadline: float) -> Verdict:
    graph = Graph(fields, clock)
    task, hosts = Task(graph, fields), graph.read(fields["replacements"], "replacements")
    served = times_served(task, hosts, partial=bool(fields.get("unserved_count")))
    unserved = served.pop(0, 0)
    _check_figures(fields, len(hosts), served)
    _check_unserved(task, fields, hosts, unserved)
    if "left_out_count" in fields:
        _compare("plan", "left_out_count", fields["left_out_count"], left_out(task))
    _check_bound(fields, "plan", claimed_bound(fields["proofs"]), "the proofs claim")
    evidence = Evidence(task, fields["proofs"])
    evidence.check_witnesses(hosts)

    graph.clock.deadline = deadline
    obstacle = _prove(evidence)
    proved, overlap = evidence.proved, fields["overlap"]
    but = f" but for {unserved:,} that no allowed host reaches" if unserved else ""
    findings = [f"every failed node is served{but}, with overlap {overlap}"]
    findings.append(_size_found(fields, proved, "plan", "repair", "replacements"))
    confirmed = proved == fields["lower_bound"]
    if not confirmed:
        findings.append(f"the plan's bound of {fields['lower_bound']} is {obstacle}")
    if fields["objective"] == "overlap" and fields["optimal"] and overlap:
        finding = "that the overlap is the least is not rechecked"
        try:
            if confirmed:
                confirmed = False
                check_least_overlap(task, hosts, evidence.witnesses, evidence.weights)
                confirmed, finding = True, "none of that size has less overlap"
        except OutOfTime:
            finding += " within the time limit"
        except TooLarge:
            finding += ", as the search is too large"
        findings.append(finding)
    return Verdict(True, proved, "; ".join(findings), confirmed)


def _placed(fields: Fields, clock: Clock, deadline: float) -> Verdict:
    graph = Graph(fields, clock)
    task, stored = Task(graph, fields, from_nothing=True), fields["placement"]
    if not graph.is_finite:
        raise Wrong("the placement has no network")
    by_count = -(-graph.order // ball_size(graph.t))
    claimed = max(claimed_bound(fields["proofs"]), by_count)
    evidence = Evidence(task, fields["proofs"])
    if stored["kind"] == "custom":
        hosts = graph.read(stored["resources"], "resources")
        times_served(task, hosts)
        size = len(hosts)
    else:
        standing = Task(graph, fields)
        size = lattice_size(task, standing)
        hosts = standing.surviving(standing.resources.near(evidence.witnesses))
    _compare("placement", "size", fields["size"], size)
    _check_bound(fields, "placement", claimed, "the proofs and the count of nodes give")
    evidence.check_witnesses(hosts)

    graph.clock.deadline = deadline
    obstacle = _prove(evidence) if by_count < claimed else None
    proved = max(evidence.proved, by_count)
    findings = [
        "every node is served",
        _size_found(fields, proved, "placement", "placement", "resources"),
    ]
    if proved < claimed:
        findings.append(f"the placement's bound of {claimed} is {obstacle}")
    return Verdict(True, proved, "; ".join(findings), proved == claimed)


def _cover(fields: Fields, clock: Clock, deadline: float) -> Verdict:
    if "sets" in fields:
        return _deployment(fields, clock, deadline)
    plane = {"kind": "custom", "axes": fields["axes"]}
    graph = Graph({"t": fields["t"], "placement": plane}, clock)
    task, hosts = Demand(graph, fields), graph.read(fields["chosen"], "chosen")
    task.check_served_by(hosts)
    _compare("cover", "size", fields["size"], len(hosts))
    _check_bound(fields, "cover", claimed_bound(fields["proofs"]), "the proofs claim")
    evidence = Evidence(task, fields["proofs"])
    evidence.check_witnesses(hosts)

    clock.deadline = deadline
    obstacle, proved = _prove(evidence), evidence.proved
    findings = ["all the demand is served", _size_found(fields, proved, "cover", "cover", "balls")]
    if proved < fields["lower_bound"]:
        findings.append(f"the cover's bound of {fields['lower_bound']} is {obstacle}")
    return Verdict(True, proved, "; ".join(findings), proved == fields["lower_bound"])


def _deployment(fields: Fields, clock: Clock, deadline: float) -> Verdict:
    return Verdict(True, *check_deployment(fields, clock, deadline))


def _graph_plan(fields: Fields, clock: Clock, deadline: float) -> Verdict:
    return Verdict(True, *check_graph_plan(fields, clock, deadline))


_CHECKS = {
    "ejcore-plan/1": _plan,
    "ejcore-plan/2": _plan,
    "ejcore-plan/3": _graph_plan,
    "ejcore-placed/1": _placed,
    "ejcore-placed/2": _deployment,
    "ejcore-cover/1": _cover,
}


def _prove(evidence: Evidence) -> str:
    """Confirm what can be, and say what would have stopped the rest."""
    try:
        evidence.prove()
    except OutOfTime:
        return "too much work to confirm within the time limit"
    return "too much work to confirm within the memory limit"


def _size_found(fields: Fields, proved: int, result: str, kind: str, hosts: str) -> str:
    if proved == fields["size"]:
        return f"no {kind} has fewer than {proved} {hosts}"
    return f"the {result} has {fields['size']} {hosts}, and at least {proved} are needed"


def _compare(result: str, what: str, stated: object, found: object) -> None:
    if stated != found:
        raise Wrong(f"the {result} gives its {what} as {show(stated)}, not {show(found)}")


def _check_figures(fields: Fields, size: int, served: Counter[int]) -> None:
    overlap = sum((times - 1) * nodes for times, nodes in served.items())
    stated = {int(times): nodes for times, nodes in fields["multiplicities"].items()}
    _compare("plan", "size", fields["size"], size)
    _compare("plan", "overlap", fields["overlap"], overlap)
    _compare("plan", "multiplicities", stated, dict(sorted(served.items())))


def _check_unserved(task: Task, fields: Fields, hosts: Array, count: int) -> None:
    graph, due = task.graph, min(count, UNSERVED_LISTED)
    _compare("plan", "unserved_count", fields.get("unserved_count", 0), count)
    listed = graph.read(fields.get("unserved", ()), "unserved")
    if not len(listed) == len(distinct(listed)) == due:
        raise Wrong(f"the plan must list {due} of its unserved nodes, each once")
    if due:
        for node in listed[~task.needs_service(listed)]:
            raise Wrong(f"the unserved node {graph.shown(node)} is not in the failed region")
        for node in listed[graph.times_reached(listed, hosts) > 0]:
            raise Wrong(f"the node {graph.shown(node)} is listed as unserved, but is served")


def _check_bound(fields: Fields, result: str, claimed: int, source: str) -> None:
    bound, size = fields["lower_bound"], fields["size"]
    if bound != claimed:
        raise Wrong(f"the lower bound is {show(bound)}, but {source} {claimed}")
    if bound > size:
        raise Wrong(f"the lower bound {bound} exceeds the {result}'s own size, {size}")
    if fields["optimal"] and bound < size:
        raise Wrong(f"the {result} is called optimal, but its lower bound is only {bound}")
    if fields["optimal"] and fields.get("stopped"):
        raise Wrong(f"the {result} is called optimal, but also says that its search was stopped")
