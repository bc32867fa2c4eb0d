"""`place`, `repair`, `verify` and `cover` on graphs and sets, and the terms of a deployment."""

import io
import json

import pytest

from ejcore import Cover, Graph, Placed, read_ethernet_chips, read_nodes

ROAD = "from,to\nAsh,Birch\nBirch,Cedar Hill\nCedar Hill,Dale\nDale,Elm\nElm,Fir\n"
TOWNS = "town;cost;people\nAsh;1,5;10\nBirch;9;0\nCedar Hill;9;5\nDale;2;5\nElm;9;1\nFir;0,25;30\n"


def test_place_feeds_verify_and_repair(ejcore):
    text = ejcore("place -t 1 --graph road --json", road=ROAD).out
    assert Placed.from_json(text).resources == ("Birch", "Elm")
    assert ejcore("verify --strict placed", placed=text).code == 0
    plan = ejcore("repair --placement placed --graph road Birch --json")
    assert (plan.plan.size, plan.plan.replacements[0]) == (2, "Ash")
    assert "fewer than 2" in ejcore("verify --strict -", plan.out.encode()).out
    standby = ejcore("place -t 1 --graph road --existing placed --times 2").out
    assert "2 existing and 3 new" in standby
    lost = ejcore("repair -t 1 --graph road --resources r --dead-links l", r="Elm", l="Elm,Fir")
    assert lost.out.endswith("Activate:\n  Fir\n")
    assert "Left out:     3 living nodes" in lost.out


def test_costs_budgets_and_backup(ejcore):
    cheap = ejcore("place -t 1 --graph road --costs towns", road=ROAD, towns=TOWNS)
    assert "Cost:      3.75, proved the least\nPlace at:\n  Ash\n  Dale\n  Fir\n" in cheap.out
    most = ejcore("place -t 1 --graph road --costs towns --weights towns --budget 1.8")
    assert (most.code, "Served:    41, proved the most" in most.out) == (0, True)
    twice = ejcore("place -t 1 --graph road --times 2 --existing e --demand e", e="Ash")
    assert "1 existing and 1 new, proved the fewest" in twice.out
    assert twice.out.endswith("Add at:\n  Birch\n")
    assert "Radius:    3, proved the least" in ejcore("place --count 1 --graph road").out


def test_demand_that_cannot_be_met(ejcore):
    refused = ejcore("place -t 1 --graph road --times 3", road=ROAD)
    assert (refused.code, "'Ash' has 2, 'Fir' has 2" in refused.err) == (1, True)
    partial = ejcore("place -t 1 --graph road --times 3 --partial")
    assert (partial.code, "could serve\n  Ash\n  Fir\n" in partial.out) == (1, True)


def test_lists_may_name_dead_nodes(ejcore):
    files = {"road": ROAD, "towns": TOWNS, "dead": "Fir", "both": "Fir\nAsh"}
    flags = "--dead dead --existing both --weights towns --budget 0 --json"
    text = ejcore(f"place -t 1 --graph road {flags}", **files).out
    assert (Placed.from_json(text).resources, Placed.from_json(text).served) == (("Ash",), 10)
    assert ejcore("repair --placement placed --graph road Ash", placed=text).code == 0
    assert "another network" in ejcore("repair --placement placed --torus 3,3").err


def test_printed_names_read_back_and_hold_no_control_codes(ejcore):
    names = ["a, b", '"q"', "#1", "=x", "two words", "007"]
    graph = json.dumps([[name, name] for name in [*names, "z\x1b[0m"]])
    *listing, escaped = sorted(
        ejcore("place -t 1 --graph g", g=graph).out.partition("Place at:\n")[2].splitlines(),
        key=lambda line: "[0m" in line,
    )
    assert escaped.isprintable()
    found = read_nodes(io.StringIO("\n".join(listing)), Graph((), nodes=names))
    assert sorted(found) == sorted(names)


def test_h3_cells(ejcore):
    h3 = pytest.importorskip("h3")
    centre = h3.latlng_to_cell(51.5, 0, 8)
    cells = "\n".join(h3.grid_disk(centre, 2))
    assert ejcore("place -t 2 --h3 cells", cells=cells).out.endswith(f"Place at:\n  {centre}\n")


