"""Every row and cell is read rightly, or a message names what is left over."""

import io
import json

import pytest

from ejcore import Graph, InputError, InputTypeError, Network, read_graph, read_links, read_nodes
from ejcore.readers import read_sets, read_values

pytestmark = pytest.mark.filterwarnings("error")

PATH = Graph((i, i + 1) for i in range(9))
STAR = Graph([("Hub", "Ash"), ("Birch", "Hub")])
LINE = Graph([(5, 6), (6, 7)])


def graph(text, **options):
    return read_graph(io.StringIO(text), **options)


def nodes(text, network=PATH, **options):
    return read_nodes(io.StringIO(text), network, **options)


def one_warning(match, read, *args, **options):
    with pytest.warns(UserWarning, match=match) as caught:
        found = read(*args, **options)
    assert [warning.filename for warning in caught] == [__file__]
    return found


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('"from" "to" "weight"\n"1" "Hub" "Ash" 2\n"2" "Birch" "Hub" 2', STAR),
        ('"von"\t"nach"\n"7"\t"Hub"\t"Ash"\n"3"\t"Birch"\t"Hub"', STAR),
        ('"from","to","note"\n"1","Hub","Ash",""\n"2","Birch","Hub","old"', STAR),
        ('"V1" "V2"\n"1" 5 6\n"2" 6 7', LINE),
        ('"","V1","V2"\n"1","Hub","Ash"\n"2","Birch","Hub"', STAR),
        ('"","V1","V2","V3"\n"1",5,6,2.5\n"2",6,7,2.5', LINE),
        ("V1,V2\nHub,Ash\nBirch,Hub", STAR),
        (",Ort,Ziel\na,Hub,Ash\nb,Birch,Hub", STAR),
        ("numeric_id_1,numeric_id_2\n5,6\n6,7", LINE),
        ("Source,Target,Source Label,Target Label\n5,6,a,b\n6,7,b,c", LINE),
        ("source_name,source_id,target_name,target_id\na,5,b,6\nb,6,c,7", LINE),
        ("OBJECTID,src_ID,nbr_ID,LENGTH,NODE_COUNT\n1,5,6,2.5,0\n2,6,7,0,1", LINE),
        ("proto,src_ip,dst_ip\ntcp,Hub,Ash\nudp,Birch,Hub", STAR),
        ("5,6,\n6,7,9", LINE),
        ('My roads\n"id", "start", "end"\n1, "Hub", "Ash"\n2, "Birch", "Hub"', STAR),
        ("# note,src,dst,type\nold,1,2,a\n,0,1,a", Graph([(0, 1), (1, 2)])),
        ("from,to,note\nNew York,Los Angeles,", Graph([("New York", "Los Angeles")])),
        ("\uff15,6\n6,7", LINE),
        ("5\t6\t9\n6\t7\t", LINE),
        ('"a\nb"\tc\t5\nc\td\t7', Graph([("a\nb", "c"), ("c", "d")])),
        ('"a\nb";"c\n\nd"\n"c\n\nd";e', Graph([("a\nb", "c\n\nd"), ("c\n\nd", "e")])),
        ('"a \\"b\\"" c\nc d', Graph([('a "b"', "c"), ("c", "d")])),
        ("a #sun\nb a", Graph([("a", "#sun"), ("a", "b")])),
        ("a\u2028b,c\nc,d\x85e", Graph([("a\u2028b", "c"), ("c", "d\x85e")])),
        ("5,6\u20286,7\u2028", LINE),
        ('[["a\u2029b", "c\x85"]]', Graph([("a\u2029b", "c\x85")])),
        ("4 4\n2 4\n1 3\n2 4\n1 3", Graph([(1, 2), (2, 3), (3, 4), (4, 1)])),
        ("% METIS\n4 2 10\n7 2\n7 1 3\n7 2\n7\n", Graph([(1, 2), (2, 3)], nodes=[4])),
        ("p edge 3 1\nd 2 L2\nv 1 0.5 0.5\nx MIN 3\ne 1 2", Graph([(1, 2)], nodes=[3])),
        ('[{"source": 5, "target": 6, "source_name": "a"}, {"source": 6, "target": 7}]', LINE),
    ],
)
def test_graphs_that_leave_no_doubt(text, expected):
    assert graph(text, length=False) == expected


