import json
import random
from pathlib import Path

import differential_damage
import pytest
from cells import block, on_perfect
from machine_model import board

from ejcore import InfeasibleError, InputError, LimitError, Network, Placement, Plan, repair, verify
from ejcore.domains.hexagons import options

LINES = (Path(__file__).parents[1] / "data" / "damaged.jsonl").read_text().splitlines()


@pytest.mark.parametrize("row", [*map(json.loads, LINES)], ids=lambda row: row["kind"])
def test_expected_repairs(row):
    network = Network.torus(*row["torus"]) if "torus" in row else None
    network = Network.of(row["nodes"]) if "nodes" in row else network
    placement = row["t"]
    if "resources" in row:
        placement = Placement.custom(row["t"], row["resources"], network)
    faults = {key: row.get(key) for key in ("failed", "dead", "dead_links", "spares")}
    plan = repair(placement, partial=True, **faults)
    assert (plan.size, plan.optimal, plan.stopped) == (row["size"], True, None)
    assert plan.unserved == tuple(sorted(map(tuple, row["unserved"])))
    assert sum(plan.multiplicities.values()) + plan.unserved_count == row["region"]
    assert verify(Plan.from_json(plan.to_json())).confirmed
    if row["least_overlap"] is not None:
        least = repair(placement, partial=True, objective="overlap", **faults)
        assert (least.size, least.overlap, least.optimal) == (plan.size, row["least_overlap"], True)


@pytest.mark.parametrize("first", range(0, 160, 20))
def test_against_breadth_first_search_and_highs(first, monkeypatch):
    if first % 40:  # small cases are otherwise listed whole, and would never mix the two kinds
        monkeypatch.setattr(options, "FEW_NODES", 0)
        monkeypatch.setattr(options, "FEW_WRAPPED_NODES", 0)
    for seed in range(first, first + 20):
        differential_damage.check(seed)


def test_no_path_leads_through_a_dead_router():
    routing, dead = repair(2, [(0, 0), (5, -3)]), repair(2, dead=[(0, 0), (5, -3)])
    assert (routing.size, dead.size) == (4, 4)
    assert (sum(routing.multiplicities.values()), sum(dead.multiplicities.values())) == (38, 36)
    assert verify(dead).confirmed


@pytest.mark.parametrize("t", [2, 100])
def test_a_dead_link_on_an_axis_costs_the_axis(t):
    plan = repair(t, dead_links=[((0, 0), (1, 0))])
    assert (plan.size, plan.multiplicities, plan.optimal) == (1, {1: 1}, True)
    assert repair(t, dead_links=[((0, 0), (1, 0))], spares=[], partial=True).unserved == ((t, 0),)


def test_dead_resources_at_a_large_radius():
    plan = repair(100, dead=on_perfect(100, [(0, 0), (1, 0)]))
    assert (plan.size, plan.optimal) == (4, True)


def test_the_cost_follows_the_damage():
    side = 37 * 10**12
    far = on_perfect(3, [(10**9 + 5 * i, 5 * j) for i, j in block(30, 30)])
    plan = repair(Placement(3, Network.torus(side, side)), far, dead=[(0, 0)])
    assert (plan.size, plan.optimal) == (2 * 901, True)
    assert sorted(len(proof.offsets) for proof in plan.proofs) == [1, 900]


def test_a_board_has_edges():
    network = Network.of(board(), axes=120)
    plan = repair(Placement.custom(1, [(0, 0)], network), [(0, 0)])
    assert (plan.replacements, plan.multiplicities) == (((1, 1),), {1: 4})
    assert plan.left_out_count == 44


def test_nodes_that_no_resource_ever_reached():
    torus = Network.torus(12, 12)
    sparse = Placement.custom(2, [(0, 0), (1, 0)], torus.without([(6, 6), (0, 1)]))
    assert repair(sparse, dead=[(7, 7)]).left_out_count == 144 - 24 - 2
    assert repair(Placement(1, Network.torus(7, 7))).left_out_count == 0


def test_a_partial_repair_serves_all_that_it_can():
    with pytest.raises(InfeasibleError, match=r"5 nodes are out of reach.*partial") as refused:
        repair(2, [(0, 0)], spares=[(-1, 0)])
    plan = repair(2, [(0, 0)], spares=[(-1, 0)], partial=True)
    assert (plan.replacements, plan.multiplicities) == (((-1, 0),), {1: 14})
    assert plan.unserved == refused.value.nodes == ((0, 2), (1, 1), (2, -2), (2, -1), (2, 0))


def test_unserved_nodes_are_counted_past_the_cap_on_listing_them():
    t = 10**6
    plan = repair(t, on_perfect(t, [(0, 0), (9, 9)]), spares=[(-1, 0)], partial=True)
    assert (plan.size, len(plan.unserved)) == (1, 10_000)
    assert plan.unserved_count == 2 * t + 1 + 3 * t * (t + 1) + 1
    assert verify(plan).confirmed


def test_a_whole_machine_with_its_usual_damage():
    rng, chips = random.Random(0), block(74, 74)
    placement = Placement(3, Network.torus(74, 74, axes=120))
    failed = rng.sample([chip for chip in chips if chip in placement], 10)
    links = [((x, y), (x + 1, y + 1)) for x, y in rng.sample(chips, 5)]
    plan = repair(placement, failed, dead=rng.sample(chips, 55), dead_links=links)
    assert plan.optimal
    assert verify(plan).confirmed
    assert all(0 <= x < 74 and 0 <= y < 74 for x, y in plan.replacements)


def test_the_second_format_still_opens():
    text = (Path(__file__).parents[1] / "data" / "plan-2.json").read_text()
    assert json.loads(Plan.from_json(text).to_json()) == json.loads(text)
    assert verify(Plan.from_json(text)).confirmed


def test_only_damage_takes_the_second_format():
    def version(*placement, **faults):
        return json.loads(repair(*placement, **faults).to_json())["format"]

    assert version(2, [(0, 0)], partial=True) == "ejcore-plan/1"
    assert version(2, dead=[(1, 0)]) == version(2, [(0, 0)], spares=[], partial=True)
    assert version(Placement(1, Network.torus(7, 7, axes=120))) == "ejcore-plan/2"


@pytest.mark.parametrize(
    ("placement", "faults", "error", "words"),
    [
        (2, {"dead_links": [((0, 0), (1, 1))]}, InputError, r"\(0, 0\) and \(1, 1\), which are no"),
        (2, {"dead_links": [(0, 0, 1)]}, InputError, "pair of nodes"),
        (2, {"partial": "yes"}, TypeError, "True or False"),
        (251, {"dead": [(0, 0)]}, LimitError, "limit of 250"),
        (Placement.paper(2), {"dead": [(0, 0)]}, InputError, "paper's lattice takes no dead"),
        (Placement(1, Network.of(board(), axes=120)), {"dead": [(7, 0)]}, InputError, r"\(7, 0\)"),
    ],
)
def test_bad_damage_is_named(placement, faults, error, words):
    with pytest.raises(error, match=words):
        repair(placement, **faults)
