"""What a release stored opens whole, and is still checked. That release wrote every sample here."""

import csv
import io
import json
import pickle
import shutil
from functools import cache
from pathlib import Path

import pytest

import ejcore
from ejcore import Controller, Cover, Placed, Plan, Rule, paper, verify
from ejcore.cli import main

DATA = Path(__file__).parents[1] / "data"
SECOND, THIRD = DATA / "release-0.2.0", DATA / "release-0.3.0"
KINDS = {"plan": Plan, "placed": Placed, "cover": Cover, "rule": Rule, "controller": Controller}
# A pickled service holds its question, and several answers to that may be equally good.
AMONG_EQUALS = {"Service": {"load", "link_load"}}


def samples(*patterns):
    paths = [path for pattern in patterns for path in sorted(DATA.glob(f"release-*/{pattern}"))]
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.name}")


@cache
def pickles(release):
    return json.loads((release / "pickles.json").read_text())


every_pickle = pytest.mark.parametrize(
    ("release", "name"),
    [(release, name) for release in (SECOND, THIRD) for name in pickles(release)],
    ids=lambda value: getattr(value, "name", value),
)


def unpickled(release, name):
    return pickle.loads(pickles(release)[name]["pickle"].encode("latin1"))


def opened(path):
    return KINDS[path.name.split("-")[0]].from_json(path.read_text("utf-8"))


def subject_of(path):
    """The stored result that a report or a model speaks of."""
    return path.with_name(path.stem.partition("-")[2] + ".json")


def assert_holds(text, released, may_differ=()):
    """Every key that the release wrote has the same value. Keys may have been added."""
    old, new = json.loads(released), json.loads(text)
    assert old.keys() <= new.keys()
    kept = old.keys() - may_differ
    assert {key: new[key] for key in kept} == {key: old[key] for key in kept}


@samples(*(f"{kind}-*.json" for kind in KINDS))
def test_json_and_pickle_keep_every_key(path):
    results = [opened(path)]
    if path.stem != "controller-watched":  # which the command line wrote
        results.append(unpickled(path.parent, path.stem))
    for result in results:
        assert_holds(result.to_json(), path.read_text("utf-8"))
        assert verify(result.plan() if isinstance(result, Controller) else result).confirmed


@every_pickle
def test_pickles_keep_every_member(release, name):
    result, released = unpickled(release, name), pickles(release)[name]
    public = next(kind for kind in type(result).__mro__ if not kind.__name__.startswith("_"))
    assert public.__name__ == released["type"].replace("_OnGraph", "Placement")
    kept = released["members"].keys() - AMONG_EQUALS.get(released["type"], set())
    for again in result, pickle.loads(pickle.dumps(result)):
        members = {member: repr(getattr(again, member)) for member in kept}
        assert members == {member: released["members"][member] for member in kept}


def test_every_public_class_has_a_pickle():
    stored = {sample["type"] for sample in pickles(THIRD).values()}
    names = json.loads((THIRD / "surface.json").read_text())["names"]
    public = {name: getattr(module, name) for module in (ejcore, paper) for name in module.__all__}
    released = {name for name in public if {f"ejcore.{name}", f"ejcore.paper.{name}"} & set(names)}
    classes = {name for name in released if isinstance(public[name], type)}
    assert classes - stored == {"EJError", "LimitError", "MissingExtraError"}  # which add nothing


def test_the_samples_use_every_kind_of_step():
    proofs = [json.loads(path.read_text())["proofs"] for path in THIRD.glob("cover-*.json")]
    steps = [step for proof in proofs for step in proof if isinstance(step, list)]
    kinds = {"presolve", "parts", "cuts", "duals", "branch", "sweep", "end"}
    assert {step[0] for step in steps} == kinds
    assert {bool(step[1][1]) for step in steps if step[0] == "duals"} == {False, True}
    assert any(step[2] for step in steps if step[0] == "cuts")
    assert any(len(set(step[1])) > 1 for step in steps if step[0] == "parts")
    assert '"steps"' in (THIRD / "placed-holed.json").read_text()
    assert opened(THIRD / "plan-graph-overlap.json").overlap_proof
    assert opened(THIRD / "placed-grid-radius.json").radius_proof


