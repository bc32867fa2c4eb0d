import gzip
import io
import json
import lzma
import math
from itertools import combinations

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ejcore import Graph, InputError, LimitError, read_graph, set_cover
from ejcore.readers import _table, read_sets

pytestmark = pytest.mark.filterwarnings("ignore:.*hops are counted")

NUMBERED = [(1, 2), (2, 3), (3, 10)]
NAMED = [("a", "b"), ("b", "007"), ("007", "São Paulo")]
TABLE = pd.DataFrame(NUMBERED, columns=["source", "target"]).assign(weight=0.5)


def node_link_json(key):
    """As networkx writes it. Its versions differ in the key, and in the argument that sets it."""
    nodes = [{"id": node} for node in (1, 2, 3, 10)]
    links = [{"source": p, "target": q} for p, q in NUMBERED]
    kind = {"directed": False, "multigraph": False, "graph": {}}
    return json.dumps({**kind, "nodes": nodes, key: links})


def read(contents):
    return read_graph(io.BytesIO(contents.encode() if isinstance(contents, str) else contents))


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 10",
        "1,2\r\n2,3\r\n\r\n3,10\r\n3,3\r\n2,1\r\n",
        "1;2;0,5\n2;3;1\n3;10;7\n;;\n",
        "1 -> 2\n2->3\n3 -- 10",
        "```csv\n1, 2\n2, 3\n3, 10\n```",
        "// saved\n[[1, 2], [2, 3], [3, 10]]",
        "1-2\n2-3\n3-10",
        "1,2\n2,3 // long\n3,10",
        "1 2 // long\n2 3\n3 10",
        "1,2 // long\n2,3// short\n3,10 // new",
        "from,to\n1,2 # 5 km\n2,3 # 7 km\n3,10 #9",
        "# Nodes: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t3 # long\n#4\t5\n3\t10\n",
        "# weight from to\n9 1 2\n9 2 3\n9 3 10\n",
        "% sym unweighted\n1 2\n2 3\n3 10\n",
        "My road network\n1 2\n2 3\n3 10\n",
        "Report 7\n\nid,From Bus,To Bus\n7,1,2\n8,2,3\nid,From Bus,To Bus\n9,3,10\n",
        'from,to\n1,2\n"from","to"\n2,3\n3,10',
        "sep=;\nvon;nach\n1;2\n2;3\n3;10",
        "a,b,length\n1,2,5\n2,3,\n3,10,5",
        "| u | v |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 10 |",
        "1.0,2.0\n2,3\n3.0,10.0",
        "\n".join(f"{p:.18e} {q:.18e}" for p, q in NUMBERED),
        "1 2 {}\n2 3 {'weight': 3, 'to': 4}\n3 10 {}",
        "(1, 2)\n(2, 3)\n(3, 10)\n",
        str(NUMBERED),
        json.dumps(NUMBERED),
        node_link_json("links"),
        node_link_json("edges"),
        TABLE.to_csv(),
        TABLE.to_csv(quoting=1, index=False),
        TABLE.to_string(),
        TABLE.to_json(),
        TABLE.to_json(orient="records", lines=True),
        pd.DataFrame(NUMBERED).to_csv(),
        gzip.compress(b"1 2\n2 3\n3 10"),
        lzma.compress("1\t2\n2\t3\n3\t10".encode("utf-16")),
    ],
)
def test_each_form_gives_the_same_numbered_graph(text):
    assert read(text).edges == NUMBERED


@pytest.mark.parametrize(
    "header",
    ["", "source,target\n", "Station,Neighbour\n", "node1,node2\n", "u,v\n", "#from,to\n"],
)
@pytest.mark.parametrize("delimiter", ",;\t")
def test_text_stays_text(header, delimiter):
    text = header + "a,b\nb,007\n007,São Paulo\n"
    assert read(text.replace(",", delimiter)) == Graph(NAMED)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("7,007\n007,8", [("7", "007"), ("007", "8")]),
        ("a b\nc d", [("a", "b"), ("c", "d")]),
        ("u v\nv w", [("u", "v"), ("v", "w")]),
        ("start,end\nend,NA", [("start", "end"), ("end", "NA")]),
        ("node1,node2\nnode3,node4", [("node1", "node2"), ("node3", "node4")]),
        ("c d\np q\nq c", [("c", "d"), ("p", "q"), ("q", "c")]),
        ("hub,spoke\nhub,1\nhub,2", [("hub", "spoke"), ("hub", "1"), ("hub", "2")]),
        ("Ort,Ziel,km\nA,B,5\nB,C,7", [("A", "B"), ("B", "C")]),
        ('"a, b",Room #3\n"#4",=1+1', [("a, b", "Room #3"), ("#4", "=1+1")]),
        ("km\tfrom\tto\n7\t1\t#2\n8\t1\t#3\n9\t1\t#4", [("1", "#2"), ("1", "#3"), ("1", "#4")]),
        ("http://a,http://b", [("http://a", "http://b")]),
        ("Sum,Total\nTotal,Mean", [("Sum", "Total"), ("Total", "Mean")]),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", [((0, 0), (0, 1)), ((0, 1), (1, 1))]),
        ("y1,x1,y2,x2\n0,5,1,5", [((5, 0), (5, 1))]),
        (f"{2**70},1", [(2**70, 1)]),
        ('1,"1,500"\n2,1500', [(1, 1500), (2, 1500)]),
        ("a,Zoë\nZoe\u0308,b", [("a", "Zoë"), ("Zoë", "b")]),
        ('from,to\na,"b\nc"', [("a", "b\nc")]),
        (
            'Gate # 3,a\na,"Gate # B"\na,b # note',
            [("Gate # 3", "a"), ("a", "Gate # B"), ("a", "b")],
        ),
        ('[["1", 1]]', [("1", 1)]),
    ],
)
def test_names_are_kept(text, edges):
    assert read(text) == Graph(edges)


