"""Checks each figure of a result on hexagons, and then its proofs."""

from ejcore._support import show
from ejcore.certificate._arrays import Array, ball_size, keys
from ejcore.certificate._limits import Clock, Wrong
from ejcore.certificate._report import Fields, Report
from ejcore.certificate.hexagons._coverage import lattice_size, left_out, times_served
from ejcore.certificate.hexagons._graph import StoredMesh
from ejcore.certificate.hexagons._overlap import check_least_overlap
from ejcore.certificate.hexagons._proofs import Evidence
from ejcore.certificate.hexagons._shapes import carried_proof_holds, unsettled
from ejcore.certificate.hexagons._task import StoredTask
from ejcore.errors import InputError


def check_service(fields: Fields) -> None:
    """Raise InputError unless the replacements stand where they may and serve the region.

    `fields` has a stored plan's t, placement, failed, unavailable, spares, dead, dead_links and
    replacements. With its `partial` true, the nodes that no allowed host reaches may go unserved.
    """
    try:
        graph = StoredMesh(fields, Clock())
        hosts = graph.read(fields["replacements"], "replacements")
        times_served(StoredTask(graph, fields), hosts, partial=fields["partial"])
    except Wrong as wrong:
        raise InputError(str(wrong)) from None


def check_plan(report: Report) -> None:
    fields = report.fields
    graph = StoredMesh(fields, report.clock)
    task, hosts = StoredTask(graph, fields), graph.read(fields["replacements"], "replacements")
    served = times_served(task, hosts, partial=bool(fields["unserved_count"]))
    report.compare_repair(len(hosts), served)
    unserved = graph.read(fields["unserved"], "unserved")
    report.compare_unserved(served[0], keys(unserved))
    strays = unserved[~task.needs_service(unserved)]
    graph.refuse(strays, "the unserved node {} is not in the failed region")
    reached = unserved[graph.times_reached(unserved, hosts) > 0]
    graph.refuse(reached, "the node {} is listed as unserved, but is served")
    if "left_out_count" in fields:
        report.compare(left_out_count=left_out(task))
    evidence = Evidence(task, fields["proofs"])
    _check_bound(report, evidence, hosts)
    report.state_bound("repair", "replacements")
    report.recheck_overlap(lambda: _check_overlap(task, fields, hosts, evidence))


def _check_overlap(task: StoredTask, fields: Fields, hosts: Array, evidence: Evidence) -> None:
    if fields.get("overlap_proof") and carried_proof_holds(task, fields):
        return
    if len(rest := unsettled(task, fields["placement"], hosts)):
        check_least_overlap(task, rest, evidence.witnesses, evidence.weights)


def check_placing(report: Report) -> None:
    """A result of `place` for the plain question, or one of `min_cover`."""
    fields = report.fields
    if is_cover := "chosen" in fields:  # It places its balls in the plane, for a given demand.
        stored = {"kind": "custom", "axes": fields["axes"], "resources": fields["chosen"]}
        fields = fields | {"placement": stored, "unavailable": [], "spares": fields["candidates"]}
    graph = StoredMesh(fields, report.clock)
    if not (graph.is_finite or is_cover):
        raise Wrong("the placement has no network")
    task = StoredTask(graph, fields, from_nothing=True)
    evidence = Evidence(task, fields["proofs"])
    if fields["placement"]["kind"] == "custom":
        hosts = graph.read(fields["placement"]["resources"], "resources")
        times_served(task, hosts)
        report.compare(size=len(hosts))
    else:
        standing = StoredTask(graph, fields)
        report.compare(size=lattice_size(task, standing))
        hosts = standing.surviving(standing.resources.near(evidence.witnesses))
    report.findings.append("all the demand is served" if is_cover else "every node is served")
    _check_bound(report, evidence, hosts, 0 if is_cover else -(-graph.order // ball_size(graph.t)))
    report.state_bound(report.noun, "balls" if is_cover else "resources")


def _check_bound(report: Report, evidence: Evidence, hosts: Array, by_count: int = 0) -> None:
    """`by_count` is the number of nodes over that of a ball, where that is a bound as well."""
    bound, claimed = report.fields["lower_bound"], max(evidence.claimed, by_count)
    if bound != claimed:
        source = "the proofs and the count of nodes give" if by_count else "the proofs claim"
        raise Wrong(f"the lower bound is {show(bound)}, but {source} {claimed}")
    report.check_order("lower_bound", "size")
    evidence.check_witnesses(hosts)
    if by_count < bound:
        with report.rechecking(f"the {report.noun}'s bound of {bound}"):
            evidence.prove()
    report.proved = max(evidence.proved, by_count)
