"""Reads drawings back, pixel by pixel and mark by mark, against counts made node by node."""

import dataclasses
from itertools import product
from math import sqrt

import numpy as np
import pytest
from drawings import drawn, legend, marked, on_page, shades
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import to_rgb
from matplotlib.path import Path

from ejcore import Network, Placement, distance, repair
from ejcore._geometry import Hexagon, Lattice
from ejcore.networks import layout_of, mesh_of
from ejcore.plot.hexagons import _shapes
from ejcore.plot.styles import SERVED

TRIANGLE = [(0, 0), (1, 0), (0, 1)]
GRID = list(product(range(0, 20, 5), range(0, 16, 4)))
HUGE = 19 * 10**12


def cells(t, indices):
    return [(i * (t + 1) - j * t, i * t + j * (2 * t + 1)) for i, j in indices]


def times_served(plan, p):
    placement = plan.placement
    gap = placement.network.distance if placement.network else distance
    survivors = set(layout_of(placement).resources) - set(plan.failed)

    def reaching(centres):
        return sum(gap(p, centre) <= plan.t for centre in centres)

    if not reaching(plan.failed):
        return None
    return "survivor" if reaching(survivors) else min(reaching(plan.replacements), 4)


@pytest.mark.parametrize(
    ("placement", "failed"),
    [
        (Placement(1), [(0, 0)]),
        (Placement(4), cells(4, TRIANGLE)),
        (Placement.paper(3), [(0, 0), (-3, 1), (4, 3)]),
        (Placement(2, Network.torus(19, 19)), [(0, 0), (3, 2)]),
        (Placement(3, Network(12, 9)), cells(3, [(1, 1), (1, 0)])),
        (Placement(2, Network(4, 6)), [(2, 3)]),
        (Placement(3, Network(4, 3)), [(0, 0)]),
        (Placement.custom(3, GRID, Network.torus(20, 16)), [(0, 0), (5, 0), (10, 8)]),
        (Placement.custom(4, [(0, 0), (1, 9)], Network.torus(2, 18)), [(0, 0)]),
        (Placement.custom(2, [(0, 0), (4, 0)], Network(6, 0)), [(4, 0)]),
    ],
    ids=str,
)
def test_each_node_is_shaded_by_how_often_it_is_served(placement, failed):
    plan, network = repair(placement, failed), placement.network
    ax = drawn(plan)
    if network:
        nodes = [network.node(label) for label in range(network.order)]
    else:
        nodes = [p for cell in failed for p in Hexagon.ball(cell, plan.t + 1).nodes()]
    assert marked(ax, "failed resource") == list(plan.failed)
    assert marked(ax, "replacement") == list(plan.replacements)
    assert len(marked(ax, "witness node")) == sum(
        len(proof.witnesses) * len(proof.offsets) for proof in plan.proofs
    )
    assert shades(ax, nodes) == [times_served(plan, p) for p in nodes]


