"""objective="overlap": proofs, and the best that can be found where there are none."""

import random
from itertools import combinations
from unittest.mock import patch

import pytest
from cells import LATTICES, block, on_perfect
from least_overlaps import LARGE, ROWS, least_at

from ejcore import Network, Placement, multiplicity_histogram, repair, verify
from ejcore.overlap import _least_overlap
from ejcore.overlap import options as overlap_options
from ejcore.overlap._table import COVERS, LEAST_OVERLAPS
from ejcore.results import overlap_of
from ejcore.setcover import options as setcover_options

BENT = (0, 0), (0, 1), (0, 2), (1, 0)  # its least overlap is t² wherever that has been proved
exhaustive = pytest.mark.exhaustive


def least(placement, failed, **more):
    return repair(placement, failed, objective="overlap", time_limit=None, **more)


@pytest.fixture
def no_table():
    with patch.dict(COVERS, clear=True), patch.dict(LEAST_OVERLAPS, clear=True):
        yield


@pytest.mark.parametrize(
    ("t", "rows"),
    [(4, ROWS), (7, ROWS[::8]), *(pytest.param(t, ROWS, marks=exhaustive) for t in (6, 7, 8))],
)
def test_recorded_values_are_found_and_proved(no_table, t, rows):
    for row in rows:
        plan = least(t, on_perfect(t, row["cells"]))
        assert (plan.size, plan.overlap, plan.optimal) == (row["size"], least_at(row, t), True)


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, marks=[exhaustive] * (row["cells"][-1] == [0, 3]))
        for row in ROWS
        if len(row["cells"]) <= 4
    ],
)
def test_up_to_four_faults_are_proved_at_radius_twenty(no_table, row):
    plan = least(20, on_perfect(20, row["cells"]))
    assert (plan.size, plan.overlap, plan.optimal) == (row["size"], least_at(row, 20), True)


def test_recorded_values_at_a_large_radius():
    for row in ROWS:
        plan = least(LARGE, on_perfect(LARGE, row["cells"]))
        assert (plan.size, plan.lower_bound) == (row["size"], row["size"])
        is_known = tuple(map(tuple, row["cells"])) in LEAST_OVERLAPS
        assert (plan.optimal, plan.stopped) == ((True, None) if is_known else (False, "limit"))
        assert plan.overlap == (row["large"]["overlap"] if row["large"] else least_at(row, LARGE))


def test_stretching_reaches_recorded_values_without_the_table(no_table):
    for row in [row for row in ROWS if row["large"]][::6]:
        plan = least(LARGE, on_perfect(LARGE, row["cells"]))
        assert plan.overlap == row["large"]["overlap"]
        assert verify(plan).valid


@pytest.mark.parametrize("seeds", [range(40), pytest.param(range(40, 1500), marks=exhaustive)])
def test_hexagons_and_nodes_agree(no_table, monkeypatch, seeds):
    monkeypatch.setattr(_least_overlap, "stretch", lambda *_: None)
    monkeypatch.setattr(overlap_options, "DESCENT", 0)
    monkeypatch.setattr(overlap_options, "NODES_BELOW", 0)
    for rng in map(random.Random, seeds):
        t, (placement, lay) = rng.randint(2, 6), rng.choice(list(LATTICES.values()))
        placement, failed = placement(t), lay(t, rng.sample(block(3, 3), rng.randint(1, 4)))
        near = [
            (x + rng.randint(-t, t), y + rng.randint(-t, t))
            for x, y in failed * rng.randrange(t * t)
        ]
        if rng.random() < 0.3:
            placement = Placement.custom(t, {*failed, *near[:2]})
        answers = []
        for radius in 1, 99:
            monkeypatch.setattr(overlap_options, "HEXAGONS_FROM", radius)
            plan = least(placement, failed, unavailable=near)
            assert plan.optimal
            assert verify(plan, time_limit=0).valid
            answers.append((plan.size, plan.overlap))
        assert answers[0] == answers[1]


