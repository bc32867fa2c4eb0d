"""Graphs, their constructors, and the listing of any finite network."""

import math
import pickle
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from ejcore import Graph, InputError, InputTypeError, LimitError, Network, Placement
from ejcore._searches import paths
from ejcore.networks import as_graph, listed, reach_of

MIXED = [("b", 2), (2, (1, "x")), ((1, "x"), (1, 0)), ("2", "b"), (2, 2), (2, "b")]


def test_mixed_names_sort_and_loops_and_repeats_go():
    graph = Graph(MIXED, nodes=[-5])
    assert list(graph) == [-5, 2, "2", "b", (1, 0), (1, "x")]
    assert graph.edges == [(2, "b"), (2, (1, "x")), ("2", "b"), ((1, 0), (1, "x"))]
    assert (graph.distance("2", (1, 0)), graph.distance(-5, 2)) == (4, math.inf)
    assert [graph.node(graph.label(p)) for p in graph] == list(graph)
    assert pickle.loads(pickle.dumps(graph)) == graph != graph.without([-5])
    assert 2.0 not in graph


@pytest.mark.parametrize("edges", [[(3, 1), (1, 2)], [(30, -1), (-1, 2**63)]])
def test_every_form_of_edges_gives_one_graph(edges):
    forms = iter(edges), np.array(edges, object), pd.DataFrame(edges), nx.MultiGraph(edges * 2)
    assert {Graph(form) for form in forms} == {Graph(edges)}
    small = np.array([(127, -128)], np.int8)
    assert Graph(small, nodes=[500]).edges == [(-128, 127)]


@pytest.mark.parametrize(
    ("edges", "error", "words"),
    [
        ([], InputError, "at least one node"),
        (["ab"], InputTypeError, "pair of nodes"),
        ([(1, 2, 0.5, 7)], InputError, "pair of nodes"),
        ([(1, 2.0)], InputTypeError, "not float"),
        ([(1, (True, 2))], InputTypeError, "not bool"),
    ],
)
def test_refusals(edges, error, words):
    with pytest.raises(error, match=words):
        Graph(edges)


@pytest.mark.parametrize("wrap", [False, True])
@pytest.mark.parametrize("sides", [(1, 1), (1, 4), (2, 3), (5, 4)])
def test_grids(sides, wrap):
    assert Graph.grid(*sides, wrap=wrap) == as_graph(nx.grid_2d_graph(*sides, periodic=wrap))


@pytest.mark.parametrize(("a", "b"), [(1, 0), (1, 1), (3, 4), (-4, 2), (0, 5), (6, 6)])
def test_gaussian_networks(a, b):
    graph, order = Graph.gaussian(a, b), a * a + b * b
    assert graph.order == order
    assert all(graph.distance((0, 0), (x, y)) == abs(x) + abs(y) for x, y in graph)
    assert graph.diameter == max(abs(a), abs(b)) - order % 2
    assert order < 5 or {len(graph.neighbors(p)) for p in graph} == {4}


def test_h3_cells_around_a_pentagon():
    h3 = pytest.importorskip("h3")
    centre = h3.get_pentagons(5)[0]
    cells = h3.grid_disk(centre, 2)
    graph = Graph.from_h3(cells)
    assert (graph.order, len(graph.neighbors(centre))) == (16, 5)
    assert Graph.from_h3(map(h3.str_to_int, cells)).node(0) == h3.str_to_int(min(cells))
    for other, words in ("zz", "not an H3"), (h3.cell_to_parent(centre), "one resolution"):
        with pytest.raises(InputError, match=words):
            Graph.from_h3([*cells, other])


@pytest.mark.parametrize(
    "network",
    [
        Network(1, 0),
        Network(4, 3),
        Network(6, 3).without([(0, 0)], [((1, 0), (2, 0))]),
        Network.torus(2, 1),
        Network.torus(5, 4, axes=120).without([(1, 1)], [((0, 0), (4, 3))]),
        Network.of([(0, 0), (1, 1), (1, 0), (10**15, 3)], axes=120),
    ],
    ids=str,
)
def test_a_listed_network_has_the_same_nodes_and_links(network):
    listing = listed(network)
    names, starts, neighbours = listing.names, listing.starts, listing.neighbours
    assert list(network) == list(names) == sorted(map(network.node, range(network.order)))
    for i, p in enumerate(names):
        assert [*listing.named(neighbours[starts[i] : starts[i + 1]])] == sorted(
            network.neighbors(p)
        )


def test_searches_against_networkx():
    rng = random.Random(1)
    for seed in range(30):
        peer, t = nx.gnm_random_graph(25, rng.randrange(70), seed), rng.randrange(5)
        graph = as_graph(peer)
        starts, members = reach_of(graph, t).balls(range(25))
        for p in peer:
            near = nx.single_source_shortest_path_length(peer, p, t)
            assert sorted(members[starts[p] : starts[p + 1]]) == sorted(near)
        assert graph.diameter == (nx.diameter(peer) if nx.is_connected(peer) else math.inf)


def test_limits(monkeypatch):
    monkeypatch.setattr(paths, "MAX_ENTRIES", 10_000)
    with pytest.raises(LimitError, match="limit of 10,000"):
        reach_of(as_graph(nx.star_graph(100)), 2).balls(range(101))
    with pytest.raises(LimitError, match="10,000,000"):
        Graph.grid(10**6, 10**6)
    with pytest.raises(LimitError, match="1,000,000"):
        iter(Network(10**7, 1))


def test_a_placement_on_a_graph():
    placement = Placement.custom(2, ["a", "e"], nx.path_graph("abcdefgh"))
    assert [placement.resource_of(p) for p in "abcdh"] == ["a", "a", "a", "e", None]
    assert ("e" in placement, "b" in placement, "z" in placement) == (True, False, False)
    assert pickle.loads(pickle.dumps(placement)) == placement
    with pytest.raises(InputError, match="'z', in resources, is not a node"):
        Placement.custom(1, ["z"], placement.network)


def test_a_hexagonal_network_becomes_its_graph():
    torus = Network.torus(4, 5).without([(1, 1)])
    assert Graph(torus) == Graph(torus.to_networkx())


@pytest.mark.parametrize("given", [{(0, 0): [(0, 1)], (0, 1): [(0, 2)]}, sparse.eye(3)])
def test_adjacency_is_not_taken_for_edges(given):
    with pytest.raises(InputTypeError, match="adjacency"):
        Graph(given)


@pytest.mark.parametrize(("name", "advice"), [(60750479.01, "dtype=str"), (True, "mask")])
def test_what_is_no_name_gets_advice(name, advice):
    with pytest.raises(InputTypeError, match=advice):
        Graph([], nodes=[name])
