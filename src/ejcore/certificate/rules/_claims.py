"""Checks everything that a rule says."""

from collections.abc import Mapping
from typing import Any

from ejcore.certificate._limits import TooLarge
from ejcore.certificate._report import Report
from ejcore.certificate.rules._bound import check_bound
from ejcore.certificate.rules._least_overlap import check_least_overlap
from ejcore.certificate.rules._service import check_service
from ejcore.certificate.rules._spans import FalseAt
from ejcore.errors import LimitError


def check_rule(report: Report) -> None:
    rule = report.fields
    report.compare(size=len(rule["replacements"]))
    early = [_at_one_radius(rule, repair) for repair in rule.get("early", ())]
    try:
        check_service(rule, *early)
    except TooLarge:
        raise LimitError("checking this rule's service takes more steps than the limit") from None
    report.findings.append(
        f"for every t >= {rule['since']:,}, every failed node is served with the stated overlap"
    )
    if early:
        radii = ", ".join(f"{repair['since']:,}" for repair in early)
        report.findings.append(f"as many other replacements serve them at t = {radii}")
    with report.rechecking(f"the bound of {rule['size']}"):
        for part in rule, *early:
            check_bound(part, report.clock.deadline)
        report.proved = rule["size"]
        report.state_bound("repair", "replacements")
    if "overlap_proof" in rule:
        with report.rechecking("that the overlap is the least"):
            check_least_overlap(rule, report.clock.deadline)
            report.findings.append("none of that size has less overlap")


def _at_one_radius(rule: Mapping[str, Any], repair: Mapping[str, Any]) -> dict[str, Any]:
    """An early repair as a rule whose forms are constants, and which ends where it starts."""
    t, hosts = repair["t"], repair["replacements"]
    if len(hosts) != rule["size"]:
        raise FalseAt(t, f"there are {len(hosts)} replacements, not {rule['size']}")
    return {
        **rule,
        "since": t,
        "until": t,
        "replacements": [((0, x), (0, y)) for x, y in hosts],
        "overlap": {"numerator": (0, 0, repair["overlap"]), "denominator": 1},
        "witnesses": [((0, x), (0, y)) for x, y in repair["witnesses"]],
    }
