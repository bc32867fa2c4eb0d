import pickle
import subprocess
import sys
from itertools import combinations, product
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ejcore
from ejcore import InputError, InputTypeError, LimitError, Network, Placement, paper, reference

small_nodes = st.tuples(st.integers(-9, 9), st.integers(-9, 9))


def region(t, centres):
    return {node for centre in centres for node in reference.ball(t, centre)}


@pytest.mark.parametrize("t", [1, 2, 5])
def test_canonical_pairs_cover_the_cell_and_meet_in_the_overlap_region(t):
    cell = region(t, [(0, 0)])
    for i, a in product((1, 2, 3), range(1, t + 1)):
        first, second = (region(t, [centre]) for centre in paper.canonical_pair(t, i, a))
        assert cell <= first | second
        assert list(map(tuple, paper.overlap_region(t, i, a))) == sorted(cell & first & second)


def test_constructions_have_the_printed_coordinates():
    assert paper.canonical_pair(np.int8(4), 3, 2) == ((-2, 2), (3, -3))
    assert paper.independent_repair(4, [(5, 4), (0, 0), (0, 0)]) == (
        (-1, 0),
        (4, 0),
        (4, 4),
        (9, 4),
    )
    assert paper.three_ball_family(4, 1, reflected=True)[:2] == (
        ((0, 0), (4, -1)),
        ((4, 0), (-1, 0), (4, -3)),
    )


@pytest.mark.parametrize("t", [3, 4, 7])
def test_clusters_are_covered_and_packed(t):
    families = [paper.three_ball_family(t, family) for family in (1, 2)]
    for failed, cover, packing in [
        paper.four_fault_cluster(t),
        paper.six_fault_cluster(t),
        *families,
    ]:
        assert set(packing) <= region(t, failed) <= region(t, cover)
        assert all(reference.distance(p, q) > 2 * t for p, q in combinations(packing, 2))
        assert ejcore.repair(Placement.paper(t), failed).size == len(cover)


def test_corridor_points_are_all_corners_but_the_two_that_face_each_other():
    steps = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
    corners = {(x + 5 * dx, y + 5 * dy) for x, y in [(0, 0), (1, 6)] for dx, dy in steps}
    assert set(paper.diagonal_corridor_points(5)) == corners - {(0, 5), (1, 1)}


@pytest.mark.parametrize(
    ("step", "rigid"),
    [((6, 5), True), ((-5, 11), True), ((1, 6), False), ((-10, 2), False), ((11, 0), True)],
)
def test_endpoint_rigidity(step, rigid):
    assert paper.is_endpoint_rigid(5, step) is rigid


@given(st.integers(1, 3), st.lists(small_nodes, max_size=4))
def test_separation_is_pairwise(t, failed):
    apart = all(reference.distance(p, q) > 4 * t for p, q in combinations(set(failed), 2))
    assert paper.is_separated(t, failed) == apart


@given(st.integers(1, 10**6), small_nodes)
def test_labels_are_the_dense_networks(t, node):
    assert paper.label(t, node) == Network(t + 1, t).label(node)


@pytest.mark.parametrize("t", [1, 6, 10**6])
def test_each_symmetric_generator_spans_a_perfect_placement(t):
    generators = paper.generator_symmetries(t)
    assert len(set(generators)) == 12
    mirrored = [Placement(t, Network(*generator)).mirrored for generator in generators]
    assert mirrored == [False] * 6 + [True] * 6


@given(st.integers(1, 3), st.sets(small_nodes, max_size=3), st.sets(small_nodes, max_size=5))
def test_accounting_agrees_with_counting_node_by_node(t, failed, extra):
    hosts = {*paper.independent_repair(t, failed), *extra}
    times = [sum(reference.distance(p, h) <= t for h in hosts) for p in region(t, failed)]
    most = max(times, default=0)
    counted = paper.overlap_accounting(t, iter(failed), iter(hosts))
    assert counted.overlap == counted.alternating_sum == sum(times) - len(times)
    assert counted.masses == {j: sum(comb(m, j) for m in times) for j in range(2, most + 1)}
    assert counted.triple_core == (counted.overlap if most <= 3 else None)
    assert counted.excess == counted.overlap - len(failed) * t * t
    assert pickle.loads(pickle.dumps(counted)) == counted


@pytest.mark.parametrize(
    ("function", "least", "others"),
    [
        (paper.canonical_pair, 1, (1, 1)),
        (paper.overlap_region, 1, (1, 1)),
        (paper.independent_repair, 1, ([],)),
        (paper.three_ball_family, 2, (1,)),
        (paper.three_ball_family, 3, (2,)),
        (paper.is_endpoint_rigid, 1, ((9, 9),)),
        (paper.diagonal_corridor_points, 3, ()),
        (paper.four_fault_cluster, 3, ()),
        (paper.six_fault_cluster, 3, ()),
        (paper.is_separated, 1, ([],)),
        (paper.label, 1, ((0, 0),)),
        (paper.generator_symmetries, 1, ()),
        (paper.overlap_accounting, 1, ([], [])),
    ],
)
def test_each_refuses_a_radius_outside_its_range(function, least, others):
    function(least, *others)
    with pytest.raises(InputError, match=f"at least {least}"):
        function(least - 1, *others)
    with pytest.raises(LimitError):
        function(10**8 + 1, *others)
    with pytest.raises(InputTypeError):
        function(3.0, *others)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (paper.canonical_pair, (3, 0, 1), "axis i must be from 1 to 3"),
        (paper.canonical_pair, (3, 1, 4), "position a must be from 1 to 3"),
        (paper.overlap_region, (10**6, 1, 1), "limit"),
        (paper.three_ball_family, (3, 3), "family must be from 1 to 2"),
        (paper.overlap_accounting, (1, [(0, 0)], [(1, 0)]), "leave 3 of the failed region's 7"),
    ],
)
def test_other_bad_arguments_are_named(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)


def test_the_package_loads_on_first_use_and_brings_nothing_heavy():
    program = """
import sys, ejcore
assert "ejcore.paper" not in sys.modules
assert ejcore.paper.label(1, (1, 0)) == 1
assert not {"dask", "distributed", "tqdm", "multiprocessing"} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
