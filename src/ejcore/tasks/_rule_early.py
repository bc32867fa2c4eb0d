"""Carries a rule's size down to the radii at which its closed form does not hold yet."""

import time
from contextlib import suppress
from dataclasses import replace

from ejcore.certificate.rules import FalseAt, TooMuchWork, check_bound
from ejcore.results import EarlyRepair, Rule, nodes_at, placement_on, stored_fields
from ejcore.tasks._repair import repair
from ejcore.tasks._rule_witnesses import few_witnesses


def early_repairs(rule: Rule, deadline: float) -> tuple[EarlyRepair, ...]:
    """A repair for each radius below `since`, down to where the size differs or time runs out."""
    repairs: list[EarlyRepair] = []
    with suppress(TooMuchWork):
        for t in range(rule.since - 1, 0, -1):
            if not (found := _early_repair(rule, t, deadline)):
                break
            repairs.append(found)
    return tuple(reversed(repairs))


def _early_repair(rule: Rule, t: int, deadline: float) -> EarlyRepair | None:
    placement, left = placement_on(rule.lattice, t), max(deadline - time.monotonic(), 0)
    plan = repair(placement, nodes_at(rule.failed, t), time_limit=left / 2, threads=1)
    if not plan.size == plan.lower_bound == rule.size:
        return None
    of_the_plan = [
        ((0, x + dx), (0, y + dy))
        for _, witnesses, _, offsets in plan.proofs
        for dx, dy in offsets
        for x, y in witnesses
    ]
    at_t = replace(rule, since=t)
    for candidates in rule.witnesses, of_the_plan:  # The rule's own are few, so they are quicker.
        if few := few_witnesses(at_t, candidates, t, deadline):
            with suppress(FalseAt):  # The checker's bound is weaker where resources are adjacent.
                check_bound(stored_fields(at_t) | {"witnesses": few, "until": t}, deadline)
                return EarlyRepair(t, plan.replacements, plan.overlap, tuple(nodes_at(few, t)))
    return None
