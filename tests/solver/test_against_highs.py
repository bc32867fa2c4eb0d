import random

import differential
import pytest
from cells import block, on_paper, on_perfect
from graph_model import Graph, Model, cheapest_cover

from ejcore import InfeasibleError, Placement, ball, min_cover, repair, verify


@pytest.mark.parametrize("first_seed", range(0, 300, 30))
def test_random_repairs(first_seed):
    kinds = {differential.check(seed) for seed in range(first_seed, first_seed + 30)}
    assert len(kinds) > 4


@pytest.mark.parametrize("seed", range(6))
def test_clusters_too_large_for_bitsets(seed):
    steps = random.Random(seed).sample(block(7, 7), 24)
    t = 1 + seed % 2
    failed = on_perfect(t, steps) if t == 1 else on_paper(t, steps)
    placement = Placement(t) if t == 1 else Placement.paper(t)
    plan = repair(placement, failed)
    assert plan.size == Model(Graph(), t, placement.__contains__, failed).optimum()[0]
    assert verify(plan).proved_lower_bound == plan.size


@pytest.mark.parametrize("seed", range(60))
def test_min_cover(seed):
    rng, plane = random.Random(seed), Graph()
    t = rng.choice([0, 1, 1, 2, 3, 5])
    nodes = list(map(tuple, ball(rng.choice([4, 7, 12]), (10**12, -5)).tolist()))
    demand = set(rng.sample(nodes, rng.randint(1, 60)))
    reach = set().union(*(plane.ball(p, t) for p in demand))
    candidates = set(rng.sample(sorted(reach), len(reach) * 2 // 3)) if seed % 2 else None
    hosts = reach if candidates is None else candidates
    if unservable := {p for p in demand if not plane.ball(p, t) & hosts}:
        with pytest.raises(InfeasibleError) as caught:
            min_cover(t, demand, candidates)
        assert set(caught.value.nodes) <= unservable
        return
    cover = min_cover(t, demand, candidates)
    assert cover.optimal
    assert cover.size == cover.lower_bound == cheapest_cover(plane, t, demand, hosts)[0]
    assert set(cover.replacements) <= hosts
    assert demand <= set().union(*(plane.ball(p, t) for p in cover.replacements))


@pytest.mark.parametrize("seed", [1135, 1148])
def test_witnesses_that_are_images_of_one_node(seed):
    assert differential.check(seed)[0] == "custom"
