"""Placements that survive any one fault, and the checking of what results with terms claim."""

import json
import random
from contextlib import suppress
from itertools import count

import pytest
from deployments import exactly, optimum_of, some
from differential_terms import (
    Owed,
    World,
    cost_of,
    least_cost,
    random_result,
    random_terms,
    random_world,
    survival_rows,
)

from ejcore import (
    EJError,
    Graph,
    InfeasibleError,
    Network,
    least_radius,
    place,
    repair,
    risks,
    verify,
)
from ejcore.domains.graphs import _survival

BOARD = Network.of([(x, y) for x in range(8) for y in range(8) if -3 <= x - y <= 4], axes=120)
TERMS = "unavailable", "spares", "existing", "demand", "times", "costs", "partial"


def test_a_board_takes_eight_sites(tmp_path):
    placed = place(2, BOARD, survive="both")
    assert (placed.size, placed.optimal, risks(placed)) == (8, True, [])
    assert "survives any one dead node or link" in verify(placed).reason
    assert verify(placed).confirmed
    assert round(optimum_of(placed, tmp_path / "board.mps")) == 8
    alone = place(1, Graph([("a", "b")], nodes=["c"]), survive="nodes")
    assert optimum_of(alone, tmp_path / "alone.lp") == alone.size == 3


@pytest.mark.parametrize("survive", ["nodes", "links", "both"])
def test_threats_may_be_found_one_cover_at_a_time(survive, monkeypatch):
    listed = place(2, grid := Graph.grid(5, 5), survive=survive)
    monkeypatch.setattr(_survival, "MOST_ENTRIES_TO_EXAMINE", 0)
    found = place(2, grid, survive=survive)
    assert (found.size, found.optimal, verify(found).confirmed) == (listed.size, True, True)
    assert len(found._threats) < len(listed._threats)


def test_with_no_time_the_sites_still_survive():
    placed = place(2, Network.torus(20, 20), survive="both", time_limit=0)
    assert (risks(placed), verify(placed).confirmed) == ([], True)


def test_a_fatal_fault_is_named_or_passed_over():
    path = Graph(zip("abc", "bcd", strict=True))
    with pytest.raises(InfeasibleError, match="if 'b' dies, 'a' has no possible site") as raised:
        place(1, path, survive="nodes", unavailable=["a"])
    assert raised.value.nodes == ("a",)
    placed = place(1, path, survive="nodes", unavailable=["a"], partial=True)
    assert [(risk.dead, risk.lost) for risk in risks(placed) if not risk.is_link] == [("b", ("a",))]


@pytest.mark.parametrize("survive", ["nodes", "links"])
@pytest.mark.parametrize("sites", [2, 3, 5])
def test_the_least_radius_against_highs(survive, sites):
    graph = Graph.grid(4, 3).to_networkx()

    def is_enough(t):
        hosts, rows, falls_short = survival_rows(World(graph, graph, t), {}, survive)
        return not falls_short and least_cost({}, hosts, rows) <= sites

    placed = least_radius(graph, sites, survive=survive)
    assert (placed.t, placed.optimal) == (next(filter(is_enough, count(1))), True)
    assert verify(stored := type(placed).from_json(placed.to_json())).confirmed
    assert stored == placed


def test_one_site_survives_at_no_radius():
    with pytest.raises(InfeasibleError, match="at no radius"):
        least_radius(Graph.grid(3, 3), 1, survive="nodes")


def edited(rng, result, world):
    """The result with one term, fault, figure or threat changed, if that is confirmed."""
    fields = json.loads(result.to_json())
    keys = *TERMS, "survive", "threats", "failed", "dead", "dead_links", "cost", "replacements"
    key = rng.choice([key for key in keys if key in fields])
    value, site = fields[key], json.loads(json.dumps(rng.choice(world.sites)))
    if key == "survive":
        fields[key] = rng.choice(["nodes", "links", "both", None])
    elif key == "partial":
        fields[key] = rng.choice([False, True, "most"])
    elif key in ("costs", "times") and value and type(value) is list:
        rng.choice(value)[1] = rng.choice([1, 2, 50])
    elif key == "threats":
        fields[key] = rng.choice([value[1:], [*value, [site, site, rng.choice(world.elements)]]])
    elif type(value) is list:
        fields[key] = rng.choice([value[1:], [*value, site], None])
    elif value is not None:
        fields[key] += (change := rng.choice([-1, 1]))
        fields["lower_bound"] += change * (key == "cost")
    with suppress(EJError):
        if verify(changed := type(result).from_json(json.dumps(fields))).confirmed:
            return changed
    return None


def terms_in(result):
    return {key: getattr(result, key) for key in TERMS if getattr(result, key) is not None}


def test_an_edited_plan_is_confirmed_only_if_it_is_true():
    rng, outcomes = random.Random(0), []
    while len(outcomes) < 500:
        world, result, resources, _, _ = random_result(rng)
        plan = repair(result, some(rng, resources, 0.5), partial=True, times=2)
        for changed in (edited(rng, plan, world) for _ in range(10)):
            outcomes.append(changed is None)
            if changed is not None and changed != plan:
                faults = changed.failed, changed.dead, changed.dead_links
                owed = Owed(world, terms_in(changed), resources, *faults)
                assert not owed.is_refused
                owed.check(changed)
    assert 150 < sum(outcomes) < 450


def test_an_edited_survivor_is_confirmed_only_if_it_is_true():
    rng, outcomes = random.Random(0), []
    while len(outcomes) < 300:
        terms = random_terms(rng, world := random_world(rng)) | {"partial": rng.random() < 0.5}
        with suppress(InfeasibleError):
            result = world.place(**terms, survive=rng.choice(["nodes", "both"]))
            for changed in (edited(rng, result, world) for _ in range(10)):
                outcomes.append(changed is None)
                if changed is not None and changed != result and changed.survive:
                    terms = terms_in(changed)
                    hosts, rows, falls_short = survival_rows(world, terms, changed.survive)
                    assert changed.partial or not falls_short
                    assert all(len(own & set(changed.added)) >= need for own, need in rows)
                    assert exactly(changed.cost) == cost_of(terms, changed.added)
                    assert exactly(changed.cost) == least_cost(terms, hosts, rows)
    assert 90 < sum(outcomes) < 270
