import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from random import Random

import pytest

from ejcore import Controller, Network, Placement, repair, verify

DATA = Path(__file__).parents[1] / "data"


@pytest.fixture
def watch(ejcore):
    def run(flags, *events, **files):
        lines = b"\n".join(e if isinstance(e, bytes) else e.encode() for e in events)
        code, out, err = ejcore(f"watch --state state {flags}", lines, **files)
        assert (code, err) == (0, "")
        return [json.loads(line) for line in out.splitlines()]

    return run


def saved(path="state"):
    return Controller.from_json(Path(path).read_text())


def nodes(pairs):
    return tuple(map(tuple, pairs))


def applied(answers):
    running = set()
    for answer in answers:
        assert running.isdisjoint(nodes(answer["activate"]))
        assert running.issuperset(nodes(answer["release"]))
        running = running.union(nodes(answer["activate"])).difference(nodes(answer["release"]))
    return tuple(sorted(running))


def test_the_answers_add_up_to_the_state(watch):
    events = "fail 0,0", "dead (3, 2)", "CUT 5,-3 6,-3  # a cable", "dead 1,1", "restore 0,0"
    *answers, status = watch("-t 2", *events, "", "# a comment", "status")
    assert [answer["line"] for answer in [*answers, status]] == [1, 2, 3, 4, 5, 8]
    assert {(a["format"], a["optimal"], a["unserved_count"]) for a in answers} == {
        ("ejcore-watch/1", True, 0)
    }
    assert applied(answers) == nodes(status["active"]) == saved().active
    assert (status["dead"], status["dead_links"]) == ([[1, 1], [3, 2]], [[[5, -3], [6, -3]]])
    assert verify(saved().plan()).confirmed


def test_json_events_mean_the_same_as_words(watch):
    words = watch("-t 2", "\ufefffail 0,0\r", "dead 3,2", "cut 0,0 1,0", "mend 1,0 0,0", "status")
    Path("state").unlink()
    events = [
        {"event": "fail", "node": [0, 0]},
        {"event": "dead", "node": [3, 2]},
        {"event": "cut", "link": [[0, 0], [1, 0]]},
        {"event": "mend", "link": [[1, 0], [0, 0]]},
        {"event": "status"},
    ]
    assert watch("-t 2", *map(json.dumps, events)) == words
    assert words[-1]["dead_links"] == []


BAD_LINES = {
    "explode 0,0": "is no event",
    "fail": "expected fail X,Y",
    "fail 0,0 3,2": "expected fail X,Y",
    "fail 0 0": "written x,y",
    "fail 0.5,0": "not a whole number",
    "fail 1e30,0": "past the limit",
    "status 0,0": "expected status",
    "cut 0,0 2,0": "no neighbours",
    "cut 6,18,1": "axes=120 (--axes 120); elsewhere give a link's two nodes",
    "cut 0,0,1,0": "expected cut X,Y X,Y",
    "fail 6,18,1": "expected fail X,Y",
    b"fail \xff,0": "not a number",
    "fail " + "0" * 10_000 + ",0": "4,096 bytes",
    '{"event": "fail"': "not JSON",
    '{"event": ' + "[" * 4000: "not JSON",
    '{"node": [0, 0]}': '"event" is missing',
    '{"event": ["fail"]}': "is no event",
    '{"event": "fail", "node": [0, 0], "dead": true}': 'takes "event" and "node"',
    '{"event": "fail", "node": [0, true]}': "must be an integer",
    '{"event": "cut", "link": [0, 0]}': "pair",
    '{"event": "status", "node": [0, 0]}': 'status takes "event"',
    '{"event": "status", "id": NaN}': "not JSON",
    '{"event": "fail", "node": [0, 0], "node": [1, 1]}': "given twice",
    '{"event": "apply", "failed": [[0, 0]]}': "not 'failed'",
    '{"event": "apply", "fail": [0, 0]}': "pair",
    '{"event": "apply", "fail": "0,0"}': "must be a list",
    '{"fail": [[0, 0]], "restore": [[0, 0]]}': "both fail and be restored",
    '{"event": "status", "id": "' + "x" * 2**21 + '"}': "1,048,576 bytes",
}


def test_a_bad_line_gets_an_error_and_the_stream_goes_on(watch):
    *errors, last = watch("-t 2", *BAD_LINES, "fail 3,2")
    for number, (error, cause) in enumerate(zip(errors, BAD_LINES.values(), strict=True), 1):
        assert (error["format"], error["line"]) == ("ejcore-watch/1", number)
        assert cause in error["error"]
    assert len(last["activate"]) == 2
    assert saved().failed == ((3, 2),)


def test_too_few_spares_refuse_an_event_unless_partial(watch):
    [answer] = watch("-t 2 --spares s", "fail 0,0", s="-1,0")
    assert "--partial" in answer["error"]
    assert saved().failed == ()
    Path("state").unlink()
    [answer] = watch("-t 2 --spares s --partial", "fail 0,0")
    assert (answer["activate"], answer["unserved_count"]) == ([[-1, 0]], 5)
    assert nodes(answer["unserved"]) == saved().unserved


