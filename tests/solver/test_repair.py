import pickle
import random

import numpy as np
import pytest
from cells import LATTICES, block, on_paper, on_perfect
from hypothesis import given
from hypothesis import strategies as st

import ejcore
from ejcore import InputError, InputTypeError, LimitError, Placement, reference, repair, verify

shapes = st.sets(st.sampled_from(block(4, 4)), min_size=1, max_size=8)
lattices = st.sampled_from(sorted(LATTICES))


@pytest.mark.parametrize("lattice", LATTICES)
@pytest.mark.parametrize("t", [*range(2, 21), 10**6, 10**8])
def test_a_lone_fault_takes_two_with_overlap_t_squared(lattice, t):
    plan = repair(LATTICES[lattice][0](t), [(0, 0)])
    assert (plan.size, plan.overlap, plan.optimal) == (2, t * t, True)
    assert plan.multiplicities == {1: 2 * t * t + 3 * t + 1, 2: t * t}


@given(lattices, st.integers(1, 2), st.sets(st.sampled_from(block(3, 2)), min_size=1, max_size=2))
def test_the_reference_agrees(lattice, t, steps):
    placement, failed = LATTICES[lattice][0](t), LATTICES[lattice][1](t, steps)
    demand = {p for cell in failed for p in reference.ball(t, cell)}
    hosts = {p for cell in failed for p in reference.ball(2 * t, cell) if p not in placement}
    assert repair(placement, failed).size == len(reference.min_cover(t, demand, hosts))


@given(
    lattices, st.sampled_from([1, 2, 5, 12]), shapes, st.integers(-(10**11), 10**11), st.randoms()
)
def test_translation_and_input_order_change_nothing(lattice, t, steps, far, rng):
    placement, lay = LATTICES[lattice][0](t), LATTICES[lattice][1]
    plan = repair(placement, lay(t, steps))
    moved = lay(t, [(i + far, j - far) for i, j in steps])
    rng.shuffle(moved)
    [(dx, dy)] = lay(t, [(far, -far)])
    assert repair(placement, moved).replacements == tuple(
        (x + dx, y + dy) for x, y in plan.replacements
    )


@given(st.sampled_from([1, 2, 3, 4, 10**6, 10**8]), shapes)
def test_turns_and_mirrors_change_no_optimum(t, steps):
    def optimum(placement, failed):
        plan = repair(placement, failed, objective="overlap" if t < 4 else "size")
        assert plan.optimal
        return plan.size, plan.overlap if t < 4 else None

    failed = on_perfect(t, steps)
    expected = optimum(t, failed)
    assert optimum(Placement(t, mirrored=True), [(y, x) for x, y in failed]) == expected
    for _ in range(5):
        failed = [(-y, x + y) for x, y in failed]
        assert optimum(t, failed) == expected


@given(lattices, st.sampled_from([3, 1000, 10**8]), shapes)
def test_multiplicities_match_the_kernel(lattice, t, steps):
    plan = repair(LATTICES[lattice][0](t), LATTICES[lattice][1](t, steps), time_limit=0.2)
    assert plan.multiplicities == ejcore.multiplicity_histogram(t, plan.failed, plan.replacements)
    assert verify(plan).valid


def test_totals_pass_64_bits():
    t = 10**8
    plan = repair(t, on_perfect(t, [(i, 0) for i in range(400)]))
    assert sum(plan.multiplicities.values()) == 400 * (3 * t * t + 3 * t + 1) > 2**63
    assert verify(plan).proved_lower_bound == plan.size == 800


@pytest.mark.parametrize(
    ("steps", "size"),
    [
        ([(i, 2 * i) for i in (0, 1, 2, 3, 5, 6, 8, 9)], 11),  # needs witnesses on the rim
        ([(1, 2), (0, 5), (5, 1), (3, 1), (0, 2), (4, 5), (2, 2), (5, 3)], 15),  # and inside
        ([(0, 1), (0, 3), (3, 3), (2, 2), (0, 2), (2, 3), (2, 1), (3, 1)], 10),
    ],
)
def test_covers_that_can_slide_do_not_dodge_the_witnesses(steps, size):
    plan = repair(Placement.paper(10**6), on_paper(10**6, steps), time_limit=None)
    assert plan.size == verify(plan).proved_lower_bound == size


