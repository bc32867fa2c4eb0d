import json
from math import comb
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from kernel_oracles import (
    as_nodes,
    histogram,
    hops,
    literal_ball,
    literal_covers,
    moved,
    nodes_within,
    shifts,
)

from ejcore import _cover, reference

AXES = [(1, 0), (0, 1), (1, -1)]
RECORDED = (Path(__file__).parents[1] / "data" / "cover_counts.jsonl").read_text().splitlines()


def default_candidates(t):
    return [node for node in literal_ball(2 * t) if node != (0, 0)]


def axial_pair(axis, behind, ahead):
    return tuple(sorted((n * axis[0], n * axis[1]) for n in (-behind, ahead)))


def assert_finds(twin, expected, t, k, **nodes):
    assert [as_nodes(cover) for cover in twin.covers(t, k, **nodes)] == list(expected)
    assert twin.count_covers(t, k, **nodes) == len(expected)
    found = twin.overlap_histogram(t, k, **nodes)
    assert list(found.items()) == list(histogram(expected.values()).items())
    assert all(type(number) is int for item in found.items() for number in item)


@pytest.mark.parametrize("t", range(1, 21))
def test_one_fault(twin, t):
    assert twin.count_covers(t, 1, demand=[]) == 12 * t * t + 6 * t  # every candidate
    assert twin.count_covers(t, 1) == 0

    pairs = [as_nodes(cover) for cover in twin.covers(t, 2)]
    assert pairs == sorted(
        axial_pair(axis, a, b)
        for axis in AXES
        for a in range(1, t + 1)
        for b in range(1, t + 2 - a)
    )
    assert twin.count_covers(t, 2) == 3 * t * (t + 1) // 2
    overlaps = twin.overlap_histogram(t)
    assert overlaps == {t * t + j * (2 * t + 1): 3 * (t - j) for j in range(t)}

    cell = literal_ball(t)
    served = {c: {node for node in cell if hops(node, c) <= t} for c in set().union(*pairs)}
    best = {(p, q) for p, q in pairs if len(served[p] & served[q]) == min(overlaps)}
    assert min(overlaps) == t * t
    assert best == {axial_pair(axis, a, t + 1 - a) for axis in AXES for a in range(1, t + 1)}


def sizes(k, by_default, at_most):
    return [
        pytest.param(t, k, marks=[pytest.mark.exhaustive] if t > by_default else [])
        for t in range(1, at_most + 1)
    ]


@pytest.mark.parametrize(("t", "k"), sizes(3, 8, 20) + sizes(4, 3, 4))
def test_twins_agree_on_the_histogram(t, k):
    overlaps = reference.overlap_histogram(t, k)
    assert list(_cover.overlap_histogram(t, k).items()) == list(overlaps.items())
    assert _cover.count_covers(t, k) == sum(overlaps.values())


@pytest.mark.parametrize(("t", "k"), sizes(3, 5, 11) + sizes(4, 2, 4))
def test_twins_list_the_same_covers(t, k):
    for compiled, plain in zip(_cover.covers(t, k), reference.covers(t, k), strict=True):
        assert list(map(tuple, compiled.tolist())) == plain


@pytest.mark.parametrize("row", [*map(json.loads, RECORDED)], ids="t={0[t]}-k={0[k]}".format)
def test_recorded_counts(row):
    overlaps = _cover.overlap_histogram(row["t"], row["k"])
    assert _cover.count_covers(row["t"], row["k"]) == sum(overlaps.values()) == row["covers"]
    assert min(overlaps.items()) == (row["least_overlap"], row["covers_at_least_overlap"])
    assert sum(overlap * count for overlap, count in overlaps.items()) == row["sum_of_overlaps"]


@pytest.mark.parametrize(
    ("t", "k"), [(0, 0), (0, 1), *((1, k) for k in (0, 1, 2, 3, 4, 15, 17, 18, 19)), (2, 3), (3, 2)]
)
def test_defaults_against_every_subset(twin, t, k):
    assert_finds(twin, literal_covers(t, k, literal_ball(t), default_candidates(t)), t, k)


@st.composite
def problems(draw):
    """Candidates are drawn near the demand, so that most problems have covers."""
    t = draw(st.integers(0, 3))
    blobs = draw(st.lists(st.tuples(st.integers(0, t), nodes_within(2)), max_size=2))
    demand = [node for blob in blobs for node in literal_ball(*blob)]
    demand += draw(st.lists(nodes_within(t + 2), max_size=6))
    nearby = sorted({c for node in demand for c in literal_ball(t, node)}) or [(0, 0)]
    candidates = draw(st.lists(st.sampled_from(nearby) | nodes_within(t + 1), max_size=10))
    candidates += [center for _, center in blobs]
    return t, draw(st.integers(0, len(candidates) + 1)), demand, candidates


