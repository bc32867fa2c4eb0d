import io

from hypothesis import example, given, settings
from hypothesis import strategies as st

from ejcore import EJError, Network, read_links, read_nodes

NETWORK = Network.torus(40, 40)
PIECES = [
    *'01-−+.e,;|#"()[]{}:xy²\\é',
    *[
        "25",
        "000",
        "//",
        "label",
        "node",
        "NaN",
        "null",
        "x=",
        "y=",
        "q,r,s",
        "down_chips=",
        "link",
    ],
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
        ("", "x={x} y={y}"),
        ("", "y: {y}, x: {x}"),
        ("", "Point(x={x}, y={y})"),
        ("", "{{'x': {x}, 'y': {y}}}"),
        ("r,q\n", "{y},{x}"),
        ("Rack 7\nY;X\n", "{y},00;{x},00"),
        ("note,x,y\n", '"a, b",{x},{y}'),
    ]
)


@settings(max_examples=1500)
@given(contents, st.booleans(), st.sampled_from([read_nodes, read_links]))
@example(b'1\t""1', False, read_nodes)
def test_any_bytes_give_nodes_or_an_error_of_ours(data, labels, read):
    try:
        found = read(io.BytesIO(data), NETWORK, labels=labels)
    except EJError as error:
        message = str(error)
        assert message.startswith("the file")
        assert message.isprintable()
    else:
        nodes = found if read is read_nodes else [end for link in found for end in link]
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


# Ways to write a node, of which many are no form that is read.
spellings = st.builds(
    lambda before, names, equals, gap, after: (
        f"{before}{names[0]}{equals * bool(names[0])}{{x}}{gap}"
        f"{names[1]}{equals * bool(names[0])}{{y}}{after}"
    ),
    st.sampled_from(["", " ", "(", "[", "<", "{{", "- ", "Point(", "node ", "failed: ", "x,y: "]),
    st.sampled_from([("", ""), "xy", "XY", "qr", ("'x'", "'y'"), ("node_x", "node_y")]),
    st.sampled_from(["=", " = ", ":", ": ", " ", "", "->"]),
    st.sampled_from([",", ", ", " ", ";", "\t", "|", " / "]),
    st.sampled_from(["", ")", "]", ">", "}}", ",", " is down", " # hot"]),
)


@settings(max_examples=600)
@given(st.lists(st.just((0, 1)), max_size=2), forms, spellings, st.integers(0, 4), st.data())
def test_a_line_that_may_hold_a_node_is_read_or_refused(others, form, spelling, at, data):
    header, row = form
    x, y = (data.draw(st.integers(3, 500) | st.integers(-500, -1)) for _ in "xy")
    lines = [*header.splitlines(), *(row.format(x=x, y=y) for x, y in others)]
    lines.insert(at, spelling.format(x=x, y=y))
    try:
        found = read_nodes(io.StringIO("\n".join(lines)))
    except EJError:
        return
    # Below a header that puts y first, bare numbers are in its order.
    assert sorted(found) in (sorted([*others, (x, y)]), sorted([*others, (y, x)]))
