"""Inputs whose first cover or first bound needs a method of its own to come quickly."""

import random

import pytest
from cells import block, on_perfect

from ejcore import Network, Placement, ball, repair, verify


def test_thousands_of_spares_that_miss_part_of_the_region():
    rng = random.Random(1)
    spares = [(rng.randrange(-1000, 2000), rng.randrange(-1000, 2000)) for _ in range(8000)]
    plan = repair(1000, on_perfect(1000, block(2, 2)), spares=spares, partial=True)
    assert (plan.size, plan.optimal, plan.unserved_count) == (17, True, 1_512_461)
    assert verify(plan).confirmed


@pytest.mark.parametrize("seed", range(20))
def test_the_unserved_nodes_are_those_that_no_spare_reaches(seed):
    def around(centres):
        return {tuple(node) for centre in centres for node in ball(t, centre).tolist()}

    rng, t = random.Random(seed), 2 + seed % 5
    failed = on_perfect(t, block(2, 1))
    spares = {(rng.randint(-2 * t, t), rng.randint(-t, 2 * t)) for _ in range(1 + seed)}
    plan = repair(t, failed, spares=spares, partial=True)
    hosts = [spare for spare in spares if spare not in plan.placement]
    assert set(plan.unserved) == around(failed) - around(hosts)
    assert verify(plan).confirmed


@pytest.mark.parametrize(("t", "size"), [(24, 2), (25, 2), (26, 1)])
def test_a_ball_that_holds_nearly_all_of_a_torus(t, size):
    plan = repair(Placement.custom(t, [(0, 0)], Network.torus(40, 40)), [(0, 0)], time_limit=None)
    assert (plan.size, plan.optimal) == (size, True)
    assert verify(plan).confirmed


def test_a_hurried_cover_of_large_dead_cells_is_still_a_fair_one():
    plan = repair(80, dead=on_perfect(80, [(0, 0), (1, 0), (0, 1)]), time_limit=0)
    assert plan.size <= 7
    assert verify(plan).valid
