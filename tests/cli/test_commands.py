import io
import json
import re
import shlex
import sys
from importlib import import_module
from itertools import permutations
from pathlib import Path

import pytest

from ejcore import Network, Placement, Plan, __version__, read_nodes, repair, verify
from ejcore.cli import _progress
from ejcore.cli._parsing import parse
from ejcore.cli.commands import COMMANDS

FAILED = ((-4, 9), (0, 0), (5, 4))
TORUS = Network.torus(7, 7)


def test_a_readable_plan(ejcore):
    code, out, err = ejcore("repair -t 4 0,0 5,4 -4,9")
    plan = repair(4, FAILED)
    summary, listing = out.split("Activate:\n")
    assert (code, err) == (0, "")
    assert "Replacements: 5, proved the fewest (independent repair takes 6)" in summary
    assert f"Overlap:      {plan.overlap}\n" in summary
    assert tuple(read_nodes(io.StringIO(listing))) == plan.replacements
    assert out.isascii()


def test_json_is_the_plans_own(ejcore):
    assert ejcore("repair -t 4 0,0 5,4 -4,9 --json").out == repair(4, FAILED).to_json() + "\n"


def test_negative_coordinates_stand_anywhere(ejcore):
    for words in permutations(["-t 4", "-4,9", "-5,-4", "--json"]):
        assert ejcore("repair " + " ".join(words)).plan.failed == ((-5, -4), (-4, 9))
    assert ejcore("repair -t 4 --network -10,-8 --json").plan.placement.network == Network(10, 8)


@pytest.mark.parametrize(
    "typed", ["'(0, 0), (5, 4), (-4, 9)'", "0, 0 5, 4 -4, 9", "-- −4,9 0,0 5.0,4 0,0"]
)
def test_nodes_as_people_type_them(ejcore, typed):
    assert ejcore(f"repair --json -t 4 {typed}").plan.failed == FAILED


def test_arguments_files_and_standard_input_add_up(ejcore):
    line = "repair -t 4 0,0 --file a --file - --json"
    assert ejcore(line, "x;y\r\n5;4".encode("utf-16"), a="[[-4, 9]]").plan.failed == FAILED


def test_no_failures(ejcore):
    assert "Replacements: 0" in ejcore("repair -t 4").out


def test_each_flag_reaches_the_solver(ejcore):
    plan = ejcore(
        "repair -t 1 --torus 12x12 0,0 --resources r --spares s --unavailable u "
        "--objective overlap --json",
        r="0,0\n6,6",
        s="1,0\n-1,0\n0,1\n0,-1",
        u="1,0",
    ).plan
    assert plan.placement == Placement.custom(1, [(0, 0), (6, 6)], Network.torus(12, 12))
    assert (plan.replacements, plan.objective) == (((0, 1), (0, 11)), "overlap")
    assert ejcore("repair -t 4 --lattice paper -4,1 --json").plan.placement == Placement.paper(4)


def test_labels_go_in_and_come_out(ejcore):
    line = "repair -t 1 --torus 7,7 --labels 0 --file f --unavailable u"
    plan = ejcore(line + " --json", f="9", u="label\n1\n7").plan
    assert (plan.failed, plan.unavailable) == (((0, 0), (2, 1)), ((0, 1), (1, 0)))
    listing = ejcore(line).out.split("Activate:\n")[1]
    assert set(read_nodes(io.StringIO(listing), TORUS, labels=True)) == set(plan.replacements)


@pytest.mark.parametrize(
    "line",
    ["0,0", "0,0 5,4 --unavailable f", "0,0 5,4 --resources f"],
)
def test_independent_repair_is_mentioned_only_where_it_compares(ejcore, line):
    code, out, _ = ejcore(f"repair -t 4 {line}", f="0,0\n5,4")
    assert code == 0
    assert "independent" not in out


def test_a_plan_cut_short_is_not_called_proved(ejcore):
    cells = [f"{5 * i - 4 * j},{4 * i + 9 * j}" for i in range(12) for j in range(12)]
    code, out, _ = ejcore(f"repair -t 4 --time-limit 0 {' '.join(cells)}")
    assert code == 0
    assert "the best found in the time limit; at least" in out
    assert "proved" not in out


