import pickle
import random
from dataclasses import replace

import pytest
from cells import LATTICES, block, on_perfect
from hypothesis import given
from hypothesis import strategies as st

from ejcore import (
    InputError,
    InputTypeError,
    LimitError,
    Network,
    Placement,
    Verdict,
    ball,
    multiplicity_histogram,
    repair,
    verify,
)
from ejcore.results import Proof


@pytest.fixture(params=[4, 10**6])
def plan(request):
    return repair(request.param, on_perfect(request.param, [(0, 0), (1, 0), (0, 1)]))


def refusal(plan):
    verdict = verify(plan)
    assert (bool(verdict), verdict.valid, verdict.proved_lower_bound) == (False, False, 0)
    return verdict.reason


def with_replacements(plan, replacements):
    """The plan with other replacements, and every figure made to match them."""
    served = multiplicity_histogram(plan.t, plan.failed, replacements)
    overlap = sum((times - 1) * nodes for times, nodes in served.items())
    return replace(
        plan,
        replacements=tuple(replacements),
        size=len(replacements),
        overlap=overlap,
        multiplicities=served,
    )


def with_proofs(plan, *proofs):
    bound = sum(proof.bound * len(proof.offsets) for proof in proofs)
    stopped = None if bound == plan.size else "time"
    return replace(plan, proofs=proofs, lower_bound=bound, optimal=not stopped, stopped=stopped)


def padded(plan):
    """A valid plan with one replacement too many, which a forger would call optimal."""
    return with_replacements(plan, [*plan.replacements, (1 - 2 * plan.t, 0)])


@given(
    st.sampled_from(sorted(LATTICES)),
    st.sampled_from([1, 2, 3, 7, 30]),
    st.sets(st.sampled_from(block(4, 4)), min_size=1, max_size=8),
)
def test_up_to_eight_faults_are_proved(lattice, t, steps):
    plan = repair(LATTICES[lattice][0](t), LATTICES[lattice][1](t, steps))
    assert verify(plan).proved_lower_bound == plan.size


def test_a_moved_or_dropped_replacement(plan):
    for i, (x, y) in enumerate(plan.replacements):
        others = plan.replacements[:i] + plan.replacements[i + 1 :]
        assert "no replacement serves" in refusal(with_replacements(plan, others))
        moved = (*others, (x + 2 * plan.t, y + 1))
        assert "no replacement serves" in refusal(with_replacements(plan, moved))


def test_a_host_that_is_not_allowed(plan):
    first = plan.replacements[0]
    assert "is a resource" in refusal(with_replacements(plan, [*plan.replacements, (0, 0)]))
    assert "twice" in refusal(with_replacements(plan, [*plan.replacements, first]))
    assert "unavailable" in refusal(replace(plan, unavailable=(first,)))
    assert "not a spare" in refusal(replace(plan, spares=plan.replacements[1:]))
    assert "not a resource" in refusal(replace(plan, failed=(*plan.failed, (1, 0))))


def test_a_wrong_figure(plan):
    assert "size" in refusal(replace(plan, size=4))
    assert "overlap" in refusal(replace(plan, overlap=plan.overlap - 1))
    assert "multiplicities" in refusal(replace(plan, multiplicities={1: 1}))
    assert "called optimal" in refusal(padded(plan))
    honest = verify(replace(padded(plan), optimal=False))
    assert (honest.confirmed, honest.proved_lower_bound) == (True, 5)


def test_a_raised_bound(plan):
    [proof] = plan.proofs
    assert "proofs claim 5" in refusal(replace(padded(plan), lower_bound=6))
    assert "exceeds" in refusal(with_proofs(plan, proof._replace(bound=6)))
    assert "fewer serve them" in refusal(with_proofs(padded(plan), proof._replace(bound=6)))
    heavier = proof._replace(bound=6, weights=tuple(2 * w for w in proof.weights))
    assert "fewer serve them" in refusal(with_proofs(padded(plan), heavier))


