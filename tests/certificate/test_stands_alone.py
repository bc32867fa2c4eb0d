"""The checker shares no computation with the solver."""

import ast
import json
import re
import sys
from pathlib import Path

import pytest

import ejcore
from ejcore import Network, Placement, repair, verify

PACKAGE = Path(ejcore.__file__).parent
ALLOWED = {
    "ejcore._support": {"MAX_HOST_COORDINATE", "checks", "seconds", "show"},
    "ejcore.errors": {"InputError", "InputTypeError", "LimitError"},
    "ejcore.results": {"Cover", "Placed", "Plan", "Rule"},
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((alias.name, None) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ((node.module, alias.name) for alias in node.names)


def test_what_it_imports():
    found = {pair for path in (PACKAGE / "certificate").rglob("*.py") for pair in imports(path)}
    assert ("ejcore.results", "Plan") in found
    assert not {
        (module, name)
        for module, name in found
        if module.split(".")[0] not in {*sys.stdlib_module_names, "numpy"}
        and not module.startswith("ejcore.certificate")
        and name not in ALLOWED.get(module, ())
    }


def test_what_its_compiled_code_imports():
    sources = [path.read_text("utf-8") for path in (PACKAGE / "certificate").rglob("*.p[xy][dx]")]
    found = set(re.findall(r"^\s*(?:from|c?import|include) (\S+)", "\n".join(sources), re.M))
    assert "libcpp.vector" in found
    own = "cython", "cpython.", "libc.", "libcpp.", "ejcore.certificate."
    assert not {module for module in found if not module.startswith(own)}


@pytest.mark.parametrize("network", [None, Network(9, 6), Network.torus(19, 19, axes=120)], ids=str)
def test_what_it_runs(network, monkeypatch):
    plan = repair(Placement(2, network), dead=[(0, 0), (1, 0)], objective="overlap")
    stored, files = json.dumps(json.loads(plan.to_json())), set()
    monkeypatch.setattr(type(plan), "to_json", lambda _: stored)
    before = sys.getprofile()
    sys.setprofile(lambda frame, *_: files.add(frame.f_code.co_filename))
    try:
        verdict = verify(plan)
    finally:
        sys.setprofile(before)
    assert verdict.confirmed
    ours = [Path(file) for file in files if Path(file).is_relative_to(PACKAGE)]
    assert {path.relative_to(PACKAGE).parts[0] for path in ours} == {"certificate", "_support"}
