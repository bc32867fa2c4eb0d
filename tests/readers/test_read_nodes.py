import io
import pickle

import numpy as np
import pandas as pd
import pytest

from ejcore import InputError, InputTypeError, LimitError, Network, read_nodes
from ejcore.readers._packed import MAX_BYTES, MAX_LINES
from ejcore.readers._table import BLOCK

NODES = [(0, 0), (5, 4), (-4, 9)]
NETWORK = Network(50, 49)
LABELS = [0, 17, 1234]


def read(contents, *args, **options):
    data = contents.encode() if isinstance(contents, str) else contents
    return read_nodes(io.BytesIO(data), *args, **options)


@pytest.mark.parametrize(
    "text",
    [
        "0,0\n5,4\n-4,9",
        "0;0\n5;4\n-4;9\n",
        "0\t0\n5\t4\n-4\t9\n",
        "  0   0\n  5   4\n -4   9\n",
        "0, 0,\n+5, 4,\n-4,\t9,\n",
        "0,0 5,4 -4,9\n",
        '"0","0"\n"5","4"\n"-4","9"\n',
        '"x,y"\n"0,0"\n"5,4"\n"-4,9"\n',
        "0,0\n5,4\n−4,9\n",
        "\uff10\uff0c\uff10\n5,4\n-4,9\n",
        "0.0,-0.0\n5.,4.00\n-4e0,0.9E+1\n",
        "0,0;0,0\n5,0;4,0\n-4,0;9,0\n",
        "Failed nodes\n\n0,0\n5,4\n-4,9\n",
        "# it's a 5\" rack\n0,0 # first\n,\n\n// 7,7\n5,4\n-4,9\n",
        "```csv\n0,0\n5,4\n-4,9\n```\n",
        "x,y\n0,0\n5,4\n-4,9\n",
        "Y ; X\n0;0\n4;5\n9;-4\n",
        "x y\n0,0\n5,4\n-4,9\n",
        "y,x,\n0,0,0\n4,5,1\n9,-4,2\n",
        "x,y\n0,0\nx,y\n5,4 # hot, smoky\n-4,9\n",
        "sep=;\nx;y\n0;0\n5;4\n-4;9\n",
        "Report 7, 2026-01-02\nNodes (x, y)\n,,\ny,x,\n0,0,\n4,5,\n9,-4,\n",
        'note,node_y,X (hops)\n"a, b",0,0\n"two\n# lines",4,5\nrack #3,9,-4\n',
        "x,y,max x\n0,0,1\n5,4\n-4,9,1\n",
        "x y note\n0 0 fan failed\n5 4\n-4 9 psu\n",
        "#,x,y\n1,0,0\n# 2,7,7\n3,5,4\n4,-4,9\n",
        "# columns: y x\n0 0\n4 5\n9 -4\n",
        "# x and y of each node\n0 0\n5 4\n-4 9\n",
        "\n x y\n - -\n 0 0\n 5 4\n-4 9\n",
        "| x | y |\n|--:|--:|\n| 0 | 0 |\n| 5 | 4 |\n| -4 | 9 |\n",
        '"","V1","V2"\n"1",0,0\n"2",5,4\n"3",-4,9\n',
        "(0, 0)\n(5, 4)\n(−4, 9)\n",
        "(x, y)\n(0,0), (5,4); (-4,9) # (7, 7)\n",
        "[(0, 0), (5, 4), (-4, 9),]",
        '[\n [0, 0],\n ["5", "4"],\n [-4.0, 9]\n]',
        "[0, 0]\n[5, 4]\n[-4, 9]\n",
        '// saved\n[{"x": 0, "y": 0}, {"Y": 4, "X": 5.0, "up": [1]}, {"x": -4, "y": 9}]',
        '{"x": [0, 5, -4], "y": [0, 4, 9]}',
        "x=0 y=0\nx=5 y=4\ny=9 x=-4\n",
        "x=0,y=0; x=5,y=4; x=-4,y=9",
        'Failed\nX = 0, Y = 0\nnote="x=1, y=1" x=5 y=4 # x=7 y=7\nx=-4 y=9 at=12:30\n',
        "x: 0, y: 0\nx: 5, y: 4\nx: −4, y: 9\n",
        "failed:\n- x: 0\n  y: 0\n- y: 4\n  x: 5\n- {x: -4, y: 9}\n",
        "Point(x=0, y=0)\nPoint(x=5, y=4)\nPoint(x=np.int64(-4), y=np.int64(9))\n",
        "[Point(x=0, y=0), Point(x=5, y=4),\n Point(x=-4, y=9)]",
        "{'x': 0, 'y': 0}\n{'y': 4, 'x': 5}\n{'x': '-4', 'y': 9.0}\n",
        "[\n {'x': 0, 'y': 0},\n {'x': 5,\n  'y': 4},\n {'x': -4, 'y': 9},\n]",
        "Hex(q=0, r=0, s=0)\nHex(q=5, r=4, s=-9)\nHex(q=-4, r=9, s=-5)\n",
        "q,r\n0,0\n5,4\n-4,9\n",
        "S;R;Q\n0;0;0\n-9;4;5\n-5;9;-4\n",
        "hex_q,hex_r,time (s)\n0,0,1\n5,4,2\n-4,9,3\n",
        "# r q\n0 0\n4 5\n9 -4\n",
        '[{"q": 0, "r": 0}, {"r": 4, "q": 5}, {"q": -4, "r": 9, "s": -5}]',
        "# failed nodes\n0 0\n5 4\n-4 9\n",
        "Rack 7, saved December 21, 2026 at 10:30\nx (0-11),y (0-23)\n0,0\n5,4\n-4,9\n",
        "x1,y1,2025,2026\n0,0,1,1\n5,4,1,1\n-4,9,1,1\n",
        "0,0:5,4:-4,9",
        "0,0 : 5,4\n-4,9\n",
        "down_chips = 0,0:5,4:-4,9\n",
        "[Machine]\nwidth = 8\ndown_cores = 1,1,3\ndown_chips: 0,0:5,4:\n  -4,9\n",
        str(np.array(NODES)),
        repr(np.array(NODES)),
        str([tuple(row) for row in np.array(NODES)]),
    ],
)
def test_each_form_gives_the_same_nodes(text):
    assert read(text) == NODES


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1251"],
)
def test_encodings_and_line_ends(encoding, end):
    text = "x;y;§\n0;0;«a»\n5;\xa04;…\n–4;9;\n".replace("\n", end)
    assert read(text.encode(encoding)) == NODES
    with pytest.raises(InputError, match="line 5: y is missing"):
        read((text + "1;;").encode(encoding))