def test_a_doctored_witness(plan):
    [proof] = plan.proofs
    rest = proof.witnesses[1:]
    for witnesses, words in [
        (((-9 * plan.t, 0), *rest), "not in the failed region"),
        ((rest[0], *rest), "twice"),
        (tuple(map(tuple, ball(3).tolist()))[: len(proof.witnesses)], "fewer serve them"),
    ]:
        doctored = proof._replace(witnesses=witnesses, offsets=((0, 0),))
        assert words in refusal(with_proofs(plan, doctored))
    for weights in proof.weights[1:], (-1, *proof.weights[1:]):
        assert "one weight" in refusal(with_proofs(plan, proof._replace(weights=weights)))


def test_a_witness_cannot_count_twice(plan):
    extra = Proof(1, ((1, 1),), (1,), ((0, 0),))
    assert "share a ball" in refusal(with_proofs(padded(plan), *plan.proofs, extra))


def test_a_bound_that_needs_the_limits_on_hosts_falls_without_them():
    plan = repair(2, [(0, 0)], unavailable=[p for p in ball(2).tolist() if p != [1, 1]])
    assert verify(plan).proved_lower_bound == plan.size > 2
    assert "fewer serve them" in refusal(replace(plan, unavailable=()))


def test_a_witness_that_a_survivor_serves():
    plan = repair(Placement.custom(2, [(0, 0), (3, 0)]), [(0, 0)])
    assert "not in the failed region" in refusal(
        with_proofs(plan, Proof(1, ((2, 0),), (1,), ((0, 0),)))
    )


@pytest.mark.parametrize("seed", range(30))
def test_no_random_evidence_proves_too_much(seed):
    rng = random.Random(seed)
    plan = repair(2, on_perfect(2, rng.sample(block(3, 3), 3)))
    region = sorted({tuple(p) for cell in plan.failed for p in ball(2, cell).tolist()})
    witnesses = tuple(rng.sample(region, rng.randint(10, len(region))))
    weights = tuple(rng.choice([0, 1, 5]) for _ in witnesses)
    forged = with_proofs(padded(plan), Proof(plan.size + 1, witnesses, weights, ((0, 0),)))
    assert "fewer serve them" in refusal(forged)


def test_it_says_how_much_it_proved_when_the_work_runs_out():
    plan = repair(3, on_perfect(3, block(14, 14)), time_limit=None)
    [proof] = plan.proofs
    unweighted = proof._replace(weights=(0,) * len(proof.weights))  # still true, but no help
    verdict = verify(with_proofs(plan, unweighted), time_limit=0)
    assert (verdict.valid, verdict.confirmed) == (True, False)
    assert verdict.proved_lower_bound < plan.lower_bound == plan.size
    assert f"bound of {plan.size} is too much work to confirm within the time" in verdict.reason


def test_a_search_past_its_memory_leaves_its_claim_open(monkeypatch):
    t = 3
    plan = repair(t, on_perfect(t, [(0, 0), (1, 0), (0, 1), (9, 9)]))
    lone, three = sorted(plan.proofs)
    plan = with_proofs(plan, lone, three._replace(weights=(0,) * len(three.weights)))
    assert verify(plan).confirmed
    monkeypatch.setattr("ejcore.certificate._search.MAX_WORDS", 10)
    verdict = verify(plan)
    assert (verdict.valid, verdict.confirmed, verdict.proved_lower_bound) == (True, False, 3)
    assert verdict.reason.endswith(
        "bound of 7 is too much work to confirm within the checker's size limits"
    )


def test_a_false_bound_cannot_hide_behind_many_witnesses():
    plan = padded(repair(60, [(0, 0)]))
    nodes = tuple(map(tuple, ball(60).tolist()))
    forged = with_proofs(plan, Proof(3, nodes, (0,) * len(nodes), ((0, 0),)))
    assert forged.optimal
    assert "fewer serve them" in refusal(forged)


