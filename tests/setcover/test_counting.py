"""The diagrams of all best covers, on bare matrices."""

import math
import random
from itertools import accumulate, chain, combinations, product

import numpy as np
import pytest
from matrices import drawn

from ejcore._support import allowance
from ejcore.setcover import (
    Crew,
    Exhausted,
    Model,
    OutOfMemory,
    best_covers,
    cheapest_covers,
    options,
)


def model_of(rows, column_count, costs=None):
    starts = [0, *accumulate(map(len, rows))]
    return Model(starts, list(chain.from_iterable(rows)), column_count, costs=costs)


def count(rows, column_count, costs=None, time_limit=None):
    crew = Crew(allowance(time_limit))
    return math.prod(d.count(crew) for d in best_covers(model_of(rows, column_count, costs), crew))


def by_brute_force(rows, costs):
    for size in range(len(costs) + 1):
        choices = map(set, combinations(range(len(costs)), size))
        if covers := [c for c in choices if not any(map(c.isdisjoint, rows))]:
            least = min(sum(costs[j] for j in cover) for cover in covers)
            return sorted(sorted(c) for c in covers if sum(costs[j] for j in c) == least)
    raise AssertionError("every row has a column")


@pytest.mark.parametrize("row_count", [0, 1, 4, 9, 20, 64, 128, 200])
def test_random_matrices_agree_with_brute_force(row_count):
    for rng in (random.Random(1000 * row_count + seed) for seed in range(40)):
        columns = rng.randint(1, 12)
        width = rng.randint(1, max(1, columns // 2))
        lengths = [min(columns, width + (rng.random() < 0.2)) for _ in range(row_count)]
        rows = [rng.sample(range(columns), length) for length in lengths]
        spread = rng.choice([1, 2, 4])
        costs = [rng.randrange(spread) for _ in range(columns)]
        telling = rng.sample(range(row_count), rng.choice([0, row_count // 3]))
        crew = Crew(allowance(None))
        diagrams = best_covers(model_of(rows, columns, costs), crew, telling)
        expected = by_brute_force(rows, costs)
        assert sorted(sorted(chain(*parts)) for parts in product(*diagrams)) == expected
        assert math.prod(diagram.count(crew) for diagram in diagrams) == len(expected)
        assert sum(diagram.total for diagram in diagrams) == len(expected[0])


@pytest.mark.parametrize("kind", ["costs", "needs", "costs needs"])
@pytest.mark.parametrize("rows", [(2, 12), (60, 90)])
def test_the_cheapest_covers_agree_with_brute_force(kind, rows):
    for seed in range(40):
        question = drawn(seed, kind, rows, columns=(9, 13), lengths=(4, 7))
        question = question._replace(costs=question.costs % 3 + 1)
        choices, crew = question.choices(), Crew(allowance(None))
        cheapest = choices[question.values(choices) == question.best()]
        expected = sorted(np.flatnonzero(choice).tolist() for choice in cheapest)
        diagrams = cheapest_covers(Model(*question.arguments()), expected[0], crew)
        assert sorted(sorted(chain(*parts)) for parts in product(*diagrams)) == expected
        assert math.prod(diagram.count(crew) for diagram in diagrams) == len(expected)


def test_a_cover_that_serves_a_row_twice_is_counted_once():
    assert count([[0, 1], [1, 2], [0, 2]], 3) == 3


@pytest.mark.parametrize("length", [3, 62, 63, 64, 65, 127, 128, 129, 1000])
def test_counts_are_exact_past_64_bits(length):
    """The vertex covers of an odd cycle, in which each vertex comes as two equal columns."""
    vertices = 2 * length + 1
    edges = [(v, (v + 1) % vertices) for v in range(vertices)]
    rows = [[2 * u, 2 * u + 1, 2 * v, 2 * v + 1] for u, v in edges]
    assert count(rows, 2 * vertices) == vertices * 2 ** (length + 1)


def test_a_very_long_cover_needs_no_deep_recursion():
    vertices = 20_001
    assert count([[v, v + 1] for v in range(vertices - 1)], vertices) == 1


def hard_rows():
    rng = random.Random(0)
    return [rng.sample(range(300), 3) for _ in range(900)]


def test_the_time_limit_is_an_error(time_ends_after):
    time_ends_after(2)
    with pytest.raises(Exhausted):
        count(hard_rows(), 300)


def test_the_memory_limit_is_an_error(monkeypatch):
    monkeypatch.setattr(options, "MEMORY_BUDGET", 1 << 20)
    with pytest.raises(OutOfMemory):
        count(hard_rows(), 300, time_limit=30)
