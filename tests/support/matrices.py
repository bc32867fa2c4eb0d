"""Small random set-cover questions, and their answers by trying every choice of columns."""

import random
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from ejcore._support import allowance
from ejcore.certificate._limits import Clock
from ejcore.certificate.steps import proved_bound
from ejcore.setcover import Crew, Model, solve
from ejcore.setcover._matrix import Matrix


class Question(NamedTuple):
    grid: np.ndarray  # rows by columns, of 0 and 1, or with values also 2
    needs: np.ndarray
    costs: np.ndarray
    penalties: np.ndarray | None = None
    budget: int | None = None

    def arguments(self):
        starts = np.cumsum([0, *np.count_nonzero(self.grid, axis=1)]).astype(np.intc)
        columns = np.nonzero(self.grid)[1].astype(np.intc)
        return starts, columns, self.grid.shape[1], *self[1:], self.entries()

    def entries(self):
        return self.grid[np.nonzero(self.grid)] if self.grid.max(initial=0) > 1 else None

    def matrix(self):
        return Matrix(*self.arguments()[:5], self.entries())

    def solve(self, time_limit=None, threads=1, **more):
        return solve(Model(*self.arguments()), Crew(allowance(time_limit, threads)), **more)

    def proved(self, steps):
        terms = self.needs, self.costs, self.penalties, self.budget or 0
        return proved_bound(*np.nonzero(self.grid), *terms, steps, Clock(), self.entries())

    def values(self, choices):
        """Of each row of 0 and 1; infinite for one that is not allowed."""
        short, cost = choices @ self.grid.T < self.needs, choices @ self.costs
        if self.budget is None:
            return np.where(short.any(axis=1), np.inf, cost)
        return np.where(cost > self.budget, np.inf, short @ self.penalties)

    def value(self, columns):
        assert len(set(columns)) == len(columns)
        return self.values(np.isin(np.arange(len(self.costs)), columns)[None].astype(int))[0]

    def choices(self):
        count = len(self.costs)
        return np.arange(2**count)[:, None] >> np.arange(count) & 1

    def covers(self):
        return self.choices()[np.isfinite(self.values(self.choices()))]

    def best(self):
        return self.values(self.choices()).min()


def drawn(seed, kind, rows=(4, 22), columns=(5, 13), lengths=(2, 4)):
    """The kind has any of the words costs, needs, values and budget."""
    rng = random.Random(f"{kind} {seed}")
    height, width = rng.randint(*rows), rng.randint(*columns)
    grid = np.zeros((height, width), int)
    for row in grid:
        row[rng.sample(range(width), rng.randint(*lengths))] = 1

    def numbers(count, word, least, most):
        return np.array([rng.randint(least, most) if word in kind else 1 for _ in range(count)])

    for row in grid if "values" in kind else ():
        row[rng.choice(np.flatnonzero(row))] = rng.randint(1, 2)
    needs = numbers(height, "needs", 1, 3)
    costs = numbers(width, "costs", rng.choice([0, 5]), 12) * rng.choice([1, 1, 3, 10**9])
    if "costs" not in kind:
        costs = np.ones(width, int)
    if "budget" not in kind:
        return Question(grid, np.minimum(needs, grid.sum(axis=1)), costs)
    budget = rng.randint(0, int(costs.sum()) // 2)
    return Question(grid, needs, costs, numbers(height, "budget", 0, 9), budget)


def by_highs(question):
    grid, unit = question.grid, max(np.gcd.reduce(question.costs), 1)
    if question.budget is None:
        costs, rows = question.costs // unit, [LinearConstraint(grid, question.needs)]
    else:
        prices = np.append(question.costs // unit, 0 * question.needs)
        rows = [LinearConstraint(np.hstack([grid, np.diag(question.needs)]), question.needs)]
        rows.append(LinearConstraint(prices, ub=question.budget // unit))
        costs, unit = np.append(0 * question.costs, question.penalties), 1
    exactly = {"mip_rel_gap": 0}
    found = milp(costs, constraints=rows, integrality=1, bounds=Bounds(0, 1), options=exactly)
    return round(found.fun) * unit


def torus(width, height):
    cells = np.arange(width * height).reshape(width, height)
    grid = np.eye(cells.size, dtype=int)
    for shift, axis in (1, 0), (-1, 0), (1, 1), (-1, 1):
        grid[cells.ravel(), np.roll(cells, shift, axis).ravel()] = 1
    return Question(grid, np.ones(cells.size, int), np.ones(cells.size, int))