@pytest.mark.parametrize("key", ["id", "name"])
def test_links_that_count_the_nodes_by_position(key):
    listed = [{key: name} for name in ("Hub", "Ash", "Birch")]
    links = [{"source": 0, "target": 1}, {"source": 2, "target": 0}]
    assert graph(json.dumps({"nodes": listed, "links": links})) == STAR


def test_a_hex_map_may_hold_any_line_end_in_a_string():
    hexes = {"a": {"q": 0, "r": 0, "n": "Llan\x85\u2028"}, "b": {"q": 1, "r": 0}}
    for indent in None, 1:
        text = json.dumps({"layout": "odd-r", "hexes": hexes}, ensure_ascii=False, indent=indent)
        assert graph(text).edges == [("a", "b")]


@pytest.mark.parametrize(
    ("text", "edges", "remark"),
    [
        ("from,to,travel_time\nA,B,5\nA,C,\nB,C,3", "AB BC", "'travel_time' is empty"),
        ("from,to,km\nA,B,5\nA,C,inf\nB,C,0", "AB BC", "in 1 row, read as no link"),
        ("from,to,weight\nA,A,0\nA,B,1\nA,C,0\nB,C,1\nC,A,0", "AB BC", "in 2 rows"),
        ("from,to,trips\nA,C,7\nA,D,0\nB,C,2\nB,D,3", "AC BC BD", "'trips' is empty, 0"),
        ("A B 1\nA C 0\nB C 1", "AB BC", "column 3 is empty, 0"),
        ("from,to,connected\nA,B,TRUE\nA,C,FALSE\nC,D,TRUE", "AB CD", "no link"),
        ("from,to,travel_time_p50,mode\nA,B,5,a\nA,C,NA,a\nB,C,3,a", "AB BC", "no link"),
        ("from,to,weight\nA,B,1\nB,C,0", "AB BC", "in 1 row, but every row is read as a link"),
        ('"","Var1","Var2","Freq"\n"1","A","B",0\n"2","A","C",2\n"3","B","C",1', "AC BC", "Freq"),
        ("from,to,toll\nA,B,yes\nA,C,no\nB,C,no", "AB AC BC", "'toll' holds flags"),
        ("from,to,oneway\nA,B,True\nB,C,False", "AB BC", "two-way, whatever 'oneway'"),
        ("Source,Target,Type\nA,B,Directed", "AB", "--directed"),
        ("% asym\nA B\nB C", "AB BC", "--directed"),
        ("from to weight\n3 A B 2\n7 B C 2", "AB BC", "the first is read as the row's name"),
        ("from to\n1 A B\n2 B C", "AB BC", "the first is read as the row's name"),
        ("A B {}\n#rain #sun {}\nB C {}", "AB BC", "line 2: '#rain #sun' is read as a comment"),
        ("#rain #sun\nA B", "AB", "line 1: .* comment"),
        ("u,v,from,to\nA,B,B,C", "AB", "columns 'from' and 'to' may hold nodes"),
        ("from,to,via\nA,B,C\nB,C,A", "AB BC", "column 'via' may hold nodes"),
        ("A,B\nfrom,to,type\nB,C,x\nC,A,x", "AC BC", "line 1: 'A,B' is read as a title"),
    ],
)
def test_a_doubt_about_links(text, edges, remark):
    assert one_warning(remark, graph, text, length=False).edges == list(map(tuple, edges.split()))


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("4 5\n0 1\n0 2\n0 3\n1 2\n2 3", "counts the nodes and links"),
        ("9 2\n1 2\n2 3", "counts the nodes and links"),
        ("2 4\n1 2\n3 4", "counts the nodes and links"),
        ("3 2\nA B\nB C", "counts the nodes and links"),
        ("9 9 2\n1 2 0.5\n1 3 0.5", "counts the nodes and links"),
        ("0 1 3\n1 0 2\n2 1 3\n3 0 2", "column 3 may hold nodes, as in adjacency lists"),
        ("1\tbinds\t2\n2\tbinds\t3", "column 3 may hold nodes"),
        ('node,neighbors\nA,"B,C"\nB,A\nC,A', "'B,C' is read as one node"),
        ("A: B\nB: A", "'A:' is read as one node"),
        ("protein1,protein2\nP53,MDM2", "is a header"),
        ("user_id,film_id\n1,1\n1,2\n2,3", "nodes of one kind"),
    ],
)
def test_columns_settle_what_may_be_no_edge_list(text, remark):
    assert one_warning(remark, graph, text, length=False) == graph(text, columns=(1, 2))


