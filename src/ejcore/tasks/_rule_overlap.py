"""Gives a rule the proof that its overlap is the least, from the table or by a search."""

import time
from dataclasses import replace

from ejcore._support import Node
from ejcore.certificate.rules import (
    TooMuchWork,
    check_bound,
    check_least_overlap,
    check_service,
    known_rule,
)
from ejcore.errors import EJError, LimitError
from ejcore.overlap.proofs import Motion, OverlapClaim, Refuted, Unproved, prove
from ejcore.results import LatticeName, Rule, nodes_at, placement_on, stored_fields
from ejcore.tasks._repair import repair
from ejcore.tasks._rule_early import early_repairs
from ejcore.tasks._rule_guesses import SETTLED, Guesses

MOST_APART = 20  # in i or j. Farther cells would be too much for the search's floating point.
TRIED_FIRST = 5  # Up to this radius, `repair` finds exceptions sooner than the tree does.


def least_overlap_rule(
    lattice: LatticeName, cells: tuple[Node, ...], deadline: float, *, use_table: bool = True
) -> Rule:
    turns = range(6 if lattice == "perfect" else 1)
    shape, motion = min(Motion.from_first(cells, turn) for turn in turns)
    if max(max(map(abs, cell)) for cell in shape) > MOST_APART:
        raise LimitError(
            f"the least overlap is proved only for cells at most {MOST_APART} apart; "
            "take clusters that lie farther apart one by one, since their overlaps add up"
        )
    known = known_rule(shape) if use_table and lattice == "perfect" else None
    try:
        found = Rule.from_json(known) if known else _searched(lattice, shape, deadline)
        rule = motion.of_rule(found)
        check_service(fields := stored_fields(rule))
        check_bound(fields, deadline)
        check_least_overlap(fields, deadline)
    except (Unproved, TooMuchWork):
        cause = "in the time limit" if time.monotonic() >= deadline else "by the search"
        raise EJError(
            f"the least overlap was not proved {cause}; "
            "the objective 'size' gives a rule with the least overlap found"
        ) from None
    return replace(rule, early=early_repairs(rule, deadline))


def _searched(lattice: LatticeName, cells: tuple[Node, ...], deadline: float) -> Rule:
    """A repair with less overlap than the rule is a better guess, or else an early exception."""
    guesses = Guesses.thorough(lattice, cells, deadline)
    rule = _past_exceptions(guesses.rule(), deadline)
    while True:
        claim = OverlapClaim(rule.lattice, rule.cells, rule.size, rule.overlap)
        try:
            return replace(rule, overlap_proof=prove(claim, rule.since, deadline))
        except Refuted as better:
            guesses.add(better.hosts, better.t)
            if (other := guesses.rule()).overlap < rule.overlap:
                rule = _past_exceptions(other, deadline)
            elif better.t < SETTLED:
                rule = replace(rule, since=better.t + 1)
            else:
                raise EJError(
                    f"at t = {better.t} some repair has less overlap than any rule that was found; "
                    "its replacements may have no form a·t + b"
                ) from None


def _past_exceptions(rule: Rule, deadline: float) -> Rule:
    for t in range(TRIED_FIRST, rule.since - 1, -1):
        placement, failed = placement_on(rule.lattice, t), nodes_at(rule.failed, t)
        seconds = max(deadline - time.monotonic(), 0) / 20
        plan = repair(placement, failed, objective="overlap", time_limit=seconds, threads=1)
        if plan.size == rule.size and plan.overlap < rule.at(t).overlap:
            return replace(rule, since=t + 1)
    return rule
