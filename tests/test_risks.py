"""`risks`, against NetworkX's hops and one call of `repair` for each fault."""

import pytest
from installations import hops_from, random_placement, random_plan

from ejcore import (
    Graph,
    InputError,
    LimitError,
    Network,
    Placement,
    place,
    repair,
    risks,
)
from ejcore.tasks import _risks


def served_by(graph, resources, t):
    return {p for resource in resources if resource in graph for p in hops_from(graph, resource, t)}


def each_fault(graph):
    """Its key, the keywords for `repair`, and the graph that it leaves."""
    for p in graph:
        yield (False, p), {"dead": [p]}, graph.subgraph(set(graph) - {p})
    for link in graph.edges:
        left = graph.copy()
        left.remove_edge(*link)
        yield (True, frozenset(link)), {"dead_links": [link]}, left


def by_fault(found):
    assert all(risk.optimal for risk in found)
    costs = [(len(risk.lost), risk.size) for risk in found]
    assert costs == sorted(costs, reverse=True)
    keyed = {(r.is_link, frozenset(r.dead) if r.is_link else r.dead): r for r in found}
    assert len(keyed) == len(found)
    return {key: (set(risk.lost), risk.size, set(risk.unserved)) for key, risk in keyed.items()}


def expected(placement, graph, resources, **hosts):
    before, found = served_by(graph, resources, placement.t), {}
    for key, fault, left in each_fault(graph):
        if lost := before.intersection(left) - served_by(left, resources, placement.t):
            plan = repair(placement, **fault, **hosts, partial=True)
            assert plan.optimal
            found[key] = lost, plan.size, set(plan.unserved)
    return found


@pytest.mark.parametrize(
    ("t", "network"),
    [
        (1, Network.torus(7, 7)),
        (3, Network(4, 3)),
        (2, Network.torus(7, 6, axes=120).without([(1, 1)], [((3, 3), (4, 4))])),
        (3, Network.torus(2, 15)),
    ],
    ids=str,
)
@pytest.mark.parametrize("rows", [1, 64])
def test_every_fault_of_a_hexagonal_network(t, network, rows, monkeypatch):
    monkeypatch.setattr(_risks, "FIRST_ROWS", rows)
    placed = place(t, network)
    truth = expected(placed.placement, network.to_networkx(), placed.resources)
    assert by_fault(risks(placed.placement)) == truth


@pytest.mark.parametrize("seed", range(30))
def test_every_fault_of_a_graph_with_few_hosts(seed):
    placement, resources = random_placement(seed)
    graph = placement.network.to_networkx()
    placement, nodes = Placement.custom(placement.t, resources, graph), list(graph)
    hosts = {"spares": nodes[::2], "unavailable": nodes[::5]} if seed % 2 else {}
    assert by_fault(risks(placement, **hosts)) == expected(placement, graph, resources, **hosts)


@pytest.mark.parametrize("seed", range(10))
def test_after_a_repair_only_further_losses_count(seed):
    plan, graph, living = random_plan(seed)
    # The same situation as a placement of its own: what is lost already was never promised.
    afresh = Placement.custom(plan.t, living, graph)
    hosts = {
        "unavailable": set(plan.failed) & set(graph),
        "spares": None if plan.spares is None else set(plan.spares) & set(graph),
    }
    assert by_fault(risks(plan)) == expected(afresh, graph, living, **hosts)


def test_a_perfect_cell_hangs_on_its_axes():
    t, cells = 20, 9
    found = risks(Placement(t, Network(3 * (t + 1), 3 * t)))
    worst, others = found[:cells], found[cells:]
    assert {(len(risk.lost), risk.size) for risk in worst} == {(3 * t * (t + 1), 2)}
    assert len(others) == cells * (6 * (t - 1) + 6 * t)
    assert {(len(risk.lost), risk.size) for risk in others} == {(1, 1)}


def test_out_of_time_a_size_is_still_that_of_a_repair():
    grid = Graph.grid(12, 12)
    hub = Graph([*grid.edges, *(("hub", p) for p in grid)])
    (worst, *_) = risks(Placement.custom(1, ["hub"], hub), time_limit=0)
    assert (worst.dead, len(worst.lost), worst.optimal) == ("hub", 144, False)
    assert 35 <= worst.size < 144  # the grid's domination number is 35


def test_refusals(monkeypatch):
    with pytest.raises(InputError, match="needs a finite network"):
        risks(Placement(2))
    with pytest.raises(InputError, match="in spares, is not a node"):
        risks(Placement.custom(1, [0], Graph([(0, 1)])), spares=[2])
    monkeypatch.setattr(_risks, "MAX_LOST", 10)
    with pytest.raises(LimitError, match="limit of 10"):
        risks(Placement(1, Network.torus(7, 7)))