def test_the_sides_of_a_bipartite_graph_stay_apart():
    found = one_warning("bipartite", graph, "% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 2")
    assert found.edges == [("L1", "R1"), ("L1", "R2"), ("L2", "R2")]
    timed = "% by hand\n% bip\n1 1 5 99\n1 2 5 99\n2 2 5 99"
    assert one_warning("bipartite", graph, timed, columns=(1, 2), length=False) == found
    assert graph("% bip\n5 6\n7 6") == LINE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A,B,C,D\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0", "adjacency matrix"),
        ("a,b,c\n0,5,7\n5,0,2\n7,2,0", "adjacency matrix"),
        (",A,B\nA,0,1\nB,1,0", "adjacency matrix"),
        (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0", "adjacency matrix"),
        ("V1,V2,V3,V4\n0,1,0,0\n1,0,1,0\n0,1,0,1", "adjacency matrix"),
        ("[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", "adjacency matrix"),
        ("0 1 2\n1 2\n2", "adjacency lists"),
        ("4 3\n1 2 5\n2 3 7\n3 4 1", "line of counts"),
        ("from,to\n1,5,6\n2,6,7", "a cell more than the header"),
        ("A\tpp\tB\nB\tpp\tC", "--columns"),
        ("1\tpp\t2\n2\tpd\t3", "kind of link between its ends, as in SIF; columns='1,3'"),
    ],
)
def test_what_is_plainly_no_edge_list(text, cause):
    with pytest.raises(InputError, match=cause):
        graph(text)


def test_many_doubts_make_few_warnings():
    with pytest.warns(UserWarning, match="comment|95 more such warnings") as caught:
        graph("a b\n" + "#rain #sun\n" * 100)
    assert len(caught) == 6


def test_columns():
    for columns in (1, 3), "1,3", ["1", "3"]:
        assert graph("5\tpp\t6\n6\tpp\t7", columns=columns) == LINE
    assert graph("Roads\nOrt,open,Ziel\nHub,1,Ash\nBirch,0,Hub", columns="ort,ziel") == STAR
    assert graph('[{"a": 5, "b": 6}, {"a": 6, "b": 7}]', columns=["a", "b"]) == LINE
    assert nodes("id,rack\n1,2\n3,4", columns=["rack"]) == [2, 4]
    assert nodes("a,b\n1,2", None, columns=["b", "a"]) == [(2, 1)]
    assert nodes("a,b\n1,2", Network.torus(7, 7), labels=True, columns=["b"]) == [(2, 0)]
    assert read_links(io.StringIO("p,q,r\n1,9,2"), PATH, columns="p,r") == [(1, 2)]
    assert read_values(io.StringIO("a,b,c\n1,2,3"), PATH, "cost", ("c", "a")) == {3: 1}


@pytest.mark.parametrize(
    ("text", "columns", "cause"),
    [
        ("a,b\n1,2", "a,c", "no column is named 'c'"),
        ("1,2\n2,3", (0, 1), "numbered 1 to 2"),
        ("a,b,b\n1,2,3", "a,b", "several columns are named 'b'"),
        ("a,b\n1,2", "a,1", "names twice"),
        ("a,b\n1,2", "a", "must name a link's two ends"),
        ("p ds 2 1\n1 2", "1,2", "no table"),
    ],
)
def test_refused_columns(text, columns, cause):
    with pytest.raises(InputError, match=cause):
        graph(text, columns=columns)
    with pytest.raises(InputTypeError, match="sequence of names"):
        graph(text, columns=5)


