import pickle
from math import gcd

import graph_model
import pytest
from graph_model import STEPS
from hypothesis import given
from hypothesis import strategies as st

from ejcore import InputError, InputTypeError, LimitError, Network

GENERATORS = [(a, b) for a in range(16) for b in range(16) if a or b]
GENERATORS += [(-3, 7), (4, -9), (-5, -2), (6, -6), (-7, 3), (0, -4)]
TORI = [(w, h) for w in (1, 2, 3, 4, 7, 12) for h in (1, 2, 3, 5, 12, 31)] + [(31, 1), (40, 3)]


def check_against_search(network, graph):
    distances = graph.distances((2, -1), float("inf"))
    assert (network.order, network.diameter) == (len(distances), max(distances.values()))
    u, v = graph.periods
    labels = set()
    for (x, y), hops in distances.items():
        alias = x + 5 * u[0] - 3 * v[0], y + 5 * u[1] - 3 * v[1]
        name = network.reduce(alias)
        assert network.distance(alias, (2, -1)) == hops
        assert graph.name(name) == (x, y)
        assert name == network.reduce((x, y)) == network.node(network.label(alias))
        labels.add(network.label(alias))
    assert labels == set(range(network.order))
    around = {graph.name(step) for step in STEPS} - {(0, 0)}
    assert sorted(map(graph.name, network.neighbors((0, 0)))) == sorted(around)


@pytest.mark.parametrize(("a", "b"), GENERATORS)
def test_generators_against_breadth_first_search(a, b):
    check_against_search(Network(a, b), graph_model.eisenstein_jacobi(a, b))


@pytest.mark.parametrize(("width", "height"), TORI)
def test_tori_against_breadth_first_search(width, height):
    check_against_search(Network.torus(width, height), graph_model.torus(width, height))


@pytest.mark.parametrize("t", [1, 2, 7, 10**6])
def test_the_papers_labels(t):
    network = Network(t + 1, t)
    for x, y in (1, 0), (0, 1), (-3, 8):
        assert network.label((x, y)) == (t * x - (t + 1) * y) % network.order


sides, coordinates = st.integers(1, 10**13), st.integers(-(10**14), 10**14)


@given(st.sampled_from([Network, Network.torus]), sides, sides, coordinates, coordinates)
def test_huge_networks(make, a, b, x, y):
    network = make(a, b)
    assert network.node(network.label((x, y))) == network.reduce((x, y))
    assert network.distance((x, y)) <= network.diameter
    if gcd(a, b) == 1:
        step = network.label((1, 0))
        assert network.label((x + 1, y)) == (network.label((x, y)) + step) % network.order


def test_equality():
    assert Network(3, 2) == Network(-2, 5) == pickle.loads(pickle.dumps(Network(-3, -2)))
    assert len({Network(3, 2), Network(-2, 5), Network(2, 3), Network.torus(3, 2)}) == 3


def test_to_networkx():
    networkx = pytest.importorskip("networkx")
    graph = Network(5, 4).to_networkx()
    assert (len(graph), graph.number_of_edges(), networkx.diameter(graph)) == (61, 183, 4)
    assert graph.nodes[1, 0]["label"] == 4


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Network(0, 0), InputError, "generator"),
        (lambda: Network(1.0, 2), InputTypeError, "integer"),
        (lambda: Network(10**14 + 1, 0), LimitError, "limit"),
        (lambda: Network.torus(0, 3), InputError, "width"),
        (lambda: Network(2, 1).node(7), InputError, "0 to 6"),
        (lambda: Network(1000, 1).to_networkx(), LimitError, "1,000,000"),
    ],
)
def test_bad_arguments(call, error, words):
    with pytest.raises(error, match=words):
        call()
