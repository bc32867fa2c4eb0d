"""Plans with dead nodes, dead links and unserved nodes."""

from dataclasses import replace

import pytest
from by_hand import Case, proof_of

from ejcore import Network, Placement, repair, verify


def refusal(plan):
    verdict = verify(plan)
    assert (verdict.valid, verdict.confirmed) == (False, False)
    return verdict.reason


def test_a_path_through_a_dead_router():
    resources = (0, 0), (5, -3)
    through = Case(Placement(2), failed=resources).plan([(-1, 0), (2, 2), (3, -3), (6, -3)])
    assert verify(through)
    assert refusal(replace(through, dead=resources)) == "no replacement serves (1, 0)"
    assert verify(Case(Placement(2), dead=resources).plan([(0, -1), (0, 1), (5, -4), (5, -2)]))


@pytest.mark.parametrize(
    ("t", "network", "corner"),
    [
        (100, None, (100, 0)),
        (2, Network.torus(19 * 10**12, 19 * 5 * 10**12), (2, 0)),
        (2, Network.torus(19, 19, axes=120), (2, 0)),
        (2, Network(3 * 10**13, 2 * 10**13), (2, 0)),
    ],
    ids=str,
)
def test_a_dead_link_costs_a_survivor_its_corner(t, network, corner):
    placement, links = Placement(t, network), (((0, 0), (1, 0)),)
    idle = repair(placement, [])
    assert refusal(replace(idle, dead_links=links)) == f"no replacement serves {corner}"
    assert verify(repair(placement, dead_links=links)).confirmed


def test_damage_far_from_every_resource_costs_nothing():
    plan = repair(Placement.custom(10**8, [(0, 0)]), [(0, 0)])
    assert verify(replace(plan, dead=((10**12, 0),))).confirmed


def test_what_damage_rules_out():
    plan = repair(2, [(0, 0)])
    assert refusal(replace(plan, dead=plan.replacements[:1])).endswith("is dead or absent")
    assert "two neighbours" in refusal(replace(plan, dead_links=(((0, 0), (1, 1)),)))
    papers = repair(Placement.paper(2), [(0, 0)])
    assert "takes no damage" in refusal(replace(papers, dead=((9, 9),)))


def test_a_wall_keeps_two_proofs_apart():
    line = Network.of([(x, 0) for x in range(6)])
    case = Case(Placement.custom(2, [(0, 0), (5, 0)], line), failed=((0, 0), (5, 0)))
    proofs = proof_of(1, [(2, 0)]), proof_of(1, [(3, 0)])
    assert "share a ball" in refusal(case.plan([(1, 0), (4, 0)], proofs))
    walled = replace(case, dead_links=(((2, 0), (3, 0)),))
    assert verify(walled.plan([(1, 0), (4, 0)], proofs)).confirmed


def test_the_unserved_nodes():
    case = Case(Placement(2), failed=((0, 0),), spares=((-1, 0),))
    plan = case.plan([(-1, 0)], [proof_of(1, [(0, 0)])])
    verdict, [first, *rest] = verify(plan), plan.unserved
    assert verdict.confirmed
    assert "but for 5 that no allowed host reaches" in verdict.reason
    for change, words in [
        ({"unserved_count": 4}, "unserved_count as 4, not 5"),
        ({"unserved_count": 0, "unserved": ()}, "no replacement serves"),
        ({"unserved": rest}, "must list 5"),
        ({"unserved": (rest[0], *rest)}, "each once"),
        ({"unserved": ((0, 0), *rest)}, "but is served"),
        ({"unserved": ((9, 9), *rest)}, "not in the failed region"),
        ({"spares": ((-1, 0), (4, 0))}, "no replacement serves (2, 0)"),
        ({"spares": None}, "no replacement serves"),
        ({"proofs": (proof_of(1, [first]),)}, "out of every allowed host's reach"),
    ]:
        assert words in refusal(replace(plan, **change))


def test_a_partial_plan_at_a_huge_radius():
    t = 10**7
    plan = repair(t, [(0, 0)], spares=[(-1, 0), (-2, 0)], partial=True)
    assert (plan.unserved_count, len(plan.unserved)) == (2 * t + 1, 10_000)
    assert verify(plan).confirmed
    assert refusal(replace(plan, spares=(*plan.spares, (2 * t, 0)))).endswith(f"({t}, 0)")
