import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from kernel_oracles import as_nodes, hops, literal_ball, moved, nodes_within, shifts

import ejcore

STEPS = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]


def test_distance_counts_steps_between_neighbours(twin):
    seen = ring = {(0, 0)}
    for steps in range(1, 8):
        ring = {(x + dx, y + dy) for x, y in ring for dx, dy in STEPS} - seen
        seen = seen | ring
        assert {twin.distance(node) for node in ring} == {steps}


@given(nodes_within(10**15), nodes_within(10**15))
def test_distance_between_two_nodes_is_a_plain_int(twin, p, q):
    assert twin.distance(p, q) == hops(p, q)
    assert type(twin.distance(np.array(p), list(q))) is int


@given(st.lists(st.tuples(shifts, shifts), max_size=5), shifts)
def test_distance_goes_row_by_row(twin, pairs, node):
    starts, ends = [p for p, _ in pairs], [q for _, q in pairs]
    assert list(twin.distance(starts, iter(ends))) == [hops(p, q) for p, q in pairs]
    rows = np.array(starts, dtype=np.int64).reshape(-1, 2)
    expected = [hops(p, node) for p in starts]
    assert list(twin.distance(rows, node)) == list(twin.distance(node, rows)) == expected


@given(nodes_within(10**14))
def test_distance_has_twelve_symmetries(twin, node):
    assert {twin.distance(*moved([node], symmetry=s)) for s in range(12)} == {hops(node)}


@pytest.mark.parametrize("t", range(21))
def test_ball(twin, t):
    nodes = as_nodes(twin.ball(t))
    assert len(nodes) == 3 * t * t + 3 * t + 1
    assert list(nodes) == literal_ball(t)


@given(st.integers(0, 4), shifts)
def test_ball_anywhere(twin, t, center):
    assert list(as_nodes(twin.ball(t, center))) == literal_ball(t, center)


def test_compiled_results_are_int64_arrays_of_their_own():
    first, second, _ = ejcore.covers(1, 2)
    empty = next(ejcore.covers(1, 0, demand=[]))
    results = [ejcore.ball(1), ejcore.distance([(1, 2)]), first, second, empty]
    assert [array.shape for array in results] == [(7, 2), (1,), (2, 2), (2, 2), (0, 2)]
    assert all(array.dtype == np.int64 and array.flags.owndata for array in results)
