"""Imports run one way, and ejcore gets on with the solvers that users load beside it."""

import importlib.util
import re
import subprocess
import sys
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[1] / "src" / "ejcore"

SUFFIXES = ".py", ".pyx", ".pxd", ".pxi"

# Lowest first. A module may import its own package and those before it.
ORDER = [
    *["errors", "_support", "_geometry", "_kernels", "reference", "_cover", "_searches"],
    *["setcover", "networks", "plot", "results", "readers", "certificate", "domains", "overlap"],
    *["tasks", "paper", "cli", "__init__", "__main__"],
]


def import_graph():
    graph = {}
    for path in SOURCE.rglob("*"):
        if path.suffix in SUFFIXES:
            text = path.read_text("utf-8")
            assert not re.search(r"^\s*(from \.|c?import ejcore)", text, re.M), path
            imported = set(re.findall(r"^\s*from ejcore\.(\w+)", text, re.M))
            for names in re.findall(r"^\s*from ejcore import (\([^)]*\)|.*)", text, re.M):
                for name in re.findall(r"(\w+)(?: as \w+)?", names):
                    imported.add(name if name in ORDER else "__init__")
            part = path.relative_to(SOURCE).parts[0].split(".")[0]
            graph.setdefault(part, set()).update(imported - {part})
    return graph


def test_imports_run_one_way():
    upward = {
        (part, other)
        for part, imported in import_graph().items()
        for other in imported
        if ORDER.index(other) > ORDER.index(part)
    }
    assert not upward


def sources():
    return [path for path in SOURCE.rglob("*") if path.suffix in SUFFIXES]


def test_a_class_name_means_one_thing():
    """A .pxd file declares its module's classes again, so a module counts once."""
    homes = {}
    for path in sources():
        for name in re.findall(
            r"^(?:cdef )?(?:class|struct) ([A-Z]\w*)", path.read_text("utf-8"), re.M
        ):
            homes.setdefault(name, set()).add(path.with_suffix(""))
    assert len(homes) > 100
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


def test_a_package_is_used_only_through_its_interface():
    """Compiled code may still `cimport`, and the top level's private modules serve all."""
    for path in sources():
        text, inside = path.read_text("utf-8"), ".".join(path.relative_to(SOURCE).parts) + "."
        for package in re.findall(r"^\s*from ejcore\.([\w.]+\.)_\w+[\w.]* import", text, re.M):
            assert inside.startswith(package), (path, package)
        if path.name not in ("_network.py", "_placement.py"):
            assert not re.search(r"\b(placement|network)\._[a-z]", text), path


@pytest.mark.parametrize("part", ["certificate", "reference"])
def test_no_chain_of_imports_leads_from_a_checker_to_the_solver(part):
    """`tests/certificate/test_stands_alone.py` shows that `verify` also runs none of its code."""
    graph, reached = import_graph(), [part]
    for module in reached:
        reached += graph[module] - set(reached)
    assert not {"setcover", "domains", "tasks", "_cover", "__init__"} & set(reached)


@pytest.mark.parametrize("other", ["scipy.optimize", "highspy", "ortools.sat.python.cp_model"])
@pytest.mark.parametrize("ejcore_first", [True, False])
def test_beside_other_solvers(other, ejcore_first):
    if not importlib.util.find_spec(other.split(".")[0]):
        pytest.skip("comes with the bench extra")
    script = (
        f"import {'ejcore, ' + other if ejcore_first else other + ', ejcore'}\n"
        "failed = [(4 * i - 3 * j, 3 * i + 7 * j) for i in range(6) for j in range(5)]\n"
        "plan = ejcore.repair(3, failed)\n"
        "print(plan.optimal, ejcore.verify(plan).proved_lower_bound == plan.size)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout.strip() == "True True", result.stderr


def test_the_seldom_used_parts_load_on_first_use():
    script = """
import pickle, sys, ejcore
ejcore.repair(2, [(0, 0)]), ejcore.place(1, ejcore.Network.torus(7, 7))
assert set(ejcore.__all__) <= set(dir(ejcore)) and not hasattr(ejcore, "nothing")
late = {"ejcore.readers", "ejcore.certificate", "ejcore.tasks.controller"}
assert not late & set(sys.modules)
assert pickle.loads(b"cejcore.controller\\nChange\\n.") is ejcore.Change
assert ejcore.certificate.verify is ejcore.verify
from ejcore import *
for name in "Change", "Controller", "Verdict":
    assert globals()[name].__module__ == "ejcore"
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
