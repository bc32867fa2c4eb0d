"""Replays a core-guided bound: clauses by resolution, and then the cores among them.

A *quantity* is a column or a sum. A literal is a number that stands for "this quantity reaches this
count", or the negative of one for the opposite. A clause is a set of literals, one of which holds
in every solution.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ejcore.certificate._limits import Clock, TooLarge, Wrong
from ejcore.certificate.steps._program import Program

FROM_ROW, FROM_SUM, BY_RESOLUTION = range(3)
NO_SUM = -1
COUNTS = 2**24  # are fewer than this, so that a literal holds a quantity and a count
MOST_HELD_LITERALS = 50_000_000

Clause = tuple[int, ...]
Term = tuple[int, int]  # a quantity, and 0 for its value or else a count for whether it reaches it


def bound_of_cores(program: Program, lists: Sequence[Sequence[int]], clock: Clock) -> int:
    """Each core gives up literals that the cost counts, and adds one to the bound.

    At first the cost counts the columns. The members of a core add up to 1, plus 1 if their sum
    reaches 2, plus 1 if it reaches 3, and so on. So it counts those literals in their place.
    """
    if program.costs.min(initial=1) < 1 or program.values.min(initial=1) < 1:
        raise Wrong("cores count sites, so each must cost something and there can be no budget")
    sums = _Sums(len(program.costs), lists[0])
    clauses = _derived(program, sums, lists[1], clock)
    given_up: set[int] = set()
    counted: set[int] = set()  # the sums of the cores so far
    for number, total in _grouped(lists[2], 2):
        clock.check()
        if not 0 <= number < len(clauses):
            raise Wrong("a proof names a clause that is not there")
        core = clauses[number]
        for literal in core:
            quantity, count = divmod(literal, COUNTS)
            is_column = 0 <= quantity < len(program.costs) and count == 1
            if literal in given_up or not (is_column or (quantity in counted and count > 1)):
                raise Wrong("a core has a member that the cost does not count")
        given_up.update(core)
        if total != NO_SUM:
            if sorted(sums.members(total, len(core))) != sorted(core):
                raise Wrong("a core's sum must add up just its members")
            counted.add(total)
    return len(lists[2]) // 2


class _Sums:
    """Each adds up two terms, which speak of earlier quantities."""

    def __init__(self, columns: int, numbers: Sequence[int]) -> None:
        self._columns = columns
        self._terms: list[tuple[Term, Term]] = []
        for a, i, b, k in _grouped(numbers, 4):
            known = columns + len(self._terms)
            if not (0 <= a < known and 0 <= b < known and 0 <= i < COUNTS and 0 <= k < COUNTS):
                raise Wrong("a sum must speak of columns and of earlier sums")
            self._terms.append(((a, i), (b, k)))

    def terms(self, quantity: int) -> tuple[Term, Term]:
        if not 0 <= quantity - self._columns < len(self._terms):
            raise Wrong("a proof names a sum that is not there")
        return self._terms[quantity - self._columns]

    def clause(self, quantity: int, *counts: int) -> Clause:
        """If the two terms reach these counts, then the sum reaches their total."""
        if len(counts) != 2 or min(counts) < 0 or not 0 < sum(counts) < COUNTS:
            raise Wrong("a sum's clause must have two counts, of which one is above 0")
        literals = {quantity * COUNTS + sum(counts)}
        for (inner, threshold), count in zip(self.terms(quantity), counts, strict=True):
            if threshold and count > 1:
                raise Wrong("a sum's clause counts a literal twice")
            if count:
                literals.add(-(inner * COUNTS + (threshold or count)))
        return tuple(literals)

    def members(self, quantity: int, most: int) -> list[int]:
        """The literals that a sum adds up, or an empty list if it has more than so many."""
        members: list[int] = []
        pending = list(self.terms(quantity))
        while pending:
            if len(members) + len(pending) > most:
                return []
            inner, threshold = pending.pop()
            if threshold or inner < self._columns:
                members.append(inner * COUNTS + (threshold or 1))
            else:
                pending += self.terms(inner)
        return members


def _derived(program: Program, sums: _Sums, log: Sequence[int], clock: Clock) -> list[Clause]:
    """The rows' own clauses, and then those of the log."""
    starts = np.searchsorted(program.rows, np.arange(len(program.needs) + 1)).tolist()
    if program.needs.min(initial=1) < 1:
        raise Wrong("cores count sites, so each row must need one")
    chosen = (program.columns.astype(np.int64) * COUNTS + 1).tolist()
    clauses = [tuple(chosen[a:b]) for a, b in pairwise(starts)]
    at = held = 0
    while at < len(log):
        clock.check()
        kind, length = log[at], log[at + 1] if at + 1 < len(log) else 0
        numbers, at = log[at + 2 : at + 2 + length], at + 2 + length
        if length < 1 or at > len(log):
            raise Wrong("a proof breaks off within a clause")
        if kind == BY_RESOLUTION:
            clause = _resolvent(clauses, numbers)
        elif kind == FROM_SUM:
            clause = sums.clause(*numbers)
        elif kind == FROM_ROW and 0 <= (row := numbers[0]) < len(program.needs):
            values = program.values[starts[row] : starts[row + 1]].tolist()
            entries = dict(zip(clauses[row], values, strict=True))
            if sum(entries.pop(c * COUNTS + 1, 0) for c in numbers[1:]) >= program.needs[row]:
                raise Wrong("a row's clause leaves out columns that are enough for it")
            clause = tuple(entries)
        else:
            raise Wrong("a proof has a clause of no known kind")
        clauses.append(clause)
        if (held := held + len(clause)) > MOST_HELD_LITERALS:
            raise TooLarge
    return clauses


def _resolvent(clauses: list[Clause], chain: Sequence[int]) -> Clause:
    """Each later clause must have just one literal whose opposite is in the resolvent so far."""
    if not 0 <= min(chain) <= max(chain) < len(clauses):
        raise Wrong("a proof names a clause that is not there")
    held = set(clauses[chain[0]])
    for number in chain[1:]:
        pivot = 0
        for literal in clauses[number]:
            if -literal not in held:
                held.add(literal)
            elif pivot:
                raise Wrong("a proof resolves two clauses that clash more than once")
            else:
                pivot = literal
        if not pivot:
            raise Wrong("a proof resolves two clauses that do not clash")
        held.remove(-pivot)
    return tuple(held)


def _grouped(numbers: Sequence[int], size: int) -> Iterator[tuple[int, ...]]:
    if len(numbers) % size:
        raise Wrong("a proof breaks off within its sums or its cores")
    return zip(*[iter(numbers)] * size, strict=True)
