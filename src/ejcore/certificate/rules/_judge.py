"""Checks everything that a rule says."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ejcore.certificate.rules._bound import check_bound
from ejcore.certificate.rules._service import check_service
from ejcore.certificate.rules._spans import FalseAt, TooMuchWork


class Outcome(NamedTuple):
    valid: bool
    proved_lower_bound: int
    reason: str
    confirmed: bool


def check_rule(rule: Mapping[str, Any], deadline: float = math.inf) -> Outcome:
    """The fields of a `Verdict`, for those of a well-formed `ejcore-rule/1`.

    The `time.monotonic` deadline is for the lower bound. If even the service is too much work to
    check, this raises `TooMuchWork`.
    """
    size, listed = rule["size"], len(rule["replacements"])
    if size != listed:
        return Outcome(False, 0, f"the rule gives its size as {size}, not {listed}", False)
    served = (
        f"for every t >= {rule['since']:,}, every failed node is served with the stated overlap"
    )
    try:
        check_service(rule)
        try:
            check_bound(rule, deadline)
        except TooMuchWork:
            return Outcome(
                True, 0, f"{served}; the bound of {size} is too much work to confirm", False
            )
    except FalseAt as false:
        return Outcome(False, 0, str(false), False)
    return Outcome(True, size, f"{served}, and no repair has fewer than {size} replacements", True)