@pytest.mark.parametrize("network", [None, Network(3_000_003, 3_000_000)])
def test_a_huge_radius_is_shaded_right_with_few_corners(network):
    t, name = 10**6, network.reduce if network else tuple
    failed = cells(t, [(1, 1), (1, 0)])
    # Every edge of this cover runs along a multiple of t, so the nodes sampled are far from all.
    plan = dataclasses.replace(
        repair(Placement(t, network), failed),
        replacements=tuple(name((x + dx, y)) for x, y in failed for dx in (-1, t)),
    )
    ax = drawn(plan)
    assert sum(len(patch.get_path()) for patch in ax.patches) < 1000
    steps = product(range(-2, 3), range(5), (t // 3, 2 * t // 3))
    sampled = [name((i * t + part, j * t + part)) for i, j, part in steps]
    nodes = [p for p in sampled if times_served(plan, p)]
    assert len(nodes) >= 12
    assert shades(ax, nodes) == [times_served(plan, p) for p in nodes]


def test_what_a_wrong_plan_leaves_unserved_is_shown():
    plan = dataclasses.replace(repair(2, [(0, 0)]), replacements=((-1, 0),))
    ax = drawn(plan)
    assert "not served" in legend(ax)
    assert shades(ax, [(2, 0), (1, 0)]) == [0, 1]


def test_survivors_spares_and_unavailable_nodes_are_marked():
    plan = repair(3, [(0, 0)], spares=[(-1, 0), (3, 0), (0, 2)], unavailable=[(1, 1)])
    ax = drawn(plan)
    assert marked(ax, "spare") == [(0, 2)]
    assert marked(ax, "unavailable") == [(1, 1)]
    survivors = marked(ax, "surviving resource")
    assert (4, 3) in survivors
    assert all(p in plan.placement and p != (0, 0) for p in survivors)
    assert {"spare", "unavailable", "served twice", "replacement's ball"} < set(legend(ax))


@pytest.mark.parametrize(
    "placement",
    [3, Placement.paper(2), Placement(1, Network.torus(7, 7)), Placement.custom(2, [(50, 50)])],
    ids=str,
)
def test_an_empty_plan_shows_the_resources(placement):
    ax = drawn(repair(placement, []))
    assert ax.get_title().startswith("Nothing has failed")
    assert marked(ax, "surviving resource")


def test_a_placement_without_resources_has_no_legend():
    assert drawn(repair(Placement.custom(2, []), [])).get_legend() is None


def test_far_coordinates_lose_no_precision():
    plan = repair(4, cells(4, [(19 * 10**13 + i, j) for i, j in TRIANGLE]))
    ax = drawn(plan)
    dx, dy = np.subtract(plan.failed[0], marked(ax, "failed resource")[0]).tolist()
    assert [(x + dx, y + dy) for x, y in marked(ax, "replacement")] == list(plan.replacements)
    assert ax.get_xlabel() == f"measured from {dx, dy}"


def test_far_apart_clusters_get_a_panel_each():
    ax = drawn(repair(4, cells(4, [*TRIANGLE, (10**14, 0), (-(10**6), 7)])))
    assert [len(marked(panel, "failed resource")) for panel in ax.child_axes] == [3, 1, 1]


def test_thousands_of_faults_get_an_overview_and_close_ups():
    scattered = product(range(100, 5000, 100), repeat=2)
    plan = repair(2, cells(2, [*TRIANGLE, *scattered]))
    overview, largest, *others = drawn(plan).child_axes
    assert marked(overview, "failed resource") == list(plan.failed)
    assert marked(largest, "failed resource") == sorted(cells(2, TRIANGLE))
    assert len(others) == 2


@pytest.mark.parametrize("sides", [(HUGE, HUGE), (19, HUGE), (HUGE, 19)])
def test_faults_across_the_seam_of_a_huge_torus_share_a_view(sides):
    ax = drawn(repair(Placement(2, Network.torus(*sides)), [(0, 0), (-3, -2)]))
    assert len(marked(ax, "failed resource")) == 2
    assert "network wraps round" in legend(ax)
    for patch in ax.patches:  # SVG obeys a clip path in place of the axes' own edges
        if clip := patch.get_clip_path():
            extent = clip.get_fully_transformed_path().get_extents()
            assert all(ax.bbox.padded(1).contains(*corner) for corner in extent.corners())


def test_no_seam_is_drawn_far_from_one():
    placement = Placement(2, Network(3 * 10**9, 2 * 10**9))
    assert "network wraps round" not in legend(drawn(repair(placement, [(0, 0)])))


def test_an_unproved_plan_is_not_called_the_fewest():
    plan = repair(2, [(0, 0)])
    assert "fewest" in drawn(plan).get_title()
    unproved = dataclasses.replace(plan, lower_bound=1, optimal=False)
    assert "(at least 1 needed)" in drawn(unproved).get_title()


def test_shades_darken_with_service_so_that_they_need_no_colour_vision():
    lightness = [np.dot(to_rgb(colour), (0.3, 0.59, 0.11)) for colour, _ in SERVED[1:]]
    assert max(np.diff([1, *lightness])) < -0.1


pairs = st.tuples(st.integers(-6, 6), st.integers(-6, 6))


@given(st.lists(pairs, min_size=1, max_size=4), pairs, pairs, pairs)
def test_images_are_the_translates_in_the_window(nodes, p, first, second):
    if first[0] * second[1] == first[1] * second[0]:
        first, second = (3, 0), (0, 2)
    window, lattice = Hexagon.around(nodes).grown(1), Lattice(first, second)
    expected = [(x, y) for x, y in window.nodes() if (x - p[0], y - p[1]) in lattice]
    assert sorted(_shapes.images_in(window, p, lattice)) == expected


@pytest.mark.parametrize("sides", [(30, 0), (31, 9), (9, 31), (20, 20), (21, 20)])
def test_the_outline_of_a_network_holds_its_names_and_little_else(sides):
    network = Network(*sides)
    outline = Path(on_page(_shapes.network_outline(mesh_of(network))))
    u, v = outline.vertices.T
    area = abs(u @ np.roll(v, 1) - v @ np.roll(u, 1)) / 2
    assert area == pytest.approx(network.order * sqrt(3) / 2)
    names = on_page(network.node(label) for label in range(network.order))
    assert outline.contains_points(0.999 * names).all()
