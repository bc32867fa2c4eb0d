"""The checker shares no computation with the solver."""

import ast
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path

import ejcore
from ejcore import Distances, Graph, Network, Placement, least_radius, place, repair

PACKAGE, TESTS = Path(ejcore.__file__).parent, Path(__file__).parents[1]
SOURCE = TESTS.parent / "src" / "ejcore"  # An installed package has no Cython sources.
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
    sources = [path.read_text("utf-8") for path in (SOURCE / "certificate").rglob("*.p[xy][dx]")]
    found = set(re.findall(r"^\s*(?:from|c?import|include) (\S+)", "\n".join(sources), re.M))
    assert "libcpp.vector" in found
    own = "cython", "cpython.", "libc.", "libcpp.", "ejcore.certificate."
    assert not {module for module in found if not module.startswith(own)}


def fresh_results():
    """One of each kind, as it comes from the solver, with nothing yet read from it."""
    torus, grid = Network.torus(6, 5, axes=120), Graph.grid(5, 4)
    roads = Graph([(i, (i + 1) % 9, 1.5 + i) for i in range(9)], directed=True)
    points = Distances.of_points([(i * i % 7, i) for i in range(9)])
    table = Distances([[0, 2, 9], [4, 0, 1], [9, 3, 0], [2, 2, 2]])
    for t, network in (1, torus), (1, grid), (12, roads), (4, points), (3, table):
        placed = place(t, network)
        yield from (placed, least_radius(network, 2))
        yield place(t, network, times=2, budget=3)
        yield repair(placed, placed.resources[:1], objective="overlap", partial=True)
        twice = place(t, network, times=2, partial="most")
        yield from (twice, repair(twice, twice.resources[:1], partial=True))
    yield place(1, grid, survive="both")
    yield place(1, Network.torus(7, 7))
    for network in None, Network(9, 6), Network.torus(19, 19, axes=120):
        yield repair(Placement(2, network), dead=[(0, 0), (1, 0)], objective="overlap")
    yield repair(Placement.custom(1, [(0, 0), (3, 2)], torus), [(0, 0)])
    yield repair(Placement.paper(3), [(0, 0)])
    least = ejcore.rule([(0, 0), (1, 0)], objective="overlap")
    yield from (least, least.at(1000), repair(1000, [(0, 0)], objective="overlap"))
    cover = ejcore.set_cover(
        {"a": [1, 2], "b": [2, 3], "c": [1, 3]}, costs={"a": 1, "b": 2, "c": 3}
    )
    yield from (cover, repair(cover, ["a"]), ejcore.min_cover(1, ejcore.ball(2)))
    yield ejcore.rule([(0, 0), (1, 0)])


def without_the_solver(paths):
    command = [sys.executable, TESTS / "support" / "without_the_solver.py", *paths]
    return subprocess.run(command, capture_output=True, text=True)


def test_it_confirms_every_kind_of_result_while_the_solver_cannot_run(tmp_path):
    kinds = "plan", "placed", "cover", "rule"
    paths = [path for kind in kinds for path in (TESTS / "data").rglob(f"{kind}-*.json")]
    for number, result in enumerate(fresh_results()):
        paths += tmp_path / f"{number}.pickle", tmp_path / f"{number}.json"
        paths[-2].write_bytes(pickle.dumps(result))
        paths[-1].write_text(result.to_json(), "utf-8")
    done = without_the_solver(paths)
    assert done.returncode == 0, done.stderr
    for path, line in zip(paths, done.stdout.splitlines(), strict=True):
        assert json.loads(line) == [True, ["_support", "certificate"]], path


def test_the_solver_really_cannot_run_there(tmp_path):
    (tmp_path / "call.pickle").write_bytes(b"cejcore\nrepair\n(I2\n((I0\nI0\ntltR.")
    assert "Disabled: " in without_the_solver([tmp_path / "call.pickle"]).stderr
