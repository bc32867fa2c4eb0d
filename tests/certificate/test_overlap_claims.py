"""A plan that is optimal for the overlap objective claims that none of its size has less."""

from dataclasses import replace

import pytest
from by_hand import Case
from cells import block, on_perfect

from ejcore import Placement, repair, verify


@pytest.fixture
def by_listing(monkeypatch):
    monkeypatch.setattr("ejcore.certificate.rules.known_rule", lambda shape: None)


@pytest.fixture(params=["by a known rule", "by listing"])
def either_way(request):
    if request.param == "by listing":
        request.getfixturevalue("by_listing")


def claiming_the_least(plan):
    return replace(plan, objective="overlap")


@pytest.mark.parametrize(
    ("t", "cells", "least"),
    [
        (20, [(0, 0)], 400),
        (4, [(0, 0), (0, 1), (0, 2)], 8),
        (4, [(0, 0), (0, 1), (1, -1)], 36),
        (4, [(0, 0), (0, 1), (1, 0)], 28),
        (3, [(0, 0), (0, 2), (9, 0), (9, 1)], 24),
    ],
)
def test_the_least_is_confirmed(either_way, t, cells, least):
    plan = repair(t, on_perfect(t, cells), objective="overlap")
    verdict = verify(plan, time_limit=None)
    assert (plan.overlap, verdict.confirmed) == (least, True)
    assert verdict.reason.endswith("none of that size has less overlap")


@pytest.mark.parametrize("t", [2, 5, 12])
def test_the_next_to_least_is_refused(either_way, t):
    case, proofs = Case(Placement(t), failed=((0, 0),)), repair(t, [(0, 0)]).proofs
    plan = case.plan([(-1, 0), (t - 1, 0)], proofs)
    assert (plan.overlap, verify(plan).confirmed) == (t * t + 2 * t + 1, True)
    verdict = verify(claiming_the_least(plan))
    assert not verdict
    assert f"overlap by less than {plan.overlap}" in verdict.reason
    assert verify(replace(claiming_the_least(plan), optimal=False)).confirmed


@pytest.mark.parametrize(("t", "cells"), [(10**6, [(0, 0)]), (60, [(0, 0)]), (30, block(3, 3))])
def test_too_large_a_search_is_not_begun(by_listing, t, cells):
    verdict = verify(claiming_the_least(repair(t, on_perfect(t, cells))), time_limit=None)
    assert (verdict.valid, verdict.confirmed) == (True, False)
    assert verdict.reason.endswith(
        "the least is too much work to confirm within the checker's size limits"
    )


def test_a_search_that_would_take_too_long_is_given_up(by_listing, monkeypatch):
    plan = repair(4, on_perfect(4, [(0, 0), (0, 1)]), objective="overlap")
    monkeypatch.setattr("ejcore.certificate.hexagons._overlap.LEAST_TRIAL_SECONDS", -1)
    monkeypatch.setattr("ejcore.certificate.hexagons._overlap.TRIAL_SHARE", -1)
    verdict = verify(plan)
    assert (verdict.valid, verdict.confirmed, verdict.proved_lower_bound) == (True, False, 4)
    assert verdict.reason.endswith("the least is too much work to confirm within the time limit")


def test_no_overlap_is_the_least_at_any_radius():
    t = 10**6
    plan = repair(Placement.custom(t, [(0, 0), (-1, 0)]), [(0, 0)])
    assert plan.overlap == 0
    assert verify(claiming_the_least(plan)).confirmed
