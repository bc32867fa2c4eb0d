"""Cases on which the search once stalled, or lost to a general heuristic."""

import json
import logging
import random
from pathlib import Path

import pytest
from cells import block, on_perfect

from ejcore import Network, Placement, ball, min_cover, repair, verify
from ejcore.setcover import options

LINES = (Path(__file__).parents[1] / "data" / "hard.jsonl").read_text().splitlines()
HARD = {row["name"]: row for row in map(json.loads, LINES)}
QUICK = "block19_t3", "block61_t2", "block127_t1", "disc43_t4", "disc55_t4", "disc100_t2"


def crowd(count, side):
    rng = random.Random(1)
    return [(rng.randrange(side), rng.randrange(side)) for _ in range(count)]


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=() if name in QUICK else pytest.mark.exhaustive)
        for name, row in HARD.items()
        if row["best"] == row["bound"]
    ],
)
def test_hard_clusters_are_proved(name):
    plan = repair(HARD[name]["t"], HARD[name]["failed"], time_limit=None)
    assert (plan.size, plan.optimal) == (HARD[name]["best"], True)
    assert verify(plan, time_limit=None).confirmed


@pytest.mark.parametrize("name", ["disc43_t4", "disc55_t4"])
def test_a_large_radius_does_as_well(name):
    cells = [((9 * x + 4 * y) // 61, (5 * y - 4 * x) // 61) for x, y in HARD[name]["failed"]]
    plan = repair(10**6, on_perfect(10**6, cells), time_limit=None)
    assert (plan.size, plan.optimal) == (HARD[name]["best"], True)
    assert verify(plan).valid


def test_threads_change_nothing_within_one_cluster():
    row = HARD["disc100_t2"]
    plans = [repair(2, row["failed"], threads=n, time_limit=None) for n in (1, 2, 5)]
    assert plans[0] == plans[1] == plans[2]


@pytest.mark.parametrize(("t", "side"), [(20, 32), (12, 20), (15, 24), (9, 15)])
def test_a_ball_that_nearly_fills_a_torus(t, side, time_ends_after):
    placement = Placement.custom(t, [(0, 0)], Network.torus(side, side))
    time_ends_after(50)
    plan = repair(placement, [(0, 0)], time_limit=None, threads=1)
    assert (plan.size, plan.optimal) == (2, True)


def test_crowded_resources():
    resources = crowd(100, 2000)
    plan = repair(Placement.custom(1000, resources), resources, time_limit=None)
    assert (plan.size, plan.optimal) == (7, True)


def test_at_the_memory_budget_the_best_plan_comes_back(monkeypatch):
    monkeypatch.setattr(options, "MEMORY_BUDGET", 0)
    resources = crowd(200, 4000)
    plan = repair(Placement.custom(1000, resources), resources, time_limit=None)
    assert (plan.optimal, plan.stopped) == (False, "memory")
    assert 0 < plan.lower_bound < plan.size
    assert verify(plan).valid
    assert type(plan).from_json(plan.to_json()) == plan


@pytest.mark.parametrize("t", [3, 10])
def test_no_bound_is_weaker_than_counting_nodes(t):
    demand = ball(120)
    by_counting = -(-len(demand) // len(ball(t)))
    assert min_cover(t, demand, time_limit=0).lower_bound >= by_counting
    grid = [(t * x, t * y) for x, y in block(30, 30)]
    plan = repair(Placement.custom(t, grid), grid, time_limit=0)
    assert plan.lower_bound >= sum(plan.multiplicities.values()) / len(ball(t))


def test_phases_are_counted_in_the_log(caplog):
    with caplog.at_level(logging.DEBUG, "ejcore"):
        repair(4, HARD["disc43_t4"]["failed"])
    assert "sweep" in caplog.text
    assert "weighting search" in caplog.text