@pytest.mark.parametrize(
    "save",
    [
        lambda table: table.to_csv(),
        lambda table: table.to_csv(sep=" "),
        lambda table: table[["y", "x"]].to_csv(sep="\t", index=False),
        lambda table: table.astype(float).to_csv(sep=";", decimal=",", float_format="%.3f"),
        lambda table: pd.DataFrame(table.to_numpy()).to_csv(),
        lambda table: table.to_string(),
        lambda table: table.to_json(),
        lambda table: table.to_json(orient="values"),
        lambda table: table.to_json(orient="records", lines=True),
    ],
)
def test_what_pandas_saves(save):
    assert read(save(pd.DataFrame(NODES, columns=["x", "y"]))) == NODES


@pytest.mark.parametrize("delimiter", [" ", ","])
@pytest.mark.parametrize("fmt", ["%.18e", "%d", "%.3f", "%8.1f"])
def test_what_numpy_saves(tmp_path, fmt, delimiter):
    path, nodes = tmp_path / "nodes.txt", [(5, 4), (-4, 9), (999, -1)]
    np.savetxt(path, nodes, fmt, delimiter)
    assert read_nodes(path) == nodes
    np.savetxt(path, np.fliplr(nodes), fmt, delimiter, header="y x")
    assert read_nodes(str(path)) == nodes