def test_the_first_answer_names_what_a_damaged_network_needs_at_once(watch):
    patch = "\n".join(f"{x},{y}" for x in range(6) for y in range(6))
    assert watch("-t 2 --nodes patch", patch=patch) == []  # a run that ends before any answer
    answers = watch("-t 2 --nodes patch", "nonsense", "status", "status")[1:]
    assert answers[0]["activate"]
    assert applied(answers) == saved().active


def test_a_machine_refuses_a_chip_that_a_torus_would_wrap(watch):
    chips = [[x, y, {}] for x in range(12) for y in range(12)]
    machine = json.dumps({"width": 12, "height": 12, "chips": chips})
    for flags in "-t 2 --machine m --resources r", "":
        [answer] = watch(flags, "fail 12,0", m=machine, r="0,0")
        assert "outside the 12 by 12 machine" in answer["error"]


def test_a_link_may_be_given_by_spinnakers_number(watch):
    chips = [[x, y, {}] for x in range(12) for y in range(8)]
    files = {"m": json.dumps({"width": 12, "height": 8, "chips": chips}), "r": "6,3"}
    watch("-t 2 --machine m --resources r", "cut 6,3,1", "cut (11, 2, 0)", **files)
    assert saved().dead_links == (((0, 2), (11, 2)), ((6, 3), (7, 4)))
    watch("", "mend 7,4,4")
    assert saved().dead_links == (((0, 2), (11, 2)),)
    bad = {
        "cut 6,3,6": "numbered 0 to 5",
        "cut 12,3,0": "outside the 12 by 8 machine",
        "cut 6,7,2": "over an edge",
        "cut 6,3": "expected cut X,Y X,Y or cut X,Y,LINK",
        "cut 6,3 1": "expected cut X,Y X,Y or cut X,Y,LINK",
    }
    for answer, cause in zip(watch("", *bad), bad.values(), strict=True):
        assert cause in answer["error"]


@pytest.mark.parametrize("again", ["", "-t 2", "-t 2 --torus 19,19 --lattice perfect --partial"])
def test_a_restart_resumes(watch, again):
    Path("state").touch()  # as mktemp leaves it
    before = watch("-t 2 --torus 19,19 --partial", "fail 0,0", "dead 3,2")
    after = watch(again, "restore 0,0", "restore 3,2")
    assert applied(before)
    assert applied(before + after) == ()
    assert saved().placement == Placement(2, Network.torus(19, 19))


def test_a_released_controller_resumes(watch):
    shutil.copy(DATA / "controller-1.json", "state")
    [status] = watch("", "status")
    assert status["active"] == json.loads((DATA / "controller-1.json").read_text())["active"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-t 1", "state: it is for t = 2"),
        ("--torus 38,19", "state: it is for another network"),
        ("--torus 19,19 --axes 120", "on other axes"),
        ("--resources f", "state: it has other resources"),
        ("--spares f", "state: it has other spares"),
        ("--partial", "state: it was begun without --partial"),
        ("--spares -", "carries the events"),
        ("--state f", "f: not a controller's state"),
        ("--state new", "holds no state to resume"),
        ("--state . -t 2", "not a regular file"),
        ("--state no/state -t 2", "no directory"),
    ],
)
def test_flags_that_contradict_the_state_are_refused(ejcore, watch, flags, cause):
    watch("-t 2 --torus 19,19", "fail 0,0")
    before = Path("state").read_text()
    code, out, err = ejcore(f"watch --state state {flags}", b"fail 3,2", f="1,1")
    assert (code, out) == (2, "")
    assert cause in err
    assert (Path("state").read_text(), Path("f").read_text()) == (before, "1,1")


def test_an_event_that_cannot_be_saved_gets_no_answer(ejcore, watch, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    watch("-t 2", "fail 0,0")
    monkeypatch.setattr(os, "fsync", full_disk)
    assert ejcore("watch --state state", b"fail 3,2") == (
        2,
        "",
        f"ejcore: {Path('state').resolve()}: No space left on device\n",
    )
    assert saved().failed == ((0, 0),)
    assert not list(Path().glob("*.part"))


def test_a_restart_clears_the_draft_of_a_killed_watch_and_no_other(watch):
    watch("-t 2", "fail 0,0")
    others = {Path(".other.part"), Path(".0123456789abcdef.part")}
    for path in others:
        path.touch()
    script = "import os, ejcore.cli; os.fsync = lambda _: os._exit(9); ejcore.cli.main()"
    command = [sys.executable, "-c", script, "watch", "--state", "state"]
    for _ in range(2):
        assert subprocess.run(command, input=b"fail 3,2").returncode == 9
        assert len(set(Path().glob("*.part")) - others) == 1
    [status] = watch("", "status")
    assert status["failed"] == [[0, 0]]
    assert set(Path().glob("*.part")) == others


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
def test_the_state_keeps_its_permissions(watch):
    Path("state").touch(0o600)
    watch("-t 2", "fail 0,0")
    assert Path("state").stat().st_mode & 0o777 == 0o600


@contextmanager
def child():
    command = [sys.executable, "-m", "ejcore", "watch", "-t", "2", "--state", "state"]
    pipe, env = subprocess.PIPE, os.environ | {"PYTHONUNBUFFERED": ""}
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, bufsize=0, env=env) as process:
        try:
            process.stdin.write(b"status\n")
            assert json.loads(process.stdout.readline())["event"] == "status"
            yield process
        finally:
            process.kill()


