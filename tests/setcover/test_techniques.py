"""Each technique of the engine, on bare matrices, against trying every choice of columns."""

import random

import numpy as np
import pytest
from matrices import by_highs, drawn, torus
from scipy.optimize import linprog

from ejcore._support import allowance
from ejcore.setcover import Crew, techniques
from ejcore.setcover._listed import Budgeted, Listed
from ejcore.setcover._presolve import split

SEEDS = range(60)
COVERS = pytest.mark.parametrize("kind", ["plain", "costs", "needs", "costs needs"])
CAPACITY = 100_000


def meets(rows, choices):
    """Which choices meet all these rows."""
    fits = np.ones(len(choices), bool)
    for need, entries in rows:
        fits &= choices[:, list(entries)] @ np.array(list(entries.values()), int) >= need
    return fits


@COVERS
def test_presolve_keeps_the_least_cost_and_its_parts_share_nothing(kind):
    for question in (drawn(seed, kind, lengths=(1, 4)) for seed in SEEDS):
        taken, parts, _ = split(question.matrix(), False, Crew(allowance(None)))
        chosen, choices = list(taken), question.choices()
        for part in parts:
            outside = np.setdiff1d(range(len(question.costs)), part.given_columns())
            fits = choices[meets(techniques.rows_of(part), choices) & ~choices[:, outside].any(1)]
            chosen += np.flatnonzero(fits[np.argmin(fits @ question.costs)]).tolist()
        assert question.value(chosen) == question.best()


def test_presolve_reaches_a_fixed_point():
    left = 0
    for question in (drawn(seed, "plain", (10, 30), (10, 30)) for seed in SEEDS):
        for part in split(question.matrix(), False, Crew(allowance(None)))[1]:
            rows = [set(entries) for _, entries in techniques.rows_of(part)]
            columns = [{i for i, row in enumerate(rows) if j in row} for j in part.given_columns()]
            for sets in rows, columns:
                assert sum(a <= b for a in sets for b in sets) == len(sets)
            assert min(map(len, rows)) > 1
            left += 1
    assert left > 20


@COVERS
def test_fixing_columns_keeps_just_the_covers_that_agree(kind):
    for seed in SEEDS:
        question, rng = drawn(seed, kind), random.Random(seed)
        asked = np.array(rng.choices([-1, 0, 1], [5, 1, 1], k=len(question.costs)))
        left, fixed = techniques.restricted(question.matrix(), asked.tolist())
        covers, fixed = question.covers(), np.array(fixed)
        agreeing = covers[((covers == asked) | (asked < 0)).all(axis=1)]
        assert (left is None) == (not len(agreeing))
        if left is not None:
            choices = question.choices()
            choices = choices[((choices == fixed) | (fixed < 0)).all(axis=1)]
            assert np.array_equal(choices[meets(techniques.rows_of(left), choices)], agreeing)
            assert left.offset == question.costs[fixed == 1].sum()


def test_the_maximal_columns_of_bitsets():
    for rng in map(random.Random, SEEDS):
        columns = [rng.getrandbits(8) | 1 << rng.randrange(8) for _ in range(30)]
        maximal = {a for a in columns if not any(a != b and a & b == a for b in columns)}
        assert sorted(columns[i] for i in techniques.maximal(columns, 8)) == sorted(maximal)


@COVERS
def test_the_relaxation_comes_close_from_below(kind):
    for question in (drawn(seed, kind) for seed in SEEDS[:20]):
        unit = max(question.costs.max(), 1)
        exact = linprog(question.costs / unit, -question.grid, -question.needs, bounds=(0, 1)).fun
        for iterations in 3, 3000:
            _, total, scale = techniques.relax(question.matrix(), iterations)
            assert total / scale / unit <= exact + 1e-7
        assert total / scale / unit > exact - 0.02


def test_feasible_duals_overfill_no_column():
    for seed in SEEDS:
        question = drawn(seed, "plain")
        duals = np.array(techniques.feasible_duals(question.matrix(), seed))
        assert duals.min() >= 0
        assert (duals @ question.grid).max() == CAPACITY


