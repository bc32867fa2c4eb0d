import cProfile
import json
import pickle
import pstats
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import ejcore
from ejcore import EJError, InputError, InputTypeError, LimitError, Rule, repair, rule, verify
from ejcore.paper._lattices import connected_shapes, resources_at
from ejcore.tasks import _rule_guesses

TRIANGLE = [(0, 0), (1, 0), (0, 1)]
STORED = Path(__file__).parents[1] / "data" / "rule-1.json"


@pytest.mark.parametrize(
    ("lattice", "faults"), [*product(["perfect", "paper"], [1, 2, 3]), ("perfect", 4)]
)
def test_a_rule_gives_the_solvers_size_from_the_least_radius_that_it_can(lattice, faults):
    for cells in connected_shapes(lattice, faults):
        found = rule(cells, lattice=lattice)
        assert verify(found).confirmed
        assert found.since == 1 or not verify(replace(found, since=found.since - 1))
        for t in *range(found.size_since, found.since + 2), 37, 10**8:
            plan = found.at(t)
            assert plan.failed == tuple(sorted(resources_at(lattice, t, cells)))
            assert verify(plan).confirmed
            assert plan.size == repair(plan.placement, plan.failed).size


@pytest.mark.parametrize(
    ("cells", "size"),
    [
        ([(0, 0), (0, 0)], 2),
        ([(i + 10**6 - 1, j - 10**6) for i, j in TRIANGLE], 5),
        ([(0, 0), (40, -7), (41, -7), (40, -6), (-9, 3)], 9),
    ],
)
def test_cells_stay_where_they_are(cells, size):
    found = rule(cells)
    assert (found.size, found.cells) == (size, tuple(sorted(set(cells))))
    assert verify(found).confirmed
    for t in found.since, 10**8:
        assert verify(found.at(t)).confirmed


@pytest.mark.parametrize(
    ("cells", "overlap"),
    [
        ([(0, 0), (0, 1)], (1, -1, 0)),
        ([(0, 0), (0, 1), (0, 2)], (1, -2, 0)),
        ([(0, 0), (0, 1), (1, -1)], (2, 1, 0)),
        (TRIANGLE, (2, -1, 0)),
        ([*TRIANGLE, (1, 1)], (2, 0, 0)),
    ],
)
def test_the_overlap_is_the_least_at_radii_where_that_is_proved(cells, overlap):
    found = rule(cells)
    assert found.overlap == overlap
    least = repair(4, found.at(4).failed, objective="overlap")
    assert (least.optimal, least.overlap) == (True, found.at(4).overlap)


def test_a_plan_from_a_rule_takes_no_search():
    stored, profile = Rule.from_json(STORED.read_bytes()), cProfile.Profile()
    plan = profile.runcall(stored.at, 4)
    folders = {Path(file).parent.name for file, _, _ in pstats.Stats(profile).stats}
    assert "results" in folders
    assert not {"tasks", "setcover", "hexagons", "overlap"} & folders
    assert (plan.size, plan.overlap, plan.optimal, plan.stopped) == (5, 28, True, None)
    assert ejcore.Plan.from_json(plan.to_json()) == plan


def test_a_radius_below_since_is_refused():
    with pytest.raises(InputError, match="from t = 5 on, not at t = 4"):
        replace(rule([(0, 0)]), since=5).at(4)


def test_the_size_does_not_wait_for_the_closed_form():
    line = rule([(0, j) for j in range(8)])
    assert (line.size, line.size_since) == (16, 1)
    assert line.since > 1
    assert "the number 16 holds for every t ≥ 1." in str(line)
    assert Rule.from_json(line.to_json()) == line
    assert verify(line).confirmed
    assert all(verify(line.at(t)).confirmed for t in range(1, line.since))


def test_the_size_stops_where_it_is_false():
    found = rule([(0, 0), (0, 1), (0, 2), (1, 1), (2, 0), (2, 1)])  # needs 10 at t = 1
    assert (found.size, found.size_since) == (9, 2)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda early: {"replacements": early.replacements[1:]}, "5 replacements, not 6"),
        (lambda early: {"replacements": ((0, 0), *early.replacements[1:])}, "is a resource"),
        (lambda early: {"replacements": ((90, 0), *early.replacements[1:])}, "no replacement"),
        (lambda early: {"overlap": early.overlap + 1}, "the overlap is"),
        (lambda early: {"witnesses": early.witnesses[1:]}, "fewer than 6"),
        (lambda early: {"witnesses": ((90, 0), *early.witnesses)}, "not in the failed region"),
    ],
)
def test_a_false_early_repair_is_found(change, reason):
    stored = Rule.from_json(STORED.with_name("rule-2.json").read_bytes())
    assert verify(stored).confirmed
    (early,) = stored.early
    verdict = verify(replace(stored, early=(early._replace(**change(early)),)))
    assert not verdict
    assert "at t = 1 " in verdict.reason
    assert reason in verdict.reason


