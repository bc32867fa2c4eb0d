"""Stores a sample of every public class and format. Run it under a release to record that release:

python tests/promises/samples.py tests/data/release-VERSION
"""

import json
import os
import pickle
import random
import subprocess
import sys
from pathlib import Path

from surface import members

import ejcore
from ejcore import Controller, Graph, Network, Placement, paper

LIMITS = {"threads": 1, "time_limit": 60}
REPORTED = "placed-graph", "placed-torus-terms", "plan-graph", "controller-graph"
EXPORTED = "placed-graph-terms", "placed-graph-budget", "plan-graph-overlap", "plan-torus"
EVENTS = 'fail 2\nfail depot\n{"event": "dead", "node": 3, "id": 7}\ncut 4 5\nexplode\nstatus\n'


def town():
    """A ring with chords, whose names are of every kind."""
    names = [*range(8), "depot", "North gate", "Åre", "1", (0, 1), (2, "b")]
    return Graph([(p, names[i - step]) for i, p in enumerate(names) for step in (1, 3)])


def holed_torus(side, holes):
    torus = Network.torus(side, side)
    return torus.without(random.Random(0).sample(list(torus), holes))


def terms(nodes):
    """Every term but the budget, on a few of the nodes."""
    draw = random.Random(1)
    return {
        "existing": nodes[:1],
        "demand": nodes[:-2],
        "times": 2,
        "costs": {p: draw.randint(4, 30) / 4 for p in nodes},
        "unavailable": nodes[2:4],
        "spares": nodes[1:-1],
        "partial": True,
    }


def budget(nodes, amount):
    return {"budget": amount, "weights": {p: 1.5 + i % 7 for i, p in enumerate(nodes)}}


def placements():
    def place(t, network, **more):
        return ejcore.place(t, network, **more, **LIMITS)

    graph, torus, grid = town(), Network.torus(5, 6, axes=120), Graph.grid(6, 6)
    yield "placed-perfect", place(1, Network.torus(7, 7))
    yield "placed-holed", place(1, holed_torus(20, 120))
    yield "placed-grid", place(1, grid)
    yield "placed-graph", place(1, graph)
    for name, network in ("graph", graph), ("torus", torus):
        nodes = list(network)
        yield f"placed-{name}-terms", place(1, network, **terms(nodes))
        yield f"placed-{name}-budget", place(1, network, **terms(nodes), **budget(nodes, 9.5))
    yield "placed-grid-radius", ejcore.least_radius(Graph.grid(9, 9), 4, **LIMITS)
    yield "placed-torus-radius", ejcore.least_radius(torus, 3, existing=[(0, 0)], times=2, **LIMITS)


def covers():
    draw = random.Random(2)
    sets = {f"s{j}": draw.sample(range(30), 5) for j in range(40)}
    costs = {name: draw.randint(3, 9) for name in sets}
    weights = {i: draw.randint(1, 9) for i in range(30)}
    fixed = {"existing": ["s0"], "unavailable": ["s1"], "demand": range(28), "partial": True}
    for name, more in {
        "plain": {},
        "costs": {"costs": costs},
        "terms": {"costs": costs, "times": 2, "spares": list(sets)[:35], **fixed},
        "budget": {"costs": costs, "budget": 20, "weights": weights},
        "budget-twice": {"costs": costs, "budget": 12, "weights": weights, "times": 2, **fixed},
    }.items():
        yield f"cover-{name}", ejcore.set_cover(sets, **more, **LIMITS)
    apart = {"a": [1, 2], "b": [2, 3], "c": [1, 3], "d": [4, 5], "e": [5, 6], "f": [4, 6], 7: [7]}
    yield "cover-parts", ejcore.set_cover(apart | {"g": [1]}, **LIMITS)
    yield "cover-balls", ejcore.min_cover(1, ejcore.ball(2), axes=120)


def plans():
    def repair(placement, failed, **more):
        return ejcore.repair(placement, failed, **more, **LIMITS)

    on_graph = Placement.custom(1, ["depot", 2, 5, (0, 1), "North gate"], town())
    damage = {"dead": [3], "dead_links": [(4, 5)], "unavailable": [7], "partial": True}
    yield "plan-graph", repair(on_graph, ["depot"], spares=[0, 1, 4, 6, 7, "Åre"], **damage)
    on_grid = ejcore.place(2, Graph.grid(8, 8), **LIMITS)
    yield "plan-graph-overlap", repair(on_grid.placement, on_grid.added[:3], objective="overlap")
    yield "plan-plane", repair(4, [(0, 0), (5, 4)], unavailable=[(1, 0)], objective="overlap")
    yield "plan-paper", repair(Placement.paper(3), [(0, 0)])
    on_torus = Placement(1, Network.torus(7, 7))
    yield "plan-torus", repair(on_torus, [(0, 0)], dead=[(3, 3)], dead_links=[((2, 1), (2, 2))])
    holed = ejcore.place(1, holed_torus(20, 120), **LIMITS)
    yield "plan-holed", repair(holed.placement, holed.resources, partial=True)