def test_cheap_checks_need_no_time(plan):
    hurried = verify(plan, time_limit=0)
    assert (hurried.valid, hurried.confirmed) == (True, False)
    stray = Proof(1, ((-9 * plan.t, 0),), (1,), ((0, 0),))
    verdict = verify(with_proofs(padded(plan), *plan.proofs, stray), time_limit=0)
    assert "not in the failed region" in verdict.reason


def test_each_offset_has_its_own_hosts():
    barred = [p for p in ball(2).tolist() if p != [1, 1]]
    [proof] = repair(2, [(0, 0)], unavailable=barred).proofs
    [(x, y)], [far] = proof.offsets, on_perfect(2, [(9, 0)])
    moved = [(p + far[0], q + far[1]) for p, q in barred]
    plan = repair(2, [(0, 0), far], unavailable=barred + moved)
    plan = with_proofs(plan, proof._replace(offsets=((x, y), (x + far[0], y + far[1]))))
    assert verify(plan).confirmed
    assert "fewer serve them" in refusal(replace(plan, unavailable=tuple(barred)))


def test_a_thousand_witnesses_within_reach_of_one_another():
    plan = repair(Placement.custom(20, [(0, 0)], Network.torus(32, 32)), [(0, 0)], time_limit=0)
    nodes = tuple({(x % 32, y % 32) for x, y in ball(20).tolist()})
    verdict = verify(with_proofs(plan, Proof(2, nodes, (0,) * len(nodes), ((0, 0),))))
    assert (verdict.confirmed, verdict.proved_lower_bound) == (True, 2)


def test_the_largest_numbers():
    t = 10**8
    network = Network((t + 1) * 999_999, t * 999_999)
    for placement in Placement(t), Placement(t, network):
        plan = repair(placement, on_perfect(t, [(0, 0), (-1, 0), (499_999, 499_999)]))
        assert verify(plan).confirmed
        assert "overlap" in refusal(replace(plan, overlap=plan.overlap + 1))


def test_an_old_verdict_is_not_confirmed():
    verdict = Verdict(True, 2, "")
    del vars(verdict)["confirmed"]
    assert pickle.loads(pickle.dumps(verdict)).confirmed is False


def test_a_heap_of_balls_is_refused_by_a_limit():
    rng, t = random.Random(0), 10**6
    heap = {(rng.randrange(1, t), rng.randrange(-t, 0)) for _ in range(2000)}
    with pytest.raises(LimitError, match="past the limit of 500,000,000"):
        verify(replace(repair(t, [(0, 0)]), replacements=tuple(heap)))


@pytest.mark.parametrize(("dx", "dy"), [(1, 0), (0, 1), (-1, 1)])
def test_a_line_of_balls_is_not(dx, dy):
    t = 10**6
    plan = repair(t, [(0, 0)])
    hosts = (*plan.replacements, *((5 + k * dx, 7 + k * dy) for k in range(1600)))
    served = multiplicity_histogram(t, [(0, 0)], hosts)
    overlap = sum((times - 1) * nodes for times, nodes in served.items())
    figures = {"size": len(hosts), "overlap": overlap, "multiplicities": served}
    stopped = replace(plan, replacements=hosts, optimal=False, stopped="time", **figures)
    assert verify(stopped).confirmed


def test_a_heap_of_resources_and_spares_is_not():
    rng, t = random.Random(0), 10**6
    heap = [(rng.randrange(t), rng.randrange(t)) for _ in range(700)]
    resources, spares = sorted(heap[:500]), heap[500:]
    placement = Placement.custom(t, resources)
    plan = repair(placement, resources[:20], spares=spares, partial=True, time_limit=0)
    assert plan.unserved_count
    assert verify(plan)


def test_only_plans():
    with pytest.raises(InputTypeError, match="expected a Plan"):
        verify("plan.json")
    with pytest.raises(InputError, match="time_limit"):
        verify(repair(1, []), time_limit=-1)