def test_a_second_watch_on_one_state_is_refused(ejcore, watch):
    with child():
        code, _, err = ejcore(f"watch --state {Path.cwd() / 'state'}")
    assert code == 2
    assert "another process is writing" in err
    assert watch("", "status")


@pytest.mark.parametrize("kills", [4, pytest.param(100, marks=pytest.mark.exhaustive)])
def test_a_killed_watch_has_lost_no_event_that_it_answered(ejcore, kills):
    random, recorded = Random(0), set()
    for turn in range(kills):
        events = [(3 * i - 8 * turn, 2 * i + 20 * turn) for i in range(0, 400, 4)]
        with child() as process:
            process.stdin.write("".join(f"fail {x},{y}\n" for x, y in events).encode())
            process.stdout.readline()
            time.sleep(random.uniform(0, 0.02))
            process.kill()
            answered = 1 + process.stdout.read().count(b"\n")
        failed = set(saved().failed)
        # The event that it was killed over may be saved, though not answered.
        assert failed in [recorded.union(events[: answered + more]) for more in (0, 1)]
        recorded = failed


def test_many_events_in_one_line(watch):
    board = {"dead": [[0, 0], [0, 1], [1, 0], [1, 1]], "cut": [[[5, 5], [6, 5]]]}
    sent = {"id": {"board": "7\n"}, "time": "2026-01-01T00:00:00Z"}
    lines = [
        {"event": "apply", **board, **sent},
        {"restore": [[0, 0]], "mend": [[[0, 0], [5, 5]]], "id": 2},
        {"event": "restore", "nodes": board["dead"], "time": 1.5},
        {"event": "mend", "links": board["cut"], "id": None},
        {"fail": [[x, 1000] for x in range(1000, 2000)], "restore": []},
    ]
    died, refused, restored, mended, _ = watch(
        "-t 2 --threads 1 --partial", *map(json.dumps, lines)
    )
    assert {key: died[key] for key in sent} == sent
    assert len(died["activate"]) == repair(2, dead=board["dead"], dead_links=board["cut"]).size
    assert (died["event"], died["release"]) == ("apply", [])
    assert (refused["id"], "no neighbours" in refused["error"]) == (2, True)
    assert (restored["time"], "id" in restored, mended["id"]) == (1.5, False, None)
    assert applied([died, restored, mended]) == ()
    assert len(saved().failed) == 1000


def test_nodes_that_were_never_served_are_counted_apart(watch):
    files = {"n": "\n".join(f"{x},0" for x in range(6)), "r": "0,0"}
    events = "status", "dead 5,0", "dead 1,0", "restore 5,0"
    answers = watch("-t 1 --nodes n --resources r --partial", *events, **files)
    assert [answer["left_out_count"] for answer in answers] == [4, 3, 3, 4]
    assert {answer["unserved_count"] for answer in answers} == {0}


def test_a_graph_is_watched_under_its_own_names(watch):
    edges = "from,to\nNorth gate,a\na,b#2\nb#2,O'Hare\nO'Hare,=c\n=c,North gate\n"
    files = {"g.csv": edges, "r": "a\nO'Hare\n", "s": "=c\nb#2\nNorth gate\n"}
    first = watch(
        "-t 1 --graph g.csv --resources r --spares s --partial",
        "fail O'Hare  # a comment",
        'cut "North gate" a',
        "dead North gate",
        "fail b#2",
        '{"id": 1, "restore": ["North gate"], "mend": [["a", "North gate"]]}',
        **files,
    )
    assert first[0]["activate"] == ["=c"]
    assert (saved().failed, saved().dead, saved().dead_links) == (("O'Hare", "b#2"), (), ())
    bad = {
        "fail nowhere": "'nowhere'",
        "cut a": "expected cut NAME NAME",
        "cut a =c": "no neighbours",
        '{"event": "fail", "node": 1.5}': "an int, a string or a tuple",
        '{"cut": ["a", "b#2"]}': "pair of nodes",
    }
    *errors, status = watch("--graph g.csv --spares s", *bad, "status")
    for answer, cause in zip(errors, bad.values(), strict=True):
        assert cause in answer["error"]
    assert (status["active"], status["left_out_count"]) == (["=c"], 0)


def test_h3_cells_are_watched(watch):
    h3 = pytest.importorskip("h3")
    centre = h3.latlng_to_cell(48.85, 2.35, 8)
    files = {"cells": "\n".join(h3.grid_disk(centre, 1)), "r": centre}
    [answer] = watch("-t 1 --h3 cells --resources r", f"dead {centre}", **files)
    assert len(answer["activate"]) == 2
    assert set(answer["activate"]) < set(h3.grid_ring(centre, 1))
