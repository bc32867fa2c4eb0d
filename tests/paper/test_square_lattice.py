"""The repair numbers that Albader gives for Gaussian networks, in arXiv:2606.17527."""

from collections import Counter
from itertools import product

import pytest
from scipy.optimize import LinearConstraint, milp

from ejcore import Graph, Placement, repair, verify


def repair_numbers(t, c, d):
    """Those of one fault and of every pair, in the network of c² + d² cells.

    Translations preserve the placement, so one of the faults can be at the origin.
    """
    graph = Graph.gaussian(c * t - d * (t + 1), c * (t + 1) + d * t)
    resources = [(x, y) for x, y in graph if (t * x + (t + 1) * y) % (2 * t * t + 2 * t + 1) == 0]
    assert len(resources) == c * c + d * d
    placement = Placement.custom(t, resources, graph)
    assert repair(placement, []).size == 0

    sizes = {}
    for other in resources:
        plan = repair(placement, {(0, 0), other}, threads=1)
        assert verify(plan).proved_lower_bound == plan.size
        sizes[other] = plan.size
    return sizes.pop((0, 0)), sizes


def check_the_claims(t, c, d):
    one, pairs = repair_numbers(t, c, d)
    assert one == (3 if t == 1 else 2)
    assert set(pairs.values()) <= ({4, 5, 6} if t == 1 else {4})


@pytest.mark.parametrize("t", [1, 2, 3, 5])
@pytest.mark.parametrize(("c", "d"), [(2, 0), (2, 1), (1, 2), (5, 0)])
def test_the_claims_hold_from_four_cells_on(t, c, d):
    check_the_claims(t, c, d)


@pytest.mark.exhaustive
@pytest.mark.parametrize("t", range(1, 7))
def test_every_network_of_up_to_fifty_cells(t):
    for c, d in product(range(1, 8), range(8)):
        if 4 <= c * c + d * d <= 50:
            check_the_claims(t, c, d)


@pytest.mark.parametrize("t", [1, 2, 4])
def test_networks_of_one_and_two_cells_need_fewer(t):
    assert repair_numbers(t, 1, 0) == (1, {})
    one, pairs = repair_numbers(t, 1, 1)
    assert (one, *pairs.values()) == (2, 2)


def test_pairs_at_radius_one_agree_with_highs_in_the_plane():
    def in_the_plane(other):
        nodes = list(product(range(-8, 9), repeat=2))
        hosts = [(x, y) for x, y in nodes if (x + 2 * y) % 5]
        region = [p for p in nodes if near(p, (0, 0)) or near(p, other)]
        served = LinearConstraint([[int(near(p, host)) for host in hosts] for p in region], lb=1)
        return round(milp([1] * len(hosts), constraints=served, integrality=1).fun)

    def near(p, q):
        return abs(p[0] - q[0]) + abs(p[1] - q[1]) <= 1

    _, pairs = repair_numbers(1, 5, 0)
    assert Counter(pairs.values()) == {4: 4, 5: 4, 6: 16}
    for other, size in {(1, 2): 4, (3, 1): 5, (2, 4): 6}.items():
        assert pairs[other] == in_the_plane(other) == size
