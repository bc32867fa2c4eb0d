"""Repeats a proof's reductions one by one, on a matrix whose entries are positive."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

import numpy as np

from ejcore.certificate._arrays import Array
from ejcore.certificate._limits import Clock, Wrong
from ejcore.certificate.steps._program import Program

DROP_ROW, TAKE_ROW, DROP_COLUMN = range(3)
SCANNED_PER_LOOKUP = 16  # members of a list, in the time that one binary search takes


class _Lists:
    """The columns of each row, or the rows of each column. Rows are listed in rising order."""

    def __init__(self, owners: Array, members: Array, count: int) -> None:
        self._members = members[np.argsort(owners, kind="stable")].data
        self._starts = [0, *np.cumsum(np.bincount(owners, minlength=count)).tolist()]
        self.is_left = bytearray([True]) * count

    def __getitem__(self, i: int) -> memoryview:
        self._check(i)
        return self._members[self._starts[i] : self._starts[i + 1]]

    def remove(self, i: int) -> None:
        self._check(i)
        self.is_left[i] = False

    def _check(self, i: int) -> None:
        if not (0 <= i < len(self.is_left) and self.is_left[i]):
            raise Wrong("a proof names a row or a column that is not there")


def presolved(program: Program, log: Sequence[int], has_budget: bool, clock: Clock) -> Program:
    """Under a budget, the costs are prices and no row is sure to be met, so only columns can go."""
    rows = _Lists(program.rows, program.columns, len(program.needs))
    clock.check()
    columns = _Lists(program.columns, program.rows, len(program.costs))
    needs, costs, offset = program.needs.tolist(), program.costs.tolist(), program.offset
    # By column and by row, the entries above 1, which are few.
    doubles: dict[int, dict[int, int]] = {}
    doubled: dict[int, list[int]] = {}
    is_double = program.values > 1
    entries = [part[is_double].tolist() for part in (program.rows, program.columns, program.values)]
    for row, column, value in zip(*entries, strict=True):
        doubles.setdefault(column, {})[row] = value
        doubled.setdefault(row, []).append(column)
    numbers = iter(log)
    for kind in numbers:
        clock.check()
        subject = _next(numbers)
        if kind == DROP_COLUMN:
            # A choice with this column can swap it for one of the others that it lacks. If it
            # lacks none of them, they meet the needs of this column's rows without it.
            own = {row for row in columns[subject] if rows.is_left[row]}
            others = {_next(numbers) for _ in range(_next(numbers))} - {subject}
            if any(needs[row] > len(others) for row in own) or not all(
                _holds(columns[other], own) and costs[other] <= costs[subject] for other in others
            ):
                raise Wrong("a proof drops a site that no others can stand in for")
            if any(needs[row] > 1 for row in own.intersection(doubles.get(subject, ()))):
                raise Wrong("a proof drops a site that counts for more than one")
            columns.remove(subject)
        elif kind == DROP_ROW and not has_budget:
            rows.remove(subject)  # With fewer rows the cost can only fall, so any row may go.
        elif kind == TAKE_ROW and not has_budget:
            forced = [column for column in rows[subject] if columns.is_left[column]]
            is_uneven = any(columns.is_left[column] for column in doubled.get(subject, ()))
            if len(forced) > (1 if is_uneven else needs[subject]):
                raise Wrong("a proof takes a site that is not forced")
            for column in forced:
                values = doubles.get(column, {})
                for row in columns[column]:
                    needs[row] -= values.get(row, 1)
                    rows.is_left[row] &= needs[row] > 0
                columns.is_left[column], offset = False, offset + costs[column]
        else:
            raise Wrong(f"a proof has no reduction of kind {kind} here")
    clock.check()
    has_column = np.frombuffer(columns.is_left, bool)
    is_entry = has_column[program.columns]
    return Program(
        program.rows[is_entry],
        (np.cumsum(has_column) - 1)[program.columns[is_entry]],
        program.values[is_entry],
        np.array(needs, np.int64),
        program.costs[has_column],
        offset,
    ).with_rows(np.frombuffer(rows.is_left, bool))


def _holds(listed: memoryview, rows: set[int]) -> bool:
    """A long column may stand in for very many short ones, so it is not read in full for each."""
    if len(listed) <= SCANNED_PER_LOOKUP * len(rows):
        return rows.issubset(listed)
    return all(listed[bisect_left(listed, row, hi=len(listed) - 1)] == row for row in rows)


def _next(numbers: Iterator[int]) -> int:
    for number in numbers:
        return number
    raise Wrong("a proof breaks off within a reduction")