@pytest.mark.parametrize(
    ("text", "node"),
    [
        ("9.999999999999990000e+14 1e+05", (10**15 - 1, 10**5)),
        ('x,y\n"1,000","2,000,000"', (1000, 2_000_000)),
        ("x;y\n1.000;2,0", (1000, 2)),
        ("x;y\n1.000;2.0", (1, 2)),
        ("x;y\n1\xa0000;-2'000", (1000, -2000)),
    ],
)
def test_large_numbers_are_exact(text, node):
    assert read(text) == [node]


@pytest.mark.parametrize(
    "text",
    [
        "0\n17\n1234\n",
        "0 17 1234",
        "0,17,1234",
        "[0, 17, 1234]",
        "label\n0.0\n17.0\n1234.0\n",
        'Report 7\n""\nLabel\n0\n17\n1234\n',
        "Failed nodes\n0\n17 # hot\n1234\n",
        "x,y,Node ID\n9,9,0\n9,9,17\n9,9,1234\n",
        "node,label\n7,0\n8,17\n9,1234\n",
        pd.Series(LABELS).to_csv(),
        '{"label": [0, 17, 1234]}',
    ],
)
def test_labels(text):
    assert [NETWORK.label(node) for node in read(text, NETWORK, labels=True)] == LABELS


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("0,0\n5.5,4", 2, "x is '5.5', which is not a whole number"),
        ("0,0\n5.00000000000000000001,4", 2, "not a whole number"),
        ("0,0\n1.23457E+11,4", 2, "rounded"),
        ("0,0\n2²,4", 2, "not a number"),
        ("x;y\n1.000;2", 2, "decimals or thousands"),
        ("5 400, 7 300", 1, "one number or two"),
        ("0,0;7,0", 1, "one node or two"),
        ("5,0 4,0\n1,0 2,0", 1, "one node or two"),
        ("0,0\n5,", 2, "y is missing"),
        (",4\n0,0", 1, "x is missing"),
        ("x,y\n0,0\n\n5", 4, "y is missing"),
        ("O,0\n5,4", 1, "x is 'O'"),
        ("NaN,NaN\n5,4", 1, "x is 'NaN'"),
        ("x,y\n#N/A,#N/A\n5,4", 2, "x is '#N/A'"),
        ("#REF!,#REF!\n5,4", 1, "x is '#REF!'"),
        ("0,0,0\n1,5,4", 1, "3 unnamed columns"),
        ("5\n4", 1, "--labels"),
        ("row,col\n0,0", 1, "no columns are named x and y"),
        ("x,y,X\n0,0,1", 1, "both 'x' and 'X'"),
        ("x,y\n0,0\n1,5,4", 3, "has 2 columns"),
        ("name x y\nrack 3 5 4", 2, "has 3 columns"),
        ("a,5,4\nname,x,y\nb,0,0", 1, "above the header"),
        ("5,4\nx,y\n0,0", 2, "x is 'x'"),
        ("name,x,y\n#3,5,4", 2, "a row or a comment"),
        ("name,x,y\na,5,4\nTotal,5,4", 3, "totals"),
        ('x,y,note\n0,0,"open\n5,4,', 2, "quoted cell"),
        ("(y, x)\n(4, 5)", 1, "puts y first"),
        ("# as y, x pairs from the rack\n4,5", 1, "puts y first"),
        ("# row,col\n4,5", 1, "offset coordinates"),
        ("# col row\n4 5", 1, "offset coordinates"),
        ("(row, col)\n(4, 5)", 1, "offset coordinates"),
        ("# j i\n4 5", 1, "no columns are named x and y"),
        ("# row_index col_index\n4 5", 1, "offset coordinates"),
        ("# rack, slot\n4,5", 1, "no columns are named x and y"),
        ("# given as (r, q) pairs\n(4, 5)", 1, "before its turn"),
        ("q,r,s\n0,0,0\n5,4,9", 3, "q + r + s must be 0, but is 18"),
        ("q,r,s\n5,4,", 2, "s is missing"),
        ("x=5 y=4\nx=1", 2, "expected keys named x and y"),
        ("x=5 y=4\nrow=1 col=2\nx=0 y=0", 2, "expected keys named x and y"),
        ("x=5 y=4 6,7", 1, "'6,7' is not written as name=value"),
        ("x=None y=None\nx=5 y=4", 1, "x is 'None'"),
        ("Point(x=5, y=4", 1, "never closed"),
        ("x=5 y=4\nx,y\n0,0", 1, "above the header"),
        ("(5, 4) failed\nname,x,y\na,0,0", 1, "outside"),
        ("failed 5 4\nname,x,y\na,0,0", 1, "above the header"),
        ("x,y,5,4", 1, "a header or a row"),
        ("x,y: 5 4\n0,0", 1, "a header or a row"),
        ("x1,y2\n0,0", 1, "a header or a row"),
        ("X1 Y1", 1, "a header or a row"),
        ("x,y,5,4\n0,0", 1, "a header or a row"),
        ("x: 5\ny: 4\nx,y\n0,0", 1, "above the header"),
        ("x5,y4", 1, "x is 'x5'"),
        ("4,7:6,5,10.11.12.13", 1, "'6,5,10.11.12.13' is relative to the board"),
        ("down_chips = 6,5,10.11.12.13", 1, "relative to the board"),
        ("4,7,0:5,7,3", 1, "not written as x,y"),
        ("down_links = 4,7,0", 1, "expected down_chips"),
        ("down_chips = 4,7\n6,5", 2, "stands among settings"),
        ("down_chips = 4,7\ndown_chip = 6,5", 2, "may list chips"),
        ("None\n5,4", 1, "not a node"),
        ("nothing failed", 1, "not a list of nodes"),
        ("[[0, 0],\n[5, 4]", 1, "never closed"),
        ("(0, 0)\n(5, 4]", 2, "matches no"),
        ("(0, 0)\n(5,, 4)", 2, "missing"),
        ("(0, 0)\n5, 4", 2, "outside"),
        ("[[0, 0],\n5, 4]", 2, "outside"),
        ("[0,\n[5, 4]]", 1, "'0' stands outside"),
        ("[[0, 0],\n[]]", 2, "has 0"),
        ("[[0, 5, -4],\n[0, 4, 9]]", 1, "has 3"),
        ('[{"x": 0, "y": 0},\n{"x": 5}]', 2, "keys named x and y"),
        ('[{"x": 0, "y": 0},\n{"x": true, "y": 1}]', 2, "not a number"),
        ('[{"x": 0, "y": 0},\n[5, 4]]', 2, "among objects"),
        ('[{"x": 0, "y": 0},\n', 2, "malformed"),
        ('{"x": 0, "y": 0, "x": 1}', 1, "both"),
        ('{"x": [0, 5], "y": [0]}', 1, "same rows"),
        ("0,0\n1000000000000001,0", 2, "limit"),
        ("0,0\n1e9999,0", 2, "limit"),
        pytest.param("0,0\n0," + "9" * 5000, 2, "limit", id="5000 digits"),
    ],
)
def test_refusals_name_the_file_line_and_cause(tmp_path, text, line, cause):
    path = tmp_path / "failed.csv"
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as refusal:
        read_nodes(path)
    assert str(refusal.value).startswith(f"{path}, line {line}: ")
    assert cause in str(refusal.value)
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3,4\n5,6", "line 1: .* 2 unnamed columns"),
        ("x,y\n3,4", "line 1: labels were asked for"),
        ("rack,slot\n3,4", "line 1: no column is named label"),
        ("label\n1,234", "line 2: the header on line 1 has 1 column,"),
        ("(3, 4)", "line 1: labels were asked for"),
        ("[[3, 4]]", "line 1: labels were asked for"),
        ('label\n3\n""\n4', "line 3: the label is missing"),
        ("label=5\nlabel\n3", "line 1: .* above the header"),
        ("down_chips = 3,4", "line 1: labels were asked for"),
        ("3\n-1", "line 2: .* has labels 0 to 7350"),
    ],
)
def test_refused_labels(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, NETWORK, labels=True)


