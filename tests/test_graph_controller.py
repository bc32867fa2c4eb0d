"""A controller on a graph, against brute force."""

import json
import pickle
import random
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

from ejcore import Change, Controller, Graph, InfeasibleError, InputError, Placement, verify
from ejcore.domains.graphs import Covering

RING = Graph([(f"n{i}", f"n{(i + 1) % 9}") for i in range(9)], nodes=["lone"])
ON_RING = Placement.custom(1, ["n0", "n3", "n6"], RING)


def reached(graph, sources, t):
    return {p for s in sources for p in nx.single_source_shortest_path_length(graph, s, t)}


def best_repairs(whole, t, resources, spares, down, dead, cut):
    """Every smallest set of hosts that serves all that can be served, and what cannot be."""
    left = nx.restricted_view(whole, dead, cut)
    needy = reached(whole, resources, t) - reached(left, resources - down - dead, t) - dead
    hosts = [p for p in spares if p not in resources | down | dead]
    serves = {p: nodes for p in hosts if (nodes := reached(left, [p], t) & needy)}
    servable = set().union(*serves.values())
    for size in range(len(serves) + 1):
        subsets = map(set, combinations(serves, size))
        if found := [s for s in subsets if set().union(*map(serves.get, s)) == servable]:
            return found, needy - servable
    raise AssertionError("all the hosts together are a repair")


@pytest.mark.parametrize("seed", range(30))
def test_events_against_brute_force(seed):
    rng, t, partial = random.Random(seed), 1 + (seed % 3 == 0), seed % 4 > 0
    whole = nx.Graph((i, rng.randrange(max(0, i - 2), i)) for i in range(1, 26))
    whole.add_edges_from(rng.sample(range(26), 2) for _ in range(seed % 3))
    whole = nx.relabel_nodes(whole, lambda i: [i, f"={i}", (i, "x")][i % 3])
    nodes, links = list(whole), list(whole.edges)
    resources, spares = set(rng.sample(nodes, 8)), rng.sample(nodes, 16 if seed % 5 else 26)
    controller = Controller(Placement.custom(t, resources, whole), spares=spares, partial=partial)
    state, active = (set(), set(), set()), set()
    for turn in range(14):
        back = {p for p in nodes if p in state[0] | state[1] and rng.random() < 0.3}
        fail = {rng.choice([p for p in nodes if p in resources | active]), rng.choice(nodes)} - back
        dead = set(rng.sample(nodes, turn % 2)) - back
        cut, mend = set(rng.sample(links, turn % 3 // 2)), state[2] if turn % 3 == 1 else set()
        gone = (state[1] | dead) - back
        after = (state[0] | fail) - back - gone, gone, (state[2] | cut) - mend
        event = {"fail": fail, "dead": dead, "restore": back, "cut": cut, "mend": mend}
        repairs, unserved = best_repairs(whole, t, resources, spares, *after)
        if unserved and not partial:
            stored = controller.to_json()
            with pytest.raises(InfeasibleError):
                controller.apply(**event)
            assert controller.to_json() == stored
            continue
        change, state = controller.apply(**event), after
        assert len(change.activate) == min(len(hosts - active) for hosts in repairs)
        active = active.union(change.activate).difference(change.release)
        assert change.optimal
        assert set(controller.active) == active
        assert active in repairs
        assert (set(controller.failed), set(controller.dead)) == state[:2]
        assert (set(controller.unserved), controller.unserved_count) == (unserved, len(unserved))
        assert controller.left_out_count == len(set(nodes) - reached(whole, resources, t) - gone)
        if turn % 5 == 4:
            controller = pickle.loads(pickle.dumps(Controller.from_json(controller.to_json())))
    plan = controller.plan()
    assert (set(plan.replacements), plan.optimal, verify(plan).confirmed) == (active, True, True)


def test_only_the_touched_cluster_is_solved(monkeypatch):
    path = Graph((i, i + 1) for i in range(299))
    controller, rows = Controller(Placement.custom(1, range(1, 300, 3), path)), []
    # These links carry no service, but they chain the failure at 130 to that at 100.
    controller.apply(fail=[1, 100, 130, 250], cut=[(i, i + 1) for i in range(107, 130, 3)])
    solve = Covering.solve
    monkeypatch.setattr(
        Covering, "solve", lambda *a, **k: rows.append(a[0].row_names) or solve(*a, **k)
    )
    assert controller.fail(103).optimal
    assert set(rows) == {tuple(range(99, 105))}


def test_a_loaded_state_with_a_needless_replacement_is_not_optimal():
    state = json.loads(Controller(ON_RING).to_json())
    state |= {"failed": ["n0"], "active": ["n1", "n2", "n8"]}
    controller = Controller.from_json(json.dumps(state))
    assert (controller.optimal, controller.plan().lower_bound) == (False, 2)
    assert controller.fail("n3").optimal


def test_the_stored_state_still_opens():
    text = (Path(__file__).parent / "data" / "controller-3.json").read_text()
    controller = Controller.from_json(text)
    assert json.loads(controller.to_json()) == json.loads(text)
    assert (controller.dead, controller.dead_links) == (("n3",), (("n6", "n7"),))
    assert controller.apply(restore=["n0", "n3"], mend=[("n7", "n6")]).activate == ()
    assert (controller.active, controller.left_out_count) == ((), 1)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"active": ["n1"]}, "no replacement serves 'n8'"),
        ({"active": ["n1", "n3", "n8"]}, "'n3' stands where none may"),
        ({"active": ["n1", "n8", "lone"]}, "'lone' is near no failed resource"),
        ({"failed": ["n0", "n9"]}, "'n9', in failed, is not a node"),
        ({"dead_links": [["n0", "n2"]]}, "no neighbours"),
        ({"format": "ejcore-controller/2"}, "exactly if it is on a graph"),
    ],
)
def test_a_wrong_state_is_refused(change, words):
    state = json.loads(Controller(ON_RING).to_json()) | {"failed": ["n0"], "active": ["n1", "n8"]}
    assert Controller.from_json(json.dumps(state)).restore("n0") == Change((), ("n1", "n8"))
    with pytest.raises(InputError, match=words):
        Controller.from_json(json.dumps(state | change))


def test_with_no_time_service_is_still_restored():
    grid = Graph.grid(20, 20)
    resources = [(x, y) for x, y in grid if (x + 2 * y) % 5 == 0]
    controller = Controller(Placement.custom(1, resources, grid), time_limit=0)
    controller.apply(fail=resources)
    assert verify(controller.plan()).valid
