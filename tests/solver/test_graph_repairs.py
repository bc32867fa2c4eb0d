"""Repairs on graphs, against brute force and against the hexagonal search."""

import pickle
import random
from collections import Counter

import networkx as nx
import pytest
from deployments import Oracle, balls, random_graph, some

from ejcore import Graph, InfeasibleError, InputError, Network, Placement, Plan, repair, verify


def random_faults(rng, graph, resources):
    return {
        "failed": some(rng, resources, 0.7),
        "dead": some(rng, graph, 0.08),
        "dead_links": some(rng, graph.edges, 0.1),
        "unavailable": some(rng, graph, 0.1),
        "spares": rng.choice([None, some(rng, graph, 0.8)]),
    }


def test_against_brute_force():
    rng = random.Random(0)
    for _ in range(150):
        graph, t = random_graph(rng), rng.choice([1, 1, 2])
        resources = some(rng, graph, 0.35)
        faults, placement = (
            random_faults(rng, graph, resources),
            Placement.custom(t, resources, graph),
        )
        left = nx.restricted_view(graph, faults["dead"], faults["dead_links"])
        promised = set().union(*map(balls(graph, t).get, resources)) & set(left)
        sets = balls(left, t)
        survivors = set(resources).intersection(left).difference(faults["failed"])
        region = promised.difference(*map(sets.get, survivors))
        barred = [*resources, *faults["dead"], *faults["unavailable"]]
        oracle = Oracle(sets, {"demand": region, "unavailable": barred, "spares": faults["spares"]})
        due = oracle.served(oracle.hosts)
        if due != region:
            with pytest.raises(InfeasibleError, match="partial=True"):
                repair(placement, **faults)
        best = min(
            (len(hosts), sum(len(sets[p] & region) for p in hosts) - len(due))
            for hosts in oracle.choices()
            if oracle.served(hosts) == due
        )
        plan = repair(placement, **faults, partial=True, objective="overlap")
        assert (plan.size, plan.overlap, plan.optimal) == (*best, True)
        assert (set(plan.unserved), plan.left_out_count) == (
            region - due,
            len(left) - len(promised),
        )
        served = Counter(p for host in plan.replacements for p in sets[host] & region)
        assert plan.multiplicities == Counter(served.values())
        assert (verdict := verify(plan)).confirmed, verdict.reason
        assert Plan.from_json(plan.to_json()) == plan == pickle.loads(pickle.dumps(plan))


def test_a_hexagonal_network_as_a_graph_has_the_same_repairs():
    rng, network = random.Random(1), Network.torus(9, 8)
    graph = network.to_networkx()
    for _ in range(15):
        t, resources = rng.choice([1, 2]), some(rng, graph, 0.08)
        faults = random_faults(rng, graph, resources)
        plans = [
            repair(
                Placement.custom(t, resources, kind), **faults, partial=True, objective="overlap"
            )
            for kind in (network, graph)
        ]
        assert (
            len({(p.size, p.overlap, p.unserved, p.left_out_count, p.dead_links) for p in plans})
            == 1
        )
        assert verify(plans[1]).confirmed


def test_refusals():
    placement = Placement.custom(1, ["b"], Graph([("a", "b"), ("b", "c")]))
    with pytest.raises(InputError, match=r"'a' is not a resource .* nearest resource is 'b'"):
        repair(placement, ["a"])
    with pytest.raises(InputError, match="joins 'a' and 'c', which are no neighbours"):
        repair(placement, dead_links=[("a", "c")])
