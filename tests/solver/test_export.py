"""Other solvers read an exported model, and reach the result's optimum."""

import json
import math
import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from cells import on_perfect
from deployments import balls, random_network, random_terms
from scipy.optimize import Bounds, LinearConstraint, milp

import ejcore
from ejcore import Graph, InputError, InputTypeError, LimitError, Network, Placement

# highspy cannot share a process with OR-Tools, which other tests load.
SOLVE_WITH_HIGHS = """
import highspy, json, sys
for path in sys.argv[1:]:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(path) == highspy.HighsStatus.kOk, path
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, path
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value)
    print(json.dumps([highs.getObjectiveValue(), [name for name, x in values if x > 0.5]]))
"""
AWKWARD = ["End", "a b", "a_b", "a\nMinimize", "\\", "* ENDATA", "é", "è", "", "1", 1, -1, "m1"]
AWKWARD += [("a", "b"), "x" * 300, "x" * 301, "'MARKER'", "\udc80", "é" * 300, "y " * 900]
SOLVE_WITH_SCIP = """
import pyscipopt, sys
for path in sys.argv[1:]:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(path)
    scip.optimize()
    print(scip.getObjVal())
"""

needs_cbc_and_glpk = pytest.mark.skipif(
    not all(map(shutil.which, ["cbc", "glpsol"])) and not os.environ.get("EJCORE_REQUIRE_SOLVERS"),
    reason="needs CBC and GLPK: apt-get install coinor-cbc glpk-utils",
)


