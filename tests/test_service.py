"""`service`, against NetworkX's shortest paths and flows."""

import json
import pickle
import random
from collections import Counter
from itertools import pairwise
from pathlib import Path

import networkx
import pytest
from installations import hops_from, random_placement, random_plan

from ejcore import (
    Controller,
    Graph,
    InputError,
    InputTypeError,
    LimitError,
    Network,
    Placement,
    place,
    repair,
    service,
)
from ejcore._searches import paths


def best_flow(reach, capacity):
    """How many nodes can be served at this capacity, and in how few hops."""
    flows = networkx.DiGraph()
    flows.add_nodes_from(["source", "sink"])
    for resource, hops in reach.items():
        flows.add_edge(("server", resource), "sink", capacity=capacity)
        for node, apart in hops.items():
            flows.add_edge("source", ("client", node), capacity=1)
            flows.add_edge(("client", node), ("server", resource), weight=apart)
    flow = networkx.max_flow_min_cost(flows, "source", "sink")
    return sum(flow["source"].values()), networkx.cost_of_flow(flows, flow)


def check(served, graph, t, resources):
    reach = {resource: hops_from(graph, resource, t) for resource in resources}
    reached = set().union(*reach.values())
    routes = {p: served.route(p) for p in graph if served.server(p) is not None}
    assert set(routes) == reached
    assert set(served.unserved) == set(graph) - reached
    for p, route in routes.items():
        assert (route[0], route[-1]) == (p, served.server(p))
        assert networkx.is_path(graph, route)
        assert len(route) - 1 == reach[route[-1]][p]
    loads = Counter(route[-1] for route in routes.values())
    assert served.load == {resource: loads[resource] for resource in resources}
    steps = Counter(frozenset(step) for route in routes.values() for step in pairwise(route))
    assert {frozenset(link): load for link, load in served.link_load.items()} == steps
    assert all(served.link_load[q, p] == steps[frozenset((p, q))] for p, q in graph.edges)
    assert served.peak == max(loads.values(), default=0)
    assert best_flow(reach, served.peak) == (len(reached), steps.total())
    assert not reached or best_flow(reach, served.peak - 1)[0] < len(reached)


@pytest.mark.parametrize("seed", range(60))
def test_the_peak_is_least_and_then_the_hops(seed):
    placement, resources = random_placement(seed)
    check(service(placement), placement.network.to_networkx(), placement.t, resources)


def test_load_is_passed_along_a_chain_of_servers():
    graph = networkx.path_graph(60)
    resources = [*range(3, 30, 5), *range(31, 60, 3)]
    check(service(Placement.custom(6, resources, graph)), graph, 6, resources)


@pytest.mark.parametrize("seed", range(8))
def test_far_reaching_servers_hand_over_many_clients(seed):
    draw, graph = random.Random(seed), networkx.grid_2d_graph(5 + seed % 3, 14)
    resources = draw.sample(sorted(graph, key=sum)[: 20 + 5 * seed], 2 + seed)
    t = 20 - seed % 2 * 11
    check(service(Placement.custom(t, resources, graph)), graph, t, resources)


def test_routes_too_long_to_hold_are_refused_and_still_given_one_by_one():
    served = service(Placement.custom(10**6, [0], networkx.path_graph(15_000)))
    for method in served.to_frame, served.to_json:
        with pytest.raises(LimitError, match=r"112,507,500 nodes in all.*streams them"):
            method()
    assert served.route(14_999) == tuple(reversed(range(15_000)))


def test_after_a_repair_the_replacements_serve():
    network = Network.torus(7, 7)
    controller = Controller(Placement(1, network))
    controller.fail((0, 0), dead=True)
    controller.cut((2, 1), (3, 1))
    graph = network.without([(0, 0)], [((2, 1), (3, 1))]).to_networkx()
    living = {*place(1, network).resources, *controller.active} - {(0, 0)}
    for result in controller, controller.plan():
        served = service(result)
        check(served, graph, 1, living)
        assert served.server((0, 0)) is served.route((7, 7)) is None
        assert served.route((8, 7)) == served.route((1, 0))


def test_a_controller_on_a_graph():
    controller = Controller(Placement.custom(1, [1, 4], networkx.path_graph(6)))
    controller.apply(fail=[1], cut=[(4, 5)])
    left = networkx.path_graph(6)
    left.remove_edge(4, 5)
    check(service(controller), left, 1, {4, *controller.active})


def test_a_vast_radius_and_no_resources():
    graph = Graph([(0, 1), (1, 2)])
    assert service(Placement.custom(10**8, [0], graph)).route(2) == (2, 1, 0)
    idle = service(Placement.custom(1, [], graph))
    assert (idle.peak, idle.load, dict(idle.link_load), idle.unserved) == (0, {}, {}, (0, 1, 2))


def test_it_pickles_and_keeps_its_format():
    served = service(
        Placement.custom(1, ["b", (1, 2)], Graph([("a", "b"), (7, (1, 2))], nodes=[9]))
    )
    assert pickle.loads(pickle.dumps(served)).load == served.load == {"b": 2, (1, 2): 2}
    sample = Path(__file__).parent / "data" / "service-1.json"
    assert json.loads(served.to_json()) == json.loads(sample.read_text())


def test_refusals(monkeypatch):
    with pytest.raises(InputError, match="needs a finite network"):
        service(repair(2, [(0, 0)]))
    with pytest.raises(InputTypeError, match="expected a Placement"):
        service(Network(2, 1))
    with pytest.raises(InputError, match="'z' is not a node"):
        service(Placement.custom(1, ["a"], Graph([("a", "b")]))).server("z")
    with pytest.raises(LimitError, match="past the limit"):
        service(place(1, Network.torus(7 * 10**9, 7 * 10**9)))
    monkeypatch.setattr(paths, "MAX_ENTRIES", 40)
    with pytest.raises(LimitError, match="limit of 40"):
        service(Placement(1, Network.torus(7, 7)))


@pytest.mark.parametrize("seed", range(20))
def test_a_plan_is_taken_after_its_repair(seed):
    plan, graph, living = random_plan(seed)
    check(service(plan), graph, plan.t, living)
