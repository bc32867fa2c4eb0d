"""Whatever a release offered to programs is still offered, and means the same."""

import json
from pathlib import Path

import pytest
from surface import surface

from ejcore import InputTypeError, repair, verify

RECORDS = sorted((Path(__file__).parents[1] / "data").glob("release-*/surface.json"))
# A keyword that now has its place in the call under another name, and still works itself.
ALSO_CALLED = {("ejcore.verify", "plan"): "result"}


@pytest.fixture(params=RECORDS, ids=lambda path: path.parent.name)
def released(request):
    return json.loads(request.param.read_text())


def parsed(parameters):
    """The names that may be given by position, and each name's default, or "" if it has none."""
    parts = [parameter.partition("=") for parameter in parameters]
    positional = [name for name, _, _ in parts if not name.startswith("*")]
    return positional, {name.lstrip("*"): default for name, _, default in parts}


def broken_calls(path, old, new):
    (old_order, old_defaults), (new_order, new_defaults) = parsed(old), parsed(new or [])
    if [ALSO_CALLED.get((path, name), name) for name in old_order] != new_order[: len(old_order)]:
        yield "its positional parameters have changed"
    for name, default in old_defaults.items():
        if name not in new_defaults:
            yield f"{name} is gone"
        elif default and default != new_defaults[name]:
            yield f"the default of {name} has changed"
    for name in new_defaults.keys() - old_defaults.keys():
        if not new_defaults[name]:
            yield f"{name} is new, and required"


def broken_flags(old, new):
    if new["values"] != old["values"] and (old["values"], new["values"]) != (None, "?"):
        yield "it takes another number of values"
    if new["default"] != old["default"] and not old["required"] and old["default"] != "None":
        yield "its default has changed"
    if new["choices"] and not set(old["choices"] or [None]) <= set(new["choices"]):
        yield "a choice is gone"
    if new["required"] and not old["required"]:
        yield "it has become required"


def test_every_release_is_on_record():
    assert [path.parent.name for path in RECORDS][:3] == [f"release-0.{n}.0" for n in (1, 2, 3)]


def test_names_and_parameters(released):
    names = surface()[0]
    assert not released["names"].keys() - names.keys()
    called = {path: old for path, old in released["names"].items() if old is not None}
    broken = {path: list(broken_calls(path, old, names[path])) for path, old in called.items()}
    assert {path: reasons for path, reasons in broken.items() if reasons} == {}


def test_errors_are_caught_and_tuples_unpack_as_before(released):
    kinds = surface()[1]
    for path, old in released["kinds"].items():
        assert set(old.get("bases", ())) <= set(kinds[path].get("bases", ())), path
        assert old.get("fields") == kinds[path].get("fields"), path


def test_flags(released):
    flags = surface()[2]
    assert not released["flags"].keys() - flags.keys()
    broken = {flag: list(broken_flags(old, flags[flag])) for flag, old in released["flags"].items()}
    assert {flag: reasons for flag, reasons in broken.items() if reasons} == {}
    commands = {flag.split()[1] for flag in released["flags"]}
    added = [flag for flag in flags.keys() - released["flags"] if flag.split()[1] in commands]
    assert not [flag for flag in added if flags[flag]["required"]]


@pytest.mark.parametrize(
    "new", [["b", "*c=1"], ["*a", "*c=1"], ["a"], ["a", "*c=2"], ["a", "*c=1", "*d"], None]
)
def test_the_comparison_notices_a_break(new):
    assert list(broken_calls("f", ["a", "*c=1"], new))
    assert not list(broken_calls("f", ["a", "*c=1"], ["a=0", "c=1", "*d=2"]))


def test_verify_takes_either_keyword():
    plan = repair(2, [(0, 0)])
    assert verify(plan).confirmed
    assert verify(plan=plan, time_limit=5) == verify(result=plan) == verify(plan)
    for arguments in {}, {"plan": plan, "result": plan}:
        with pytest.raises(InputTypeError):
            verify(**arguments)
