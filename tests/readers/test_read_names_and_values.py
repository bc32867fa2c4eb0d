import io
from contextlib import suppress

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ejcore import EJError, Graph, InputError, Network, read_graph, read_links, read_nodes
from ejcore.cli import main
from ejcore.readers import read_cells, read_sets, read_values

TOWNS = Graph([("New York", "007"), ("007", "Zoë"), ("Zoë", "=1"), ("=1", "12")])
PATH = Graph((i, i + 1) for i in range(20))
GRID = Graph.grid(6, 6)
TORUS = Network.torus(7, 7)


def nodes(text, graph):
    return read_nodes(io.StringIO(text), graph)


def values(text, network, column=None):
    return read_values(io.StringIO(text), network, column)


@pytest.mark.parametrize(
    "text",
    [
        "New York\n007\n12",
        "# down\nNew York # since May\n\n'007\n12\n",
        "New York,007,12",
        "Dead nodes\nNew York\n007\n12\n",
        "node,\nNew York,\n007,\n12,\n",
        "New York;\n007;\n12;\n",
        'Weekly report\n""\nnode\nNew York\n007\n12\n',
        "Report 7\n\nnote;Name\nfan;New York\n;007\npsu;12",
        "New York,fan\n007,psu\n12,fan",
        '["New York", "007", "12"]',
        "['New York', '007', '12']",
        '[{"id": "New York"}, {"id": "007"}, {"id": "12"}]',
        pd.Series(["New York", "007", "12"]).to_csv(),
    ],
)
def test_names(text):
    assert nodes(text, TOWNS) == ["New York", "007", "12"]


@pytest.mark.parametrize(
    "text",
    [
        "5\n7\n3",
        "5 7 3",
        "[5, 7, 3]",
        "Knoten\n5.0\n7.0\n3.0",
        ",bus,load\n0,5,1\n1,7,1\n2,3,1",
        ",0\n0,5\n1,7\n2,3",
    ],
)
def test_numbers_as_names(text):
    assert nodes(text, PATH) == nodes(text, nx.path_graph(9)) == [5, 7, 3]


@pytest.mark.parametrize(
    "text", ["5,4\n0,1", "y,x\n4,5\n1,0", "[[5, 4], [0, 1]]", 'node\n"(5, 4)"\n"(0, 1)"']
)
def test_pairs_as_names(text):
    assert nodes(text, GRID) == [(5, 4), (0, 1)]


def test_other_spellings_of_a_name():
    assert nodes("Zoe\u0308\n'=1", TOWNS) == ["Zoë", "=1"]
    assert nodes("('a', 1)\n('b', 2)", Graph([(("a", 1), ("b", 2))])) == [("a", 1), ("b", 2)]
    assert nodes("", TOWNS) == nodes("name\n", TOWNS) == nodes("[]", TOWNS) == []


@pytest.mark.parametrize(
    ("text", "graph", "message"),
    [
        ("Boston\n007", TOWNS, "line 1: 'Boston' is not a node"),
        ("Boston\n12", TOWNS, "line 1: 'Boston' is not a node"),
        ("name\n7", TOWNS, "line 2: .* but '007' is"),
        ("l7\n5", PATH, "line 1: 'l7' is not a node"),
        ("5\n99", PATH, "line 2: '99' is not a node"),
        ("1,2\n3,4", PATH, "line 1: several columns"),
        ("id,rack\n1,2\n3,4", PATH, "line 1: several columns"),
        (",site\n0,a\n1,b", PATH, "line 2: 'a' is not a node"),
        ("0,0\n9,9", GRID, "line 2: .9, 9. is not a node"),
        ("1", Graph([(1, "1")]), "may be the node '1' or 1"),
    ],
)
def test_refused_names(text, graph, message):
    with pytest.raises(InputError, match=message):
        nodes(text, graph)


def test_links():
    for text in "007,New York", "from;to\n007;New York", '[["007", "New York"]]':
        assert read_links(io.StringIO(text), TOWNS) == [("007", "New York")]
    for text in "0,0,0,1", "(0, 0) (0, 1)", 'from,to\n"(0, 0)","(0, 1)"':
        assert read_links(io.StringIO(text), GRID) == [((0, 0), (0, 1))]
    with pytest.raises(InputError, match="line 2: 3 and 5 are no neighbours"):
        read_links(io.StringIO("1 2\n3 5"), PATH)


def test_h3_cells():
    pytest.importorskip("h3")
    cells = ["8928308280fffff", "8928308280bffff"]
    table = pd.DataFrame({"people": [3, 4], "h3_09": cells})
    for text in "\n".join(cells), str(cells), table.to_csv(), table.to_json(orient="records"):
        assert read_cells(io.StringIO(text)) == cells
    assert read_cells(io.StringIO("hex_id\n617700169958293503")) == [617700169958293503]
    for bad in "8928308280ffff", "8f28308280fffff", "6.177E+17":
        with pytest.raises(InputError, match=r"line 1: .* not an H3 cell"):
            read_cells(io.StringIO(f"{bad}\n{cells[0]}"))


