from collections import namedtuple

import numpy as np
import pandas as pd
import pytest

import ejcore
import ejcore.paper
from ejcore import Controller, InputError, InputTypeError, Network, Placement, reference

NODES = [(0, 0), (3, 2)]
RING = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
TORUS = Network.torus(7, 7)


def frame(nodes):
    """With y first, another column, and an index that counts nothing."""
    rows = [{"note": "fan", "Y": y, "x": x} for x, y in nodes]
    return pd.DataFrame(rows, index=[9] * len(rows))


@pytest.mark.parametrize(
    "call",
    [
        lambda as_: ejcore.repair(2, as_(NODES), unavailable=as_(RING)).replacements,
        lambda as_: ejcore.repair(2, [(0, 0)], spares=as_(RING)).replacements,
        lambda as_: ejcore.repair(Placement.custom(2, as_(NODES)), [(3, 2)]).replacements,
        lambda as_: ejcore.min_cover(1, as_(RING), as_(RING)).replacements,
        lambda as_: Controller(2, spares=as_(RING)).fail((0, 0)).activate,
        lambda as_: ejcore.repair(2, dead=as_(NODES)).replacements,
        lambda as_: ejcore.rule(as_([(0, 0), (1, 0)])).size,
        lambda as_: ejcore.paper.overlap_accounting(1, as_([(0, 0)]), as_(RING)),
        lambda as_: ejcore.paper.independent_repair(2, as_(NODES)),
        lambda as_: ejcore.paper.is_separated(2, as_(NODES)),
        lambda as_: Network.of(as_(NODES)),
        lambda as_: TORUS.without(as_(NODES)),
        lambda as_: TORUS.distance(as_(NODES), (1, 0)).tolist(),
    ],
)
def test_a_frame_is_its_nodes(call):
    assert call(frame) == call(list)


@pytest.mark.parametrize("kernels", [ejcore, reference])
def test_the_kernels_take_frames(kernels):
    assert list(kernels.distance(frame(NODES), (3, 0))) == [3, 2]
    assert kernels.distance(frame(NODES).iloc[1], (3, 0)) == 2
    assert kernels.count_covers(1, 1, demand=frame([(3, 2)]), candidates=frame([(4, 2)])) == 1
    histogram = kernels.multiplicity_histogram
    assert histogram(2, frame(NODES), frame(RING)) == histogram(2, NODES, RING)


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(NODES),
        frame(NODES).convert_dtypes(),
        pd.DataFrame({"s": [0, -5], "r": [0, 2], "q": [0, 3]}),
        pd.Series(NODES),
        [row for _, row in frame(NODES).iterrows()],
    ],
)
def test_other_tables(table):
    assert Network.of(table) == Network.of(NODES)


def test_links():
    table = pd.DataFrame({"x1": [3], "x2": [4], "y1": [2], "y2": [2]})
    assert TORUS.without(links=table) == TORUS.without(links=[((3, 2), (4, 2))])
    assert ejcore.repair(2, dead_links=table).dead_links == (((3, 2), (4, 2)),)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (pd.DataFrame(NODES, columns=["row", "col"]), r"columns x, y, not \['row', 'col'\]"),
        (pd.DataFrame([(1, 2, 3)]), "columns x, y"),
        (pd.DataFrame([(1, 2, 3)], columns=["x", "y", "X"]), "one each"),
        (pd.DataFrame([(1, 2, 3)], columns=["q", "r", "s"]), "must be 0"),
    ],
)
def test_doubtful_columns_are_refused(table, cause):
    with pytest.raises(InputError, match=cause):
        Network.of(table)


def test_gaps_are_refused_and_a_table_is_no_node():
    with pytest.raises(InputTypeError, match="must be an integer"):
        Network.of(pd.DataFrame({"x": [1, None], "y": [1, 2]}, dtype="Int64"))
    with pytest.raises(InputTypeError, match="pair"):
        TORUS.reduce(pd.DataFrame(NODES))  # whose columns are called 0 and 1


def swapped(kind):
    table = frame(NODES)[["Y", "x"]]
    if kind in ("arrow", "lazy"):
        library = pytest.importorskip("pyarrow" if kind == "arrow" else "polars")
        return (library.table if kind == "arrow" else library.LazyFrame)(table.to_dict("list"))
    return {
        "named tuples": [namedtuple("Point", "y x")(y, x) for x, y in NODES],
        "axial tuples": [namedtuple("Hex", "s r q")(-x - y, y, x) for x, y in NODES],
        "itertuples": list(table.itertuples(index=False)),
        "itertuples with more": list(frame(NODES).itertuples()),
        "records": table.to_records(index=False),
        "structured": np.array([p[::-1] for p in NODES], [("y", int), ("x", int)]),
        "index": pd.MultiIndex.from_frame(table),
        "index of other names": pd.MultiIndex.from_tuples(NODES, names=["a", "b"]),
    }[kind]


@pytest.mark.parametrize(
    "kind",
    [
        *["named tuples", "axial tuples", "itertuples", "itertuples with more", "records"],
        *["structured", "index", "index of other names", "arrow", "lazy"],
    ],
)
def test_fields_count_by_their_names(kind):
    nodes = swapped(kind)
    assert Network.of(nodes) == Network.of(NODES)
    assert ejcore.repair(2, nodes).failed == tuple(NODES)
    for kernels in ejcore, reference:
        assert list(kernels.distance(nodes, (3, 0))) == [3, 2]
        if isinstance(nodes, list | np.ndarray):
            assert kernels.distance(nodes[1], (3, 0)) == 2


def test_records_of_links():
    table = pd.DataFrame({"y1": [2], "x1": [3], "y2": [2], "x2": [4]})
    for links in table.itertuples(), table.to_records(), pd.MultiIndex.from_frame(table):
        assert TORUS.without(links=links) == TORUS.without(links=[((3, 2), (4, 2))])


@pytest.mark.parametrize(
    ("nodes", "cause"),
    [
        (pd.DataFrame({"x": [1], "y": [0], "z": [2]}), r"x \+ y \+ z"),
        ([pd.Series({"x": 1, "y": 0, "z": 2})], r"x \+ y \+ z"),
        (pd.DataFrame({"i": [1], "j": [0]}), "axes=120"),
        ([namedtuple("Cell", "row col")(1, 2)], "offset coordinates"),
        (pd.MultiIndex.from_tuples(NODES, names=["row", "col"]), "offset coordinates"),
    ],
)
def test_other_coordinates_are_refused(nodes, cause):
    with pytest.raises(InputError, match=cause):
        Network.of(nodes)


@pytest.mark.parametrize("kind", ["index", "arrow", "lazy"])
def test_columns_count_by_their_names_in_a_graph_too(kind):
    grid = ejcore.Graph.grid(4, 4)
    assert grid.without(swapped(kind)) == grid.without(NODES)
