"""The commands on networks with edges, damage and SpiNNaker's axes."""

import dataclasses
import io
import json
import logging
import sys
from pathlib import Path

import pytest

from ejcore import Network, Placed, Placement, Plan, read_nodes, repair, rule, verify
from ejcore.cli import _progress

CHIPS = [(x, y) for x in range(8) for y in range(8) if -3 <= x - y <= 4]
BOARD = Network.of(CHIPS, axes=120)
RESOURCES = [(1, 1), (2, 4), (4, 7), (5, 2), (6, 6)]


def listed(nodes):
    return "\n".join(f"{x},{y}" for x, y in nodes)


def machine(width, height, chips):
    return json.dumps({"width": width, "height": height, "chips": [[*p, {}] for p in chips]})


@pytest.fixture(autouse=True)
def files(ejcore):
    placement = Placement.custom(2, RESOURCES, BOARD)
    ring = [(x, y) for x in range(12) for y in range(12)]
    on_ring = Placement.custom(2, RESOURCES, Network.torus(12, 12, axes=120))
    for name, text in {
        "board": machine(8, 8, CHIPS),
        "ring": machine(12, 12, ring),
        "chips": listed(CHIPS),
        "resources": listed(RESOURCES),
        "placed": Placed(placement, (), None, 5, 3, False, "time", ()).to_json(),
        "placed_ring": Placed(on_ring, (), None, 5, 3, False, "time", ()).to_json(),
        "dead": "down_chips = 5,2:3,3",
        "links": "down_links = 1,1,0",
        "far": "13,2",
        "empty": "",
    }.items():
        Path(name).write_text(text)


@pytest.mark.parametrize(
    "where",
    [
        "-t 2 --machine board --resources resources",
        "-t 2 --machine board --axes 120 --resources resources",
        "-t 2 --nodes chips --axes 120 --resources resources",
        "--placement placed",
        "--placement placed -t 2 --machine board --threads 1",
    ],
)
def test_each_way_to_name_a_board_gives_one_plan(ejcore, where):
    damage = {"dead": [(5, 2), (3, 3)], "dead_links": [((1, 1), (2, 1))]}
    expected = repair(Placement.custom(2, RESOURCES, BOARD), [(6, 6)], **damage)
    assert ejcore(f"repair {where} 6,6 --dead dead --dead-links links --json").plan == expected


def test_the_summary_says_what_died(ejcore):
    out = ejcore("repair --placement placed --dead dead --dead-links links").out
    assert "Dead nodes:   2, including 1 resource: (3, 3), (5, 2)\n" in out
    assert "Dead links:   1: (1, 1) to (2, 1)\n" in out
    assert "Unserved" not in out
    assert "Left out" not in out
    out = ejcore("repair -t 9 --dead chips").out
    assert "Dead nodes:   48, including 1 resource: (0, 0), (0, 1), (0, 2), (0, 3), ...\n" in out


def test_labels_name_dead_nodes_and_links(ejcore):
    out = ejcore("repair -t 1 --torus 7,7 --labels --dead d --dead-links l", d="9", l="0 1").out
    assert "including 1 resource: 9\n" in out
    assert "1: 0 to 1\n" in out


def test_a_partial_repair_lists_the_rest_and_exits_1(ejcore):
    line = "repair -t 2 0,0 --spares s"
    code, out, err = ejcore(line, s="-1,0")
    assert (code, out) == (1, "")
    assert "5 nodes" in err
    assert "--partial" in err
    code, out, err = ejcore(f"{line} --partial")
    assert (code, err) == (1, "")
    unserved, active = out.split("Unserved:     5 nodes")[1].split("\n", 1)[1].split("Activate:\n")
    assert read_nodes(io.StringIO(unserved)) == [(0, 2), (1, 1), (2, -2), (2, -1), (2, 0)]
    assert active == "  (-1, 0)\n"
    code, out, err = ejcore(f"{line} --partial --json")
    assert (code, err) == (1, "ejcore: the plan leaves 5 nodes unserved\n")
    assert Plan.from_json(out).unserved_count == 5
    assert ejcore("repair -t 2 0,0 --partial").code == 0


def test_nodes_that_no_resource_ever_reached_are_counted(ejcore):
    code, out, _ = ejcore("repair -t 1 --torus 5,5 --resources r 0,0", r="0,0")
    assert code == 0
    assert "18 living nodes that no resource ever reached" in out


@pytest.mark.parametrize(
    ("stopped", "words"), [("time", "time limit"), ("memory", "memory"), ("limit", "size limit")]
)
def test_the_summary_says_why_a_search_stopped(ejcore, monkeypatch, stopped, words):
    plan = dataclasses.replace(repair(2, [(0, 0)]), lower_bound=1, optimal=False, stopped=stopped)
    monkeypatch.setattr("ejcore.cli.commands.repair.repair", lambda *_, **__: plan)
    assert words in ejcore("repair -t 2 0,0").out