@COVERS
def test_cuts_hold_for_every_cover_but_not_for_the_relaxation(kind):
    count = 0
    for question in (drawn(seed, kind, (15, 25), (11, 13), (3, 6)) for seed in SEEDS):
        primal = np.minimum(techniques.relax(question.matrix(), 300)[0], 1)
        cuts = techniques.cuts(question.matrix(), primal)
        assert meets(cuts, question.covers()).all()
        assert not any(meets([cut], primal[None])[0] for cut in cuts)
        count += len(cuts)
    assert count >= 5


@COVERS
def test_branch_and_cut_finds_and_proves_the_least_cost(kind):
    for question in (drawn(seed, kind, (20, 40)) for seed in SEEDS):
        bound, cover, _ = techniques.branch(question.matrix(), question.costs.sum() + 1, 10**10)
        assert bound == question.value(cover) == question.best()


@pytest.mark.parametrize("search", ["ordered", "sweep", "piloted sweep"])
def test_the_exhaustive_searches_decide_each_size(search):
    for seed in range(150):
        question, rng = drawn(seed, "plain", (10, 30), (8, 13), (2, 3)), random.Random(seed)
        matrix, best = question.matrix(), int(question.best())
        duals = techniques.feasible_duals(matrix, rng.choice([0, 5, 100]))
        order = rng.choice(
            [techniques.orders(matrix)[0], rng.sample(range(matrix.rows), matrix.rows)]
        )
        for size in best - 1, best, best + 1:
            if search == "ordered":
                cover = techniques.search_in_order(matrix, size, duals)
            else:
                cover = techniques.sweep(matrix, size, duals, order, "piloted" in search)
            assert cover is None if size < best else question.value(cover) <= size


@pytest.mark.parametrize("sides", [(3, 14), (4, 11), (5, 12), (5, 8), (6, 7)])
def test_a_pilot_cuts_off_no_cover_of_a_long_torus(sides):
    matrix, number = torus(*sides).matrix(), by_highs(torus(*sides))
    duals = [CAPACITY // 5] * matrix.rows
    for order in techniques.orders(matrix):
        for with_pilot in False, True:
            assert techniques.sweep(matrix, number - 1, duals, order, with_pilot) is None
            assert len(techniques.sweep(matrix, number, duals, order, with_pilot)) == number


def test_bands_go_straight_round_a_square_torus():
    bands = techniques.orders(torus(13, 13).matrix())[1]
    assert sorted(bands) == list(range(169))
    assert min(len(set(axis)) for axis in np.divmod(bands[:39], 13)) <= 4


@COVERS
def test_the_local_searches_find_the_best_cover_of_a_small_matrix(kind):
    for seed in SEEDS:
        question = drawn(seed, kind)
        first = techniques.complete(Listed(question.matrix()), [0, 2])
        assert question.value(first) < np.inf
        assert all(question.value([j for j in first if j != i]) == np.inf for i in first)
        found = techniques.search_by_cost(question.matrix(), first, 10**6)
        assert question.value(found) == question.best()
        found = techniques.search_by_areas(question.matrix(), first, 10**7)
        assert question.value(found) == question.best()
        if kind == "plain":
            found = techniques.search_by_weighting(question.matrix(), 10**6)
            assert question.value(found) == question.best()


@pytest.mark.parametrize("kind", ["budget", "budget costs", "budget costs needs"])
def test_annealing_keeps_to_the_budget_and_mostly_finds_the_best(kind):
    misses = []
    for question in (drawn(seed, kind) for seed in SEEDS):
        domain = Budgeted(question.matrix(), question.penalties.tolist(), question.budget)
        covers = [techniques.complete(domain, range(len(question.costs)))]
        covers += [techniques.anneal(domain, covers[0], seed, 10**5) for seed in range(8)]
        values = [question.value([j for j in c if j < len(question.costs)]) for c in covers]
        assert max(values) < np.inf
        misses.append([values[0] > question.best(), min(values) > question.best()])
    greedy, annealed = np.sum(misses, axis=0)
    assert annealed < greedy
