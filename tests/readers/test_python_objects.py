"""Frames, Series and arrays are read as they are meant, or get a message that names the cause."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from ejcore import Graph, InputError, InputTypeError, Network, place, repair, set_cover, verify

pytestmark = pytest.mark.filterwarnings("error")

PATH = Graph((i, i + 1) for i in range(5))
LINE = Graph([(5, 6), (6, 7)])
ROADS = pd.DataFrame({"u": [5, 6], "v": [6, 7], "key": 0, "length": [2, 3], "lanes": [1, 2]})


@pytest.mark.parametrize(
    "frame",
    [
        ROADS.set_index(["u", "v", "key"]),
        ROADS.set_index(["u", "v", "key"]).index,
        ROADS.set_index(["u", "v", "key"]).rename_axis([None] * 3),
        ROADS.set_index("u")[["v", "length"]],
        ROADS[["u", "v"]].set_axis(["node", "node"], axis=1),
        ROADS.rename(columns={"u": "From Bus", "v": "To Bus"}),
    ],
)
def test_the_ends_of_a_frame(frame):
    assert Graph(frame, length=False) == LINE
    assert LINE.without(links=frame).edges == []


def test_lengths_beside_ends_in_the_index():
    assert Graph(ROADS.set_index(["u", "v"]), length="length") == Graph([(5, 6, 2), (6, 7, 3)])


def test_flags_in_a_frame():
    with pytest.warns(UserWarning, match="flags in 'connected'"):
        Graph(ROADS[["u", "v"]].assign(connected=[True, False]))
    with pytest.warns(UserWarning, match="flags in 'failed'"):
        repair(1, dead=pd.DataFrame({"x": [1, 5], "y": [0, 5], "failed": [0, 1]}))


def test_adjacency_is_not_taken_for_edges():
    grid = nx.grid_2d_graph(2, 2)
    sets = {p: frozenset(grid[p]) for p in grid}
    matrix = nx.to_numpy_array(nx.path_graph(3))
    for given in grid.adj, grid.nodes, nx.to_dict_of_dicts(grid), sets, matrix:
        with pytest.raises(InputTypeError, match="adjacency"):
            Graph(given)
    assert Graph(grid.edges) == Graph(dict(grid.edges)) == Graph.grid(2, 2)


def test_a_mask_is_kept():
    with pytest.raises(InputError, match="edge 1 has a masked end"):
        Graph(np.ma.masked_equal([[5, 6], [6, -1]], -1))
    with pytest.raises(InputTypeError, match="masked"):
        place(1, PATH, existing=np.ma.masked_equal([2, 3], 3))
    with pytest.raises(InputError, match="the cost of 5 is missing"):
        place(1, PATH, costs=np.ma.masked_equal(range(6), 5))
    assert set_cover(np.ma.array(np.ones((2, 2), bool), mask=np.eye(2))).chosen == (0, 1)


def test_flags_are_not_taken_for_nodes():
    mask = pd.Series([0, 0, 0, 0, 1, 0])
    for keyword in "existing", "demand", "unavailable", "spares":
        with pytest.raises(InputError, match="as a mask does"):
            place(1, PATH, **{keyword: mask})
    for doubtful in mask.to_numpy(), mask.tolist(), mask[1:]:
        with pytest.warns(UserWarning, match="as a mask does"):
            place(1, PATH, existing=doubtful)
    with pytest.raises(InputTypeError, match="True or False"):
        place(1, PATH, existing={3: True, 4: False})
    assert place(1, PATH, existing=pd.Series([1, 0])).existing == (0, 1)


@pytest.mark.parametrize("network", [Graph.grid(2, 2), Network.torus(3, 3)])
def test_the_levels_of_an_index_count_by_name(network):
    table = pd.DataFrame(list(network), columns=["x", "y"])
    is_cheap = (table.x == 1) & (table.y == 0)
    table = table.assign(cost=9 - 8 * is_cheap, weight=7 * is_cheap).set_index(["y", "x"])
    placed = place(2, network, costs=table.cost)
    assert (placed.resources, placed.cost, bool(verify(placed))) == (((1, 0),), 1, True)
    assert place(2, network, weights=table.weight, budget=1).weights[1, 0] == 7


def test_an_index_of_strings_holds_names():
    names = [("east", "a"), ("east", "b"), ("west", "a")]
    costs = pd.Series([5, 1, 5], pd.MultiIndex.from_tuples(names, names=["region", "rack"]))
    graph = Graph(pairwise(names))
    assert place(2, graph, costs=costs, spares=costs.index).resources == (names[1],)
    assert set_cover(pd.DataFrame({"site": True}, costs.index)).chosen == ("site",)


def test_odd_numbers():
    with pytest.raises(InputError, match="not <NA>; fill its gaps"):
        set_cover(pd.DataFrame({"a": [True, None]}, dtype="boolean"))
    spans = pd.to_timedelta(pd.Series(range(6)), "s")
    for costs in spans, spans.to_numpy(), spans.dt.as_unit("ns"), dict(spans.items()):
        with pytest.raises(InputTypeError, match="total_seconds"):
            place(1, PATH, costs=costs)
    cover = set_cover({"a": [1]}, costs={"a": 1e30})
    assert (cover.cost, bool(verify(cover))) == (10**30, True)
