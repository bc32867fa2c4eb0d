"""Results of `place`, put together by hand."""

import random
from dataclasses import replace

import pytest
from by_hand import Case, proof_of, random_case

from ejcore import Network, Placement, verify
from ejcore.results import Placed


def nodes_of(network):
    return sorted(map(network.node, range(network.order)))


def placed(placement, size, *proofs):
    t, order = placement.t, placement.network.order
    bound = max(sum(proof.bound for proof in proofs), -(-order // (3 * t * t + 3 * t + 1)))
    return Placed(placement, (), None, size, bound, bound == size, None, proofs)


def listed(t, network, resources, *proofs):
    return placed(Placement.custom(t, resources, network), len(resources), *proofs)


def refusal(result):
    verdict = verify(result)
    assert (verdict.valid, verdict.confirmed) == (False, False)
    return verdict.reason


def test_a_perfect_placement_of_any_size():
    side = 19 * 10**12
    result = placed(Placement(2, Network.torus(side, side)), side * side // 19)
    verdict = verify(result, time_limit=0)
    assert verdict.confirmed
    assert verdict.reason.endswith(f"no placement has fewer than {result.size} resources")
    assert "size" in refusal(replace(result, size=result.size + 1))
    assert "lower bound" in refusal(replace(result, lower_bound=result.size - 1))
    assert "(3, 2) is unavailable" in refusal(replace(result, unavailable=((1, 1), (3, 2))))
    assert "not spares" in refusal(replace(result, spares=((0, 0),)))


def test_a_perfect_placement_with_damage():
    torus = Network.torus(19, 19)
    assert verify(placed(Placement(2, torus.without([(1, 1)])), 19)).confirmed
    assert refusal(placed(Placement(2, torus.without([(1, 0)])), 19)).endswith("serves (2, 0)")
    assert "no resource serves" in refusal(placed(Placement(2, torus.without([(0, 0)])), 18))
    cell = Case(Placement(2)).ball((0, 0))
    assert verify(placed(Placement(2, torus.without(cell)), 18)).confirmed
    assert verify(placed(Placement(2, Network.of(cell)), 1)).confirmed
    assert "serves (3, 0)" in refusal(placed(Placement(2, Network.of([*cell, (3, 0)])), 1))


def test_listed_resources_at_a_huge_radius():
    t = 10**7
    assert verify(listed(t, Network(t + 1, t), [(5, 5)])).confirmed
    assert "no resource serves" in refusal(listed(t - 1, Network(t + 1, t), [(5, 5)]))
    assert "no resource serves" in refusal(listed(t, Network(t + 1, t), []))


def test_living_nodes_behind_dead_ones():
    ring = Network.torus(1, 10**14).without([(0, 2), (0, 3), (0, -2), (0, -3)])
    assert "no resource serves" in refusal(listed(1, ring, [(0, 0)]))


@pytest.mark.parametrize(("t", "fewest"), [(1, 23), (2, 9), (4, 3)])
def test_a_bound_that_only_the_search_confirms(t, fewest):
    torus = Network.torus(12, 12)
    nodes = nodes_of(torus)
    spaced = [(x, y) for x, y in nodes if x % 2 == y % 2 == 0]
    verdict = verify(listed(t, torus, spaced, proof_of(fewest, nodes, [1] * len(nodes))))
    assert (verdict.confirmed, verdict.proved_lower_bound) == (True, fewest)
    if t == 4:  # the others have too many covers to list quickly
        false = proof_of(fewest + 1, nodes, [1] * len(nodes))
        assert "resources, but fewer serve them" in refusal(listed(t, torus, spaced, false))


@pytest.mark.parametrize("seed", range(60))
def test_random_networks(seed):
    rng, given = random.Random(seed), random_case(seed)
    t, network = given.placement.t, given.placement.network or Network(seed % 7 + 1, seed % 5)
    case = Case(Placement.custom(t, [], network), absent_links=given.absent_links)
    case.region = set(nodes_of(network))
    cover = case.some_cover(rng)
    witnesses = rng.sample(nodes_of(network), min(8, network.order))
    result = listed(t, network, cover, proof_of(case.fewest(witnesses), witnesses))
    verdict = verify(result)
    assert (verdict.confirmed, verdict.proved_lower_bound) == (True, result.lower_bound)
    bare = case.region - case.near(cover[:-1], t)
    assert refusal(listed(t, network, cover[:-1])) in {f"no resource serves {p}" for p in bare}
    assert "is unavailable" in refusal(replace(result, unavailable=tuple(cover[:1])))
    assert "is not a spare" in refusal(replace(result, spares=tuple(cover[1:])))
