"""The check for all t at once, against rules written out here and the check of single plans."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import pytest

from ejcore import InputError, LimitError, Rule, rule, verify
from ejcore.certificate import rules as checker
from ejcore.certificate.rules import _service
from ejcore.certificate.rules._lattices import LATTICES
from ejcore.certificate.rules._spans import node, spans
from ejcore.results import placement_on, stored_fields

K = 1_000_000
ENDS = ((-1, 0), (0, 0)), ((1, 0), (0, 0))

# The paper's pair (−1, 0), (t, 0), and the two ends of the cell's axis.
ONE = Rule("perfect", ((0, 0),), 1, 2, (((0, -1), (0, 0)), ((1, 0), (0, 0))), (1, 0, 0), ENDS)
# Its pair (K − t, 0), (K + 1, 0): at t = K the first is the failed resource itself.
LATE = replace(ONE, since=K + 1, replacements=(((-1, K), (0, 0)), ((0, K + 1), (0, 0))))


def moved(points, place, axis, part, by):
    point = [list(form) for form in points[place]]
    point[axis][part] += by
    return (*points[:place], tuple(map(tuple, point)), *points[place + 1 :])


@pytest.mark.parametrize("true", [ONE, LATE, replace(ONE, lattice="paper")])
def test_a_true_rule_is_confirmed(true):
    verdict = verify(true)
    assert (verdict.valid, verdict.confirmed, verdict.proved_lower_bound) == (True, True, 2)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"replacements": moved(ONE.replacements, 1, 0, 0, 1)}, "no replacement serves"),
        ({"replacements": moved(ONE.replacements, 1, 1, 1, 1)}, "no replacement serves"),
        # (2t − 1, 0) is right at t = 1, and (1, 0) too.
        ({"replacements": (ONE.replacements[0], ((2, -1), (0, 0)))}, "at t = 2 no replacement"),
        ({"replacements": (ONE.replacements[0], ((0, 1), (0, 0)))}, "at t = 2 the overlap is 9"),
        ({"overlap": (1, 0, 1)}, "at t = 1 the overlap is 1, not 2"),
        ({"overlap": (2, -3, 2)}, "at t = 3 the overlap is 9, not 11"),  # right at t = 1 and 2
        ({"overlap": (Fraction(1, 2), Fraction(1, 2), 0)}, "at t = 2 the overlap is 4, not 3"),
        ({"size": 1}, "its size as 1, not 2"),
        ({"witnesses": ()}, "fewer than 2 hosts"),
        ({"witnesses": moved(ENDS, 0, 0, 1, 1)}, "fewer than 2 hosts"),
        ({"witnesses": moved(ENDS, 0, 0, 1, -1)}, "(-2, 0) is not in the failed region"),
        ({"cells": ((0, 0), (1, 0))}, "no replacement serves"),
        ({"cells": ((0, 1),)}, "no replacement serves"),
    ],
)
def test_a_false_rule_is_rejected(change, reason):
    verdict = verify(replace(ONE, **change))
    assert (verdict.valid, verdict.confirmed, verdict.proved_lower_bound) == (False, False, 0)
    assert reason in verdict.reason


def test_a_lowered_since_is_rejected():
    late = rule([(0, 0), (0, 1), (0, 2), (1, 1), (2, 0), (2, 1)])  # needs one more at t = 1
    assert verify(late).confirmed
    assert not verify(replace(late, since=1))


def test_a_replacement_on_a_resource_at_one_large_radius_only():
    early = replace(LATE, since=K)
    assert verify(early).reason == "at t = 1,000,000 the replacement (0, 0) is a resource"
    assert early.at(K).multiplicities == {1: 2 * K * K + 3 * K + 1, 2: K * K}  # all else is right


@pytest.mark.parametrize("lattice", LATTICES)
def test_a_replacement_that_passes_over_a_far_resource(lattice):
    (a, b), (c, d) = LATTICES[lattice].resource(5, -3)
    passing = (a + 1, b - K), (c, d)
    false = replace(ONE, lattice=lattice, since=K // 2 + 9, replacements=(passing,))
    with pytest.raises(checker.FalseAt, match=r"at t = 1,000,000 .* is a resource"):
        checker.check_service(stored_fields(false))


def test_claims_that_fail_only_at_large_radii():
    leaving = ((-2, K), (0, 0))  # in the cell from t = K/3 to K
    false = replace(ONE, since=K // 2, witnesses=(*ENDS, leaving))
    assert "at t = 1,000,001 the witness" in verify(false).reason
    # These two lie over 2t apart only at first, and at t = K just the resource is between them.
    fixed = replace(ONE, since=K, witnesses=(((0, -K), (0, 0)), ((0, K), (0, 0))))
    assert "at t = 1,000,001 fewer than 2 hosts" in verify(fixed).reason


@pytest.mark.parametrize("lattice", LATTICES)
def test_resources_are_found_at_every_radius_of_a_span(lattice):
    draw, hits = random.Random(1).randint, 0
    for _ in range(400):
        p = (draw(-4, 4), draw(-20, 20)), (draw(-4, 4), draw(-20, 20))
        for span in islice(spans(1), 1000):
            answer = LATTICES[lattice].is_resource(span, p)
            last = span.last or K
            for t in {*range(span.first, min(last, span.first + 30)), last}:
                assert answer == (node(p, t) in placement_on(lattice, t)), (p, t)
            hits += answer
        assert span.last is None
    assert hits > 50


@pytest.mark.parametrize("lattice", LATTICES)
def test_changed_rules_get_the_verdict_of_their_plans(lattice):
    rng, verdicts = random.Random(2), []
    for cells in [(0, 0)], [(0, 0), (1, 0)], [(0, 0), (1, 0), (0, 1)], [(0, 0), (2, 0), (1, -1)]:
        true = rule(cells, lattice=lattice)
        for _ in range(40):
            key = rng.choice(["replacements", "witnesses", "witnesses"])
            points, place = getattr(true, key), rng.randrange(true.size)
            for _ in range(rng.randint(1, 2)):
                step = rng.randrange(2), rng.random() < 0.8, rng.choice([-2, -1, 1, 2])
                points = moved(points, place, *step)
            changed = replace(true, since=rng.randint(2, 5), **{key: points})
            verdicts.append(verdict := verify(changed))
            if verdict:
                radii = [*range(changed.since, 10), K]
                assert all(verify(changed.at(t)).confirmed for t in radii), changed.to_json()
            else:
                assert not verify(changed.at(int(verdict.reason.split()[3]))), changed.to_json()
    assert 5 < sum(map(bool, verdicts)) < 150


def test_a_bound_that_time_does_not_allow_is_not_confirmed():
    verdict = verify(ONE, time_limit=0)
    assert (verdict.valid, verdict.confirmed, verdict.proved_lower_bound) == (True, False, 0)


def test_a_service_that_is_too_much_work_is_refused(monkeypatch):
    monkeypatch.setattr(_service, "MOST_STEPS", 20)
    with pytest.raises(LimitError):
        verify(ONE)


def test_a_rule_of_inexact_numbers_is_refused():
    with pytest.raises(InputError, match="whole numbers"):
        verify(replace(ONE, replacements=moved(ONE.replacements, 0, 0, 1, 0.5)))
