import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from kernel_oracles import histogram, hops, literal_ball, moved, nodes_within, shifts

from ejcore import LimitError, _cover, reference

HUGE = 10**8


def cell_size(t):
    return 3 * t * t + 3 * t + 1


def block(t, side):
    """Neighbouring cells of the perfect placement."""
    pairs = [(i, j) for i in range(side) for j in range(side)]
    return [(i * (t + 1) - j * t, i * t + j * (2 * t + 1)) for i, j in pairs]


def canonical_repairs(t, failed):
    return moved(failed, (-1, 0)) + moved(failed, (t, 0))


@settings(max_examples=200)
@given(
    st.integers(0, 4),
    st.lists(nodes_within(6), max_size=5),
    st.lists(nodes_within(8), max_size=10),
    shifts,
    st.integers(0, 11),
)
def test_against_the_definition(twin, t, failed, replacements, shift, symmetry):
    region = {node for cell in failed for node in literal_ball(t, cell)}
    expected = histogram(sum(hops(node, c) <= t for c in set(replacements)) for node in region)
    found = twin.multiplicity_histogram(
        t, moved(failed, shift, symmetry), moved(replacements, shift, symmetry)
    )
    assert list(found.items()) == list(expected.items())
    assert all(type(number) is int for item in found.items() for number in item)


def test_edge_cases(twin):
    assert twin.multiplicity_histogram(2, [], [(0, 0)]) == {}
    assert twin.multiplicity_histogram(2, [(0, 0)], []) == {0: 19}
    assert twin.multiplicity_histogram(2, [(0, 0)] * 2, [(0, 0)] * 3) == {1: 19}


@pytest.mark.parametrize("span", [10, 60, 400])
def test_twins_agree_on_hundreds_of_balls(span):
    rng = random.Random(span)
    nodes = [(rng.randint(-span, span), rng.randint(-span, span)) for _ in range(600)]
    problem = 7, nodes[:200], nodes[200:]
    assert _cover.multiplicity_histogram(*problem) == reference.multiplicity_histogram(*problem)


@pytest.mark.parametrize("cells", [1, 20_000])
def test_scattered_cells_of_the_largest_radius(cells):
    columns = random.Random(0).sample(range(-(10**6), 10**6), cells)
    failed = [(5 * HUGE * x, x**3 % 10**15) for x in columns]
    found = _cover.multiplicity_histogram(HUGE, failed, canonical_repairs(HUGE, failed))
    assert found == {1: cells * (cell_size(HUGE) - HUGE**2), 2: cells * HUGE**2}


def test_a_solid_block_whose_area_passes_64_bits():
    failed = block(HUGE, 50)
    nodes = len(failed) * cell_size(HUGE)
    assert nodes > 2**64
    assert _cover.multiplicity_histogram(HUGE, failed, []) == {0: nodes}
    found = _cover.multiplicity_histogram(HUGE, failed, canonical_repairs(HUGE, failed))
    assert 0 not in found
    assert sum(found.values()) == nodes


def test_the_reference_refuses_what_it_cannot_list():
    with pytest.raises(LimitError, match="20,000,000 listed nodes"):
        reference.multiplicity_histogram(HUGE, [(0, 0)], [])
