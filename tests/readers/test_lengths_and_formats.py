"""Lengths and one-way links, in every format of graphs."""

import io
import json
import sys

import networkx as nx
import pytest
import scipy.io

from ejcore import Graph, InputError, LimitError, MissingExtraError, read_graph
from ejcore.networks import is_on_the_globe

pytestmark = pytest.mark.filterwarnings("error")

ARCS = [(1, 2, 2.5), (2, 3, 4), (3, 1, 0.1), (3, 4, 7)]


def read(text, **options):
    return read_graph(io.StringIO(text), **options)


def rows(form):
    return "\n".join(form.format(*arc) for arc in ARCS)


def written(kind):
    """By networkx or SciPy, in the formats that say whether links are one-way."""
    graph = kind()
    graph.add_weighted_edges_from(ARCS)
    scipy.io.mmwrite(matrix := io.BytesIO(), nx.to_scipy_sparse_array(graph))
    links = [{"source": p, "target": q, "weight": length} for p, q, length in ARCS]
    lines = nx.generate_graphml, nx.generate_gexf, nx.generate_gml, nx.generate_pajek
    return [
        *("\n".join(generate(graph)) for generate in lines),
        matrix.getvalue().decode(),
        matrix.getvalue().decode()[1:],  # with one % in the banner
        json.dumps({"directed": graph.is_directed(), "links": links}),
    ]


LISTS = [
    "from,to,weight\n" + rows("{},{},{}"),
    "Weight;from;to\n" + rows("{2};{0};{1}").replace(".", ","),
    rows("{} {} {}"),
    rows("{} {} {{'weight': {}}}"),
    "p edge 4 4\n" + rows("e {} {} {}"),
    json.dumps(ARCS),
    rows('{{"u": {}, "v": {}, "weight": {}}}'),
    json.dumps(dict(zip(["from", "to", "weight"], zip(*ARCS, strict=True), strict=True))),
]
TWO_WAY = [*LISTS, *written(nx.Graph), "4 4 1\n2 2.5 3 0.1\n1 2.5 3 4\n1 0.1 2 4 4 7\n3 7"]
ONE_WAY = [*written(nx.DiGraph), "p sp 4 4\n" + rows("a {} {} {}")]


@pytest.mark.parametrize("text", TWO_WAY + ONE_WAY, ids=lambda text: text[:30])
def test_lengths_are_read_or_one_warning_says_that_hops_are_counted(text):
    directed = text in ONE_WAY
    assert read(text, length="weight") == Graph(ARCS, directed=directed)
    hops = Graph([arc[:2] for arc in ARCS], directed=directed)
    assert read(text, length=False) == read(text, length="hops") == hops
    with pytest.warns(UserWarning, match="hops are counted") as caught:
        assert read(text) == hops
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(InputError, match="no length named 'rent'"):
        read(text, length="rent")


@pytest.mark.parametrize("text", LISTS + ONE_WAY, ids=lambda text: text[:30])
def test_directed(text):
    assert read(text, length="weight", directed=True) == Graph(ARCS, directed=True)


def test_links_that_a_file_calls_two_way_stay_so():
    with pytest.warns(UserWarning, match="both ways"):
        assert read(written(nx.Graph)[0], length="weight", directed=True) == Graph(ARCS)
    mixed = read('*Vertices 3\n1 "a b"\n*Arcs\n1 2\n*Edges\n2 3')
    assert mixed == Graph([("a b", "2"), ("2", "3"), ("3", "2")], directed=True)


def test_a_street_map_as_osmnx_saves_it():
    streets = nx.MultiDiGraph(crs="epsg:4326")
    for node in 11, 22, 33:
        streets.add_node(node, x=str(node / 10), y="42.5", street_count="2")
    for p, q, time in (11, 22, "9.5"), (11, 22, "7.25"), (22, 11, "8"), (22, 33, "0.0"):
        streets.add_edge(p, q, travel_time=time, length="80.1", oneway="False", osmid="[1, 2]")
    roads = read("\n".join(nx.generate_graphml(streets)), length="travel_time")
    assert roads == Graph([(11, 22, 7.25), (22, 11, 8), (22, 33, 0)], directed=True)
    assert is_on_the_globe(roads)


def test_gml_may_repeat_links_and_labels():
    form = 'graph [ node [ id 0 label "Zoë" ] node [ id 1 label "%s" ] %s ]'
    twice = "edge [ source 0 target 1 km 5 ] edge [ source 1 target 0 km 3 ]"
    assert read(form % ("Ash", twice), length="km") == Graph([("Zoë", "Ash", 3)])
    with pytest.warns(UserWarning, match="named by their ids"):
        assert read(form % ("Zoë", twice), length="km") == Graph([(0, 1, 3)])


GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">%s</graphml>'
PAIR = '<graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph>'
BANNER = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from,to,weight\n1,2,3\n2,3,-4", "line 3: from 2 to 3, .* negative"),
        ("from,to,weight\n1,2,3\n\n2,3,", "line 4: from 2 to 3, .* missing"),
        ("a b 3\nb c NaN", "line 2: from 'b' to 'c', .* not a finite number"),
        ("from;to;weight\n1;2;1.200", "line 2: .* decimals or thousands"),
        ("p sp 2 2\na 1 2 5\nc\na 2 1", "line 4: from 2 to 1, .* missing"),
        ("*Vertices 2\n*Edges\n1 2 -1", "from 1 to 2, .* negative"),
        ("1 2\n2 3", "only their ends"),
        (GRAPHML % PAIR[:-9], "GraphML that is damaged"),
        (GRAPHML % (PAIR + PAIR), "several graphs"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + GRAPHML % PAIR, "entities"),
        ("<?xml version='1.0'?><osm/>", "neither GraphML nor GEXF"),
        ("*Vertices 2\n*Edgeslist\n1 2", "Edgeslist"),
        ("*Vertices 2\n*Edges\n1 3", "2 nodes, but 3"),
        ("*Vertices 2\n1 a\n2 a\n*Edges\n1 2", "2 nodes, but 1"),
        (BANNER + "2 3 1\n1 3 1", "2 by 3"),
        (BANNER + "2 2 2\n1 2 1", "cut off"),
        (BANNER + "2 2 99999999999\n1 2 1", "cut off"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, length="weight")


@pytest.mark.parametrize("text", ["*Vertices 99999999", BANNER + "99999999 99999999 0"])
def test_limits(text):
    with pytest.raises(LimitError, match="past the limit"):
        read(text)


@pytest.mark.parametrize(("text", "module"), [(GRAPHML % PAIR, "networkx"), (BANNER, "scipy.io")])
def test_a_missing_extra_is_named(monkeypatch, text, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(MissingExtraError, match=f"pip install {module.removesuffix('.io')}"):
        read(text)