@pytest.mark.parametrize(
    "text", ["", "\n\n", "# none\n", "x,y\n", "[]", "None\n", "down_chips = None"]
)
def test_an_empty_list(text):
    assert read(text) == []


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xd0\xcf\x11\xe0rest", "save the sheet as .xlsx or CSV"),
        (b"BZh9", "not by gzip"),
        (b"0,0\n5,4\n\0", "zero byte"),
        ("0,0".encode("utf-16")[:-1], "not valid utf-16"),
    ],
)
def test_what_is_not_text(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


@pytest.mark.parametrize("at", [0, BLOCK - 1, BLOCK, 2 * BLOCK])
def test_one_odd_row_among_many_plain_ones(at):
    nodes = [(i, -i) for i in range(2 * BLOCK + 9)]

    def with_row(row):
        rows = [f"fan,{x},{y}" for x, y in nodes]
        return "\n".join(["note,x,y", *rows[:at], row, *rows[at:]])

    for skipped in "", "//fan,7,7", '"note", x, y':
        assert read(with_row(skipped)) == nodes
    for row in '"a\nfan,8,8\nb",7,7', "fan,7,7// hot", "http://fan,7,7":
        assert read(with_row(row)) == [*nodes[:at], (7, 7), *nodes[at:]]
    for row, cause in ("Sum:,7,7", "totals"), ('"TOTAL",7,7', "totals"), ("\nfan,7,?", "y is"):
        with pytest.raises(InputError, match=f"line {at + 2 + row.count(chr(10))}: .*{cause}"):
            read(with_row(row))


def test_order_and_repeats_are_kept_and_a_network_names_the_nodes():
    assert read("9,9\n-1,0\n9,9") == [(9, 9), (-1, 0), (9, 9)]
    assert read("9,9\n-1,0", Network.torus(7, 7)) == [(2, 2), (6, 0)]


def test_a_network_refuses_what_it_cannot_mean():
    with pytest.raises(InputError, match="line 2: q and r name axes 60° apart"):
        read("q,r\n1,1", Network.torus(7, 7, axes=120))
    with pytest.raises(InputError, match=r"line 2: \(2, 0\) lies outside the patch"):
        read("0,0\n2,0", Network.of([(0, 0), (1, 0)]))


def test_standard_input_and_text_files(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("5,4".encode("utf-16"))))
    assert read_nodes("-") == read_nodes(io.StringIO("\ufeff5,4")) == [(5, 4)]


