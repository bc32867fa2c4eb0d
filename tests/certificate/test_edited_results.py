"""A stored result that was edited is confirmed only if brute force finds its claims true."""

import json
import math
import random
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from deployments import Oracle, balls, exactly, random_network, random_terms

from ejcore import (
    EJError,
    Graph,
    InfeasibleError,
    Placed,
    Placement,
    least_radius,
    min_cover,
    place,
    repair,
    verify,
)
from ejcore.results import KINDS

TERMS = [
    "unavailable",
    "spares",
    "existing",
    "demand",
    "times",
    "costs",
    "budget",
    "weights",
    "partial",
]
DATA = Path(__file__).parents[1] / "data"
SAMPLES = sorted([*DATA.glob("placed-2-*"), *DATA.glob("cover-1-*"), DATA / "plan-3.json"])


def edit(rng, fields):
    """Change one term, figure or part of the graph, and keep the rest of the file in step."""
    graph = fields["placement"].get("graph", {})
    nodes = list(graph.get("nodes") or fields["resources"] or [0])
    key = rng.choice([*TERMS, "edges", "resources", "t", "cost", "served", "optimal"])
    value = graph.get(key, fields.get(key))
    if key == "edges" and graph:
        graph[key] = rng.choice([value[1:], [*value, rng.choices(nodes, k=2)]])
    elif key in ("costs", "weights") and value:
        rng.choice(value)[1] = rng.choice([0, 1, 50, 0.5])
    elif key == "resources":
        for sites in fields["placement"]["resources"], fields["resources"], fields["added"]:
            sites[:] = [site for site in sites if site != nodes[0]]
    elif isinstance(value, list):
        fields[key] = rng.choice([value[1:], [*value, rng.choice(nodes)], None])
    elif isinstance(value, bool):
        fields[key] = not value
    elif value is not None:
        fields[key] = value + (change := rng.choice([-1, 1, 5]))
        for bound in {"cost": ["lower_bound"], "served": ["upper_bound"]}.get(key, ()):
            fields[bound] += change


def check_is_true(placed):
    sets = balls(placed.placement.network.to_networkx(), placed.t)
    oracle = Oracle(sets, {key: getattr(placed, key) for key in TERMS})
    served = oracle.served(placed.added)
    assert set(placed.added) <= set(oracle.hosts)
    assert exactly(placed.cost) == oracle.cost(placed.added)
    assert exactly(placed.served) == oracle.weight(served)
    if placed.budget is None:
        assert served == (oracle.served(oracle.hosts) if placed.partial else oracle.demand)
        assert exactly(placed.lower_bound) == exactly(placed.cost) == oracle.best()
    else:
        assert placed.cost <= placed.budget
        assert exactly(placed.upper_bound) == exactly(placed.served) == oracle.best()


def test_seeded_edits():
    rng, outcomes = random.Random(0), []
    for _ in range(70):
        network, graph = random_network(rng)
        try:
            text = place(
                1, network, **{"demand": graph, **random_terms(rng, list(graph))}
            ).to_json()
        except InfeasibleError:
            continue
        for _ in range(12):
            edit(rng, fields := json.loads(text))
            if fields == json.loads(text):
                continue
            try:
                placed = Placed.from_json(json.dumps(fields))
            except EJError:
                continue
            outcomes.append(verify(placed).confirmed)
            if outcomes[-1]:
                check_is_true(placed)
    assert min(outcomes.count(True), outcomes.count(False)) > 20


def test_a_cheaper_site_or_a_greater_budget_voids_the_proof():
    path = nx.path_graph(3)
    placed = place(1, path, costs={0: 2, 1: 3, 2: 2})
    assert not verify(replace(placed, costs={0: 1, 1: 3, 2: 1}))
    assert not verify(replace(placed, proofs=()))
    placed = place(1, nx.path_graph(9), budget=1, weights={0: 3, 4: 2})
    assert not verify(replace(placed, budget=2))
    assert not verify(replace(placed, weights={0: 3, 4: 4}))
    assert "over the budget" in verify(replace(placed, budget=0.5)).reason


def test_a_radius_that_is_not_the_least():
    placed = least_radius(nx.path_graph(15), 2)
    assert (placed.t, verify(placed).confirmed) == (4, True)
    wider = Placement.custom(5, placed.resources, placed.placement.network)
    loose = replace(placed, placement=wider, lower_bound=0, proofs=())
    assert verify(replace(loose, optimal=False, stopped="time")).confirmed
    for false in loose, replace(loose, radius_bound=5), replace(placed, count=3):
        assert not verify(false)
    assert not verify(replace(placed, radius_proof=()))
    assert not verify(replace(placed, count=1))


@pytest.mark.parametrize(
    "change",
    [
        {"failed": ()},
        {"failed": ((0, 0),)},
        {"dead_links": (((0, 0), (2, 2)),)},
        {"spares": ()},
        {"replacements": ((2, 2), (2, 3))},
        {"lower_bound": 1},
        {"proofs": ()},
        {"overlap": 0},
        {"overlap_proof": None},
        {"multiplicities": {1: 13}},
        {"unserved_count": 1},
    ],
    ids=str,
)
def test_edited_plans(change):
    plan = repair(Placement.custom(2, [(2, 2)], Graph.grid(5, 5)), [(2, 2)], objective="overlap")
    assert plan.overlap
    assert verify(plan).confirmed
    assert not verify(replace(plan, **change))


def test_edited_covers_by_balls():
    cover = min_cover(1, [(0, 0), (5, 0), (9, 9)], [(0, 1), (5, 0), (9, 9), (7, 7)])
    assert verify(cover).confirmed
    for change in (
        {"t": 9},
        {"t": 0},
        {"demand": cover.demand[1:]},
        {"demand": (*cover.demand, (7, 7))},
        {"spares": cover.spares[1:]},
        {"proofs": cover.proofs[1:]},
    ):
        assert not verify(replace(cover, **change)), change


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_stored_samples_open_and_damaged_ones_do_no_harm(path):
    text, rng = path.read_text(), random.Random(path.stem)
    kind = KINDS[json.loads(text)["format"]]
    assert json.loads(kind.from_json(text).to_json()) == json.loads(text)
    assert verify(kind.from_json(text)).confirmed
    junk = [None, True, -1, 0, 2, 2**63, 10**400, 0.5, math.nan, "", "a", [], [[]], [0, 0], {}]
    for _ in range(100):
        holder, key = rng.choice(list(places(fields := json.loads(text))))
        holder[key] = rng.choice(junk)
        with suppress(EJError):
            verify(kind.from_json(json.dumps(fields)))


def places(value):
    for key in (
        value if isinstance(value, dict) else range(len(value) if type(value) is list else 0)
    ):
        yield value, key
        yield from places(value[key])
