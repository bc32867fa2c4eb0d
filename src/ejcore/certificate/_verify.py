"""Checks everything that a plan says."""

from dataclasses import dataclass

from ejcore._support import allowance, show
from ejcore.certificate._bound import proved_bound
from ejcore.certificate._service import check_service
from ejcore.certificate._site import Site, Wrong
from ejcore.errors import InputTypeError
from ejcore.plan import Plan

MAX_WEIGHT = 10**18


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if the plan is valid."""

    valid: bool  # the replacements restore service, and nothing in the plan was found false
    proved_lower_bound: int  # the part of the plan's bound that was confirmed; 0 if not valid
    reason: str
    confirmed: bool = False  # valid, and everything that it claims was rechecked

    def __bool__(self) -> bool:
        return self.valid


def verify(plan: Plan, *, time_limit: float | None = 60.0) -> Verdict:
    """Recheck a plan's hosts, coverage, overlap and lower bound, independently of the solver.

    If `time_limit` seconds do not suffice for a large
    cluster's bound, `proved_lower_bound` is less than the plan's, and `reason` says so. That an
    overlap is the least possible is not rechecked.
    """
    if not isinstance(plan, Plan):
        raise InputTypeError(f"expected a Plan, not {show(plan)}")
    deadline = allowance(time_limit).deadline
    site = Site(plan.placement, plan.failed, plan.unavailable, plan.spares)
    try:
        _check_figures(plan, check_service(site, plan.replacements))
        _check_claims(plan)
        proved = proved_bound(site, plan.proofs, deadline)
    except Wrong as wrong:
        return Verdict(False, 0, str(wrong))
    reason = f"every failed node is served, with overlap {plan.overlap}; "
    if proved == plan.size:
        reason += f"no repair has fewer than {proved} replacements"
    else:
        reason += f"the plan has {plan.size} replacements, and at least {proved} are needed"
    if proved < plan.lower_bound:
        reason += f"; the plan's bound of {plan.lower_bound} is too much work to confirm"
    least_is_open = plan.objective == "overlap" and plan.optimal and plan.overlap > 0
    if least_is_open:
        reason += "; that the overlap is the least is not rechecked"
    return Verdict(True, proved, reason, proved == plan.lower_bound and not least_is_open)


def _check_figures(plan: Plan, served: dict[int, int]) -> None:
    overlap = sum((times - 1) * nodes for times, nodes in served.items())
    for what, stated, found in (
        ("size", plan.size, len(plan.replacements)),
        ("overlap", plan.overlap, overlap),
        ("multiplicities", plan.multiplicities, served),
    ):
        if stated != found:
            raise Wrong(f"the plan gives its {what} as {show(stated)}, not {show(found)}")


def _check_claims(plan: Plan) -> None:
    for bound, witnesses, weights, _ in plan.proofs:
        if not 0 < bound <= len(witnesses):
            raise Wrong(f"{len(witnesses)} witnesses cannot prove a bound of {show(bound)}")
        if len(weights) != len(witnesses) or not all(0 <= w <= MAX_WEIGHT for w in weights):
            raise Wrong(f"each witness must have one weight, from 0 to {MAX_WEIGHT:,}")
    claimed = sum(proof.bound * len(proof.offsets) for proof in plan.proofs)
    if plan.lower_bound != claimed:
        raise Wrong(f"the lower bound is {show(plan.lower_bound)}, but the proofs claim {claimed}")
    if plan.lower_bound > plan.size:
        raise Wrong(f"the lower bound {plan.lower_bound} exceeds the plan's own size, {plan.size}")
    if plan.optimal and plan.lower_bound < plan.size:
        raise Wrong(f"the plan is called optimal, but its lower bound is only {plan.lower_bound}")