@pytest.mark.parametrize("t", [101, 10**8])
@pytest.mark.parametrize("seed", range(4))
def test_a_few_spares_are_proved_at_any_radius(t, seed):
    rng = random.Random(seed)
    ring = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
    spares = {
        (a * (far := rng.randint(t // 3, t // 2)) + rng.randint(-9, 9), b * far)
        for a, b in ring * 2
    }
    plan = least(t, [(0, 0)], spares=spares)
    served = [multiplicity_histogram(t, [(0, 0)], c) for c in combinations(spares, plan.size)]
    assert plan.optimal
    assert plan.overlap == min(overlap_of(times) for times in served if not times.get(0))


@pytest.mark.parametrize(
    ("placement", "more"),
    [
        (Placement(LARGE), {"unavailable": repair(LARGE, on_perfect(LARGE, BENT)).replacements}),
        (Placement.custom(LARGE, on_perfect(LARGE, [(i - 2, j - 2) for i, j in block(7, 7)])), {}),
        (Placement(LARGE, Network(3 * LARGE + 3, 3 * LARGE)), {}),
    ],
    ids=["unavailable", "custom", "wrapped"],
)
def test_other_placements_come_near_the_least_of_the_plane(placement, more):
    plan = least(placement, on_perfect(LARGE, BENT), **more)
    assert verify(plan).valid
    assert plan.size == plan.lower_bound == 7
    assert plan.overlap < 1.001 * LARGE**2


def test_a_model_is_solved_again_without_a_host_that_is_unavailable():
    failed = on_perfect(LARGE, [(0, 0), (1, 0), (2, -1), (2, 0), (3, -2)])
    plan = least(LARGE, failed, unavailable=least(LARGE, failed).replacements[:1])
    assert verify(plan).valid
    assert plan.overlap < 3.001 * LARGE**2  # the first model alone gives 4t²


def test_no_overlap_is_the_least_at_any_radius():
    ring = Placement(LARGE, Network(3 * LARGE + 3, 3 * LARGE))
    plan = least(ring, on_perfect(LARGE, [(0, 0), (1, 0), (0, 1), (2, 0)]))
    assert (plan.overlap, plan.optimal, verify(plan).confirmed) == (0, True, True)


@pytest.mark.parametrize("t", [3, 1000])
def test_descent_lowers_the_overlap_of_a_large_cluster(monkeypatch, t):
    monkeypatch.setattr(_least_overlap, "is_provable", lambda search: False)
    monkeypatch.setattr(_least_overlap, "stretch", lambda *_: None)
    failed = on_perfect(t, [(i, j) for i, j in block(12, 2) if i % 3 or j])
    before, after = repair(t, failed), least(t, failed)
    assert (after.size, after.stopped, verify(after).valid) == (before.size, "limit", True)
    assert after.overlap < before.overlap


def test_threads_change_no_stretched_plan(monkeypatch):
    monkeypatch.setattr(setcover_options, "MILLISECONDS_ALONE", 0)
    shapes = block(4, 2), block(3, 3), [(0, 0), (1, 1)]
    failed = on_perfect(500, [(i + 9 * n, j) for n, shape in enumerate(shapes) for i, j in shape])
    assert least(500, failed, threads=1) == least(500, failed, threads=3)


@pytest.mark.parametrize("faults", [6, 12], ids=["by hexagons", "by nodes"])
def test_a_proof_stays_within_the_memory_budget(no_table, monkeypatch, faults):
    monkeypatch.setattr(setcover_options, "MEMORY_BUDGET", 0)
    plan = least(40, on_perfect(40, block(faults, 1)))
    assert (plan.size, plan.lower_bound, plan.stopped) == (2 * faults, 2 * faults, "memory")
    assert verify(plan).valid


def test_running_out_of_time_is_told_from_a_limit():
    plan = repair(LARGE, on_perfect(LARGE, block(4, 2)), objective="overlap", time_limit=0)
    assert (plan.optimal, plan.stopped) == (False, "time")
