"""The linear programs that bound the overlap from below, and their proofs in whole numbers.

Each product of two variables is a variable of its own, and each product of two facts is a row. This
is the reformulation-linearisation technique of Sherali and Adams.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ejcore.overlap.proofs._simplex import LinearProgram
from ejcore.overlap.proofs._stage import Array, Fact, ProofStage, doubled_area

TOLERANCE = 1e-7
BLOWN_UP = 1e8  # Only rounding errors make a variable so large.
ATTEMPTS = 4  # at a leaf, if rounding spoils it


class Share(NamedTuple):
    """A pattern, applied to one ball."""

    ball: int
    pattern: int


class ProductSum(NamedTuple):
    """A leaf: multiples of what is never negative, which add up to a negative number."""

    claim_weight: int
    piece_weights: list[int]
    shares: dict[Share, int]
    products: dict[tuple[Fact, Fact], int]


class ProductRelaxation:
    """The variables are the products, then each ball's share of each piece, then its overlap.

    Areas are doubled, and the cost is positive if the claim holds. `change` takes forms to the
    program's coordinates.
    """

    def __init__(self, stage: ProofStage, change: Array, balls: int) -> None:
        self._stage, self._change, self._balls = stage, change, balls
        pieces = len(stage.pieces)
        products = change.shape[1] * (change.shape[1] + 1) // 2
        self.shares = products + np.arange(balls * pieces).reshape(balls, pieces)
        self._width = products + (balls + 1) * pieces
        self._rows: dict[Share, Array] = {}
        overlaps = np.arange(self._width - pieces, self._width)
        self.cost = self._row(np.outer(stage.one, stage.one) - stage.doubled_claim)
        self.cost[overlaps] = 1
        areas = np.array([self._row(doubled_area(piece)) for piece in stage.pieces])
        for piece, row in enumerate(areas):
            row[overlaps[piece]], row[self.shares[:, piece]] = 1, -1
        self._first_rows = np.vstack([areas, np.eye(self._width)[products:]])

    def program(self, *, sparse: bool = False) -> LinearProgram:
        ties = 1e-3 * jitter(self._width)
        ties[self.shares] += 1
        program = LinearProgram.minimising(self.cost, ties, sparse)
        program.add_rows(self._first_rows)
        return program

    def row(self, name: tuple[int, int], facts: Sequence[Fact], shares: Sequence[Share]) -> Array:
        """The row that a program with these facts and shares knows by that name."""
        i, j = name
        if i >= 0:
            return self._row(np.outer(facts[i], facts[j]))
        first = len(self._first_rows)
        return self._first_rows[j] if j < first else self._share_row(shares[j - first])

    def extend(
        self, program: LinearProgram, facts: Sequence[Fact], shares: Sequence[Share]
    ) -> None:
        if facts:
            program.add_factors(np.array(facts) @ self._change)
        if shares:
            program.add_rows(np.array([self._share_row(share) for share in shares]))

    def _share_row(self, share: Share) -> Array:
        if share not in self._rows:
            row = self._rows[share] = -self._row(_doubled_share(self._stage, share))
            row[self.shares[share.ball, self._stage.patterns[share.pattern].piece]] = 1
        return self._rows[share]

    def _row(self, quadratic: Array) -> Array:
        row, folded = np.zeros(self._width), _folded(self._change.T @ quadratic @ self._change)
        row[: len(folded)] = folded
        return row


class Closer:
    """Seeks short leaves that hold at every radius of a stage, and checks them in whole numbers."""

    def __init__(self, stage: ProofStage) -> None:
        self._stage = stage

    def contradiction(self, facts: Sequence[Fact], named: int) -> ProductSum | None:
        """A leaf that needs no products but those with the fact 1."""
        rows = np.array(facts, float)[:, : 2 + 2 * named]
        program = LinearProgram.minimising(-rows[0], jitter(len(rows[0])), sparse=True)
        program.add_rows(rows)
        program.solve()
        used = [row for _, row in program.support() or ()]
        if not (whole := _balance(np.array([rows[0], *rows[used]]))):
            return None
        products = {(facts[0], facts[row]): m for row, m in zip(used, whole[1:], strict=True) if m}
        return ProductSum(0, [], {}, products)

    def bound(
        self, facts: Sequence[Fact], shares: Sequence[Share], named: int
    ) -> ProductSum | Array:
        """A leaf that bounds the overlap, or else the products of variables that prevent one."""
        change = self._centred(facts, named)
        relaxation = ProductRelaxation(self._stage, change, named)
        for _ in range(ATTEMPTS):
            relaxation.extend(program := relaxation.program(sparse=True), facts, shares)
            is_solved, used = program.solve() < math.inf, program.support() or []
            rows = [-relaxation.cost, *(relaxation.row(name, facts, shares) for name in used)]
            whole = _balance(np.array(rows))
            if whole or (is_solved and not used and np.abs(program.point).max() < BLOWN_UP):
                break
            facts = [facts[0], *facts[:0:-2], *facts[-2:0:-2]]  # Other pivots round otherwise.
        if not whole:
            return np.asarray(change @ _symmetric(program.point, change.shape[1]) @ change.T)
        pieces = len(self._stage.pieces)
        leaf, first_share = ProductSum(whole[0], [0] * pieces, {}, {}), (named + 2) * pieces
        for (i, j), m in zip(used, whole[1:], strict=True):
            if not m or i == j == 0:
                continue
            if i >= 0:
                leaf.products[facts[i], facts[j]] = m
            elif j < pieces:
                leaf.piece_weights[j] = m
            elif j >= first_share:
                leaf.shares[shares[j - first_share]] = m
        return leaf

    def _centred(self, facts: Sequence[Fact], named: int) -> Array:
        """Coordinates in which the numbers are small: t from the first, and each centre from about
        the middle of its room."""
        change = np.eye(self._stage.width)[:, : 2 + 2 * named]
        change[1, 0] = self._stage.first
        rows = np.array(facts) @ change
        middles = np.linalg.lstsq(rows[:, 2:], -rows[:, :2], rcond=None)[0]
        change[2 : 2 + 2 * named, :2] = np.floor(middles + 0.501)
        return change


def jitter(width: int) -> Array:
    """Numbers that break ties, the same on every machine."""
    return np.arange(1, width + 1) ** 2 * 0.6180339887 % 1 - 0.5


def _doubled_share(stage: ProofStage, share: Share) -> Array:
    into = stage.for_ball(share.ball)
    return np.asarray(into.T @ stage.patterns[share.pattern].doubled_area @ into)


def _folded(quadratic: Array) -> Array:
    """The factor of each product of two variables."""
    rows, columns, counted = _lower_triangle(len(quadratic))
    return np.asarray((quadratic + quadratic.T)[rows, columns] / counted)


def _symmetric(variables: Array, width: int) -> Array:
    rows, columns, _ = _lower_triangle(width)
    products = np.zeros((width, width))
    products[rows, columns] = products[columns, rows] = variables[: len(rows)]
    return products


@cache
def _lower_triangle(width: int) -> tuple[Array, Array, Array]:
    rows, columns = np.tril_indices(width)
    return rows, columns, 1 + (rows == columns)


def _balance(rows: Array) -> list[int] | None:
    """Whole multipliers, the first positive and none negative, under which the rows add up to 0.

    The other rows must be independent. This is Gaussian elimination, on sparse rows of Python's
    integers that carry their multipliers along under negative keys.
    """
    pivots: dict[int, dict[int, int]] = {}
    line: dict[int, int] = {}
    for place in [*1 + np.argsort(np.count_nonzero(rows[1:], axis=1), kind="stable"), 0]:
        line = {int(j): int(rows[place, j]) for j in np.flatnonzero(rows[place])} | {~int(place): 1}
        while (lead := max(line)) in pivots:
            pivot = pivots[lead]
            a, b = pivot[lead], line[lead]
            line = {j: a * line.get(j, 0) - b * pivot.get(j, 0) for j in line | pivot}
            common = math.gcd(*line.values())
            line = {j: entry // common for j, entry in line.items() if entry}
        if lead >= 0:
            pivots[lead] = line
    whole = [line.get(~place, 0) * (1 if line[-1] > 0 else -1) for place in range(len(rows))]
    return whole if max(line) < 0 and min(whole) >= 0 else None
