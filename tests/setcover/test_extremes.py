"""The engine and the checker of its steps, at the ends of what they take."""

import numpy as np
import pytest
from matrices import Question, by_highs, drawn

from ejcore.certificate._limits import TooLarge, Wrong
from ejcore.certificate.steps import _replay


@pytest.fixture(autouse=True)
def no_stall_hangs(time_ends_after):
    time_ends_after(5000)


ONE_ROW = ("presolve", ()), ("parts", (0,))


def proved_of_one_row(width, *steps):
    question = Question(np.ones((1, width), int), np.ones(1, int), np.ones(width, int))
    return question.proved([*ONE_ROW, *steps])


def test_a_cut_whose_entries_add_up_past_64_bits_is_refused():
    # If the sum wrapped round, both branches would seem to have no solution.
    first, second = (1, 1, 0, 2**20, 0), (1, 4200, *(1, 2**20) * 4200, 0)
    steps = ("cuts", first, ()), ("cuts", second, ()), ("branch", (0,)), ("end",), ("end",)
    with pytest.raises(TooLarge):
        proved_of_one_row(2048, *steps)


def test_a_short_proof_cannot_fill_the_memory(monkeypatch):
    with pytest.raises(TooLarge):
        proved_of_one_row(10**5, ("cuts", (2, 10**5, *(0, 1) * 10**5, 0), ()), ("end",))
    question = Question(np.ones((1, 100), int), np.array([50]), np.ones(100, int))
    steps = [*ONE_ROW, *[("branch", (0,))] * 20, *[("end",)] * 21]
    assert question.proved(steps) == 0
    monkeypatch.setattr(_replay, "MOST_HELD_ENTRIES", 1000)
    with pytest.raises(TooLarge):
        question.proved(steps)


@pytest.mark.parametrize("steps", [7, 0.5, True, "end", {"end": ()}])
def test_steps_that_are_no_list(steps):
    with pytest.raises(Wrong, match="list of steps"):
        drawn(0, "plain").proved(steps)


@pytest.mark.parametrize("gap", [0, 50, 99])
def test_a_long_column_stands_in_for_just_the_short_ones_that_it_holds(gap):
    grid = np.hstack([np.eye(100, dtype=int), np.arange(100)[:, None] != gap])
    question = Question(grid, np.ones(100, int), np.ones(101, int), np.ones(100, int), 1)
    for column in {0, 1, 49, 50, 51, 98, 99} - {gap}:
        assert question.proved([("presolve", (2, column, 1, 100)), ("end",)]) == 0
    with pytest.raises(Wrong, match="stand in"):
        question.proved([("presolve", (2, gap, 1, 100)), ("end",)])


@pytest.mark.parametrize("price", [10**3, 10**11, 10**13])
def test_the_bound_under_a_budget_does_not_depend_on_the_unit_of_the_prices(price):
    question = drawn(1, "budget", (60, 60), (30, 30), (3, 5))
    costs = np.random.default_rng(0).integers(price, 2 * price, 30)
    question = question._replace(costs=costs, budget=int(costs.sum()) // 6)
    found = question.solve()
    assert found.value == found.bound == question.proved(found.steps) > 0


def test_a_hub_replaces_just_the_short_columns_that_it_holds():
    grid = np.hstack([np.eye(100, dtype=int), np.arange(100)[:, None] % 33 != 0])
    question = Question(grid, np.ones(100, int), np.ones(101, int))
    found = question.solve()
    assert found.chosen == [0, 33, 66, 99, 100]
    assert found.bound == question.proved(found.steps) == 5


@pytest.mark.parametrize("huge", [10**9, 2**49])
def test_one_huge_penalty_leaves_the_bound_as_strong(huge):
    question = drawn(1, "budget", (70, 70), (30, 30), (3, 5))._replace(budget=5)
    question.penalties[0] = question.penalties.sum()  # This already outweighs all the others.
    best = by_highs(question)
    question.penalties[0] = huge
    found = question.solve()
    assert found.value == found.bound == question.proved(found.steps) == best > 0
    assert len(found.steps) < 200


def nearly_equal(seed, needs, price=10**9):
    """Ten columns whose prices and penalties differ only in their last digits."""
    rng = np.random.default_rng(seed)
    grid = (rng.random((21, 10)) < 0.26).astype(int)
    costs, penalties = price + rng.integers(0, 5, 10), price + rng.integers(0, 100, 21)
    return Question(grid, np.full(21, needs), costs, penalties, (needs + 1) * price + 4)


def assert_settled_in_few_steps(question):
    found = question.solve()
    assert found.value == found.bound == question.proved(found.steps) == question.best()
    assert sum(step[0] == "branch" for step in found.steps) < 2 ** len(question.costs)


# With these, the relaxation passes the cutoff at the root, but its whole duals fall short.
@pytest.mark.parametrize("seed", [462, 1277, 1371, 1578])
def test_a_bound_that_rounding_keeps_from_the_cutoff(seed):
    assert_settled_in_few_steps(nearly_equal(seed, 1))


@pytest.mark.parametrize("needs", [1, 2, 3])
@pytest.mark.parametrize("price", [10**3, 10**9, 4 * 10**13])
def test_ten_columns_are_always_settled(needs, price):
    for seed in range(8):
        assert_settled_in_few_steps(nearly_equal(seed, needs, price))


@pytest.mark.parametrize("need", [2, 3, 5])
def test_too_few_columns_earn_no_part_of_a_penalty(need):
    """Each row has its own columns, and all but one are cheap. The budget serves five rows."""
    rows = 30
    costs = np.tile([1] * (need - 1) + [3 * need], rows)
    grid, needs = np.kron(np.eye(rows, dtype=int), np.ones(need, int)), np.full(rows, need)
    question = Question(grid, needs, costs, 100 + np.arange(rows), 5 * (4 * need - 1))
    found = question.solve()
    assert found.value == found.bound == question.proved(found.steps) == sum(range(100, 125))
    assert "branch" not in [step[0] for step in found.steps]
