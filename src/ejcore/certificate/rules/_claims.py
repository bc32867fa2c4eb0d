"""Checks everything that a rule says."""

from ejcore.certificate._limits import TooLarge
from ejcore.certificate._report import Report
from ejcore.certificate.rules._bound import check_bound
from ejcore.certificate.rules._service import check_service
from ejcore.errors import LimitError


def check_rule(report: Report) -> None:
    rule = report.fields
    report.compare(size=len(rule["replacements"]))
    try:
        check_service(rule)
    except TooLarge:
        raise LimitError("checking this rule's service takes more steps than the limit") from None
    report.findings.append(
        f"for every t >= {rule['since']:,}, every failed node is served with the stated overlap"
    )
    with report.rechecking(f"the bound of {rule['size']}"):
        check_bound(rule, report.clock.deadline)
        report.proved = rule["size"]
        report.state_bound("repair", "replacements")