@pytest.mark.parametrize("flag", ["--file", "--dead", "--dead-links", "--unavailable", "--spares"])
def test_a_list_of_nothing_is_mentioned(ejcore, flag):
    code, _, err = ejcore(f"repair -t 2 {flag} f", f="# all is well\n")
    assert (code, err) == (0, f"ejcore: f lists no {'links' if 'links' in flag else 'nodes'}\n")


def test_place_feeds_verify_and_repair(ejcore):
    line = "place -t 2 --machine board --dead dead --dead-links links --unavailable resources"
    code, out, err = ejcore(f"{line} --threads 1 --json --plot placed.svg")
    found = Placed.from_json(out)
    assert (code, err) == (0, "")
    assert found.placement.network == BOARD.without([(5, 2), (3, 3)], [((1, 1), (2, 1))])
    assert found.unavailable == tuple(RESOURCES)
    assert "<svg" in Path("placed.svg").read_text("utf-8")
    assert ejcore("verify --strict found", found=out).code == 0
    plan = ejcore(
        "repair --placement found --machine board --file f --json", f=listed(found.resources[:1])
    ).plan
    assert plan.placement == found.placement
    summary, listing = ejcore(line).out.split("Place at:\n")
    assert f"Resources: {found.size} of radius 2, proved the fewest" in summary
    assert tuple(read_nodes(io.StringIO(listing))) == found.resources


def test_place_with_too_few_spares_exits_1(ejcore):
    code, out, err = ejcore("place -t 1 --machine board --spares resources")
    assert (code, out) == (1, "")
    assert "out of reach" in err


def test_a_huge_perfect_placement_is_not_listed(ejcore):
    out = ejcore("place -t 1 --torus 7e6,7e6").out
    assert "7,000,000,000,000 of radius 1, proved the fewest" in out
    assert "not listed" in out


def test_a_terminal_shows_the_bounds_of_place(ejcore, monkeypatch):
    monkeypatch.setattr(_progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "Resources: at least" in ejcore("place -t 2 --torus 24,24 --time-limit 0.3").err


@pytest.mark.parametrize(
    "line", ["repair -t 3 0,0 4,3", "place -t 2 --machine board", "watch -t 3 --state s"]
)
def test_verbose_shows_the_log_for_one_run(ejcore, line):
    loud = ejcore(f"{line} -v", b"fail 0,0")
    Path("s").unlink(missing_ok=True)
    quiet = ejcore(line, b"fail 0,0")
    assert (loud.out, quiet.err) == (quiet.out, "")
    assert loud.err.startswith("ejcore")
    assert logging.getLogger("ejcore").level == logging.NOTSET


def test_network_describes_a_machine(ejcore):
    out = ejcore("network --machine board -t 2").out
    assert out == ejcore("network --nodes chips --axes 120 -t 2").out
    assert "Nodes:              48," in out
    assert "Diameter:           7\n" in out
    resources = [p for p in CHIPS if p in Placement(2, BOARD)]
    assert f"Resources:          {len(resources)}," in out
    assert all(f"# {p}" in out for p in resources)
    assert "several parts" in ejcore("network --nodes resources").out


def test_verify_reads_a_rule(ejcore):
    proved = rule([(0, 0), (1, 0)])
    assert (
        ejcore("verify --strict r", r=proved.to_json()).out == f"Valid: {verify(proved).reason}\n"
    )


def test_verify_tells_confirmed_from_merely_valid(ejcore, monkeypatch):
    cells = [(4 * i - 3 * j, 3 * i + 7 * j) for i in range(5) for j in range(4)]
    Path("plan").write_text(repair(3, cells).to_json())
    assert ejcore("verify --strict plan").out.startswith("Valid: ")
    for flag, code in ("", 0), ("--strict", 1):
        result = ejcore(f"verify --time-limit 0 {flag} plan")
        assert (result.code, result.out.split()[0]) == (code, "Unconfirmed:")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("repair -t 2 --axes 120", "--axes 120 needs --torus or --nodes"),
        ("place -t 2 --network 3,2 --axes 120", "--axes 120 needs --torus or --nodes"),
        ("network --machine board --axes 60", "takes no --axes 60"),
        ("repair -t 2 --torus 7,7 --axes 90", "invalid choice"),
        ("repair -t 2 --machine board --nodes chips", "not allowed with"),
        ("repair -t 2 --machine chips", "not a machine description"),
        ("repair -t 2 --machine board --lattice paper", "for the plane"),
        ("repair -t 2 --nodes empty", "empty: a network needs at least one node"),
        ("repair -t 2 --machine ring --resources far", "far, line 1: (13, 2) lies outside"),
        ("repair -t 2 --machine ring --resources resources 13,1", "(13, 1) lies outside"),
        ("repair --placement placed_ring --dead far", "(13, 2) lies outside"),
        ("repair --placement placed --dead far", "(13, 2) lies outside"),
        ("place -t 2 --machine ring --dead far", "(13, 2) lies outside"),
        ("repair --placement placed 0,0", "--dead"),
        ("repair --placement placed -t 3", "placed: it is for t = 2"),
        ("repair --placement placed --machine ring", "placed: it is for another network"),
        ("repair --placement placed --nodes chips", "on other axes"),
        ("repair --placement placed --resources resources", "give one"),
        ("repair --placement board", 'board: not a result of place: it has no "format"'),
        ("repair --placement - --dead-links -", "only one"),
        ("repair -t 2 --dead-links links", "--axes 120"),
        ("repair -t 2 0,0 --threads 0", "at least 1"),
        ("place -t 2", "give either"),
        ("place --torus 5,5", "required: -t"),
        ("place -t 2 --torus 5,5 --plot p.txt", "svg"),
        ("network 2,1 --machine board", "either"),
        ("verify placed --time-limit -1", "at least 0"),
        ("verify board", "board: not a plan"),
    ],
)
def test_bad_input_exits_2_with_one_line(ejcore, line, cause):
    code, out, err = ejcore(line)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err


