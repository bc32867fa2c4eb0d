"""What version 0.2.0 stored opens whole. That release wrote every sample here."""

import io
import json
import pickle
import shutil
from pathlib import Path

import pytest

from ejcore import Controller, Placed, Plan, Rule, paper, verify
from ejcore.cli import main

DATA = Path(__file__).parents[1] / "data" / "release-0.2.0"
KINDS = {"plan": Plan, "placed": Placed, "rule": Rule, "controller": Controller}
STORED = [path.stem for kind in KINDS for path in sorted(DATA.glob(f"{kind}-*.json"))]
PICKLES = json.loads((DATA / "pickles.json").read_text())


def unpickled(name):
    return pickle.loads(PICKLES[name]["pickle"].encode("latin1"))


def assert_holds(text, released):
    """Every key that the release wrote has the same value. Keys may have been added."""
    old, new = json.loads(released), json.loads(text)
    assert {key: new.get(key, "missing") for key in old} == old


@pytest.mark.parametrize("name", STORED)
def test_json_and_pickle_keep_every_key(name):
    text = (DATA / f"{name}.json").read_text()
    for result in KINDS[name.split("-")[0]].from_json(text), unpickled(name):
        assert_holds(result.to_json(), text)
        assert verify(result.plan() if isinstance(result, Controller) else result).confirmed


@pytest.mark.parametrize("name", PICKLES)
def test_pickles_keep_every_member(name):
    result, released = unpickled(name), PICKLES[name]
    assert type(result).__name__ == released["type"]
    for again in result, pickle.loads(pickle.dumps(result)):
        members = {member: repr(getattr(again, member)) for member in released["members"]}
        assert members == released["members"]


def test_a_stored_controller_carries_on():
    text = (DATA / "controller-machine.json").read_text()
    for controller in Controller.from_json(text), unpickled("controller-machine"):
        for node in *controller.dead, *controller.failed:
            controller.restore(node)
        controller.mend(*controller.dead_links[0])
        assert (controller.active, controller.optimal) == ((), True)


def test_a_finished_audit_is_taken_up(tmp_path):
    out = shutil.copytree(DATA / "audit", tmp_path / "audit")
    census = paper.audit("census", out, sizes=[1, 2, 3], radii=[1, 2], jobs=1)
    one_fault = paper.audit("one-fault", out, radii=[1, 2, 3], jobs=1)
    for report in census, one_fault:
        assert report.table.read_bytes() == (DATA / "audit" / report.table.name).read_bytes()


def test_covers_answers_as_before(capsys):
    assert main(["covers", "-t", "3", "--json"]) == 0
    assert_holds(capsys.readouterr().out, (DATA / "covers.json").read_text())


def test_watch_answers_as_before(capsys, monkeypatch, tmp_path):
    events = io.BytesIO((DATA / "watch-events.txt").read_bytes())
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(events))
    assert main(["watch", "-t", "2", "--partial", "--state", str(tmp_path / "state")]) == 0
    released = (DATA / "watch-answers.jsonl").read_text().splitlines()
    may_differ = {"activate", "release", "active", "error"}  # among equally good repairs
    for line, old in zip(capsys.readouterr().out.splitlines(), released, strict=True):
        new, old = json.loads(line), json.loads(old)
        assert old.keys() <= new.keys()
        assert all(new[key] == old[key] for key in old.keys() - may_differ)
        assert len(new.get("active", ())) == len(old.get("active", ()))
