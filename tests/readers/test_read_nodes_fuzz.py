import io

from hypothesis import example, given, settings
from hypothesis import strategies as st

from ejcore import EJError, Network, read_nodes

NETWORK = Network.torus(40, 40)
PIECES = [
    *'01-−+.e,;|#"()[]{}:xy²\\é',
    *["25", "000", "//", "label", "node", "NaN", "null"],
    *[" ", "\t", "\n", "\r", "\xa0", "x,y\n", "1,2\n", "(1, 2)", '{"x": 1, "y": ', '"",', "```\n"],
]

contents = st.binary(max_size=60) | st.builds(
    lambda pieces, encoding: "".join(pieces).encode(encoding, "replace"),
    st.lists(st.sampled_from(PIECES), max_size=20),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
coordinates = st.integers(-20, 20) | st.integers(-(10**15), 10**15)
node_lists = st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=6)
forms = st.sampled_from(
    [
        ("", "{x},{y}"),
        ("", "{x} {y}"),
        ("", "{x}.0\t{y}.0"),
        ("", "({x}, {y})"),
        ("", '{{"y": {y}, "x": {x}}}'),
        ("Rack 7\nY;X\n", "{y},00;{x},00"),
        ("note,x,y\n", '"a, b",{x},{y}'),
    ]
)


@settings(max_examples=1500)
@given(contents, st.booleans())
@example(b'1\t""1', False)
def test_any_bytes_give_nodes_or_an_error_of_ours(data, labels):
    try:
        nodes = read_nodes(io.BytesIO(data), NETWORK, labels=labels)
    except EJError as error:
        message = str(error)
        assert message.startswith("the file")
        assert message.isprintable()
    else:
        assert all(NETWORK.reduce(node) == node for node in nodes)


@given(node_lists, forms)
def test_saved_nodes_come_back(nodes, form):
    header, row = form
    text = header + "\n".join(row.format(x=x, y=y) for x, y in nodes)
    assert read_nodes(io.StringIO(text)) == nodes


@settings(max_examples=500)
@given(node_lists, forms, st.sampled_from("O?_*/xé"), st.data())
def test_a_mistyped_row_is_never_dropped(nodes, form, typo, data):
    header, row = form
    rows = [row.format(x=x, y=y) for x, y in nodes]
    which = data.draw(st.integers(0, len(rows) - 1))
    at = data.draw(st.integers(0, len(rows[which]) - 1))
    rows[which] = rows[which][:at] + typo + rows[which][at + 1 :]
    try:
        found = read_nodes(io.StringIO(header + "\n".join(rows)))
    except EJError:
        return
    assert found == nodes  # the typo fell in a note
