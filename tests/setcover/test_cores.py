"""The core-guided bound, and the checker of its step."""

import _thread
import json
import random
import threading
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from matrices import Question, by_highs, drawn, torus

from ejcore import Cover, Plan, repair, set_cover, verify
from ejcore._support import allowance
from ejcore.certificate._limits import Clock, OutOfTime, Wrong
from ejcore.certificate.steps._cores import BY_RESOLUTION, FROM_ROW, FROM_SUM, bound_of_cores
from ejcore.certificate.steps._program import Program
from ejcore.setcover import Crew, Exhausted, OutOfMemory, options, techniques

KINDS = pytest.mark.parametrize("kind", ["plain", "needs", "needs values"])
MEDIUM = {"rows": (50, 70), "columns": (26, 32), "lengths": (3, 5)}
ENDLESS = 1 << 50
BALL = (0, 0), (1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)


def found_in(question, cover=None, work=ENDLESS):
    """Unless a cover is given, the worst of all guides the search."""
    cover = range(len(question.costs)) if cover is None else cover
    return techniques.find_cores(question.matrix(), cover, work)


def proved(question, lists, clock=None):
    rows, columns = np.nonzero(question.grid)
    program = Program(rows, columns, question.grid[rows, columns], question.needs, question.costs)
    return bound_of_cores(program, lists, clock or Clock())


def streets(side, seed):
    """A square grid that lacks a quarter of its links, to be dominated."""
    rng, grid = random.Random(seed), np.eye(side * side, dtype=int)
    for p in range(side * side):
        for q in p + 1, p + side:
            if q < side * side and (q == p + side or q % side) and rng.random() < 0.75:
                grid[p, q] = grid[q, p] = 1
    return Question(grid, np.ones(side * side, int), np.ones(side * side, int))


