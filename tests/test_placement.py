import pickle

import graph_model
import pytest
from cells import block

from ejcore import InfeasibleError, InputError, LimitError, Network, Placement, repair, verify


@pytest.mark.parametrize(
    ("t", "network", "graph"),
    [
        (1, Network(2, 1), graph_model.eisenstein_jacobi(2, 1)),
        (2, Network(4, 6), graph_model.eisenstein_jacobi(4, 6)),
        (2, Network(9, 6), graph_model.eisenstein_jacobi(9, 6)),
        (1, Network.torus(7, 14), graph_model.torus(7, 14)),
    ],
)
def test_every_node_has_exactly_one_resource(t, network, graph):
    placement = Placement(t, network, origin=(3, -1))
    assert (3, -1) in placement
    for node in graph.nodes():
        [resource] = [p for p in graph.ball(node, t) if p in placement]
        assert placement.resource_of(node) == network.reduce(resource)


def test_the_mirror_that_fits_is_chosen():
    assert [Placement(2, Network(*g)).mirrored for g in ((6, 4), (4, 6))] == [False, True]
    with pytest.raises(InputError, match="only with mirrored=True"):
        Placement(2, Network(4, 6), mirrored=False)


def test_a_misfit_says_why_and_what_would_fit():
    with pytest.raises(InputError) as caught:
        Placement(2, Network(8, 6))
    assert "148 nodes do not divide into balls of 19" in str(caught.value)
    assert "admits t = 3." in str(caught.value)
    assert "EJ(9, 6)" in str(caught.value)
    with pytest.raises(InputError, match=r"no radius.*the 7 by 7 torus and the 14 by 14 torus"):
        Placement(1, Network.torus(12, 12))


def test_placements_compare_and_pickle():
    placements = [
        Placement(2),
        Placement(2, origin=(1, 0)),
        Placement(2, mirrored=True),
        Placement(2, Network(3, 2)),
        Placement.paper(2),
        Placement.custom(2, [(0, 0)], Network.torus(5, 5)),
    ]
    assert len({*placements, Placement(2, origin=(3, 2))}) == len(placements)
    assert pickle.loads(pickle.dumps(placements)) == placements


def test_a_custom_repair_covers_only_what_no_survivor_serves():
    resources = [(3 * i, 3 * j) for i, j in block(4, 4)]
    placement = Placement.custom(2, resources, Network.torus(12, 12))
    assert placement.resource_of((11, 0)) == (0, 0)
    plan = repair(placement, [(12, 0)])
    assert (plan.failed, plan.size, plan.multiplicities) == (((0, 0),), 1, {1: 1})
    assert repair(Placement.custom(1, block(9, 9)), [(4, 4)]).size == 0
    assert Placement.custom(1, [(0, 0)]).resource_of((2, 0)) is None


@pytest.mark.parametrize("t", [1, 2, 5, 10**6])
def test_a_network_of_one_cell_needs_one_replacement(t):
    plan = repair(Placement(t, Network(t + 1, t)), [(0, 0)])
    assert (plan.size, plan.overlap, verify(plan).proved_lower_bound) == (1, 0, 1)


@pytest.mark.parametrize("t", [1, 3, 10**6])
def test_every_resource_can_fail(t):
    network = Network(3 * (t + 1), 3 * t)
    failed = [(i * (t + 1) - j * t, i * t + j * (2 * t + 1)) for i, j in block(3, 3)]
    plan = repair(Placement(t, network), failed)
    assert plan.size == verify(plan).proved_lower_bound == 9


def test_a_radius_may_exceed_the_network():
    plan = repair(Placement.custom(10**8, [(0, 0)], Network.torus(3, 2)), [(0, 0)])
    assert (plan.size, plan.multiplicities, verify(plan).valid) == (1, {1: 6}, True)
    with pytest.raises(InfeasibleError, match=r"\(0, 0\)"):
        repair(Placement.custom(1, [(0, 0)], Network(1, 0)), [(0, 0)])
    with pytest.raises(LimitError, match="circles"):
        Placement.custom(1000, [(0, 0)], Network.torus(1, 10**6))


@pytest.mark.parametrize(
    ("t", "network"), [(10**7, Network.torus(12, 12)), (4, Network(10**14, 10**14 - 7))]
)
def test_a_misfit_whose_nearest_fit_is_past_the_limit(t, network):
    with pytest.raises(InputError, match="has no perfect placement"):
        Placement(t, network)
