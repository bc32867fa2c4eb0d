"""Checks everything that a result says."""

import json
import time
from collections.abc import Callable
from dataclasses import dataclass

from ejcore._support import seconds, show
from ejcore.certificate import hexagons, listed, rules
from ejcore.certificate._limits import Clock, OutOfTime, Wrong
from ejcore.certificate._report import Fields, Report
from ejcore.errors import InputTypeError, LimitError
from ejcore.results import Cover, Placed, Plan, Rule

LEAST_SECONDS = 10.0  # for the checks that decide `valid`, without which there is no verdict


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if the result is valid."""

    valid: bool  # the hosts give the service, and nothing in the result was found false
    proved_lower_bound: int | float  # the part of the bound that was confirmed; 0 if not valid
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
    if not isinstance(result, Plan | Placed | Cover | Rule):
        raise InputTypeError(f"expected a Plan, a Placed, a Cover or a Rule, not {show(result)}")
    if isinstance(result, Rule):  # Its check relies on the form of its numbers.
        result = Rule.from_json(result.to_json())
    elif isinstance(result, Plan):
        result = result._as_stated()
    fields, grace = json.loads(result.to_json()), max(limit, LEAST_SECONDS)
    noun, check = _kind(fields)
    report = Report(noun, fields, Clock(start + grace), start + limit)
    try:
        if fields.get("optimal") and fields.get("stopped"):
            raise Wrong(f"the {noun} is called optimal, but also says that its search was stopped")
        check(report)
    except Wrong as wrong:
        return Verdict(False, 0, str(wrong))
    except OutOfTime:
        raise LimitError(f"checking the service outlasts the time limit of {grace:g} s") from None
    reason = "; ".join(report.findings + report.open_claims)
    return Verdict(True, report.proved, reason, confirmed=not report.open_claims)


def _kind(fields: Fields) -> tuple[str, Callable[[Report], None]]:
    """What to call a stored result, and its check."""
    check_cover = listed.check_deployment if "sets" in fields else hexagons.check_placing
    return {
        "ejcore-plan/1": ("plan", hexagons.check_plan),
        "ejcore-plan/2": ("plan", hexagons.check_plan),
        "ejcore-plan/3": ("plan", listed.check_plan),
        "ejcore-plan/4": ("plan", listed.check_plan),
        "ejcore-plan/5": ("plan", hexagons.check_plan),
        "ejcore-placed/1": ("placement", hexagons.check_placing),
        "ejcore-placed/2": ("placement", listed.check_deployment),
        "ejcore-placed/3": ("placement", listed.check_deployment),
        "ejcore-cover/1": ("cover", check_cover),
        "ejcore-cover/2": ("cover", listed.check_deployment),
        "ejcore-rule/1": ("rule", rules.check_rule),
        "ejcore-rule/2": ("rule", rules.check_rule),
    }[fields["format"]]