@KINDS
def test_cores_reach_the_optimum_whichever_cover_guides_them(kind):
    for question in (drawn(seed, kind, lengths=(1, 4)) for seed in range(60)):
        covers = question.covers()
        best = covers[covers.sum(axis=1).argmin()]
        for guide in None, np.flatnonzero(best), np.flatnonzero(covers[len(covers) // 2]):
            bound, cover, (_, *lists) = found_in(question, guide)
            assert bound == proved(question, lists) == best.sum()
            assert cover is None or question.value(cover) == bound


@KINDS
def test_larger_questions_against_highs(kind):
    for question in (drawn(seed, kind, **MEDIUM) for seed in range(3)):
        bound, cover, (_, *lists) = found_in(question)
        assert bound == proved(question, lists) == question.value(cover) == by_highs(question)


def test_an_unfinished_search_proves_its_bound():
    question, bounds = torus(9, 11), []
    for work in 0, 10**7, 3 * 10**8:  # The last learns enough clauses to forget some.
        bound, _, (_, *lists) = found_in(question, question.solve(enough=23).chosen, work)
        assert bound == proved(question, lists)
        bounds.append(bound)
    assert bounds[0] < bounds[1] <= bounds[2] <= 23


def test_every_clause_of_a_proof_is_used():
    question = drawn(0, "plain", **MEDIUM)
    _, log, cores = found_in(question)[2][1:]
    used, count, at = set(cores[::2]), len(question.needs), 0
    while at < len(log):
        if log[at] == BY_RESOLUTION:
            used.update(log[at + 2 : at + 2 + log[at + 1]])
        count, at = count + 1, at + 2 + log[at + 1]
    assert used >= set(range(len(question.needs), count)) != set()


@KINDS
def test_no_edit_proves_too_much(kind):
    """One more core is claimed, so that any edit which the checker let pass would show."""
    rng, refused = random.Random(kind), 0
    for question in (drawn(seed, kind, rows=(18, 22), columns=(11, 13)) for seed in range(8)):
        best, _, (_, *lists) = found_in(question)
        for _ in range(60):
            edited = [list(numbers) for numbers in lists]
            edited[2] += [rng.randrange(max(edited[2][::2]) + 1), -1]
            numbers = rng.choice([numbers for numbers in edited if numbers])
            at = rng.randrange(len(numbers))
            numbers[at : at + 1] = rng.choice([[], [numbers[at] + 1], [numbers[at] - 1], [0]])
            refused += 1
            with suppress(Wrong):
                assert proved(question, edited) <= best
                refused -= 1
    assert refused > 400


def test_a_changed_or_missing_link_of_a_chain_is_refused():
    question = drawn(0, "plain", **MEDIUM)
    sums, log, cores = found_in(question)[2][1:]
    at = edits = 0
    while at < len(log) and edits < 40:
        if log[at] == BY_RESOLUTION and log[at + 1] > 2:
            shorter = *log[: at + 1], log[at + 1] - 1, log[at + 2], *log[at + 4 :]
            repeated = *log[: at + 3], log[at + 2], *log[at + 4 :]
            for edited in shorter, repeated:
                with pytest.raises(Wrong):
                    proved(question, (sums, edited, cores))
                edits += 1
        at += 2 + log[at + 1]
    assert edits == 40


TRIANGLE = Question(np.array([[1, 1, 0], [0, 1, 1], [1, 0, 1]]), np.ones(3, int), np.ones(3, int))
# Quantity 3 adds up columns 0 and 1. Either it reaches 2, or column 2 is chosen.
SUMS, LOG = (0, 0, 1, 0), (FROM_SUM, 3, 3, 1, 1, BY_RESOLUTION, 3, 3, 1, 2)
CORES = 0, 3, 4, -1


def test_a_proof_by_hand():
    assert proved(TRIANGLE, (SUMS, LOG, CORES)) == 2
    with pytest.raises(OutOfTime):
        proved(TRIANGLE, (SUMS, LOG, CORES), Clock(0))


@pytest.mark.parametrize(
    ("lists", "reason"),
    [
        ((SUMS, LOG, (0, 3, 1, -1)), "the cost does not count"),
        ((SUMS, LOG, (0, -1, 4, -1)), "the cost does not count"),
        ((SUMS, LOG, (*CORES, 4, -1)), "the cost does not count"),
        ((SUMS, LOG, (0, 3, 3, -1)), "the cost does not count"),
        ((SUMS, (FROM_SUM, 3, 3, 1, 0, 0, 1, 1), (0, 3, 3, -1)), "the cost does not count"),
        ((SUMS, LOG, (1, 3)), "just its members"),
        (((0, 0, 0, 0), (), (0, 3)), "just its members"),
        ((SUMS, LOG, (5, -1)), "clause that is not there"),
        ((SUMS, LOG, (-1, -1)), "clause that is not there"),
        ((SUMS, LOG, (0, 4)), "sum that is not there"),
        ((SUMS, LOG, (0,)), "breaks off"),
        ((SUMS, LOG[:-1], CORES), "breaks off"),
        (((0, 0, 3, 0), (), ()), "earlier sums"),
        ((SUMS, (FROM_SUM, 3, 3, 0, 0), ()), "two counts"),
        (((0, 1, 1, 0), (FROM_SUM, 3, 3, 2, 0), ()), "twice"),
        ((SUMS, (BY_RESOLUTION, 2, 0, 1), ()), "do not clash"),
        ((SUMS, (FROM_SUM, 3, 3, 1, 1, BY_RESOLUTION, 2, 3, 0), ()), "more than once"),
        ((SUMS, (BY_RESOLUTION, 2, 0, 3), ()), "clause that is not there"),
        ((SUMS, (FROM_ROW, 2, 0, 1), ()), "enough for it"),
        ((SUMS, (3, 1, 0), ()), "no known kind"),
    ],
)
def test_a_false_proof_is_refused(lists, reason):
    with pytest.raises(Wrong, match=reason):
        proved(TRIANGLE, lists)


def test_a_free_column_is_not_counted():
    with pytest.raises(Wrong, match="must cost something"):
        proved(TRIANGLE._replace(costs=np.array([1, 1, 0])), (SUMS, LOG, CORES))


def test_the_engine_proves_a_street_map_by_cores_with_any_threads(monkeypatch):
    monkeypatch.setattr(options, "MILLISECONDS_ALONE", 0)
    question = streets(44, 1)
    found = question.solve()
    assert "cores" in {step[0] for step in found.steps}
    assert found.value == found.bound == question.proved(found.steps)
    assert question.solve(threads=3) == found


def test_ctrl_c_ends_the_search():
    question, timer = torus(20, 21), threading.Timer(0.3, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        found_in(question)
    timer.join()


def test_it_keeps_the_crews_time_and_memory(monkeypatch):
    matrix = torus(20, 21).matrix()
    with pytest.raises(Exhausted) as stop:
        techniques.find_cores(matrix, range(420), ENDLESS, Crew(allowance(0.05, 1)))
    assert stop.type is Exhausted
    monkeypatch.setattr(options, "MEMORY_BUDGET", 2 << 20)
    with pytest.raises(OutOfMemory):
        techniques.find_cores(matrix, range(420), ENDLESS, Crew(allowance(None, 1)))


def test_a_result_with_cores_has_a_format_that_earlier_releases_refuse():
    sets = {j: np.flatnonzero(column).tolist() for j, column in enumerate(streets(44, 1).grid.T)}
    cover = set_cover(sets, time_limit=None)
    assert json.loads(cover.to_json())["format"] == "ejcore-cover/2"
    assert Cover.from_json(cover.to_json()) == cover
    assert verify(cover).confirmed
    without = tuple(("end",) if step[0] == "cores" else step for step in cover.proofs)
    assert not verify(replace(cover, proofs=without)).confirmed


def test_a_hexagonal_proof_keeps_cores_under_a_key_that_earlier_releases_pass_over():
    plan = repair(1, [(0, 0)])
    proof = plan.proofs[0]
    hosts = {(x + dx, y + dy) for x, y in proof.witnesses for dx, dy in BALL} - {(0, 0)}
    served = {
        tuple(i for i, (u, v) in enumerate(proof.witnesses) if (u - x, v - y) in BALL)
        for x, y in hosts
    }
    columns = sorted(own for own in served if not any(set(own) < set(other) for other in served))
    grid = np.array([[i in own for own in columns] for i in range(len(proof.witnesses))], int)
    _, _, step = found_in(Question(grid, np.ones(len(grid), int), np.ones(len(columns), int)))
    unweighted = proof._replace(weights=(0,) * len(grid))
    text = replace(plan, proofs=(unweighted.with_steps([step]),)).to_json()
    assert {"steps", "later_steps"} & json.loads(text)["proofs"][0].keys() == {"later_steps"}
    assert verify(Plan.from_json(text)).confirmed
    shorter = unweighted.with_steps([(*step[:3], step[3][:-2])])
    assert not verify(replace(plan, proofs=(shorter,))).valid
