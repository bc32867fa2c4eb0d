"""Pictures that show every node: of results on graphs, and of `service`."""

from itertools import combinations, pairwise
from xml.etree import ElementTree

import h3
import networkx
import numpy as np
import pytest
from drawings import drawn, legend, marked, shades
from matplotlib.colors import to_hex

from ejcore import Graph, LimitError, Network, Placement, place, repair, service
from ejcore.plot import picture, styles
from ejcore.plot.graphs import _positions


def layer(ax, label):
    (found,) = [item for item in [*ax.collections, *ax.lines] if item.get_label() == f"_{label}"]
    return found


def colours(ax, network):
    return dict(zip(network, map(to_hex, layer(ax, "nodes").get_facecolors()), strict=True))


def sites(ax, label):
    return [tuple(point) for point in layer(ax, label).get_xydata().tolist()]


@pytest.mark.parametrize("network", [Graph.grid(9, 7), Network.torus(9, 7)], ids=str)
def test_each_service_area_has_one_colour_of_its_own(network):
    served = service(Placement.custom(2, [(1, 1), (4, 2), (7, 5), (3, 5)], network))
    colour = colours(drawn(served), network)
    pairs = {(served.server(p), colour[p]) for p in network}
    assert len(pairs) == len(dict(pairs)) == 5
    assert dict(pairs)[None] == styles.SERVED[0][0]
    for p, q in network.to_networkx().edges:
        assert (colour[p] == colour[q]) == (served.server(p) == served.server(q))


def test_existing_and_new_sites_and_unserved_demand_on_a_graph():
    grid, demand = Graph.grid(9, 3), [(0, 0), (4, 1), (4, 2), (8, 0)]
    ax = drawn(place(1, grid, existing=[(0, 1)], spares=[(4, 1), (8, 1)], demand=demand, budget=1))
    assert ax.get_title().startswith(
        "2 resources of radius 1, 1 new, serving 3 (the most possible)"
    )
    assert (sites(ax, "existing resource"), sites(ax, "new resource")) == ([(0, 1)], [(4, 1)])
    colour = colours(ax, grid)
    assert [p for p in grid if colour[p] == styles.SERVED[0][0]] == [(8, 0)]
    assert [p for p in grid if colour[p] != styles.NO_DEMAND[0]] == demand


def test_existing_and_new_sites_and_unserved_demand_on_the_lattice():
    torus, demand = Network.torus(12, 12), [(1, 1), (6, 6), (9, 2)]
    ax = drawn(place(1, torus, existing=[(1, 2)], spares=[(6, 5)], demand=demand, partial=True))
    assert (marked(ax, "existing resource"), marked(ax, "new resource")) == ([(1, 2)], [(6, 5)])
    assert marked(ax, "needs service") == demand
    assert shades(ax, [*demand, (4, 9)]) == [1, 1, 0, None]


def test_a_repair_on_a_graph():
    placement = Placement.custom(1, [(1, 0), (4, 0), (7, 0)], Graph.grid(9, 1))
    plan = repair(placement, [(1, 0)], dead=[(4, 0)], dead_links=[((7, 0), (8, 0))])
    ax = drawn(plan)
    assert sites(ax, "replacement") == list(plan.replacements)
    assert (sites(ax, "failed resource"), sites(ax, "dead resource")) == ([(1, 0)], [(4, 0)])
    assert [line.tolist() for line in layer(ax, "dead link").get_segments()] == [[[7, 0], [8, 0]]]


def test_a_link_that_wraps_round_does_not_cross_the_picture():
    ax = drawn(service(Placement.custom(1, [(0, 0)], Graph.grid(8, 8, wrap=True))))
    assert max(np.ptp(line, axis=0).max() for line in layer(ax, "link").get_segments()) == 1
    assert sites(ax, "resource") == [(0, 0)]


def test_names_stay_text():
    names = ["$a_{b$", "<b>&amp;", "=1", "東京", 'd="1.2345  6"', "-->"]
    graph = Graph([(name, "bell\a") for name in names])
    served = service(Placement.custom(1, ["bell\a"], graph))
    svg = picture(served, "svg")
    texts = {text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")}
    assert {*names, "bell\\x07"} <= texts
    assert picture(served, "svg") == svg


def test_long_names_keep_off_one_another():
    names = [f"station number {i}" for i in range(10)]
    ax = drawn(service(Placement.custom(9, names[:1], Graph(pairwise(names)))))
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == len(names)
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


@pytest.mark.parametrize("place", [(48, 11), (-17, 180), (90, 0)])
def test_h3_cells_keep_their_shapes_anywhere(place):
    graph = Graph.from_h3(h3.grid_disk(h3.latlng_to_cell(*place, 6), 3))
    where = dict(zip(graph, _positions.positions(graph).points, strict=True))
    pairs = list(combinations(graph, 2))
    apart = [h3.great_circle_distance(*map(h3.cell_to_latlng, pair), "rads") for pair in pairs]
    assert [abs(where[p] - where[q]) for p, q in pairs] == pytest.approx(apart, rel=1e-2)
    if place[0] < 90:
        assert max(graph, key=lambda p: where[p].imag) == max(graph, key=h3.cell_to_latlng)


def test_a_layout_follows_hops_and_keeps_nodes_apart():
    parts = [
        networkx.grid_2d_graph(7, 7),
        networkx.star_graph(8),
        *map(networkx.path_graph, (1, 2)),
    ]
    graph = networkx.disjoint_union_all(parts)
    points = _positions.positions(Graph(graph)).points
    hops = dict(networkx.shortest_path_length(graph))
    pairs = list(combinations(range(49), 2))
    on_page = [abs(points[p] - points[q]) for p, q in pairs]
    assert np.corrcoef(on_page, [hops[p][q] for p, q in pairs])[0, 1] > 0.9
    assert min(abs(p - q) for p, q in combinations(points, 2)) > 0.2


def test_one_node_is_drawn_and_too_many_are_refused(monkeypatch):
    assert "resource" in legend(drawn(service(Placement.custom(1, [1], Graph([], nodes=[1])))))
    monkeypatch.setattr(_positions, "MAX_LAID_OUT", 2)
    with pytest.raises(LimitError, match="drawing 3 nodes"):
        drawn(service(Placement.custom(1, [1], Graph([(0, 1), (1, 2)]))))
