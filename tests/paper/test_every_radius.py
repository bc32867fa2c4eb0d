from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from ejcore import EJError, Network, Placement, distance, paper, repair, rule
from ejcore.certificate.rules import linked_cells
from ejcore.paper import _every_radius
from ejcore.paper._every_radius import prove_shape
from ejcore.paper._lattices import connected_shapes


def test_the_repair_numbers_of_five_faults():
    proofs = list(paper.prove_shapes(5))
    assert Counter(proof.rule.size for proof in proofs) == {8: 19, 9: 13, 10: 1}
    assert all(plan.size == found.size for found, plans in proofs for plan in plans)


def test_the_repair_numbers_of_clusters_of_four():
    proofs = list(paper.prove_shapes(4, clusters=True))
    assert Counter(proof.rule.size for proof in proofs) == {6: 1, 7: 21, 8: 52}


def test_cells_that_do_not_touch_can_share_a_host():
    found, plans = prove_shape(((0, 0), (0, 1), (2, 0), (2, 1)), "perfect", quickly=True)
    assert (found.size, plans[0].size) == (7, 8)


@pytest.mark.parametrize("t", [1, 2, 3, 10**6])
def test_linked_cells_are_those_within_four_radii(t):
    cells = set(product(range(-6, 7), repeat=2)) - {(0, 0)}
    near = {cell for cell in cells if distance(Placement(t).resource(*cell)) <= 4 * t}
    assert near <= set(linked_cells())
    assert (len(near), len(linked_cells())) == (6 if t == 1 else 12, 12)


def test_the_clusters_are_those_that_grow_a_cell_at_a_time():
    def standard(cells):
        images = []
        for _ in range(6):
            cells = sorted((-j, i + j) for i, j in cells)
            images.append(tuple((i - cells[0][0], j - cells[0][1]) for i, j in cells))
        return min(images)

    clusters, links = {((0, 0),)}, linked_cells()
    for faults in 2, 3, 4, 5:
        clusters = {
            standard([*cells, (i + di, j + dj)])
            for cells in clusters
            for (i, j), (di, dj) in product(cells, links)
            if (i + di, j + dj) not in cells
        }
        assert sorted(connected_shapes("perfect", faults, links=links)) == sorted(clusters)


@pytest.mark.parametrize("t", [1, 2, 20])
def test_two_faults_need_three_in_the_network_of_three_cells(t):
    placement = Placement(t, Network(1, 3 * t + 1), mirrored=False)
    plan = repair(placement, [placement.resource(0, 0), placement.resource(1, 0)])
    assert (plan.size, plan.optimal) == (3, True)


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