def controllers():
    for name, placement, events in [
        ("plane", Placement(2), {"fail": [(0, 0), (3, 2)]}),
        ("torus", Placement(1, Network.torus(7, 7)), {"dead": [(0, 0)], "cut": [((2, 1), (2, 2))]}),
        (
            "graph",
            Placement.custom(1, ["depot", 2, 5, (0, 1), "North gate"], town()),
            {"fail": ["depot"], "dead": [3], "cut": [(4, 5)]},
        ),
    ]:
        spares = [0, 1, 4, 6, 7, "Åre"] if name == "graph" else None
        controller = Controller(placement, spares=spares, partial=name != "plane", **LIMITS)
        yield f"change-{name}", controller.apply(**events)
        yield f"controller-{name}", controller


def others(results):
    yield "graph-town", town()
    yield "graph-grid", Graph.grid(4, 3, wrap=True).without([(0, 0)], [((1, 1), (1, 2))])
    yield "graph-gaussian", Graph.gaussian(3, 2)
    yield "network-ej", Network(3, 4)
    yield "network-patch", Network.of(ejcore.ball(2), axes=120).without([(0, 0)])
    yield "placement-graph", results["plan-graph"].placement
    yield "placement-mirrored", Placement(2, origin=(1, 1), mirrored=True)
    yield "verdict", ejcore.verify(results["cover-budget"])
    yield "risk", ejcore.risks(results["placed-grid"], **LIMITS)[0]
    for name in REPORTED:
        yield f"service-{name}", ejcore.service(results[name])
    yield "rule-pair", ejcore.rule([(0, 0), (1, 0)])
    yield "accounting", paper.overlap_accounting(2, [(0, 0)], [(1, 0), (-1, 0)])
    yield "construction", paper.four_fault_cluster(3)
    yield "finding", next(iter(paper.check_claims()))
    yield "shape-proof", next(iter(paper.prove_shapes(2)))
    yield "audit-report", paper.audit("one-fault", "audit", radii=[1, 2], jobs=1)
    for name, fails in {
        "infeasible": lambda: ejcore.set_cover({"a": [1]}, demand=[1, "two"]),
        "infeasible-times": lambda: ejcore.place(1, town(), times=9),
        "input": lambda: Graph.grid(0, 0),
        "type": lambda: ejcore.service(None),
    }.items():
        try:
            fails()
        except ejcore.EJError as error:
            yield f"error-{name}", error


def described(thing):
    """A pickle, and what it must still show. Its JSON, if it has one, speaks for its proofs."""
    stored = pickle.dumps(thing)
    thing = pickle.loads(stored)
    names = [name for name in members(type(thing)) if name[0] != "_" and "proof" not in name]
    if isinstance(thing, Exception):
        names += ["args", *(name for name in vars(thing) if name[0] != "_")]
    values = {name: getattr(thing, name) for name in names}
    shown = {name: repr(value) for name, value in values.items() if not callable(value)}
    return {"type": type(thing).__name__, "members": shown, "pickle": stored.decode("latin1")}


def command(*arguments, given=""):
    line = [sys.executable, "-m", "ejcore", *arguments]
    return subprocess.run(line, input=given.encode(), capture_output=True, check=True).stdout


def record():
    results = dict([*placements(), *covers(), *plans(), *controllers()])
    results |= others(results)
    for name, result in results.items():
        if hasattr(result, "to_json"):
            Path(f"{name}.json").write_text(result.to_json(), "utf-8")
    lines = (f'"{name}": {json.dumps(described(thing))}' for name, thing in results.items())
    Path("pickles.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    for name in REPORTED:
        Path(f"service-{name}.csv").write_bytes(command("service", f"{name}.json"))
        Path(f"risks-{name}.csv").write_bytes(command("risks", f"{name}.json"))
        Path(f"risks-{name}.json").write_bytes(command("risks", f"{name}.json", "--json"))
    for name in *EXPORTED, "cover-budget-twice":
        for suffix in "lp", "mps", "opb":
            results[name].export(f"model-{name}.{suffix}")
    watch = "watch", "--placement", "placed-graph.json", "--partial", "--state", "state"
    Path("watch-events.txt").write_text(EVENTS)
    Path("watch-answers.jsonl").write_bytes(command(*watch, given=EVENTS))
    Path("state").replace("controller-watched.json")
    for lock in Path().rglob(".*.lock"):
        lock.unlink()


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir(exist_ok=True)
    os.chdir(sys.argv[1])
    record()
