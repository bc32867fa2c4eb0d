"""A plan says how many nodes its placement leaves out, and a stored file cannot say two things."""

import json
import random
from dataclasses import replace

import pytest

from ejcore import Controller, InputError, Network, Placed, Placement, Plan, place, repair, verify
from ejcore._geometry import _reach

LINE = Placement.custom(1, [(0, 0)], Network.of([(x, 0) for x in range(6)]))


def edited(result, placement=(), **changes):
    fields = json.loads(result.to_json()) | changes
    fields["placement"].update(placement)
    return json.dumps(fields)


def test_nodes_that_were_never_served_are_counted():
    plan = repair(LINE, [(0, 0)])
    assert (plan.unserved_count, plan.left_out_count) == (0, 4)
    assert json.loads(plan.to_json())["left_out_count"] == 4
    assert verify(Plan.from_json(plan.to_json())).confirmed
    wrong = verify(Plan.from_json(edited(plan, left_out_count=0)))
    assert (wrong.valid, wrong.reason) == (False, "the plan gives its left_out_count as 0, not 4")
    assert repair(LINE, dead=[(5, 0), (1, 0)]).left_out_count == 3


def test_a_plan_that_was_stored_without_the_count_still_has_it():
    fields = json.loads(repair(LINE).to_json())
    del fields["left_out_count"]
    assert Plan.from_json(json.dumps(fields)).left_out_count == 4


def test_the_plane_has_no_count():
    plan = repair(2, [(0, 0)])
    assert plan.left_out_count is None
    assert "left_out_count" not in plan.to_json()
    assert not verify(Plan.from_json(edited(plan, left_out_count=0)))


@pytest.mark.parametrize("visits", [0, 100], ids=["by lookups", "by search"])
def test_the_count_against_distances(visits, monkeypatch):
    monkeypatch.setattr(_reach, "VISITS_PER_LOOKUP", visits)
    rng = random.Random(visits)
    for _ in range(30):
        a, b, t = rng.randint(2, 11), rng.randint(2, 11), rng.randint(1, 3)
        box = Network.of([(x, y) for x in range(a) for y in range(b)], axes=rng.choice([60, 120]))
        whole = rng.choice([Network(a, b), Network.torus(a, b, axes=120), box])
        nodes = [whole.node(label) for label in range(whole.order)]
        resources, (absent, dead) = rng.sample(nodes, rng.randint(0, 3)), rng.sample(nodes, 2)
        beyond = {p for p in nodes if all(whole.distance(p, r) > t for r in resources)}
        placement = Placement.custom(t, resources, whole.without([absent]))
        plan = repair(placement, dead=[dead], partial=True)
        assert plan.left_out_count == len(beyond - {absent, dead})
        assert verify(plan).valid


def test_the_count_at_a_huge_radius():
    t, side = 10**7, 10**12
    plan = repair(Placement.custom(t, [(0, 0), (side - 1, 0)], Network.torus(side, side)))
    assert plan.left_out_count == side**2 - (3 * t * t + 3 * t + 1) - (2 * t + 1)
    assert verify(plan).confirmed


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"dead": [[0, 1]]}, '"dead", which ejcore-plan/1 cannot hold'),
        ({"dead_links": [[[0, 0], [0, 1]]]}, '"dead_links"'),
        ({"unserved_count": 3}, '"unserved_count"'),
        ({"unserved": []}, '"unserved"'),
        ({"placement": {"axes": 120}}, '"axes"'),
        ({"placement": {"absent": [[1, 1]]}}, '"absent"'),
        ({"placement": {"network": [2, 1]}}, 'both "torus" and "network"'),
        ({"placement": {"resources": []}}, "only a custom placement"),
        ({"stopped": "time"}, '"optimal" is true, but "stopped" is "time"'),
        ({"stopped": None, "optimal": False}, '"optimal" is false, but "stopped" is null'),
        ({"multiplicities": {"01": 9, "1": 6, "2": 1}}, "whole number"),
    ],
)
def test_a_plan_that_says_more_than_its_version_can_is_refused(changes, words):
    plan = repair(Placement(1, Network.torus(7, 7)), [(0, 0)])
    assert Plan.from_json(edited(plan, note="an unknown key")) == plan
    with pytest.raises(InputError, match=words):
        Plan.from_json(edited(plan, **changes))


def test_other_contradictions_are_refused():
    plan = repair(2, [(0, 0)])
    assert "was stopped" in verify(replace(plan, stopped="time")).reason
    with pytest.raises(InputError, match="'size' is given twice"):
        Plan.from_json(plan.to_json().replace('"t":', '"size": 1, "t":'))
    with pytest.raises(InputError, match='"stopped" is "memory"'):
        Placed.from_json(edited(place(1, Network.torus(7, 7)), stopped="memory"))
    with pytest.raises(InputError, match="ejcore-controller/1 cannot hold"):
        Controller.from_json(edited(Controller(2), dead=[[0, 0]]))


def test_a_summary_names_each_kind_of_fault():
    assert repr(repair(2, dead=[(0, 0)])).startswith("<Plan for 1 dead at t=2: size=")
    plan = repair(2, [(0, 0)], dead_links=[((0, 0), (1, 0))])
    assert repr(plan).startswith("<Plan for 1 failed, 1 dead link at t=2")
