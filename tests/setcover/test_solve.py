"""The whole engine on bare matrices, and the checker of its steps."""

import random
from collections import Counter
from contextlib import suppress

import numpy as np
import pytest
from matrices import Question, by_highs, drawn, torus

from ejcore import InputError, LimitError
from ejcore.certificate._limits import TooLarge, Wrong
from ejcore.setcover import Model, first_cause, options, techniques

KINDS = "plain", "costs", "needs", "costs needs", "budget", "budget costs", "budget costs needs"
KINDS += "values", "needs values", "costs needs values"
MEDIUM = {"rows": (50, 70), "columns": (26, 32), "lengths": (3, 5)}


@pytest.mark.parametrize("kind", KINDS)
def test_small_questions_against_every_choice(kind):
    for question in (drawn(seed, kind, lengths=(1, 4)) for seed in range(100)):
        found, best = question.solve(), question.best()
        assert (found.value, found.bound, found.stopped) == (best, best, None)
        assert question.value(found.chosen) == question.proved(found.steps) == best
        for column in found.chosen:
            assert question.value([j for j in found.chosen if j != column]) > best


@pytest.mark.parametrize("kind", KINDS)
def test_larger_questions_against_highs(kind):
    for question in (drawn(seed, kind, **MEDIUM) for seed in range(3)):
        found = question.solve()
        assert found.value == question.value(found.chosen) == by_highs(question)
        assert found.bound == question.proved(found.steps) == found.value


@pytest.mark.parametrize("kind", KINDS)
def test_with_no_time_the_answer_is_valid_and_the_bound_proved(kind):
    question = drawn(0, kind, **MEDIUM)
    found = question.solve(time_limit=0)
    assert question.value(found.chosen) == found.value
    assert found.bound == question.proved(found.steps) <= question.solve().value
    assert found.stopped == (None if found.bound == found.value else "time")


