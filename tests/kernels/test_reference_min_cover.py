import pytest
from hypothesis import given
from hypothesis import strategies as st
from kernel_oracles import hops, literal_ball, literal_covers, nodes_within

from ejcore import InfeasibleError, reference


@given(
    st.integers(0, 3), st.lists(nodes_within(2), max_size=8), st.lists(nodes_within(3), max_size=9)
)
def test_against_every_subset(t, demand, candidates):
    stranded = {node for node in demand if all(hops(node, c) > t for c in candidates)}
    if stranded:
        with pytest.raises(InfeasibleError) as caught:
            reference.min_cover(t, demand, candidates)
        assert caught.value.nodes == tuple(sorted(stranded))
        demand = set(demand) - stranded
    by_size = (literal_covers(t, k, demand, candidates) for k in range(len(candidates) + 1))
    smallest = next(filter(None, by_size))
    assert smallest[tuple(reference.min_cover(t, demand, candidates))] == min(smallest.values())


@pytest.mark.parametrize(
    ("failed", "size"),
    [([(0, 0)], 2), ([(0, 0), (3, 2)], 4), ([(0, 0), (3, 2), (-2, 5)], 5)],
)
def test_neighbouring_cells(failed, size):
    demand = [node for cell in failed for node in literal_ball(2, cell)]
    candidates = {node for cell in failed for node in literal_ball(4, cell)} - set(failed)
    centers = reference.min_cover(2, demand, candidates)
    assert len(centers) == size
    assert 0 not in reference.multiplicity_histogram(2, failed, centers)