def test_a_workbook_of_names_beside_notes():
    book = openpyxl.Workbook()
    book.active.append(["Drawn up by the survey"])
    book.active.append(["Ask before use"])
    sheet = book.create_sheet()
    for row in ("From", "To"), *NAMED:
        sheet.append([None, *row])
    book.save(file := io.BytesIO())
    assert read(file.getvalue()) == Graph(NAMED)


@pytest.mark.parametrize(
    ("text", "doubt"), [("Ort,Ziel\nA,B\nB,C\nC,A", "header"), ("4 3\n1 2\n2 3\n3 4", "counts")]
)
def test_a_doubtful_first_row_is_a_link_with_a_warning(text, doubt):
    with pytest.warns(UserWarning, match=f"line 1, .* {doubt}"):
        assert len(read(text).edges) >= 3


def test_one_word_among_numbers_gets_a_warning():
    with pytest.warns(UserWarning, match="'l2' is no number"):
        assert "1" in read("1 2\n2 3\n3 4\n4 l2")


@pytest.mark.parametrize(
    "text",
    [
        "c made up\np ds 11 3\n1 2\nc more\n\n2 3\n3 10",
        "p edge 11 3\nn 1 5\ne 1 2\ne 2 3\ne 10 3\n",
        "p col 11 3\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 10 3\ne 3 10\n",
        "p sp 11 6\na 1 2 7\na 2 1 7\na 2 3 1\na 3 2 1\na 10 3 4\na 3 10 4\n",
    ],
)
def test_a_p_line_gives_the_lone_nodes_too(text):
    assert read(text) == Graph(NUMBERED, nodes=range(1, 12))


