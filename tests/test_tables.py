"""Data frames, CSV and GeoJSON."""

import csv
import json
import sys
from itertools import pairwise

import h3
import pytest
from matplotlib.path import Path

from ejcore import (
    Graph,
    InputError,
    MissingExtraError,
    Network,
    Placement,
    min_cover,
    place,
    repair,
    service,
    set_cover,
)
from ejcore.results import csv_lines


def test_a_frame_has_a_row_for_each_node():
    placed = place(1, Network.torus(7, 7, axes=120))
    frame = placed.to_frame()
    assert list(frame.node) == list(placed.placement.network)
    sites = frame[frame.role == "resource"]
    assert tuple(zip(sites.x, sites.y, strict=True)) == placed.resources
    assert list(frame.server) == list(map(placed.placement.resource_of, frame.node))
    assert (frame.load.sum(), frame.hops.sum(), frame.served.all()) == (49, 42, True)


def test_a_plan_lists_the_nodes_that_it_names():
    plan = repair(2, [(0, 0)], dead=[(9, 9)])
    by_role = plan.to_frame().groupby("role").node.apply(tuple).to_dict()
    assert by_role == {"dead": ((9, 9),), "failed": ((0, 0),), "replacement": plan.replacements}
    assert repair(2).to_frame().empty


def test_a_frame_shows_the_terms_of_a_deployment():
    path = Graph([(i, i + 1) for i in range(7)])
    terms = {"costs": dict.fromkeys(range(8), 2), "budget": 3, "weights": {1: 5, 2: 5, 7: 1}}
    placed = place(1, path, existing=[1], spares=[2, 6], demand=[1, 2, 7], times=2, **terms)
    frame = placed.to_frame()
    assert list(frame.role) == [None, "existing", "new", *[None] * 5]
    assert list(frame.node[frame.demand & ~frame.served]) == list(placed.unserved) == [7]
    assert frame.weight[frame.served].sum() == placed.served == 10
    assert frame.cost[frame.role == "new"].sum() == placed.cost
    assert service(placed).load == {1: 1, 2: 1}


def test_a_cover_lists_its_sites():
    cover = set_cover({"a": [1, 2], "b": [3], "c": [3]}, costs={"b": 4, "c": 2}, existing=["a"])
    assert cover.to_frame().to_numpy().tolist() == [
        ["a", "existing", 0, (1, 2)],
        ["c", "new", 2, (3,)],
    ]
    assert min_cover(0, [(3, 4)]).to_frame().to_numpy().tolist() == [[(3, 4), 3, 4]]


def test_names_keep_their_types_beside_empty_cells():
    big = 2**62 + 1
    graph = Graph([(big, big + 2)], nodes=[5])
    frame = service(Placement.custom(1, [big], graph)).to_frame()
    assert list(frame.server) == [None, big, big]
    assert list(frame.route) == [None, (big,), (big + 2, big)]
    assert str(frame.hops.dtype) == "Int64"


def test_without_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(MissingExtraError, match="pip install pandas"):
        repair(2).to_frame()


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_no_name_becomes_a_formula(delimiter):
    names = [
        "=1+1",
        "+1",
        "-A1",
        "@SUM(1)",
        "\t=1",
        "\r=1",
        " =1",
        "a;=1",
        'a;"=1',
        "a\n=1",
        "'=1+1",
    ]
    text = "".join(csv_lines({"load": [0] * len(names), "node": names}, Graph([], nodes=names)))
    rows = list(csv.reader(text.splitlines(keepends=True), delimiter=delimiter))
    assert not [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))]
    assert delimiter != "," or len({row[1] for row in rows[1:]}) == len(names)


def test_text_is_quoted_and_numbers_are_not():
    names = [-5, "007", "a-b", ("é", 1)]
    assert "".join(csv_lines({"node": names}, Graph([], nodes=names))).splitlines() == [
        *["node", "-5", '"007"', '"a-b"', '"[""é"", 1]"']
    ]


def features_of(cells):
    served = service(Placement.custom(1, cells[:1], Graph.from_h3(cells)))
    return json.loads(served.to_geojson())["features"]


def rings_of(feature):
    geometry = feature["geometry"]
    parts = geometry["coordinates"]
    return [ring for (ring,) in (parts if geometry["type"] == "MultiPolygon" else [parts])]


def area(ring):
    x0, y0 = ring[0]
    return sum((x - x0) * (v - y0) - (u - x0) * (y - y0) for (x, y), (u, v) in pairwise(ring)) / 2


@pytest.mark.parametrize("resolution", [0, 1])
def test_the_cells_of_the_earth_tile_the_map(resolution):
    """They include the pentagons, the poles and the antimeridian."""
    cells = h3.uncompact_cells(h3.get_res0_cells(), resolution)
    total = 0
    for feature in features_of(cells):
        rings = rings_of(feature)
        for ring in rings:
            assert ring[0] == ring[-1]
            assert all(abs(x) <= 180 and abs(y) <= 90 for x, y in ring)
            assert area(ring) > 0  # anticlockwise
            total += area(ring)
        latitude, longitude = h3.cell_to_latlng(feature["id"])
        assert any(Path(ring).contains_point((longitude, latitude)) for ring in rings)
    assert total == pytest.approx(360 * 180)


def test_cells_that_are_ints_are_written_as_text():
    centre = h3.latlng_to_cell(-16.8, 180, 15)
    cells = [h3.str_to_int(cell) for cell in h3.grid_disk(centre, 2)]
    features = {feature["id"]: feature for feature in features_of(cells)}
    assert features[centre]["geometry"]["type"] == "MultiPolygon"
    assert all(area(ring) > 0 for feature in features.values() for ring in rings_of(feature))
    servers = [feature["properties"]["server"] for feature in features.values()]
    assert (servers.count(centre), servers.count(None)) == (7, 12)


def test_only_h3_cells_have_a_map():
    with pytest.raises(InputError, match="needs H3 cells or degrees, not the 7 by 7 torus"):
        place(1, Network.torus(7, 7)).to_geojson()
    with pytest.raises(InputError, match="'a' is none"):
        service(Placement.custom(1, ["a"], Graph([("a", "b")]))).to_geojson()


def test_a_map_is_written_to_a_path(tmp_path):
    placed = place(1, Graph.from_h3(h3.grid_disk(h3.get_pentagons(4)[0], 2)))
    for result in placed, service(placed):
        assert result.to_geojson(tmp_path / "map.geojson") is None
        assert (tmp_path / "map.geojson").read_text() == result.to_geojson() + "\n"
