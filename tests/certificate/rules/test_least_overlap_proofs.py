"""The proof that a rule's overlap is the least: how it is made, moved, stored and refused."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from cells import on_perfect

from ejcore import (
    EJError,
    InputError,
    LimitError,
    Network,
    Placement,
    Plan,
    Rule,
    repair,
    rule,
    verify,
)
from ejcore.certificate._limits import Clock
from ejcore.certificate.hexagons._shapes import _shared
from ejcore.certificate.rules import known_rule, known_rule_path
from ejcore.certificate.rules._least_overlap import _Gap, _Replay
from ejcore.overlap._table import COVERS, LEAST_OVERLAPS
from ejcore.overlap.proofs import OverlapClaim, Refuted, prove
from ejcore.results import nodes_at, placement_on
from ejcore.tasks import least_overlap_rule

exhaustive = pytest.mark.exhaustive
DATA = Path(__file__).parents[2] / "data"
ONE, PAIR = ((0, 0),), ((0, 0), (0, 1))
TRIANGLE, BENT = ((0, 0), (0, 1), (1, 0)), ((0, 0), (0, 1), (1, -1))
LARGE = 999_983


@cache
def least(cells, lattice="perfect"):
    return rule(cells, lattice=lattice, objective="overlap", time_limit=None)


def moved(cells, turns, step):
    for _ in range(turns):
        cells = [(-j, i + j) for i, j in cells]
    return tuple((i + step[0], j + step[1]) for i, j in cells)


def edited(found, **changes):
    return Rule.from_json(json.dumps(json.loads(found.to_json()) | changes))


def with_steps(found, steps):
    [stage] = found.overlap_proof.stages()
    return edited(found, overlap_proof=[stage | {"steps": steps}])


def test_the_table_lists_just_the_known_rules():
    assert set(LEAST_OVERLAPS) >= {shape for shape in COVERS if len(shape) <= 3}
    assert sum(len(shape) == 4 for shape in LEAST_OVERLAPS) >= 9
    assert set(known_rule_path(ONE).parent.iterdir()) == set(map(known_rule_path, LEAST_OVERLAPS))


@pytest.mark.parametrize("shape", LEAST_OVERLAPS, ids=str)
def test_each_known_rule_is_confirmed_and_is_what_repair_relies_on(shape):
    known = Rule.from_json(known_rule(shape))
    assert (known.lattice, known.cells, known.objective) == ("perfect", shape, "overlap")
    assert (known.since, known.size, *known.overlap) == LEAST_OVERLAPS[shape]
    assert verify(known, time_limit=None).confirmed
    for t in 7, 39, 150, LARGE:
        plan = repair(t, on_perfect(t, moved(shape, t % 6, (t, -5))), objective="overlap")
        assert (plan.optimal, plan.overlap) == (True, known.at(t).overlap)


def test_no_known_rule_holds_any_sooner():
    for shape, (since, size, a, b, c) in LEAST_OVERLAPS.items():
        if t := since - 1:
            plan = repair(t, on_perfect(t, shape), objective="overlap")
            assert plan.optimal
            assert (plan.size, plan.overlap) != (size, a * t * t + b * t + c)


def test_known_rules_agree_with_the_recorded_values():
    rows = map(json.loads, (DATA / "least_overlap.jsonl").read_text().splitlines())
    for row in rows:
        if entry := LEAST_OVERLAPS.get(tuple(map(tuple, row["cells"]))):
            since, size, a, b, c = entry
            assert size == row["size"]
            for t, overlap in row["least"].items():
                assert int(t) < since or overlap == a * int(t) ** 2 + b * int(t) + c


@pytest.mark.parametrize(
    ("cells", "since", "overlap"),
    [(ONE, 1, (1, 0, 0)), (PAIR, 1, (1, -1, 0)), (BENT, 2, (2, 1, 0))],
)
def test_the_search_needs_no_table(cells, since, overlap):
    found = least_overlap_rule("perfect", cells, float("inf"), use_table=False)
    assert (found.since, found.overlap, found.size_since) == (since, overlap, 1)
    assert verify(found).reason.endswith("none of that size has less overlap")


def test_the_tree_itself_finds_an_early_exception(monkeypatch):
    monkeypatch.setattr("ejcore.tasks._rule_overlap.TRIED_FIRST", 0)
    assert least_overlap_rule("perfect", BENT, float("inf"), use_table=False).since == 2
    assert repair(1, on_perfect(1, BENT), objective="overlap").overlap < 2 + 1


def test_a_poor_guess_gives_way_to_the_repair_that_refutes_it(monkeypatch):
    monkeypatch.setattr("ejcore.tasks._rule_guesses.ATTEMPTS", [(10**6, "size")])
    with patch.dict(COVERS):  # which also restores the order
        del COVERS[PAIR]
        assert rule(PAIR).overlap > (1, -1, 0)
        proved = least_overlap_rule("perfect", PAIR, float("inf"), use_table=False)
    assert proved.overlap == (1, -1, 0)


def test_a_claim_that_is_too_high_is_refuted():
    with pytest.raises(Refuted) as refuted:
        prove(
            OverlapClaim("perfect", ONE, 2, (Fraction(1), Fraction(0), Fraction(1))),
            1,
            float("inf"),
        )
    t, hosts = refuted.value.t, refuted.value.hosts
    assert repair(t, [(0, 0)], spares=hosts).overlap == t * t


@pytest.mark.parametrize("turns", range(6))
@pytest.mark.parametrize(
    "shape",
    [pytest.param(s, marks=[exhaustive] * (s not in (PAIR, BENT))) for s in LEAST_OVERLAPS],
    ids=str,
)
def test_a_shape_is_proved_wherever_it_lies(shape, turns):
    cells = moved(shape, turns, (10**6 - 9, -77))
    found = least(cells)
    assert (found.cells, found.overlap) == (tuple(sorted(cells)), LEAST_OVERLAPS[shape][2:])
    assert verify(found).confirmed


@pytest.mark.parametrize(
    "cells",
    [
        ((5, -3),),
        ((2, 2), (3, 2)),
        *(pytest.param(cells, marks=exhaustive) for cells in (PAIR, TRIANGLE, ((0, 0), (1, 1)))),
    ],
)
def test_the_papers_lattice(cells):
    found = least(cells, "paper")
    assert verify(found).confirmed
    for t in range(found.since, 8):
        plan = repair(placement_on("paper", t), nodes_at(found.failed, t), objective="overlap")
        assert (plan.optimal, plan.overlap) == (True, found.at(t).overlap)


def test_a_rules_plan_carries_the_proof():
    plan = least(((5, -3),), "paper").at(LARGE)
    stored = json.loads(plan.to_json())
    assert (stored["format"], plan.objective) == ("ejcore-plan/5", "overlap")
    assert Plan.from_json(plan.to_json()) == plan
    assert verify(plan).confirmed
    assert not verify(replace(plan, overlap_proof=None)).confirmed
    assert verify(Plan.from_json((DATA / "plan-5.json").read_text())).confirmed
    assert least(BENT).at(1).objective == "size"
    for proof in [1, 2, 0, 0], [0, 2, 0, 0, [[], []]], [1, 2, 0, 0, [[], [["sum"]]]]:
        with pytest.raises(InputError, match="overlap_proof"):
            Plan.from_json(json.dumps(stored | {"overlap_proof": proof}))


def test_a_carried_proof_confirms_no_other_plan():
    _, *_, tree = proof = least(ONE).at(9).overlap_proof
    worse = repair(9, [(0, 0)], spares=[(-1, 0), (8, 0)], objective="overlap")
    for carried in proof, (1, 2, 4, 2, tree):
        assert not verify(replace(worse, spares=None, overlap_proof=carried))


def test_stored_and_shown():
    found = least(ONE)
    assert json.loads(found.to_json())["format"] == "ejcore-rule/2"
    assert Rule.from_json(found.to_json()) == found
    sentence = "No repair with 2 replacements has less overlap."
    assert sentence in str(found)
    assert sentence in found.to_latex()
    assert sentence not in str(rule(ONE))
    assert verify(Rule.from_json((DATA / "rule-2-overlap.json").read_text())).confirmed


def test_a_true_but_larger_overlap_is_never_confirmed_as_the_least():
    hosts, larger = (((0, -1), (0, 0)), ((1, -1), (0, 0))), tuple(map(Fraction, (1, 2, 1)))
    worse = replace(least(ONE), replacements=hosts, overlap=larger, since=2)
    assert verify(replace(worse, overlap_proof=None)).confirmed
    assert "the proof of the least overlap fails for t >= 2" in verify(worse).reason


def test_a_proof_shows_nothing_about_another_rule():
    assert not verify(replace(least(BENT), since=1, early=()))
    assert not verify(replace(least(BENT), overlap_proof=least(TRIANGLE).overlap_proof))


def test_no_change_to_a_proof_lets_it_show_more():
    """With a claim that is 1 too high, whatever passes would be a false proof."""
    fields, draw = json.loads(least(ONE).to_json()), random.Random(1)
    [stage] = fields["overlap_proof"]
    fields["overlap"]["numerator"][2] += 1
    for _ in range(400):
        steps = json.loads(json.dumps(stage["steps"]))
        for step in draw.sample(steps, 2):
            holder = draw.choice([step, *(part for part in step if type(part) is list and part)])
            if type(holder[place := draw.randrange(len(holder))]) is int:
                holder[place] += draw.choice([-2, -1, 1, 2])
        with pytest.raises(_Gap):
            _Replay(fields, 1, True, stage["pieces"]).run(steps, Clock())


CORNER = ["serve", 0, [0, 1], [], [0]]


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([], "leaves a case open"),
        ([["split", [1]], ["sum", 0, [], [], [1, 0, 2]]], "no negative number"),
        ([["split", [0, 0, 1]]], "has no name"),
        ([["serve", 0, [1, 1], [], [0]]], "may be negative"),
        ([["serve", 0, [0, 1], [], []]], "host 0 may serve the node too"),
        ([["serve", 0, [0, 1], [], [0, 1]]], "the hosts cannot be"),
        ([["serve", -1, [0, 1], [], [0]]], "nothing numbered -1"),
        ([["resource", 0, 0, 0]], "nothing numbered 0"),
        ([CORNER, ["resource", 0, 0, 0]], "may stand elsewhere"),
        ([CORNER, ["share", 0, 0, "bbbbbb"]], "may be negative"),
        ([CORNER, ["share", 0, 0, "cbbbbc"]], "is no hexagon"),
        ([["sum", 0, [], [], [-1, 0, 0]]], "out of range"),
        ([["sum", 0, [1], [], []]], "out of range"),
        ([["sum", 0, [], [], [1, 0]]], "cut short"),
        ([["sum", 0, [], [], []]], "no negative number"),
    ],
)
def test_a_step_that_does_not_follow(steps, cause):
    verdict = verify(with_steps(least(ONE), steps))
    assert not verdict
    assert cause in verdict.reason


def test_a_share_counts_once_and_a_tree_ends():
    [tree] = least(ONE).overlap_proof.trees
    assert "the tree has ended" in verify(with_steps(least(ONE), [*tree.steps, CORNER])).reason
    lighter = [(*s[:2], [0], *s[3:]) if s[0] == "sum" else s for s in tree.steps]
    assert "more than its piece" in verify(with_steps(least(ONE), lighter)).reason


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda cell: [cell, cell], "two pieces may meet"),
        (lambda cell: [[[1, 1], *cell[1:]]], "lies in no failed cell"),
        (lambda cell: [[cell[0], [0, -2], *cell[2:]]], "may be negative"),
    ],
)
def test_pieces_must_be_disjoint_hexagons_in_the_region(change, cause):
    [stage] = least(ONE).overlap_proof.stages()
    pieces = change(*stage["pieces"])
    assert cause in verify(edited(least(ONE), overlap_proof=[stage | {"pieces": pieces}])).reason


@pytest.mark.parametrize(
    "step", [[], 5, ["guess"], ["split", [0.5]], ["split", [True]], ["split", [[1]]], ["sum", 1]]
)
def test_a_malformed_step_is_not_read(step):
    with pytest.raises(InputError, match="not a rule"):
        with_steps(least(ONE), [step])


def test_limits():
    with pytest.raises(EJError, match="in the time limit"):
        rule(TRIANGLE, lattice="paper", objective="overlap", time_limit=0)
    with pytest.raises(LimitError, match="20 apart"):
        rule([(0, 0), (50, 0)], objective="overlap")
    with pytest.raises(InputError, match="objective"):
        rule(ONE, objective="least")
    verdict = verify(least(PAIR), time_limit=0)
    assert (verdict.valid, verdict.confirmed) == (True, False)


def test_the_nodes_that_two_balls_share():
    t = 3
    ball = {(x, y) for x, y in product(range(-t, t + 1), repeat=2) if abs(x + y) <= t}
    steps = sorted({(a + x, b + y) for a, b in ball for x, y in ball})
    counted = [sum((x + a, y + b) in ball for x, y in ball) for a, b in steps]
    assert _shared(np.array(steps), t) == counted


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("cells_across", [None, 6])
def test_plans_are_confirmed_in_the_plane_and_across_a_networks_seam(mirrored, cells_across):
    t = LARGE
    sides = (t, t + 1) if mirrored else (t + 1, t)
    network = cells_across and Network(*(cells_across * side for side in sides))
    cells = [*moved(TRIANGLE, 1, (3, 0)), *moved(PAIR, 2, (0, 3))]
    failed = [(y, x) if mirrored else (x, y) for x, y in on_perfect(t, cells)]
    plan = repair(Placement(t, network, mirrored=mirrored), failed, objective="overlap")
    assert (plan.optimal, plan.overlap) == (True, 3 * t * t - 2 * t)
    assert verify(plan).confirmed


def test_a_plan_with_more_overlap_is_refused_at_any_radius():
    plan = repair(LARGE, [(0, 0)], spares=[(-1, 0), (LARGE - 1, 0)], objective="overlap")
    assert (plan.optimal, plan.overlap) == (True, (LARGE + 1) ** 2)
    assert verify(plan).valid
    assert "overlap by less than" in verify(replace(plan, spares=None)).reason


def test_barred_hosts_leave_the_bound_standing():
    usual = repair(LARGE, [(0, 0)]).replacements
    plan = repair(LARGE, [(0, 0)], unavailable=usual, objective="overlap")
    assert (plan.optimal, plan.overlap, verify(plan).confirmed) == (True, LARGE**2, True)


@pytest.mark.parametrize(
    ("network", "dead"), [(Network(6, 5), []), (Network(1, 16), []), (None, [(5, 0)])], ids=str
)
def test_no_known_rule_is_applied_to_a_wrapped_or_damaged_cluster(network, dead, monkeypatch):
    plan = repair(Placement(5, network), [(0, 0)], dead=dead, objective="overlap")
    monkeypatch.setattr("ejcore.certificate.rules.known_rule", pytest.fail)
    assert verify(plan).confirmed
