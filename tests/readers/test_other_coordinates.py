"""Coordinates that are not axial give the right result, or a message that names the cause."""

import io
import warnings

import networkx as nx
import pytest

from ejcore import InfeasibleError, InputError, Network, min_cover, place, read_links, read_nodes
from ejcore.cli import main

CHIPS = [(0, 0), (1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)]
DOUBLED = [(2 * x + y % 2, y) for x in range(4) for y in range(4)]


def test_min_cover_takes_axes():
    moved = [(x + 3, y + 5) for x, y in CHIPS]
    assert min_cover(1, moved, axes=120).replacements == ((3, 5),)
    assert min_cover(1, moved, moved, axes=120).replacements == ((3, 5),)
    assert min_cover(1, moved).size == 2
    with pytest.raises(InfeasibleError) as caught:
        min_cover(1, [(1, 1), (1, -1)], [(0, 0)], axes=120)
    assert caught.value.nodes == ((1, -1),)
    with pytest.raises(InputError, match="60 or 120"):
        min_cover(1, CHIPS, axes=90)


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ([(0, 0), (2, 0), (1, 1)], "in 2 pieces.*doubled"),
        (DOUBLED, "in 6 pieces.*doubled"),
        ([(17 * x, 15 * y) for x, y in DOUBLED], "in 16 pieces.*pixels"),
    ],
)
def test_place_warns_of_a_network_in_pieces(nodes, message):
    with pytest.warns(UserWarning, match=message) as caught:
        assert place(1, Network.of(nodes)).optimal
    assert caught[0].filename == __file__


@pytest.mark.parametrize("nodes", [[(0, 0)], [(0, 0), (1, -1)], [*CHIPS, (9, 9)]])
def test_a_diagonal_or_an_island_is_no_cause_for_a_warning(nodes):
    with warnings.catch_warnings(action="error"):
        assert place(1, Network.of(nodes)).optimal


def test_the_command_remarks_on_the_pieces(tmp_path, capsys):
    (path := tmp_path / "nodes.csv").write_text("0,0\n2,0\n1,1\n")
    assert main(["place", "-t", "1", "--nodes", str(path)]) == 0
    assert capsys.readouterr().err.startswith("ejcore: the network is in 2 pieces")


def read(text, *args):
    return read_nodes(io.StringIO(text), *args)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# layout: odd-r\nq,r\n5,2", "line 1: 'odd-r' .* x = col - row // 2"),
        ("q,r\n5,2\n# EVEN_Q", "line 3: 'even_q'"),
        ("Offset coordinates\n(5, 2)", "converted first"),
        ("q,r,layout\n5,2,odd-q", "line 2"),
        ('{"layout": "even-r", "q": [5], "r": [2]}', "offset layout"),
        ('{"layout": "odd-r", "hexes": {"a": {"q": 5, "r": 2}}}', "read_graph"),
        ('{"x": 1, "y": 0, "z": 2}', r"x \+ y \+ z must be 0"),
        ("node_z,node_x,node_y\n2,1,0", r"x \+ y \+ z must be 0"),
        ("x=1 y=0 z=2", r"x \+ y \+ z must be 0"),
        ("id,size_x,size_y,row,col\n1,2,2,5,4", "offset coordinates"),
        ("id,tile_x,tile_y,row,col\n1,2,2,5,4", "offset coordinates"),
        ("pixel_x,pixel_y\n30,17", "no columns are named"),
        ("i,j\n1,2", "axes=120"),
        ("cell,local_i,local_j\nabc,1,2", "axes=120"),
        ('[{"i": 1, "j": 2}]', "axes=120"),
        ('[{"row": 1, "col": 2}]', "offset coordinates"),
    ],
)
def test_lists_in_other_coordinates_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "x,y,z\n5,4,-9",
        "x,y,z\n5,4,0",
        "size_x,size_y,q,r\n2,2,5,4",
        "size_x,size_y,chip_x,chip_y\n2,2,5,4",
        "# converted from odd-r to axial\nq,r\n5,4",
    ],
)
def test_the_coordinates_are_told_from_other_columns(text):
    assert read(text) == [(5, 4)]


def test_a_link_keeps_its_third_coordinates():
    header = "x1,y1,z1,x2,y2,z2\n"
    assert read_links(io.StringIO(header + "1,0,-1,2,0,-2")) == [((1, 0), (2, 0))]
    with pytest.raises(InputError, match=r"x \+ y \+ z must be 0"):
        read_links(io.StringIO(header + "1,0,2,2,0,2"))


def test_a_graph_keeps_exactly_its_edges():
    damaged = Network.of(CHIPS, axes=120).without(links=[((0, 0), (1, 1))])
    assert Network.of(damaged.to_networkx(), axes=120) == damaged
    square = Network.of(nx.grid_2d_graph(3, 3))
    assert nx.utils.edges_equal(square.to_networkx().edges, nx.grid_2d_graph(3, 3).edges)
    with pytest.raises(InputError, match=r"no neighbours.*give the graph itself"):
        Network.of(nx.triangular_lattice_graph(4, 4))
    with pytest.raises(InputError, match="directed"):
        Network.of(nx.DiGraph([((0, 0), (1, 0))]))