@pytest.mark.parametrize(
    "text",
    [
        "5,2.5\n7,1200",
        "5 2.5\n7 1.2e3",
        "node;cost\n5;2,5\n7;1.200",
        'Price list\n\nPrice (USD),bus,lat\n$2.50,5,1.5\n"$1,200.00",7,2.5',
        "Knoten;Kosten\n5;2,50 €\n7;1 200,00 €",
        "# node cost\n5 2.5\n7 1200 # dear",
        "id,note,2026\n5,new,2.5\n7,old,1200",
        '{"5": 2.5, "7": 1200}',
        pd.Series({5: 2.5, 7: 1200}).to_csv(),
        pd.DataFrame({"site": [5, 7], "mw": [2.5, 1200]}).to_csv(),
        pd.DataFrame({"site": [5, 7], "mw": [2.5, 1200]}).to_json(),
    ],
)
@pytest.mark.parametrize("column", [None, "cost"])
def test_values_by_name(text, column):
    found = values(text, PATH, column)
    assert found == {5: 2.5, 7: 1200}
    assert type(found[7]) is int


@pytest.mark.parametrize(
    "text",
    [
        "5,4,.5\n0,1,3",
        "Rack 7\ncost;Y;X;id\n0,5;4;5;1\n3;1;0;2\n",
        "# Y (hops),X (hops),EUR\n4,5,0.5\n1,0,3",
        'node,cost\n"(5, 4)",0.5\n"(0, 1)",3',
        '[{"x": 5, "y": 4, "cost": 0.5}, {"x": 0, "y": 1, "cost": 3}]',
    ],
)
@pytest.mark.parametrize("network", [TORUS, GRID, None])
def test_values_by_coordinates(text, network):
    assert values(text, network) == {(5, 4): 0.5, (0, 1): 3}


def test_a_point_is_decimal_where_commas_part_the_cells():
    assert values("5,1.200\n7,3", PATH) == {5: 1.2, 7: 3}


def test_a_graph_has_no_labels_to_list():
    with pytest.raises(InputError, match="not by labels"):
        read_nodes(io.StringIO("5"), PATH, labels=True)


def test_one_table_gives_both_costs_and_weights():
    table = pd.DataFrame({"NAME": ["007"], "POP2000": [2**53 - 1], "Cost": [1.125], "AREA": [3]})
    table.to_excel(file := io.BytesIO())
    for column, value in ("cost", 1.125), ("weight", 2**53 - 1), ("area", 3):
        assert read_values(io.BytesIO(file.getvalue()), TOWNS, column) == {"007": value}
    with pytest.raises(InputError, match="no column is named 'rent'"):
        values(table.to_csv(), TOWNS, "rent")


@pytest.mark.parametrize(
    ("text", "network", "message"),
    [
        ("node,cost\n5,1\n7,-2", PATH, "line 3: cost is '-2', which is negative"),
        ("node,cost\n5,1\n7,", PATH, "line 3: cost is missing"),
        ("5,inf\n7,1", PATH, "line 1: .* not a finite number"),
        ("5,1\n7,NaN", PATH, "line 2: .* not a finite number"),
        ("5,1\n7,1e999", PATH, "line 2: .* limit"),
        ("Boston,n/a\n007,1", TOWNS, "line 1: 'Boston' is not a node"),
        ("Zoë,five\n007,1", TOWNS, "line 1: .* not a number"),
        ("5;1.200\n7;3", PATH, "line 1: .* decimals or thousands"),
        ('5,"1,200"\n7,3', PATH, "line 1: .* decimals or thousands"),
        ("node,cost\n5,2,5", PATH, "line 2: .* has 2 columns"),
        ("5,2,5\n7,1,5", PATH, "line 1: .* decimal comma"),
        ("5,$2\n7,€3", PATH, "line 2: .* both"),
        ("5,20%", PATH, "line 1: .* not a number"),
        ("node,cost\n5,1\nTotal,1", PATH, "line 3: .* totals"),
        ("node,cost,weight\n5,1,2", PATH, "line 1: .* could each"),
        ("x,y,cost\n0,0,1\n7,0,2", TORUS, r"line 3: \(0, 0\) has a value already, on line 2"),
        ("x,y,kw,mw\n0,0,1,2 # dear", TORUS, "line 1: .* could each"),
        ("x,y\n0,0", TORUS, "line 1: no column"),
        ("0,0\n1,1", TORUS, "line 1: .* (x and y|a number)"),
        ("row,col,cost\n0,0,1", TORUS, "offset coordinates"),
        ("# row col mw\n0 0 1", TORUS, "line 1: .* offset coordinates"),
        ("# y, x and the cost of each\n0 1 1", TORUS, "line 1: .* puts y first"),
    ],
)
def test_refused_values(text, network, message):
    with pytest.raises(InputError, match=message):
        values(text, network)


PIECES = [
    *"157-.,;|#\"'()[]{}: \t\n",
    "007",
    "p ds 3 1\n",
    "p hs 3 1\n",
    "cost",
    "x,y",
    "from,to\n",
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
@pytest.mark.filterwarnings("ignore:the file")
def test_any_text_gives_nodes_of_the_graph_or_an_error_of_ours(text):
    for read in read_graph, read_sets:
        with suppress(EJError):
            read(io.StringIO(text))
    for graph in PATH, TOWNS, GRID:
        for read in read_nodes, read_values:
            with suppress(EJError):
                assert all(node in graph for node in read(io.StringIO(text), graph))


def test_the_command_remarks_on_a_table_with_no_values(tmp_path, capsys):
    (empty := tmp_path / "weights.csv").write_text("x,y,weight\n")
    flags = ["--torus", "4,4", "--budget", "1", "--weights", str(empty)]
    assert main(["place", "-t", "1", *flags]) == 0
    assert "lists no weights" in capsys.readouterr().err
