"""The solver's bitset search and the checker's own, against HiGHS and against planted covers."""

import _thread
import threading
import time

import numpy as np
import pytest
from ejcore.setcover._bit_matrix import use_native_instructions
from matrices import Question, by_highs

from ejcore._support import allowance
from ejcore.certificate._depth_first import search_depth_first
from ejcore.certificate._limits import Clock, OutOfTime, TooLarge, Wrong
from ejcore.certificate._search import Family
from ejcore.setcover import Crew, techniques


def plain(grid):
    return Question(grid.astype(int), np.ones(len(grid), int), np.ones(grid.shape[1], int))


def scattered(seed, rows, columns, density):
    rng = np.random.default_rng(seed)
    grid = rng.random((rows, columns)) < density
    grid[np.arange(rows), rng.integers(columns, size=rows)] = True
    return plain(grid)


def planted(seed, rows, columns, size):
    """Some columns split the rows among them, and all others cover about as many."""
    rng = np.random.default_rng(seed)
    grid = rng.random((rows, columns)) < rng.uniform(0.7, 1.3) / size
    parts = rng.choice(size, rows, p=rng.dirichlet([20] * size))
    grid[:, rng.choice(columns, size, replace=False)] = parts[:, None] == np.arange(size)
    return plain(grid)


def by_solver(question, size, work=10_000):
    duals, crew = [0] * len(question.grid), Crew(allowance(None, 1))
    cover = techniques.search_bitsets(question.matrix(), size, duals, crew, work)
    assert cover is None or question.value(cover) <= size
    return cover is not None


def by_checker(question, size, seconds=np.inf, effort=np.inf):
    family = Family.of([np.flatnonzero(own).tolist() for own in question.grid.T if own.any()])
    weights, clock = np.zeros(len(question.grid), np.int64), Clock(time.monotonic() + seconds)
    return search_depth_first(size, *family, weights, clock, effort)


def test_both_decide_the_sizes_round_the_optimum():
    for seed in range(40):
        rows, columns = 20 + 3 * seed, 18 + seed % 7 * 2
        question = scattered(seed, rows, columns, [0.1, 0.2, 0.35, 0.6, 0.85][seed % 5])
        best = by_highs(question)
        for size in range(max(best - 2, 0), best + 2):
            assert by_solver(question, size) == by_checker(question, size) == (size >= best)


@pytest.mark.parametrize(
    ("rows", "columns", "size"),
    [(64, 64, 1), (128, 65, 2), (63, 128, 3), (700, 1100, 3), (200, 520, 4), (90, 80, 7)],
)
@pytest.mark.parametrize("native", [True, False])
def test_neither_misses_a_planted_cover(rows, columns, size, native):
    use_native_instructions(native)
    try:
        for question in (planted(2 * seed + native, rows, columns, size) for seed in range(4)):
            assert by_solver(question, size)
            assert by_checker(question, size)
            assert by_solver(question, size - 1) == by_checker(question, size - 1)
    finally:
        use_native_instructions(True)


def test_threads_change_neither_the_cover_nor_the_proof():
    for question in scattered(0, 270, 270, 0.36), planted(0, 600, 500, 4):
        alone = question.solve()
        assert alone.stopped is None
        assert question.proved(alone.steps) == len(alone.chosen)
        assert alone == question.solve(threads=2) == question.solve(threads=5)


def test_a_raised_bound_is_found_false():
    question = scattered(1, 270, 270, 0.4)
    *steps, (name, (bound,), rows, duals) = question.solve().steps
    assert name == "sweep"
    assert not any(duals)
    with pytest.raises(Wrong, match="fewer serve them"):
        question.proved([*steps, (name, (bound + 1,), rows, duals)])
    with pytest.raises(Wrong, match="fewer serve them"):
        question.proved([*steps, (name, (bound,), rows[:30], duals[:30])])
    with pytest.raises(Wrong, match="ends too early"):
        question.proved(steps)


@pytest.fixture(scope="module")
def endless():
    return scattered(0, 600, 600, 0.2)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_search_out_of_time_keeps_a_bound_that_holds(endless, threads):
    found = endless.solve(0.3, threads)
    assert found.stopped == "time"
    assert endless.proved(found.steps) == found.bound


def test_the_checker_keeps_its_limits(endless):
    with pytest.raises(OutOfTime):
        by_checker(endless, 10, seconds=0.01)
    with pytest.raises(TooLarge):
        by_checker(endless, 10, effort=1e6)


@pytest.mark.parametrize("search", [by_solver, by_checker])
def test_ctrl_c_ends_both(endless, search):
    timer = threading.Timer(0.3, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        search(endless, 10)
    timer.join()