LIST_FLAGS = (
    "--file",
    "--dead",
    "--dead-links",
    "--unavailable",
    "--spares",
    "--resources",
    "--nodes",
)


@pytest.mark.parametrize("typed", ["7,13", "-7,13", "(7, 13)", "7,13,0:1,1,2", "9"])
@pytest.mark.parametrize("flag", [*LIST_FLAGS, "--machine"])
def test_nodes_in_place_of_a_file_are_told_that_the_flag_takes_one(ejcore, flag, typed):
    code, out, err = ejcore(f"repair -t 2 {flag} '{typed}'")
    assert (code, out) == (2, "")
    assert f"{flag}: takes a file, and none is named '{typed}'" in err


def test_several_nodes_in_place_of_a_file_are_told_the_same(ejcore):
    assert "--dead: takes a file" in ejcore("place -t 2 --machine board --dead 1,1 2,2").err


@pytest.mark.parametrize("name", ["7,13", "-7,13"])
def test_a_file_may_be_named_like_a_node(ejcore, name):
    assert ejcore(f"repair -t 2 --dead {name} --json", **{name: "1,1"}).plan.dead == ((1, 1),)


@pytest.mark.parametrize("flag", [*LIST_FLAGS, "--machine"])
def test_a_result_in_place_of_a_list_is_told_what_reads_it(ejcore, flag):
    ejcore("watch -t 2 --state state")
    Path("plan").write_text(repair(2, [(0, 0)]).to_json())
    Path("rule").write_text(rule([(0, 0)]).to_json())
    readers = {"placed": "--placement", "plan": "verify", "rule": "verify", "state": "--state"}
    for file, reader in readers.items():
        code, _, err = ejcore(f"repair -t 2 {flag} {file}")
        assert code == 2
        assert err.startswith(f"ejcore: {file} is a ")
        assert reader in err


def test_a_list_in_place_of_a_placement_is_told_of_resources(ejcore):
    assert "goes with --resources" in ejcore("repair --placement resources").err
    assert "--resources" not in ejcore("repair --placement p", p=repair(2, []).to_json()).err


HOLED = machine(8, 8, [p for p in CHIPS if p != (3, 4)])


@pytest.mark.parametrize("flag", ["--dead", "--unavailable", "--spares"])
@pytest.mark.parametrize("command", ["place", "repair --resources resources"])
def test_a_chip_that_the_machine_lacks_is_mentioned(ejcore, command, flag):
    line = f"{command} -t 2 --machine m --threads 1 {flag} f"
    living = listed(p for p in CHIPS if p != (3, 4)) if flag == "--spares" else "4,3"
    quiet, told = ejcore(line, m=HOLED, f=living), ejcore(line, f=f"{living}\n3,4\n3,4")
    assert (quiet.code, quiet.err, told.code) == (0, "", 0)
    assert told.err == "ejcore: f names 1 node that the network does not have: (3, 4)\n"


def test_links_that_the_machine_lacks_are_mentioned(ejcore):
    chips = [[x, y, {"deadLinks": [1] * ((x, y) == (1, 1))}] for x, y in CHIPS if (x, y) != (3, 4)]
    files = {"m": json.dumps({"width": 8, "height": 8, "chips": chips}), "f": "2,2,4\n3,3,2\n5,5,0"}
    code, _, err = ejcore("place -t 2 --machine m --dead-links f", **files)
    assert code == 0
    assert err.endswith(
        "2 links that the network does not have: (1, 1) to (2, 2), (3, 3) to (3, 4)\n"
    )


def test_watch_mentions_an_event_on_what_the_machine_lacks(ejcore):
    events = b"dead 4,3\ndead 3,4\ncut 3,3,2\nstatus"
    code, out, err = ejcore(
        "watch -t 2 --machine m --resources resources --state s", events, m=HOLED
    )
    assert (code, out.count('"event"')) == (0, 4)
    assert err.splitlines() == [
        "ejcore: line 2 names 1 node that the network does not have: (3, 4)",
        "ejcore: line 3 names 1 link that the network does not have: (3, 3) to (3, 4)",
    ]
