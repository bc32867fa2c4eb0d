"""`ejcore service`, `ejcore risks` and `--geojson`."""

import csv
import json
import tracemalloc
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import h3
import pytest

from ejcore import Controller, Graph, Network, Placement, place, repair, risks, service

TORUS = Placement(1, Network.torus(7, 7))
STAR = Graph([("=hub", "é"), ("=hub", "-1"), ("é", 7)])


def rows(text):
    return list(csv.DictReader(text.splitlines(keepends=True)))


def controller():
    running = Controller(TORUS)
    running.fail((0, 0), dead=True)
    return running


@pytest.mark.parametrize("flag", ["", "--placement"])
@pytest.mark.parametrize(
    "make", [lambda: place(1, TORUS.network), lambda: repair(TORUS, [(0, 0)]), controller]
)
def test_each_stored_result_is_taken_as_it_stands(ejcore, make, flag):
    result = make()
    code, out, err = ejcore(f"service {flag} saved --json", saved=result.to_json())
    assert (code, out.strip(), err) == (0, service(result).to_json(), "")
    listed = json.loads(ejcore(f"risks {flag} - --json", result.to_json().encode()).out)["risks"]
    assert listed == json.loads(json.dumps([risk._asdict() for risk in risks(result)]))


def test_tables_on_a_hexagonal_network(ejcore):
    served = service(TORUS)
    table = rows(ejcore("service -t 1 --torus 7,7").out)
    assert len(table) == 49
    for row in table:
        p, server = ((int(row[f"{key}x"]), int(row[f"{key}y"])) for key in ("", "server_"))
        assert server == served.server(p)
        assert tuple(map(tuple, json.loads(row["route"]))) == served.route(p)
    links = rows(ejcore("service -t 1 --torus 7,7 --links").out)
    assert sum(int(row["load"]) for row in links) == 42
    worst, *_, least = rows(ejcore("risks -t 1 --torus 7,7").out)
    assert (worst["kind"], worst["other_x"], worst["lost_count"]) == ("node", "", "6")
    assert (least["kind"], least["size"]) == ("link", "1")


def test_names_on_a_graph_stay_text(ejcore):
    saved = repair(Placement.custom(1, ["=hub"], STAR)).to_json()
    code, out, err = ejcore("service saved --out routes.csv --plot routes.svg", saved=saved)
    assert (code, out, err) == (0, "", "ejcore: no living resource reaches 1 node\n")
    servers = {row["node"]: row["server"] for row in rows(Path("routes.csv").read_text("utf-8"))}
    assert servers == {"7": "", "'-1": "'=hub", "'=hub": "'=hub", "é": "'=hub"}
    assert ">=hub<" in Path("routes.svg").read_text("utf-8")
    assert ejcore("risks saved --out risks.json --spares spares", spares="7\n").code == 0
    sample = Path(__file__).parents[1] / "data" / "risks-1.json"
    assert json.loads(Path("risks.json").read_text()) == json.loads(sample.read_text())


def test_maps(ejcore):
    cells = h3.grid_disk(h3.latlng_to_cell(52.5, 13.4, 8), 1)
    listing = "\n".join(cells)
    saved = ejcore("place -t 1 --h3 cells --json --geojson placed.geojson", cells=listing).out
    assert ejcore("service saved --geojson served.geojson", saved=saved).code == 0
    for name in "placed.geojson", "served.geojson":
        features = json.loads(Path(name).read_text())["features"]
        assert {f["id"]: f["properties"]["server"] for f in features} == dict.fromkeys(
            cells, cells[0]
        )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("service", "give a stored result"),
        ("risks -t 2", "needs a finite network"),
        ("service nodes", "nodes: not a result of place"),
        ("service saved -t 2", "it is for t = 1"),
        ("risks saved --placement saved", "once"),
        ("risks saved --out missing/risks.csv", "there is no directory"),
        ("service saved --out kept --geojson map.geojson", "needs H3 cells"),
        ("place -t 1 --torus 7,7 --geojson kept", "needs H3 cells"),
    ],
)
def test_refusals(ejcore, line, cause):
    code, out, err = ejcore(line, saved=repair(TORUS).to_json(), nodes="0,0", kept="old")
    assert (code, out) == (2, "")
    assert cause in err
    assert Path("kept").read_text() == "old"


def write_a_path(nodes):
    names = [f"{i:050}" for i in range(nodes)]
    placed = place(nodes, Graph(pairwise(names)), existing=names[:1])
    Path("path.json").write_text(placed.to_json())


@pytest.mark.parametrize("out", ["routes.csv", "routes.json"])
def test_routes_are_streamed(ejcore, out, monkeypatch):
    def traced_from_here(result, balance):  # reading reserves room for the largest file allowed
        tracemalloc.start()
        return service(result, balance=balance)

    monkeypatch.setattr("ejcore.cli.commands.service.service", traced_from_here)
    write_a_path(700)
    result = ejcore(f"service path.json --out {out}")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.code == 0
    assert Path(out).stat().st_size > 4 * peak


def test_routes_that_would_fill_the_disk_are_refused(ejcore, monkeypatch):
    write_a_path(100)
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=15_000))
    refused = ejcore("service path.json --out routes.csv", **{"routes.csv": "old"})
    assert (refused.code, Path("routes.csv").read_text()) == (2, "old")
    assert "at least 15,150 bytes, and its disk has 15,000 free" in refused.err
    assert ejcore("service path.json --links --out links.csv").code == 0