def test_no_possible_repair_exits_1(ejcore):
    code, out, err = ejcore("repair -t 1 0,0 --spares empty", empty="")
    assert (code, out) == (1, "")
    assert "no repair exists" in err
    code, _, err = ejcore("repair -t 1 --torus 7,7 --labels 0 --spares empty")
    assert code == 1
    assert re.search(r"may host: node \d+", err)
    assert not re.search(r"\(\d", err)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "required: COMMAND"),
        ("mend", "invalid choice"),
        ("repair 0,0", "required: -t"),
        ("repair -t 4 --js", "unrecognized"),
        ("repair -t 4.5", "not a whole number"),
        ("repair -t -4", "at least 1, not -4"),
        ("repair -t 4 1,1", "the nearest resource is (0, 0)"),
        ("repair -t 4 -4,1", "--lattice paper"),
        ("repair -t 4 0 0", "written x,y"),
        ("repair -t 4 0,0,0", "written x,y"),
        ("repair -t 4 5,", "y is missing"),
        ("repair -t 4 bad", "use --file"),
        ("repair -t 4 --file bad", "bad, line 2: y is '0.5'"),
        ("repair -t 4 --file 'no\nsuch'", "no\\nsuch: No such file"),
        ("repair -t 4 --file .", ".: "),
        ("repair -t 4 --file ''", "name of a file"),
        ("repair -t 4 --file - --spares -", "only one"),
        ("repair -t 4 --labels 0", "needs --network"),
        ("repair -t 1 --torus 7,7 --labels 0,9", "single numbers"),
        ("repair -t 1 --torus 7,7 --labels 0,", "single numbers"),
        ("repair -t 1 --torus 7,7 --labels 49", "labels 0 to 48"),
        ("repair -t 1 --torus 7,7 --labels 10", "the nearest resource is node 9"),
        ("repair -t 1 --torus 7,7 --network 2,1", "not allowed with"),
        ("repair -t 1 --torus 7,7 --lattice paper", "for the plane"),
        ("repair -t 1 --resources bad --lattice perfect", "give one"),
        ("repair -t 1 --torus 7", "two numbers"),
        ("repair -t 1 --torus 12,12", "no perfect placement"),
        ("repair -t 1 0,0 --time-limit nan", "at least 0 seconds"),
        ("repair -t 1 0,0 --plot plan.txt", "svg"),
        ("covers -t 2 -k -1", "at least 0"),
        ("network", "either"),
        ("network 2,1 --torus 7,7", "either"),
        ("network 0,0", "cannot be (0, 0)"),
        ("network 5,4 -t 3", "It admits t = 4"),
        ("verify bad", "bad: not a plan"),
    ],
)
def test_bad_input_exits_2_with_one_line(ejcore, line, cause):
    code, out, err = ejcore(line, bad="0,0\n1,0.5")
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_the_plan_is_printed_even_if_its_picture_fails(ejcore, monkeypatch):
    assert ejcore("repair -t 4 0,0 --plot plan.svg").code == 0
    assert "<svg" in Path("plan.svg").read_text(encoding="utf-8")

    def full_disk(plan, path):
        raise OSError(28, "No space left on device", str(path))

    monkeypatch.setattr("ejcore.plot.save_plan", full_disk)
    code, out, err = ejcore("repair -t 4 0,0 --json --plot plan.svg")
    assert (code, err) == (2, "ejcore: plan.svg: No space left on device\n")
    assert verify(Plan.from_json(out))


@pytest.mark.parametrize("limit", ["30", "inf"])
def test_a_terminal_shows_the_bounds(ejcore, monkeypatch, limit):
    monkeypatch.setattr(_progress, "QUIET_SECONDS", 0)
    line = f"repair -t 4 0,0 5,4 -4,9 --json --time-limit {limit}"
    assert ejcore(line).err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, out, err = ejcore(line)
    assert "Replacements: at least" in err
    assert Plan.from_json(out).size == 5


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_verify_accepts_a_true_plan(ejcore, encoding):
    plan = repair(4, FAILED)
    saved = plan.to_json().replace("\n", "\r\n").encode(encoding)
    assert ejcore("verify -", saved) == (0, f"Valid: {verify(plan).reason}\n", "")


def test_verify_exits_1_with_the_reason(ejcore):
    fields = json.loads(repair(4, FAILED).to_json())
    fields["overlap"] += 1
    code, out, _ = ejcore("verify plan", plan=json.dumps(fields))
    assert code == 1
    assert out.startswith("Wrong: the plan gives its overlap as")


def test_covers(ejcore):
    t = 20
    expected = {t * t + j * (2 * t + 1): 3 * (t - j) for j in range(t)}
    title, _, *rows = ejcore("covers -t 20 -k 2").out.replace(",", "").splitlines()
    assert title.startswith("630 covers")
    assert dict(map(int, row.split()) for row in rows) == expected
    stored = json.loads(ejcore("covers -t 20 --json").out)
    assert (stored["format"], stored["covers"]) == ("ejcore-covers/1", 630)
    assert stored["histogram"] == {str(overlap): n for overlap, n in expected.items()}
    assert ejcore("covers -t 3 -k 1").out == "0 covers of a cell of radius 3 by 1 ball\n"


def test_covers_writes_what_version_0_1_0_wrote(ejcore):
    released = Path(__file__).parents[1] / "data" / "covers-1.json"
    assert ejcore("covers -t 3 -k 3 --json").out == released.read_text()


@pytest.mark.parametrize(
    ("line", "t", "network"),
    [("10,8", 4, Network(10, 8)), ("-3,-6", 1, Network(3, 6)), ("--torus 7,7", 1, TORUS)],
)
def test_network_lists_every_resource(ejcore, line, t, network):
    out = ejcore(f"network {line} -t {t}").out
    assert re.search(rf"Nodes: +{network.order},.*\nDiameter: +{network.diameter}\n", out)
    placement = Placement(t, network)
    resources = [label for label in range(network.order) if network.node(label) in placement]
    assert list(map(int, re.findall(r"(\d+)  #", out))) == resources


def test_a_huge_network_is_described_without_a_list(ejcore):
    assert "not listed" in ejcore("network --torus 7e12,7e12 -t 1").out


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_that_parses(ejcore, command):
    module = import_module(f"ejcore.cli.commands.{command}")
    code, out, _ = ejcore(f"{command} --help")
    assert code == 0
    assert out.isascii()
    assert COMMANDS[command] in ejcore("--help").out
    for example in module.EXAMPLE.strip().splitlines():
        assert example in out
        run, _ = parse(shlex.split(example.split(">")[0])[1:])
    assert run is module.run


def test_version(ejcore):
    assert ejcore("--version") == (0, f"ejcore {__version__}\n", "")