def test_an_unfinished_tree_proves_its_bound():
    question, kinds = drawn(1, "costs", (150, 150), (70, 70), (5, 8)), Counter()
    question = question._replace(costs=question.costs // np.gcd.reduce(question.costs))
    first_steps = ("presolve", ()), ("parts", (0,) * 150)
    for work in 10**6, 10**7, 10**8, 4 * 10**8:
        bound, _, steps = techniques.branch(question.matrix(), question.costs.sum(), work)
        assert question.proved([*first_steps, *steps]) >= bound
        kinds.update(step[0] for step in steps)
    assert min(kinds["branch"], kinds["cuts"]) > 0


@pytest.mark.parametrize("kind", ["plain", "costs needs", "budget costs"])
def test_threads_change_nothing(kind, monkeypatch):
    monkeypatch.setattr(options, "MILLISECONDS_ALONE", 0)
    monkeypatch.setattr(options, "WORK_WORTH_A_THREAD", 0)
    question = drawn(2, kind, (260, 270), (36, 36), (3, 5))
    assert question.solve(threads=1) == question.solve(threads=3)


def test_enough_ends_the_search_early():
    question = torus(30, 31)  # far too hard to prove
    assert question.solve(enough=230).value <= 230
    assert question.solve(enough=150).bound > 150


def test_a_start_is_kept_if_nothing_beats_it():
    question, pattern = (
        torus(10, 10),
        [10 * x + (3 * x + 1) % 5 + y for x in range(10) for y in (0, 5)],
    )
    assert question.solve(time_limit=0, start=pattern).chosen == sorted(pattern)


def edited(steps, rng):
    steps = [[step[0], *map(list, step[1:])] for step in steps]
    at = rng.randrange(len(steps))
    lists = [numbers for numbers in steps[at][1:] if numbers]
    if not lists or rng.random() < 0.2:
        steps[at : at + 1] = rng.choice([[], [["end"]], [steps[at]] * 2])
        return steps
    numbers = rng.choice(lists)
    i = rng.randrange(len(numbers))
    numbers[i : i + 1] = rng.choice([[], [numbers[i] + 1], [2 * numbers[i]], [-1], [2**61], [0]])
    return steps


@pytest.mark.parametrize("kind", KINDS)
def test_no_edit_of_a_proof_or_its_question_proves_too_much(kind):
    outcomes = Counter()
    for seed in range(12):
        question, rng = drawn(seed, kind, (25, 40), (10, 12)), random.Random(seed)
        steps, best = question.solve().steps, question.best()
        for _ in range(25):
            with suppress(Wrong, TooLarge):
                assert question.proved(edited(steps, rng)) <= best
                outcomes["edited proof"] += 1
        for _ in range(10):
            grid, costs = question.grid.copy(), question.costs.copy()
            grid[:, rng.randrange(len(costs))] |= grid[:, rng.randrange(len(costs))]
            costs[rng.randrange(len(costs))] //= rng.choice([1, 2])
            easier = question._replace(grid=grid, costs=costs)
            with suppress(Wrong, TooLarge):
                assert easier.proved(steps) <= easier.best()
                outcomes["edited question"] += 1
    assert 0 < outcomes["edited proof"] < 300
    assert 0 < outcomes["edited question"] < 120


TRIANGLE = Question(np.array([[1, 1, 0], [0, 1, 1], [1, 0, 1]]), np.ones(3, int), np.ones(3, int))
ONE_PART = ("presolve", ()), ("parts", (0, 0, 0))


def test_proofs_by_hand():
    halves, cut = ("duals", (2, 0), (1, 1, 1)), ("cuts", (2, 3, 0, 1, 1, 1, 2, 1, 0), ())
    assert TRIANGLE.proved([*ONE_PART, ("end",)]) == 0
    assert TRIANGLE.proved([*ONE_PART, halves, ("end",)]) == 2
    assert TRIANGLE.proved([*ONE_PART, cut, ("duals", (1, 0), (0, 0, 0, 1)), ("end",)]) == 2
    assert TRIANGLE.proved([*ONE_PART, ("branch", (0,)), ("end",), ("end",)]) == 1
    assert TRIANGLE.proved([*ONE_PART, ("sweep", (2,), (0, 1, 2), (0, 0, 0))]) == 2
    assert TRIANGLE.proved([*ONE_PART, ("duals", (1, 1), (0, 0, 0)), ("end",)]) == 1


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([("presolve", (1, 0))], "not forced"),
        ([("presolve", (2, 0, 1, 1))], "stand in"),
        ([("presolve", (2, 0, 1, 0))], "stand in"),
        ([("presolve", (0, 3))], "not there"),
        ([("presolve", ()), ("parts", (0, 1, 2))], "share a site"),
        ([*ONE_PART], "ends too early"),
        ([*ONE_PART, ("sweep", (3,), (0, 1, 2), (1, 1, 1))], "fewer serve them"),
        ([*ONE_PART, ("duals", (1, 0), (-1, 1, 1))], "at least 0"),
        ([*ONE_PART, ("duals", (1, 0), (0.5, 1, 1))], "whole numbers"),
        ([*ONE_PART, ("cuts", (2, 1, 0, -1, 0), ())], "at least 1"),
        ([*ONE_PART, ("branch", (3,))], "not there"),
        ([*ONE_PART, ("trust me",)], "no known form"),
    ],
)
def test_false_steps(steps, cause):
    with pytest.raises(Wrong, match=cause):
        TRIANGLE.proved(steps)


def test_under_a_budget_nothing_is_forced():
    question = Question(np.array([[1]]), np.ones(1, int), np.ones(1, int), np.ones(1, int), 0)
    with pytest.raises(Wrong, match="no reduction"):
        question.proved([("presolve", (1, 0)), ("end",)])


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (([0, 1], [1], 1), InputError),
        (([0, 2], [0], 1), InputError),
        (([0, 1], [0], 1, [2]), InputError),
        (([0, 1], [0], 1, None, [-1]), InputError),
        (([0, 1], [0], 1, None, [2**51]), LimitError),
    ],
)
def test_bad_models(arguments, error):
    with pytest.raises(error):
        Model(*arguments)


def test_time_is_the_first_cause_of_a_stop():
    assert first_cause([None, "limit", "time", "memory"]) == "time"
    assert first_cause(["limit", "memory"]) == "memory"
    assert first_cause([None]) is None


def test_a_budget_that_only_the_cheapest_columns_fit_is_proved():
    """The relaxation once crawled here, as its steps suited the dearest columns."""
    rng = np.random.default_rng(0)
    grid, ones = (rng.random((150, 800)) < 0.02).astype(int), np.ones(150, int)
    question = Question(grid, ones, rng.integers(1, 101, 800), ones, 60)
    found = question.solve(time_limit=30)
    assert found.value == found.bound == by_highs(question)