@pytest.mark.parametrize("lattice", ["perfect", "paper"])
def test_a_placement_numbers_its_cells_as_a_rule_does(lattice):
    found = rule([(2, -3), (2, -2)], lattice=lattice)
    plan = found.at(7)
    assert plan.failed == tuple(sorted(plan.placement.resource(*cell) for cell in found.cells))


@pytest.mark.parametrize("mirrored", [False, True])
def test_cells_follow_the_origin_the_mirror_and_the_network(mirrored):
    for axes in 60, 120:
        torus = ejcore.Network.torus(19, 19, axes=axes)
        placement = ejcore.Placement(2, torus, origin=(1, 1), mirrored=mirrored)
        named = {placement.resource(i, j) for i, j in product(range(19), repeat=2)}
        assert named == {p for p in product(range(19), repeat=2) if p in placement}
    plane = ejcore.Placement(2, origin=(1, 0), mirrored=mirrored)
    assert (plane.resource(0, 0), plane.resource(1, 0)) == ((1, 0), (3, 3) if mirrored else (4, 2))
    with pytest.raises(InputError, match="no lattice"):
        ejcore.Placement.custom(2, [(0, 0)]).resource(0, 0)
    with pytest.raises(InputTypeError):
        plane.resource(0.5, 0)


def midway(radii):
    """A `repair` whose pair for one fault slides to the middle of the axis: no a·t + b."""

    def sliding(placement, failed, **options):
        plan, t = repair(placement, failed, **options), placement.t
        pair = (-(t // 2), 0), (t + 1 - t // 2, 0)
        return replace(plan, replacements=pair) if t in radii else plan

    return sliding


def test_a_plan_that_does_not_stretch_leads_to_another_attempt(monkeypatch):
    monkeypatch.setattr(_rule_guesses, "repair", midway(range(100, 10**8)))
    found = rule([(0, 0)])
    assert verify(found).confirmed
    assert found.overlap == (1, 0, 0)


def test_no_rule_is_made_up(monkeypatch):
    monkeypatch.setattr(_rule_guesses, "repair", midway(range(10**8)))
    monkeypatch.setattr(_rule_guesses, "ATTEMPTS", [(10**6, "size")])
    with pytest.raises(EJError, match="no rule was found that the checker could prove"):
        rule([(0, 0)])
    with pytest.raises(EJError, match="no rule was found in the time limit"):
        rule(TRIANGLE, time_limit=0)


@pytest.mark.parametrize(
    ("cells", "options", "error", "message"),
    [
        ([], {}, InputError, "at least one"),
        ((0, 0), {}, InputTypeError, "pair"),
        ([(0.5, 0)], {}, InputTypeError, "integer"),
        ([(10**6 + 1, 0)], {}, LimitError, "1,000,000"),
        ([(i, 0) for i in range(1000)], {}, LimitError, "1,000 cells"),
        ([(0, 0)], {"lattice": "square"}, InputError, "'perfect' or 'paper'"),
        ([(0, 0)], {"time_limit": -1}, InputError, "at least 0"),
    ],
)
def test_bad_arguments(cells, options, error, message):
    with pytest.raises(error, match=message):
        rule(cells, **options)


def test_a_stored_rule_opens_whole():
    text = STORED.read_text("utf-8")
    stored = Rule.from_json(text)
    assert verify(stored).confirmed
    assert stored.to_json() == text.strip()
    assert pickle.loads(pickle.dumps(stored)) in {stored}
    halves = replace(stored, overlap=(Fraction(3, 2), Fraction(-1, 2), Fraction(1)))
    assert Rule.from_json(halves.to_json()) == halves
    assert "overlap (3t²−t+2)/2." in str(halves)


@pytest.mark.parametrize(
    "change",
    [
        {"format": "ejcore-rule/3"},
        {"lattice": "square"},
        {"cells": []},
        {"since": 0},
        {"since": 10**9},
        {"since": True},
        {"size": "5"},
        {"replacements": [[1, 2]]},
        {"replacements": [[[1, 2], [3, 4], [5, 6]]]},
        {"witnesses": [[[1.0, 2], [3, 4]]]},
        {"witnesses": [[[10**16, 2], [3, 4]]]},
        {"witnesses": None},
        {"overlap": {"numerator": [1, 0], "denominator": 1}},
        {"overlap": {"numerator": [1, 0, 0], "denominator": 0}},
        {"overlap": {"numerator": [10**4000, 0, 0], "denominator": 1}},
    ],
)
def test_a_malformed_rule_is_refused_by_its_field(change):
    (key,) = change
    with pytest.raises(InputError, match=f"{key.rstrip('s')}|denominator"):
        Rule.from_json(json.dumps(json.loads(STORED.read_bytes()) | change))


def test_a_line_of_eight_has_no_overlap_at_radius_seven():
    line = rule([(0, j) for j in range(8)], time_limit=None)
    assert (line.overlap, line.at(7).overlap) == ((1, -7, 0), 0)
