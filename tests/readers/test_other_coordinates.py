"""Coordinates that are not axial give the right result, or a message that names the cause."""

import warnings

import pytest

from ejcore import InfeasibleError, InputError, Network, min_cover, place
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