def test_a_machine_keeps_its_ethernet_chips(ejcore):
    chips = [[x, y, {"ethernet": [x - x % 4, 0]}] for x in range(8) for y in range(4)]
    machine = json.dumps({"width": 8, "height": 4, "chips": chips})
    placed = Placed.from_json(ejcore("place -t 3 --machine m --existing m --json", m=machine).out)
    assert list(placed.existing) == read_ethernet_chips("m") == [(0, 0), (4, 0)]
    assert placed.added == ()


def test_a_stored_result_may_be_longer_than_a_list(ejcore, monkeypatch):
    text = ejcore("place -t 1 --graph road --json", road=ROAD).out
    monkeypatch.setattr("ejcore.readers._text.MAX_BYTES", 100)
    assert ejcore("verify --strict placed", placed=text).code == 0
    monkeypatch.setattr("ejcore.readers._text.MAX_RESULT_BYTES", 200)
    assert "on a stored result" in ejcore("verify placed").err


def test_cover(ejcore):
    text = ejcore("cover sets --json", sets="3 3\n5 1 2\n2 1 3\n2 2 3\n1 2\n").out
    assert (Cover.from_json(text).chosen, Cover.from_json(text).cost) == ((2, 3), 3)
    assert ejcore("verify --strict -", text.encode()).code == 0
    assert ejcore("cover -", b"p hs 3 2\n1 2\n2 3\n").out.endswith("fewest\nChoose:\n  2\n")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("place --graph road", "required: -t, or --count"),
        ("place -t 1 --count 1 --graph road", "either -t or --count"),
        ("place -t 1 --graph road --axes 120", "a graph has none"),
        ("place -t 1 --graph road --budget -1", "at least 0"),
        ("place -t 1 --graph road --budget lots", "expected a number"),
        ("place -t 1 --graph - --costs -", "only one"),
        ("repair -t 1 --graph road Ash", "give --resources or --placement"),
        ("repair -t 1 --graph road --resources road --labels", "--labels needs"),
    ],
)
def test_refusals(ejcore, line, words):
    result = ejcore(line, road=ROAD)
    assert (result.code, result.out) == (2, "")
    assert words in result.err


def test_a_budget_takes_a_decimal_comma_only_where_it_is_plain(ejcore):
    assert "of a budget of 1.8\n" in ejcore("place -t 1 --graph road --budget 1,8", road=ROAD).out
    assert ejcore("place -t 1 --graph road --budget 1,800").code == 2


def test_a_least_radius_does_not_call_its_cost_proved(ejcore):
    out = ejcore("place --count 2 --graph road --costs towns", road=ROAD, towns=TOWNS).out
    assert "Cost:      18, the best found; no choice costs less than 3.75" in out


def test_a_report_is_not_passed_off_as_a_workbook(ejcore, tmp_path):
    refused = ejcore("service -t 1 --torus 7,7 --out routes.xlsx")
    assert (refused.code, "only CSV or JSON" in refused.err) == (2, True)
    assert not (tmp_path / "routes.xlsx").exists()


def test_a_line_says_what_was_read_and_leaves_pipes_alone(ejcore):
    said = "read 6 nodes and 5 links, from columns 'from' and 'to', measured by hops"
    assert ejcore("place -t 1 --graph road", road=ROAD).err == f"ejcore: road: {said}\n"
    assert ejcore("place -t 1 --graph road --json").err == ""


def test_columns(ejcore):
    files = {"sif": "1 pp 2\n2 pp 3", "sites": "a,b,open\n1,2,yes\n3,1,no"}
    chosen = ejcore("place -t 1 --graph sif --columns 1,3", **files)
    assert chosen.out.endswith("Place at:\n  2\n")
    assert chosen.err.endswith("3 nodes and 2 links, from columns 1 and 3, measured by hops\n")
    flags = "--columns 1,3 --existing sites --columns existing=b,open --json"
    assert Placed.from_json(ejcore(f"place -t 1 --graph sif {flags}").out).existing == (2,)
    assert "one flag that gives a table" in ejcore("place -t 1 --graph sif --columns dead=a").err


def test_a_column_of_flags_picks_the_rows_for_the_flag_of_its_name(ejcore):
    sites = "node,existing,is_spare\nAsh,TRUE,0\nDale,FALSE,1\nFir,FALSE,1"
    line = "place -t 1 --graph road --existing s --spares s --json"
    placed = Placed.from_json(ejcore(line, road=ROAD, s=sites).out)
    assert (placed.existing, placed.spares) == (("Ash",), ("Dale", "Fir"))
    assert "--columns demand=node,existing" in ejcore("place -t 1 --graph road --demand s").err