def test_no_failures_and_repeats():
    empty = repair(4, [])
    assert (empty.replacements, empty.lower_bound, empty.optimal, empty.overlap) == ((), 0, True, 0)
    assert verify(empty).valid
    assert repair(4, [(0, 0), (5, 4), (0, 0)]) == repair(4, [(5, 4), (0, 0)])


def test_nodes_in_any_form():
    failed = [(0, 0), (5, 4), (1, 13)]
    wide = np.array([(x, 7, y) for x, y in failed])
    wide.flags.writeable = False
    forms = [set(failed), iter(failed), list(map(list, failed)), wide[:, ::2]]
    forms += [np.array(failed, dtype=kind) for kind in (np.int8, np.uint8, np.uint64, ">i4")]
    expected = repair(4, failed)
    for form in forms:
        plan = repair(np.int16(4), form)
        assert plan == expected
        assert plan.to_json() == expected.to_json()
    assert repair(4, np.empty((0, 2), dtype=int)).size == 0


def test_results_pickle():
    plan, cover = repair(4, [(0, 0), (5, 4)]), ejcore.min_cover(1, ejcore.ball(2))
    for value in plan, cover, verify(plan), ejcore.Controller(2).fail((0, 0)):
        assert pickle.loads(pickle.dumps(value)) == value
    assert pickle.loads(pickle.dumps(ejcore.InfeasibleError([(1, 2)]))).nodes == ((1, 2),)


def test_a_failed_node_must_be_a_resource():
    with pytest.raises(InputError, match=r"nearest resource is \(5, 4\)\. .*--unavailable.*--dead"):
        repair(4, [(0, 0), (6, 4)])
    with pytest.raises(InputError, match=r"Placement\.paper\(4\), or --lattice paper"):
        repair(4, [(-4, 1)])


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"placement": 0}, InputError, "at least 1"),
        ({"placement": 4.0}, InputTypeError, "Placement or an integer"),
        ({"placement": True}, InputTypeError, "Placement or an integer"),
        ({"placement": 10**30}, LimitError, "100,000,000"),
        ({"failed": (0, 0)}, InputTypeError, "pair"),
        ({"failed": "0,0"}, InputTypeError, "collection"),
        ({"failed": None}, InputTypeError, "collection"),
        ({"failed": [(0, 0, 0)]}, InputError, "two coordinates"),
        ({"failed": np.zeros((1, 2))}, InputTypeError, "float"),
        ({"failed": np.zeros((1, 2), dtype=bool)}, InputTypeError, "bool"),
        ({"failed": np.full((1, 2), 2**64 - 1, dtype=np.uint64)}, LimitError, "coordinates"),
        ({"unavailable": [(0.5, 0)]}, InputTypeError, "unavailable"),
        ({"spares": 3}, InputTypeError, "spares"),
        ({"objective": "speed"}, InputError, "'size' or 'overlap'"),
        ({"time_limit": -1}, InputError, "at least 0"),
        ({"time_limit": float("nan")}, InputError, "at least 0"),
        ({"time_limit": "5"}, InputTypeError, "seconds"),
        ({"threads": 0}, InputError, "at least 1"),
        ({"progress": True}, InputTypeError, "function"),
    ],
)
def test_bad_arguments(arguments, error, words):
    with pytest.raises(error, match=words):
        repair(**{"placement": 4, "failed": [(0, 0)]} | arguments)


def test_min_cover_proves_a_few_hundred_nodes():
    demand = random.Random(1).sample(ejcore.ball(12).tolist(), 300)
    cover = ejcore.min_cover(1, demand, time_limit=None)
    assert cover.optimal
    assert all(ejcore.distance(cover.replacements, p).min() <= 1 for p in demand)
    assert ejcore.min_cover(3, []).replacements == ()