@samples("cover-budget*.json", "cover-costs.json", "placed-torus-budget.json")
def test_stored_steps_are_really_replayed(path):
    stored = json.loads(path.read_text())
    for step in stored["proofs"]:
        if step[0] == "duals":
            step[1:] = [step[1][0], 0], [0] * len(step[2])
    assert not verify(type(opened(path)).from_json(json.dumps(stored))).confirmed


@samples("controller-machine.json", "controller-torus.json", "controller-graph.json")
def test_a_stored_controller_carries_on(path):
    for controller in opened(path), unpickled(path.parent, path.stem):
        for node in *controller.dead, *controller.failed:
            controller.restore(node)
        controller.mend(*controller.dead_links[0])
        assert (controller.active, controller.optimal) == ((), True)


def test_a_finished_audit_is_taken_up(tmp_path):
    out = shutil.copytree(SECOND / "audit", tmp_path / "audit")
    census = paper.audit("census", out, sizes=[1, 2, 3], radii=[1, 2], jobs=1)
    one_fault = paper.audit("one-fault", out, radii=[1, 2, 3], jobs=1)
    for report in census, one_fault:
        assert report.table.read_bytes() == (SECOND / "audit" / report.table.name).read_bytes()


def test_covers_answers_as_before(capsys):
    assert main(["covers", "-t", "3", "--json"]) == 0
    assert_holds(capsys.readouterr().out, (SECOND / "covers.json").read_text())


@samples("service-*.json")
def test_service_answers_as_before(path, capsys):
    def hops(text):
        return sum(len(each["route"]) for each in json.loads(text)["routes"])

    released = path.read_text("utf-8")
    assert main(["service", str(subject_of(path)), "--json"]) == 0
    for text in capsys.readouterr().out, unpickled(path.parent, path.stem).to_json():
        assert_holds(text, released, may_differ={"load", "link_load", "routes"})
        assert hops(text) == hops(released)


@samples("risks-*.json")
def test_risks_answers_as_before(path, capsys):
    assert main(["risks", str(subject_of(path)), "--json"]) == 0
    assert_holds(capsys.readouterr().out, path.read_text("utf-8"))


@samples("service-*.csv", "risks-*.csv")
def test_tables_keep_their_columns(path, capsys):
    assert main([path.name.split("-")[0], str(subject_of(path))]) == 0
    texts = path.read_text("utf-8"), capsys.readouterr().out
    old, new = (list(csv.DictReader(io.StringIO(text))) for text in texts)
    among_equals = {"server", "server_x", "server_y", "hops", "load", "route"}
    for was, now in zip(old, new, strict=True):
        assert list(now)[: len(was)] == list(was)
        assert all(now[column] == was[column] for column in was.keys() - among_equals)


@samples("model-*")
def test_models_are_written_as_before(path, tmp_path):
    def program(model):
        return [line for line in model.read_text().splitlines() if line[:1] not in "*\\"]

    opened(subject_of(path)).export(tmp_path / path.name)
    assert program(tmp_path / path.name) == program(path)


@pytest.mark.parametrize(
    ("release", "flags"),
    [(SECOND, ["-t", "2"]), (THIRD, ["--placement", str(THIRD / "placed-graph.json")])],
)
def test_watch_answers_as_before(release, flags, capsys, monkeypatch, tmp_path):
    events = io.BytesIO((release / "watch-events.txt").read_bytes())
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(events))
    assert main(["watch", *flags, "--partial", "--state", str(tmp_path / "state")]) == 0
    released = (release / "watch-answers.jsonl").read_text().splitlines()
    for line, old in zip(capsys.readouterr().out.splitlines(), released, strict=True):
        assert_holds(line, old, may_differ={"activate", "release", "active", "error"})
        assert len(json.loads(line).get("active", ())) == len(json.loads(old).get("active", ()))
