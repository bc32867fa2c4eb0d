import math
import pickle
import random
from math import gcd

import differential_damage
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


@pytest.mark.parametrize("seed", range(60))
def test_damage_edges_and_axes_against_breadth_first_search(seed):
    rng = random.Random(seed)
    family = rng.choice(["torus", "EJ", "cylinder", "patch"])
    network, machine = differential_damage.random_network(rng, family, 1, perfect=False)
    nodes = sorted(machine.patch or machine.lattice.nodes())
    dead = rng.sample(nodes, int(len(nodes) * rng.choice([0, 0.1, 0.5])))
    links = differential_damage.random_links(rng, machine, nodes, 20)
    machine.dead, network = set(dead), network.without(dead, links)
    machine.dead_links |= set(map(frozenset, links))
    living = [p for p in nodes if p not in dead]
    hops = {p: machine.distances([p], math.inf) for p in living}

    assert (network.order, [p for p in nodes if p in network]) == (len(living), living)
    assert sorted(map(network.label, living)) == list(range(len(living)))
    assert [machine.name(network.node(network.label(p))) for p in living] == living
    assert network.diameter == max(hops[p].get(q, math.inf) for p in living for q in living)
    p, graph = rng.choice(living), network.to_networkx()
    assert network.distance(p, living).tolist() == [hops[p].get(q, math.inf) for q in living]
    beside = [q for q in dict.fromkeys(machine.beside(p)) if hops[p].get(q) == 1]
    assert list(map(machine.name, network.neighbors(p))) == beside
    assert 2 * graph.number_of_edges() == sum(list(hops[p].values()).count(1) for p in living)
    assert pickle.loads(pickle.dumps(network)) == network


def test_distance_in_a_huge_damaged_network():
    side = 10**14
    ring = [(5 + dx, 5 + dy) for dx, dy in STEPS]
    network = Network.torus(side, side).without(ring, [((0, 0), (1, 0))])
    assert network.distance((0, 0), (1, 0)) == 2
    assert network.distance((0, -1), (0, -(10**9))) == 10**9 - 1
    assert network.distance((50, 50), (5, 5)) == math.inf
    assert network.node(network.label((9, 9))) == (9, 9)
    with pytest.raises(LimitError, match="100,000"):
        _ = network.diameter


def test_networks_that_lack_the_same_things_are_equal():
    row = [(0, 0), (1, 0), (2, 0)]
    assert Network.of(row).without([(2, 0)], [row[1:]]) == Network.of(row[:2])
    assert Network.of(row) != Network.of(row, axes=120)
    assert Network.torus(4, 4).without() == Network.torus(4, 4) != Network.torus(4, 4, axes=120)


def test_a_torus_cut_all_the_way_round_is_a_cylinder():
    seam = [((x, 7), (x + dx, 0)) for x in range(12) for dx in (0, 1)]
    torus = Network.torus(12, 8, axes=120)
    assert str(torus.without([(3, 3)], seam)) == "the 12 by 8 cylinder less 1 node"
    assert str(torus.without(links=seam[1:])) == "the 12 by 8 torus less 23 links"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Network.of([]), "at least one node"),
        (lambda: Network.of([(0, 0)]).without([(0, 0)]), "at least one node"),
        (lambda: Network.of([(0, 0)]).without([(4, 5)]), r"\(4, 5\), in nodes, lies outside"),
        (lambda: Network.of([(0, 0)]).distance((4, 5)), r"\(4, 5\) is not a node"),
        (lambda: Network.torus(5, 5, axes=90), "60 or 120"),
        (lambda: Network.torus(5, 5, axes=120).without(links=[((0, 0), (1, -1))]), "120° apart"),
    ],
)
def test_bad_damage_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()