def test_bad_arguments(tmp_path):
    with pytest.raises(InputTypeError, match="a path or an open file"):
        read_nodes(NODES)
    with pytest.raises(InputTypeError, match="network"):
        read("0,0", (5, 4))
    with pytest.raises(InputError, match="need a network"):
        read("0", labels=True)
    with pytest.raises(FileNotFoundError):
        read_nodes(tmp_path / "absent.csv")


def test_limits():
    with pytest.raises(LimitError, match="64 MiB"):
        read(b" " * (MAX_BYTES + 1))
    with pytest.raises(LimitError, match="4,000,000 lines"):
        read(b"\n" * (MAX_LINES + 1))
    assert read("\n" * 1000 + "y,x\n4,5") == [(5, 4)]
    with pytest.raises(InputError, match="line 1002: the limit is 1,000 lines above a header"):
        read("\n" * 1001 + "y,x\n4,5")


def test_only_the_machine_section_of_a_configuration_counts():
    machine = "[Machine]\n@version = See 3,5\n  down_chips = <x>,<y>\nmachine name: 10.0.0.1\n"
    assert read(machine) == read("[Reports]\nsizes = 1,2\n") == []
    with pytest.warns(UserWarning, match="line 2 is ignored"):
        assert read(f"[Old]\ndown_chips = 1,1\n{machine}down_chips = 5,4") == [(5, 4)]
