import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from ejcore import InputError, Network, read_links

LINKS = [((4, 7), (5, 7)), ((2, 3), (2, 2))]
TORUS = Network.torus(12, 12, axes=120)
BOARD = Network.of([(x, y) for x in range(3) for y in range(3)], axes=120)
TABLE = pd.DataFrame([p + q for p, q in LINKS], columns=["x1", "y1", "x2", "y2"])


def read(text, *args, **options):
    return read_links(io.StringIO(text), *args, **options)


@pytest.mark.parametrize(
    "text",
    [
        "4,7,5,7\n2,3,2,2\n",
        "Dead links\n4 7 5 7\n2 3 2 2 # loose\n",
        "4,7 5,7\n2, 3  2, 2\n",
        "4,7 5,7,\n2;3 2;2\n",
        "y2,x2,y1,x1\n7,5,7,4\n2,2,3,2\n",
        "4,7;5,7\n2,3\t2,2\n",
        "4,7 - 5,7\n2,3->2,2\n",
        '"4,7","5,7"\n"(2, 3)","(2, 2)"\n',
        "(4, 7) (5, 7)\n(2, 3)-(2, 2)\n",
        "((4, 7), (5, 7))\n((2, 3), (2, 2))\n",
        "x1,y1,x2,y2\n4,7,5,7\n2,3,2,2\n",
        "x,y,x,y\n4,7,5,7\n2,3,2,2\n",
        "note;ax;bx;ay;by\nbent;4;5;7;7\n;2;2;3;2\n",
        "from_y from_x to_y to_x\n7 4 7 5\n3 2 2 2\n",
        "# y0 x0 y1 x1\n7 4 7 5\n3 2 2 2\n",
        "from to\n4,7 5,7\n2,3 2,2\n",
        "x1=4 y1=7 x2=5 y2=7\nx1=2 y1=3 x2=2 y2=2\n",
        str(LINKS),
        str(np.array(LINKS)),
        json.dumps(LINKS, indent=2),
        json.dumps([{"from": p, "to": q} for p, q in LINKS]),
        TABLE.to_csv(),
        TABLE.to_json(),
        TABLE.to_json(orient="values"),
        TABLE.to_json(orient="records"),
        pd.DataFrame(TABLE.to_numpy()).to_csv(),
        nx.to_pandas_edgelist(nx.Graph(LINKS)).to_csv(),
        "\n".join(nx.generate_edgelist(nx.Graph(LINKS))),
    ],
)
def test_each_form_gives_the_same_links(text):
    assert read(text) == read(text, TORUS) == LINKS


@pytest.mark.parametrize(
    "text",
    [
        "4,7,0:2,3,5",
        "down_links = 4,7,0:2,3,5\n",
        "[Machine]\ndown_chips = 1,1\nDownLinks: 4, 7, 0 :\n    2,3,5\n;down_links = 1,1,1\n",
        'down_links = "4,7,0:2,3,5"',
        "4,7,0\n2,3,5\n",
        "link,x,y\n0,4,7\n5,2,3\n",
        "[[4, 7, 0], [2, 3, 5]]",
        '{"x": 4, "y": 7, "link": 0}\n{"x": 2, "y": 3, "link": 5}',
    ],
)
def test_numbered_links_need_spinnakers_axes(text):
    assert read(text, TORUS) == LINKS
    for network in (None, Network.torus(12, 12)):
        with pytest.raises(InputError, match=r"line \d: the link '4,7,0': .* axes=120"):
            read(text, network)


def test_the_six_numbered_links_wrap():
    links = read(":".join(f"0,11,{number}" for number in range(6)), TORUS)
    assert [q for _, q in links] == [(1, 11), (1, 0), (0, 0), (11, 11), (11, 10), (0, 10)]


@pytest.mark.parametrize(
    "text",
    [
        "88 89\n38 26",
        "88-89\n38 - 26",
        "source,target,weight\n88,89,1\n38,26,1",
        "Node 1;Node 2\n88;89\n38;26",
        ",0,1\n0,88,89\n1,38,26",
        "[(88, 89), (38, 26)]",
        '{"u": [88, 38], "v": [89, 26]}',
    ],
)
def test_labels(text):
    assert read(text, TORUS, labels=True) == LINKS


@pytest.mark.parametrize("text", ["", "None\n", "down_links = none", "x1,y1,x2,y2\n", "[]"])
def test_an_empty_list(text):
    assert read(text, TORUS) == []


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("0,0,1,0\n1,0,0,1", 2, "the link '1,0,0,1': (1, 0) and (0, 1) are no neighbours"),
        ("0,0 0,0", 1, "no neighbours"),
        ("0,0 1,0\n2,0 3,0", 2, "the link '2,0,3,0': (3, 0) lies outside"),
        ("0,0,0\n0,0,3", 2, "the link '0,0,3': (-1, 0) lies outside"),
        ("0,0,6", 1, "numbered 0 to 5"),
        ("0,0,0:1,1,2,10.11.12.13", 1, "'1,1,2,10.11.12.13' is relative to the board"),
        ("1,1,2,10.11.12.13", 1, "relative to the board"),
        ("0,0:1,0", 1, "not written as x,y,link"),
        ("down_chips = 0,0:1,0", 1, "expected down_links"),
        ("0,0,1,0\n1,1,2", 2, "has 3 numbers, but the links before it have 4"),
        ("0,0\n1,0", 1, "is not a link"),
        ("10,11", 1, "is not a link"),
        ("from,to\n10,11", 2, "'10' is not a node; for labels"),
        ("[(0, 0), (1, 0), (1, 1), (2, 1)]", 1, "is not a link"),
        ("(0, 0) (1, 0)\n(1, 1)", 2, "is not a link"),
        ("x1,y1,x2\n1,1,1", 1, "no columns are named x1"),
        (",1 1,1", 1, "x is missing"),
        ("x,y,dx,dy\n1,1,1,0", 1, "no columns are named x1"),
        ("# x1 x2 y1 y2 of each\n0 0 1 0", 1, "before its turn"),
        ("0,0 1,0\nx1,y1,x2,y2\n1,1,2,1", 1, "above the header"),
    ],
)
def test_refusals_name_the_file_line_and_link(tmp_path, text, line, cause):
    path = tmp_path / "links.csv"
    path.write_text(text)
    with pytest.raises(InputError) as refusal:
        read_links(path, BOARD)
    assert str(refusal.value).startswith(f"{path}, line {line}: ")
    assert cause in str(refusal.value)
