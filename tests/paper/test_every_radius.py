from collections import Counter
from dataclasses import replace

import pytest

from ejcore import EJError, paper, rule
from ejcore.paper import _every_radius
from ejcore.paper._every_radius import prove_shape


def test_the_repair_numbers_of_five_faults():
    proofs = list(paper.prove_shapes(5))
    assert Counter(proof.rule.size for proof in proofs) == {8: 19, 9: 13, 10: 1}
    assert all(plan.size == found.size for found, plans in proofs for plan in plans)


def test_a_radius_below_the_rule_is_solved_by_itself():
    found, plans = prove_shape(((0, 0), (0, 1), (0, 2), (1, 1), (2, 0), (2, 1)), "perfect")
    assert [plan.t for plan in plans] == list(range(1, found.since))
    assert (found.size, [plan.size for plan in plans]) == (9, [10] + [9] * (found.since - 2))


@pytest.mark.parametrize(("cell", "three_at"), [((2, 0), 2), ((2, -1), 4)])
def test_the_pairs_that_no_theorem_of_the_paper_covers(cell, three_at):
    """They are 2g₂ and g₁ + 3g₂ apart, up to sign."""
    found, plans = prove_shape(((0, 0), cell), "paper")
    assert found.size == 4
    assert [(plan.t, plan.size) for plan in plans[1:] if plan.size != 4] == [(three_at, 3)]


def test_a_rule_that_the_checker_rejects_stops_the_census(monkeypatch):
    monkeypatch.setattr(
        _every_radius, "rule", lambda cells, **_: replace(rule(cells), witnesses=())
    )
    with pytest.raises(EJError, match=r"the shape \[\(0, 0\)\] is not proved: .* fewer than 2"):
        list(paper.prove_shapes(1))
