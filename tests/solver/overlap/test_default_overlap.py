"""The overlap of a plan that was asked only for the fewest replacements."""

import random

import pytest
from cells import on_perfect
from least_overlaps import LARGE, ROWS, least_at

from ejcore import Placement, repair, verify
from ejcore._geometry import STEPS, turned
from ejcore.overlap._table import COVERS
from ejcore.paper._make_table import MOST_FAULTS, entry_for, overlap_at, shapes

BENT = (0, 0), (0, 1), (0, 2), (1, 0)  # the search alone leaves it five times the least overlap


@pytest.mark.parametrize("t", [4, 6, 8, LARGE])
def test_up_to_six_faults_are_within_two_percent_of_the_least(t):
    plans = [repair(t, on_perfect(t, row["cells"])) for row in ROWS]
    assert [(plan.size, plan.optimal) for plan in plans] == [(row["size"], True) for row in ROWS]
    least = sum(least_at(row, t) for row in ROWS)
    assert least <= sum(plan.overlap for plan in plans) <= 1.02 * least


def test_eight_or_nine_faults_are_within_forty_percent_of_the_least():
    rng, found, least = random.Random(0), 0, 0
    for count in [8, 9] * 20:
        cells = {(0, 0)}
        while len(cells) < count:
            (i, j), (di, dj) = rng.choice(sorted(cells)), rng.choice(STEPS)
            cells.add((i + di, j + dj))
        plan, best = (repair(3, on_perfect(3, cells), objective=o) for o in ("size", "overlap"))
        assert (plan.size, plan.optimal, best.optimal) == (best.size, True, True)
        assert verify(plan).valid
        found, least = found + plan.overlap, least + best.overlap
    assert least <= found <= 1.4 * least


@pytest.mark.parametrize("t", [5, 10**8])
@pytest.mark.parametrize("shape", sorted(COVERS)[::15])
def test_turned_mirrored_and_moved_shapes_share_an_entry(shape, t):
    failed = on_perfect(t, shape)
    mirrored = Placement(t, mirrored=True, origin=(10**12, -7))
    for _ in range(6):
        failed = list(map(turned, failed))
        plans = repair(t, failed), repair(mirrored, [(y + 10**12, x - 7) for x, y in failed])
        assert [plan.overlap for plan in plans] == [overlap_at(shape, COVERS[shape], t)] * 2


@pytest.mark.parametrize("t", [1, 2, 3])
def test_an_entry_that_fails_at_a_small_radius_falls_through(t):
    failing = [shape for shape, entry in COVERS.items() if overlap_at(shape, entry, t) is None]
    assert failing
    assert all(verify(repair(t, on_perfect(t, shape))).confirmed for shape in failing[:10])


@pytest.mark.parametrize(
    "spoil",
    [
        lambda entry: entry[4:],
        lambda entry: (0, 0, 0, 0, *entry[4:]),
        lambda entry: (*entry, 0, 1, 0, 1, 0, 2, 0, 1),
    ],
    ids=["leaves nodes bare", "stands on a resource", "has too many"],
)
def test_the_table_is_not_trusted(monkeypatch, spoil):
    monkeypatch.setitem(COVERS, BENT, spoil(COVERS[BENT]))
    plan = repair(9, on_perfect(9, BENT))
    assert (plan.size, verify(plan).confirmed) == (7, True)


def test_an_entry_yields_to_unavailable_hosts():
    failed = on_perfect(9, BENT)
    for host in repair(9, failed).replacements:
        plan = repair(9, failed, unavailable=[host])
        assert host not in plan.replacements
        assert verify(plan).confirmed


def test_the_table_has_every_shape():
    assert list(COVERS) == list(shapes(MOST_FAULTS))
    assert [sum(len(shape) == n for shape in COVERS) for n in range(1, 7)] == [1, 1, 3, 10, 33, 147]


@pytest.mark.parametrize(
    "sample",
    [list(COVERS)[2::32], pytest.param(list(COVERS), marks=pytest.mark.exhaustive)],
    ids=["some", "all"],
)
def test_the_table_is_what_its_command_makes(sample):
    """Which of equally good covers it takes may change with the search, so merits are compared."""
    for shape in sample:
        made, stored = entry_for(shape), COVERS[shape]
        assert len(made) == len(stored)
        for t in 1_000, LARGE:
            assert overlap_at(shape, made, t) == overlap_at(shape, stored, t) is not None