@pytest.mark.parametrize("layout", ["odd-r", "even-r", "odd-q", "even-q"])
def test_hexes_are_linked_where_their_drawing_has_them_touch(layout):
    def centre(q, r):
        along, across = (q, r) if layout.endswith("r") else (r, q)
        return along + (across % 2 == layout.startswith("odd")) / 2, across * math.sqrt(0.75)

    cells = {f"0{i}": (i % 5 - 2, i // 5 - 2) for i in range(25)} | {"isle": (9, 9)}
    hexes = {name: {"q": q, "r": r, "n": "ward"} for name, (q, r) in cells.items()}
    centres = {name: centre(*cell) for name, cell in cells.items()}
    touching = [
        (p, q) for p, q in combinations(cells, 2) if math.dist(centres[p], centres[q]) < 1.1
    ]
    assert read(json.dumps({"layout": layout, "hexes": hexes})) == Graph(touching, nodes=cells)


HEXES = '{"layout": "odd-r", "hexes": {\n"a": {"q": 1, "r": 2},\n%s}}'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "lists no links"),
        ("source,target\n", "lists no links"),
        ("1 2\n3\n4 5", "line 2: .* has 2 columns"),
        ('1,2\n""\n', "line 2"),
        ("digraph {\n a -> b }", "1: it is Graphviz"),
        ("1,2\n3\n", "line 2: .* has 2 columns"),
        ("1: 2 3\n2: 3 4", "line 1: '1:' is not"),
        ("4,7 5,7", "line 1"),
        ("1 2 1,5\n2 3 2,5", "line 1: '1 2 1' is not"),
        ('{"a": ["b"], "b": ["c"]}', "source and target"),
        ("1 2 3\n2 4", "line 2: .* has 3 columns"),
        ("source,target\n1,2\n3,", "line 3: a node is missing"),
        ("from,to,length\n-,-,km\n1,2,3", "line 2: '-' is not"),
        ("1,2\n3,NaN", "line 2: 'NaN' is not"),
        ("a,b\nb,#N/A", "line 2: '#N/A' is not"),
        ("1,2\n1.23457E+11,2", "line 2: .* rounded"),
        ("1,2\n2,3\nTotal,5", "line 3: .* totals"),
        ('1,2\n2,3\n"Total",5', "line 3: .* totals"),
        ("a,b\n#c,b", "line 2: .* a row or a comment"),
        ("0,0,1,0\n1,0,2,0", "line 1: .* 4 unnamed columns"),
        ("1,a,b\n2,b,c", "line 1: .* 3 unnamed columns"),
        ("0 1 1\n1 0 0\n1 0 0", "line 1: .* adjacency matrix"),
        ("x,y\n1,2", "line 1: .* source and target"),
        ("k,m,n\n1,2,3", "line 1: .* source and target"),
        ("a,b\nsource,target\nc,d", "line 1: .* above the header"),
        ("e 1 2\ne 2 3", "line 1: .* p line is missing"),
        ("p ds 3\n1 2", "line 1: .* two counts"),
        ("p ds 3 2\n1 2\nc\n\n0 1", "line 5: the nodes are numbered 1 to 3"),
        ("p ds 3 2\n1 2\n2 x", "line 3: '2 x' is not a link"),
        ("c\np ds 3 2\n1 2\n", "line 2: .* cut off"),
        ("p ds 3 1\n1 2\n2 3", "line 1: it announces 1 links, but the file has 2"),
        ("p hs 2 1\n1 2", "line 1: .* ejcore cover"),
        ("graph [\n node [", "GML"),
        ('{"links": 5}', "the links must be a list"),
        ('{"nodes": 5, "links": []}', '"nodes" must be a list'),
        ('{"nodes": [{"id": "a"}], "links": [{"source": 0, "target": 1}]}', "a link names 0"),
        ('{"layout": "axial", "hexes": {}}', "odd-r, even-r"),
        (HEXES % '"b": {"q": 1, "r": 2}', "line 3: the hex 'b': .* as 'a' does"),
        (HEXES % '"b": {"q": 1}', "line 3: the hex 'b': r is missing"),
        (HEXES % '"a": {"q": 1, "r": 3}', "repeats a key: 'a'"),
        (HEXES % '"b": {"q": ', "line 3: the JSON is malformed"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=f"^the file.*{message}"):
        read(text)


def test_a_count_past_the_limit_is_refused_before_anything_is_made():
    with pytest.raises(LimitError, match="past the limit of 10,000,000"):
        read("p ds 99999999999 0")


@given(
    st.lists(
        st.tuples(*[st.text('abé 07,;"#/', min_size=1, max_size=3).map("n{}7".format)] * 2),
        min_size=1,
    ),
    st.sampled_from(",;\t"),
    st.sampled_from([0, 1]),
)
def test_saved_edges_come_back_whichever_blocks_are_plain(edges, delimiter, quoting):
    table = pd.DataFrame(edges, columns=["source", "target"])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_table, "BLOCK", 2)
        assert read(table.to_csv(sep=delimiter, quoting=quoting, index=False)) == Graph(edges)


def test_an_array():
    np.save(file := io.BytesIO(), NUMBERED)
    assert read(file.getvalue()).edges == NUMBERED


def test_sets():
    sets = {1: [1], 2: [1, 2], 3: [2]}
    by_rows, by_columns = " 2 3\n 5 6\n 7\n 2\n 1 2\n 2 2 3\n", "2 3\n5 1 1\n6 2 1 2\n7 1 2\n"
    for text in by_rows, by_columns:
        assert read_sets(io.StringIO(text)) == (sets, {1: 5, 2: 6, 3: 7})
    assert read_sets(io.StringIO("c hit\np hs 4 2\n1 2\nc\n3 2 2\n")) == (sets, None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "must start with"),
        ("2 3\n5 6 7\n2 1 2\n2 2", "line 4: .* cut off"),
        ("2 3\n5 6 7\n2 1 2\n2 2\n4", "line 5: .* none is 4"),
        ("1 3\n5 6 7\n2 1 2\n9", "line 4: numbers follow"),
        ("2 3\n5 -6 7", "line 2: .* not whole numbers"),
        ("2 3\n5 6 7\n2 1 2\n0", "no column covers row 2"),
        ("p hs 3 2\n1 2\n4", "line 3: .* none is 4"),
        ("p hs 3 2\n1 2\n", "line 1: .* cut off"),
        ("p ds 3 1\n1 2\n", "line 1: .* --graph"),
    ],
)
def test_refused_sets(text, message):
    with pytest.raises(InputError, match=message):
        read_sets(io.StringIO(text))


def test_names_in_another_code_page_stay_apart_and_get_a_warning():
    text = "from,to\n東京,大阪\n大阪,高\n高,叔\n叔,庶\n庶,署\n署,酒\n酒,錆\n錆,先\n先,山\n"
    for contents, order in (text.encode("cp932"), 10), (b"from,to\nA\x81,A\x8d\n", 2):
        with pytest.warns(UserWarning, match="save it as UTF-8"):
            assert read(contents).order == order


@pytest.mark.filterwarnings("error")
def test_western_names_need_no_warning():
    assert read("from,to\nConceição,Šibenik\n".encode("cp1252")).edges == [("Conceição", "Šibenik")]


def test_a_stored_cover_is_named_as_one():
    with pytest.raises(InputError, match="is a result of cover, not a graph"):
        read(set_cover({"a": [1]}).to_json())