@settings(max_examples=200)
@given(problems(), shifts)
def test_any_nodes_against_every_subset(twin, problem, shift):
    t, k, demand, candidates = problem
    demand, candidates = moved(demand, shift), moved(candidates, shift)
    expected = literal_covers(t, k, demand, candidates)
    assert_finds(twin, expected, t, k, demand=demand, candidates=candidates)


@settings(max_examples=50)
@given(problems(), st.sampled_from([10**4, 10**8 // 3]), st.data())
def test_large_radii_against_every_subset(twin, problem, scale, data):
    t, k, *sets = problem
    jitter = st.integers(-1, 1)
    demand, candidates = (
        [(x * scale + data.draw(jitter), y * scale) for x, y in nodes[-12:]] for nodes in sets
    )
    expected = literal_covers(t * scale, k, demand, candidates)
    assert_finds(twin, expected, t * scale, k, demand=demand, candidates=candidates)


@settings(max_examples=40)
@given(problems())
def test_twelve_symmetries(twin, problem):
    t, k, demand, candidates = problem
    found = [as_nodes(cover) for cover in twin.covers(t, k, demand=demand, candidates=candidates)]
    overlaps = twin.overlap_histogram(t, k, demand=demand, candidates=candidates)
    for s in range(12):
        image = {"demand": moved(demand, symmetry=s), "candidates": moved(candidates, symmetry=s)}
        expected = sorted(tuple(sorted(moved(cover, symmetry=s))) for cover in found)
        assert [as_nodes(cover) for cover in twin.covers(t, k, **image)] == expected
        assert twin.overlap_histogram(t, k, **image) == overlaps


def test_one_default_with_the_other_given(twin):
    line = [(x, 0) for x in range(-3, 4)]
    assert_finds(twin, literal_covers(2, 2, literal_ball(2), line), 2, 2, candidates=line)
    assert_finds(twin, literal_covers(2, 2, line, default_candidates(2)), 2, 2, demand=line)


def test_edge_cases(twin):
    assert_finds(twin, {(): 0}, 3, 0, demand=[])
    assert_finds(twin, {(): 0}, 3, 0, demand=[], candidates=[])
    assert_finds(twin, {}, 3, 1, demand=[], candidates=[])
    assert_finds(twin, {}, 3, 10**30)
    assert_finds(twin, {((0, 0),): 0}, 0, 1, demand=[(0, 0)] * 2, candidates=[(0, 0)] * 3)
    assert twin.overlap_histogram(1, 5, demand=[]) == {0: comb(18, 5)}


@pytest.mark.parametrize("t", range(3))
def test_balls_that_fit_with_no_node_to_spare(twin, t):
    tiling = ((-t, 2 * t + 1), (0, 0), (t + 1, t))
    demand = [node for center in tiling for node in literal_ball(t, center)]
    assert_finds(twin, {tuple(sorted(tiling)): 0}, t, 3, demand=demand, candidates=demand)


def test_nodes_at_opposite_ends_of_the_plane(twin):
    ends = tuple((x * 10**15, y * 10**15) for x in (-1, 1) for y in (-1, 1))
    assert_finds(twin, {ends: 0}, 10**8, 4, demand=ends, candidates=ends)


def test_a_cover_of_many_balls():
    spread = tuple((5 * i, -3 * i) for i in range(1200))
    assert_finds(_cover, {spread: 0}, 1, len(spread), demand=spread, candidates=spread)


def test_overlaps_far_beyond_the_size_of_the_demand(twin):
    demand, candidates = [(0, 0), (1, 0)], [(x, y) for x in (-1, 0, 1, 9) for y in range(-1, 3)]
    expected = literal_covers(2, 9, demand, candidates)
    assert_finds(twin, expected, 2, 9, demand=demand, candidates=candidates)


def test_covers_are_found_as_they_are_asked_for(twin):
    first = as_nodes(next(twin.covers(20, 5)))  # of some 10**14
    assert first == ((-40, 0), (-40, 1), (-40, 2), (-20, 0), (1, 0))


def test_covers_keeps_its_own_copy_of_the_arguments(twin):
    candidates = [(-1, 0), (1, 0)]
    found = twin.covers(1, 2, candidates=candidates)
    candidates.clear()
    assert [as_nodes(cover) for cover in found] == [((-1, 0), (1, 0))]
    assert next(found, None) is None


def test_a_count_past_32_bits():
    assert _cover.count_covers(16, 3, demand=[]) == comb(3168, 3) > 2**32