@pytest.mark.parametrize("text", ['"","x"\n"1",5\n"2",4', '"x"\n"1" 5\n"2" 4'])
def test_a_vector_of_r(text):
    assert nodes(text) == [5, 4]
    assert read_values(io.StringIO(text), PATH, "cost") == {1: 5, 2: 4}


def test_other_tables_of_r():
    assert read_values(io.StringIO('"V1" "V2"\n"1" 5 2\n"2" 7 3'), PATH) == {5: 2, 7: 3}
    assert read_values(io.StringIO('"node" "cost"\n"1" 5 2\n"2" 7 3'), PATH) == {5: 2, 7: 3}
    assert nodes('"x" "y" "mw"\n"1" 5 4 9\n"2" 3 3 9', None) == [(5, 4), (3, 3)]
    assert nodes('"","x"\n"1","Ash"', STAR) == ["Ash"]


@pytest.mark.parametrize("marks", ["TRUE FALSE FALSE", "1 0 0", "yes no no", "x  ", "1.0 0.0 NaN"])
def test_flags_are_no_list(marks):
    rows = "".join(f"\n{node},{mark}" for node, mark in enumerate(marks.split(" "), 1))
    with pytest.raises(InputError, match=r"holds flags.*columns='node,existing'"):
        nodes("node,existing" + rows)
    assert nodes("node,existing" + rows, columns="node,existing") == [1]
    assert nodes("node,existing" + rows, columns="node") == [1, 2, 3]
    assert one_warning("holds flags", nodes, "node,has_station" + rows) == [1, 2, 3]


@pytest.mark.parametrize(
    ("text", "network"),
    [
        (",0\n0,0\n1,0\n2,1", PATH),
        ('{"1": true, "2": false}', PATH),
        ("existing" + "\n0\n1" * 5, PATH),
        ("x,y,failed\n1,1,True\n2,2,False", None),
    ],
)
def test_other_masks_are_refused(text, network):
    with pytest.raises(InputError, match="flags"):
        nodes(text, network)


def test_flags_in_records():
    text = '[{"x": 1, "y": 1, "failed": true}, {"x": 2, "y": 2, "failed": false}]'
    assert one_warning("'failed' holds flags", nodes, text, None) == [(1, 1), (2, 2)]
    assert nodes(text, None, columns="x,y,failed") == [(1, 1)]


def test_what_only_resembles_flags():
    assert nodes("node,load\n5,1\n7,0") == nodes("node,existing\n5,TRUE\n7,TRUE") == [5, 7]
    assert nodes("node,note\na b,\nc d,", Graph([("a b", "c d")])) == ["a b", "c d"]
    assert nodes("rack,node\nA,0\nB,1") == [0, 1]


def test_names_that_a_cell_spells_badly():
    odd = Graph([("", " a"), ("b", "b "), (1, "1")])
    assert nodes('  ""\n  " a"', odd) == ["", " a"]
    assert nodes('  ""', odd) == [""]
    assert nodes('["1", 1]', odd) == ["1", 1]
    assert read_links(io.StringIO('[["1", 1]]'), odd) == [("1", 1)]
    with pytest.raises(InputError, match="may be the node 'b' or 'b '"):
        nodes('"b "', odd)


def test_decimal_costs_in_or_library():
    sets = {1: [1], 2: [1, 2], 3: [2]}
    for text in "2 3\n5.5 6.0 .7\n2 1 2\n2 2 3", "2 3\n5.5 1 1\n6 2 1 2\n7e-1 1 2":
        assert read_sets(io.StringIO(text)) == (sets, {1: 5.5, 2: 6, 3: 0.7})
    with pytest.raises(InputError, match=r"line 3: only a cost may be 1\.5"):
        read_sets(io.StringIO("2 3\n5 6 7\n2 1.5 2\n2 2 3"))