def solve_with_highs(paths):
    command = [sys.executable, "-c", SOLVE_WITH_HIGHS, *map(str, paths)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return list(map(json.loads, done.stdout.splitlines()))


def output_of(*command):
    return subprocess.run(command, capture_output=True, check=True, text=True, timeout=60).stdout


def solve_with_cbc(path):
    return float(re.search(r"Objective value: +(\S+)", output_of("cbc", path, "solve"))[1])


def solve_with_glpk(path):
    form, answer = "--lp" if path.suffix == ".lp" else "--freemps", path.with_suffix(".txt")
    output_of("glpsol", form, path, "--output", answer)
    return float(re.search(r"objective = (\S+)", answer.read_text())[1])


def solve_opb(path):
    """Read the file by the competition's grammar, and undo the factor on the objective."""
    first, *lines = path.read_text("ascii").splitlines()
    header = r"\* #variable= (\d+) #constraint= (\d+) #equal= 0 intsize= (\d+)"
    count, rows, bits = map(int, re.fullmatch(header, first).groups())
    factor = re.search(r", times (-?\d+)\.$", lines[0])
    objective, *constraints = [line for line in lines if not line.startswith("*")]
    sums = [sum(map(int, re.findall(r"\b\d+", line))) for line in (objective, *constraints)]
    assert bits == 1 + math.floor(math.log2(max(sums)))
    terms = r"((?:[-+]\d+ x[1-9]\d* )+)"

    def coefficients(text):
        row = np.zeros(count)
        for coefficient, variable in re.findall(r"(\S+) x(\d+)", text):
            row[int(variable) - 1] += int(coefficient)
        return row

    parts = [re.fullmatch(terms + r">= (-?\d+) ;", line).groups() for line in constraints]
    assert len(parts) == rows
    least = LinearConstraint([coefficients(t) for t, _ in parts], [int(b) for _, b in parts])
    costs = coefficients(re.fullmatch(f"min: {terms};", objective)[1])
    found = milp(
        costs, integrality=1, bounds=Bounds(0, 1), constraints=least, options={"mip_rel_gap": 0}
    )
    chosen = [f"x{j + 1}" for j in np.flatnonzero(found.x > 0.5)]
    return found.fun / int(factor[1] if factor else 1), chosen


def as_name(stored):
    return tuple(map(as_name, stored)) if isinstance(stored, list) else stored


def solved(results, folder):
    """For each result and format: the result, the optimum, and the sites that reach it."""
    paths = {
        folder / f"{number}.{suffix}": result
        for number, result in enumerate(results)
        for suffix in ("mps", "lp", "opb")
    }
    for path, result in paths.items():
        result.export(path)
    for_highs = [path for path in paths if path.suffix != ".opb"]
    answers = dict(zip(for_highs, solve_with_highs(for_highs), strict=True))
    for path, result in paths.items():
        optimum, chosen = answers.get(path) or solve_opb(path)
        unwrapped = re.sub(r"\n[*\\] \.\.\.", "", path.read_text("ascii"))
        sites = dict(re.findall(r"^[*\\] (\w+) = site (.*)$", unwrapped, re.M))
        yield result, optimum, [as_name(json.loads(sites[x])) for x in chosen if x in sites]


def test_every_kind_of_deployment(tmp_path):
    results = []
    for rng in map(random.Random, range(45)):
        (network, graph), t = random_network(rng), rng.randint(1, 2)
        terms = random_terms(rng, list(graph)) | {"partial": True}
        if rng.random() < 0.7:
            results.append(ejcore.place(t, network, **terms))
        else:
            results.append(ejcore.set_cover(balls(graph, t), **terms))
    results.append(ejcore.least_radius(Graph.grid(5, 4), 3))
    results += [type(result).from_json(result.to_json()) for result in results[:6]]
    for result, optimum, sites in solved(results, tmp_path):
        assert result.optimal
        assert optimum == pytest.approx(result.cost if result.budget is None else result.served)
        cost = sum(result.costs[site] for site in sites) if result.costs else len(sites)
        assert cost <= (result.cost if result.budget is None else result.budget) + 1e-9


def test_plans(tmp_path):
    torus = ejcore.place(1, Network.torus(6, 5, axes=120))
    grid = ejcore.place(1, Graph.grid(5, 5))
    questions = [
        (2, [], {}),
        (1, on_perfect(1, [(0, 0), (0, 1), (1, 0), (9, 9), (-9, 9)]), {}),
        (Placement(2, Network(6, 4)), [(0, 0)], {"unavailable": [(1, 0)]}),
        (Placement.paper(2), [(0, 0)], {}),
        (2, [(0, 0)], {"spares": [(-1, 0), (-2, 1), (9, 9)], "partial": True}),
        (2, [], {"dead": [(0, 0)], "dead_links": [((3, 2), (4, 2))]}),
        (torus.placement, torus.resources[:2], {}),
        (grid.placement, grid.resources[:3], {"dead": [(2, 2)], "partial": True}),
    ]
    plans = [
        ejcore.repair(placement, failed, objective=objective, **more)
        for placement, failed, more in questions
        for objective in ("size", "overlap")
    ]
    for plan, optimum, sites in solved(plans, tmp_path):
        assert optimum == pytest.approx(getattr(plan, plan.objective))
        faults = {"dead": plan.dead, "dead_links": plan.dead_links, "partial": True}
        again = ejcore.repair(plan.placement, plan.failed, spares=sites, **faults)
        assert (again.size, again.unserved_count) == (len(sites), plan.unserved_count)
        assert len(sites) == plan.size


def test_hexagonal_placements_and_covers(tmp_path):
    far = [(10**14, -(10**14)), (10**14 - 3, 3 - 10**14), (0, 0), (4, 1), (2, 2)]
    results = [
        ejcore.place(1, Network.torus(7, 7)),
        ejcore.place(2, Network.torus(6, 5), unavailable=[(0, 0)]),
        ejcore.min_cover(2, far),
        ejcore.min_cover(2, far, axes=120),
        ejcore.min_cover(0, far),
        ejcore.min_cover(3, []),
        ejcore.min_cover(10**7, far[2:], [(10**7, 0), (-(10**7), 0), (5, 5 - 10**7), (10**9, 0)]),
    ]
    for result, optimum, sites in solved(results, tmp_path):
        assert optimum == pytest.approx(result.size)
        if isinstance(result, ejcore.Cover):
            again = ejcore.min_cover(result.t, result.demand, sites, axes=result.axes)
            assert again.size == len(sites)


def test_any_text_is_a_safe_name(tmp_path):
    cover = ejcore.set_cover({name: [name] for name in AWKWARD})
    for _, optimum, sites in solved([cover], tmp_path):
        assert optimum == len(AWKWARD)
        assert sorted(map(repr, sites)) == sorted(map(repr, AWKWARD))


def with_a_budget():
    sets, costs = {"north": [1, 2], (0, -1): [2, 3], 7: [3]}, {"north": 2, (0, -1): 1.5, 7: 0.5}
    return ejcore.set_cover(sets, costs=costs, budget=2, weights={1: 0.5, 2: 1, 3: 4})


def minimised(folder, suffixes):
    """The optimum of each file, were its objective not scaled."""
    kept = ejcore.set_cover({"a": [1, 2], "b": [3], "c": [4]}, existing=["a"], budget=1)
    awkward = ejcore.set_cover({name: [name] for name in AWKWARD})
    overlap = ejcore.repair(2, [(0, 0)], objective="overlap")
    optima = {}
    for result, optimum in (with_a_budget(), -5), (kept, -3), (awkward, len(AWKWARD)), (overlap, 4):
        for suffix in suffixes:
            result.export(path := folder / f"{len(optima)}.{suffix}", minimize=True)
            optima[path] = optimum
    return optima


@needs_cbc_and_glpk
@pytest.mark.parametrize("solve", [solve_with_cbc, solve_with_glpk])
def test_cbc_and_glpk_reach_the_optimum(tmp_path, solve):
    optima = minimised(tmp_path, ["mps", "lp"])
    with_a_budget().export(tmp_path / "maximised.lp")
    optima[tmp_path / "maximised.lp"] = 5
    assert {path: solve(path) for path in optima} == optima


def test_scip_reaches_the_optimum(tmp_path):
    optima = minimised(tmp_path, ["mps", "lp", "opb"]) | {tmp_path / "2.opb": -10}
    with_a_budget().export(tmp_path / "maximised.mps")
    optima[tmp_path / "maximised.mps"] = 5
    found = output_of(sys.executable, "-c", SOLVE_WITH_SCIP, *optima).split()
    assert list(map(float, found)) == pytest.approx(list(optima.values()))


@needs_cbc_and_glpk
def test_a_long_legend_comes_last_in_lp_where_it_cannot_overflow_a_stack(tmp_path):
    ejcore.set_cover({i: [0] for i in range(10_001)}).export(path := tmp_path / "large.lp")
    program, legend = path.read_text().split("\nEnd\n")
    assert re.findall(r"\\.*?:", program) == ["\\ ejcore-model/2:"]
    assert legend.count(" = site ") == 10_001
    assert solve_with_cbc(path) == solve_with_glpk(path) == solve_with_highs([path])[0][0] == 1


def test_the_first_comment_says_what_was_negated_and_who_needs_that(tmp_path):
    def first_line(result, **options):
        result.export(tmp_path / "model.mps", **options)
        return (tmp_path / "model.mps").read_text().partition("\n")[0]

    assert re.search("CBC and GLPK .* minimize=True or --minimize", first_line(with_a_budget()))
    assert first_line(with_a_budget(), minimize=True).endswith("the weight served, times -1.")
    plan = ejcore.repair(1, [(0, 0)])
    assert first_line(plan, minimize=True) == first_line(plan)
    with pytest.raises(InputTypeError, match="minimize"):
        first_line(plan, minimize="no")


@pytest.mark.parametrize("suffix", ["mps", "lp", "opb"])
def test_the_stored_samples_are_what_is_written(tmp_path, suffix):
    ejcore.set_cover({"long " * 170: [1]}).export(tmp_path / f"long.{suffix}")
    sample = Path(__file__).parents[1] / "data" / f"model-2.{suffix}"
    assert (tmp_path / f"long.{suffix}").read_text() == sample.read_text()
    cover = with_a_budget()
    cover.export(tmp_path / f"model.{suffix.upper()}")
    sample = Path(__file__).parents[1] / "data" / f"model-1.{suffix}"
    assert (tmp_path / f"model.{suffix.upper()}").read_text() == sample.read_text()


@pytest.mark.parametrize(
    "make",
    [
        lambda: ejcore.repair(10**6, [(0, 0)]),
        lambda: ejcore.repair(30, [(0, 0)]),
        lambda: ejcore.repair(10, on_perfect(10, [(9 * i, 0) for i in range(50)])),
        lambda: ejcore.place(1, Network.torus(7 * 10**6, 7 * 10**6)),
        lambda: ejcore.place(40, Network(41, 40)),
        lambda: ejcore.min_cover(10**5, [(0, 0)]),
    ],
)
def test_a_model_that_is_too_large_leaves_the_old_file(tmp_path, make):
    (path := tmp_path / "model.lp").write_text("old")
    with pytest.raises(LimitError, match="limit of"):
        make().export(path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_bad_path_is_refused(tmp_path):
    plan = ejcore.repair(1, [(0, 0)])
    (tmp_path / "folder.lp").mkdir()
    for name, words in ("a.txt", "must end in"), ("no/a.lp", "no directory"), ("folder.lp", "is a"):
        with pytest.raises(InputError, match=words):
            plan.export(tmp_path / name)
    with pytest.raises(InputTypeError, match="needs a path"):
        plan.export(None)
