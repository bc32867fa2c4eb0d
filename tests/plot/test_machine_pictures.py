"""Pictures of damage and of machines, against hops counted by NetworkX in the user's names."""

import dataclasses
from itertools import product
from random import Random

import networkx
import pytest
from drawings import drawn, legend, marked, shades

from ejcore import LimitError, Network, Placed, Placement, ball, distance, repair
from ejcore.plot import picture
from ejcore.plot.hexagons import _coverage

CHIPS = [(x, y) for x in range(8) for y in range(8) if -3 <= x - y <= 4]
BOARD = Network.of(CHIPS, axes=120)
TORUS = Network.torus(12, 10, axes=120)
CYLINDER = TORUS.without(links=[((x, 9), (x + dx, 0)) for x in range(12) for dx in (0, 1)])


def placed(t, resources, network):
    placement = Placement.custom(t, resources, network)
    return Placed(placement, (), None, len(resources), 1, False, "time", ())


def within(graph, t, source):
    return networkx.single_source_shortest_path_length(graph, source, t) if source in graph else ()


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("whole", "network"),
    [
        (Network.torus(40, 40, axes=120), BOARD.without([(4, 4)], [((1, 1), (2, 2))])),
        (TORUS, TORUS.without([(0, 0)])),
        (TORUS, CYLINDER),
        (Network.torus(3, 14), Network.torus(3, 14)),
        (Network(7, 4), Network(7, 4).without([(1, 1)])),
    ],
    ids=str,
)
def test_damage_is_shaded_by_true_hops(whole, network, seed):
    random, t, axes = Random(seed), 2 + seed, network.axes
    graph = network.to_networkx()
    nodes = sorted(graph)
    resources = random.sample(nodes, len(nodes) // 12)
    failed, dead = resources[:1], [resources[1], *random.sample(nodes, 3)]
    links = random.sample(sorted(graph.edges), 6)
    placement = Placement.custom(t, resources, network)
    plan = repair(placement, failed, dead=dead, dead_links=links, partial=True)
    graph.remove_edges_from(links)
    graph.remove_nodes_from(dead)
    uncut = CYLINDER if network is CYLINDER else whole
    lost = {*failed, *dead} & set(resources)

    def meaning(p):
        near = set(within(graph, t, p))
        if p in dead:
            return "dead"
        if near & set(resources) - lost:
            return "survivor" if any(uncut.distance(p, q) <= t for q in lost) else None
        if any(whole.distance(p, q) <= t for q in resources):
            return min(len(near & set(plan.replacements)), 4)
        return None

    ax = drawn(plan)
    assert marked(ax, "replacement", axes) == list(plan.replacements)
    assert marked(ax, "dead resource", axes) == sorted(set(dead) & set(resources))
    assert shades(ax, nodes, axes) == list(map(meaning, nodes))


def test_a_dead_link_costs_a_living_resource_its_corner():
    plan = repair(3, dead_links=[((0, 0), (1, 0))], spares=[], partial=True)
    ax = drawn(plan)
    assert marked(ax, "dead link") == [(0.5, 0)]
    assert ax.get_title().startswith("1 dead link, 1 unserved")
    nodes = ball(3).tolist()
    assert shades(ax, nodes) == [0 if p == [3, 0] else None for p in nodes]


def test_links_that_the_network_never_had_differ_from_those_that_died():
    old, new = ((1, 1), (2, 1)), ((6, 2), (7, 2))
    network = TORUS.without(links=[old])
    ax = drawn(repair(Placement.custom(2, [(5, 2)], network), dead_links=[old, new]))
    assert marked(ax, "absent link", 120) == [(1.5, 1)]
    assert marked(ax, "dead link", 120) == [(6.5, 2)]
    assert {"absent link", "dead link"} <= set(legend(ax))
    assert {"absent link", "dead link"} & set(legend(drawn(placed(9, [(0, 0)], network)))) == {
        "absent link"
    }


def test_the_legend_explains_white_nodes():
    assert "unaffected node" in legend(drawn(repair(2, [(0, 0)])))


def test_a_detour_may_be_longer_than_the_diameter():
    ring = Placement.custom(5, [(0, 0)], Network.torus(6, 1))
    plan = repair(ring, dead=[(0, 0)], spares=[(1, 0)])
    assert shades(drawn(plan), [(x, 0) for x in range(1, 6)]) == [1] * 5


def test_a_large_radius_near_damage():
    plan = repair(50, dead=[(0, 0)])
    nodes = [p for p in product(range(-45, 46, 15), repeat=2) if 0 < distance(p) < 50]
    gaps = {p: [distance(p, host) for host in plan.replacements] for p in nodes}
    clear = [p for p in nodes if all(abs(gap - 50) > 2 for gap in gaps[p])]
    assert len(clear) > 10
    assert shades(drawn(plan), clear) == [sum(gap <= 50 for gap in gaps[p]) for p in clear]


FRAMED = Network.torus(12, 24, axes=120).without(set(product(range(12), range(24))) - set(CHIPS))


@pytest.mark.parametrize("board", [BOARD, FRAMED], ids=str)
def test_a_board_is_shown_whole_in_the_names_of_its_chips(board):
    network = board.without([(3, 3)])
    ax = drawn(repair(Placement.custom(2, [(1, 2), (6, 5)], network), [(1, 2)]))
    assert {"(1, 2)", "(0, 0)", "(4, 0)", "(4, 7)", "(7, 7)"} <= {t.get_text() for t in ax.texts}
    assert marked(ax, "surviving resource", 120) == [(6, 5)]
    assert {"edge of the network", "absent node"} <= set(legend(ax))
    assert "network wraps round" not in legend(ax)
    assert shades(ax, [(3, 3), (0, 4)], 120) == ["absent", None]


def test_a_chip_that_a_patch_never_listed_is_absent():
    network = Network.of(set(CHIPS) - {(3, 3)}, axes=120)
    assert shades(drawn(placed(9, [(0, 0)], network)), [(3, 3), (7, 7)], 120) == ["absent", 1]


def test_a_cylinder_has_edges_and_no_row_of_dead_links():
    ax = drawn(repair(Placement.custom(2, [(5, 9)], CYLINDER), [], dead_links=[((11, 4), (0, 4))]))
    assert {"edge of the network", "network wraps round"} <= set(legend(ax))
    assert marked(ax, "dead link", 120) == [(-0.5, 4), (11.5, 4)]


@pytest.mark.parametrize("network", [BOARD, CYLINDER, Network(5, 3)], ids=str)
def test_placed_resources_are_shaded_everywhere(network):
    graph = network.to_networkx()
    resources = networkx.dominating_set(networkx.power(graph, 2))
    ax = drawn(placed(2, resources, network))
    assert ax.get_title().startswith(f"{len(resources)} resources of radius 2 (at least 1 needed)")
    assert marked(ax, "resource", network.axes) == sorted(resources)
    expected = [min(len(resources.intersection(within(graph, 2, p))), 4) for p in graph]
    assert shades(ax, list(graph), network.axes) == expected


def test_a_huge_perfect_placement_is_shown_in_part():
    side = 19 * 10**10
    placement = Placement(2, Network.torus(side, side, axes=120))
    ax = drawn(Placed(placement, (), None, side**2 // 19, side**2 // 19, True, None, ()))
    shown = marked(ax, "resource", 120)
    assert 7 <= len(shown) < 50
    assert all(p in placement for p in shown)


def test_a_large_machine_gets_an_overview_and_close_ups_of_what_is_unserved():
    network = Network.torus(120, 120, axes=120).without([(61, 62)])
    placement = Placement.custom(3, product(range(0, 120, 5), repeat=2), network)
    failed = [(10, 10), (15, 10), (60, 100), (100, 50)]
    walls = [((81, 21), p) for p in network.neighbors((81, 21))]
    plan = repair(placement, failed, dead_links=walls, unavailable=[(81, 21)], partial=True)
    overview, *close_ups = drawn(plan).child_axes
    assert marked(overview, "failed resource", 120) == failed
    assert marked(overview, "unserved node", 120) == [(81, 21)]
    assert len(close_ups) == 3
    assert close_ups[0].get_xlabel() == "A: around (81, 21)"
    assert marked(close_ups[1], "failed resource", 120) == failed[:2]


def test_too_much_to_draw_is_refused(monkeypatch):
    monkeypatch.setattr(_coverage, "MAX_STEPS", 1000)
    plan = dataclasses.replace(repair(10**6, [(0, 0)]), dead=((0, 0),))
    with pytest.raises(LimitError, match="drawing"):
        picture(plan, "png")
