"""Reductions that keep the least cost, repeated until none applies.

- A row with just as many columns as it needs forces them all.
- A column goes if others, no dearer, cover all its rows, and are enough for each of those rows.
- A row goes if it holds all the columns of another row, which needs as many.

An entry *counts double* if it and the need of its row are both above 1. The rules pass over the
row and the column of such an entry.
"""

from contextlib import suppress

cimport cython
from libcpp.algorithm cimport binary_search, includes

from ejcore.setcover._flood cimport Flood, flood_from
from ejcore.setcover._meter cimport meter_of, lease_of
from ejcore.setcover._matrix cimport Lists, empty_matrix, length, value_at
from ejcore.setcover.options cimport (
    SCANNED_PER_LOOKUP, WORK_PER_ENTRY, WORK_PER_LOOKUP, WORK_PER_VISIT,
)

from ejcore.setcover._meter import Exhausted

cdef enum:  # what an entry of the log starts with
    DROP_ROW = 0     # then the row
    TAKE_ROW = 1     # then the row that forces its columns
    DROP_COLUMN = 2  # then the column, how many others replace it, and those


cdef Matrix undominated(Matrix matrix, int rules, Meter meter):
    """A smaller matrix, whose best covers are as good and also cover the one given."""
    cdef Presolve presolve = presolve_of(matrix, rules, meter)
    with nogil:
        presolve.run(meter)
    return presolve.left(meter)


cdef Presolve presolve_of(Matrix matrix, int rules, Meter meter):
    cdef Presolve self = Presolve.__new__(Presolve)
    cdef int column, k, row
    self.matrix, self.rules, self.needs = matrix, rules, matrix.needs
    self.lease = lease_of(meter.crew)
    with nogil:
        self.lease.resize(8 * matrix.by_row.items.size() + 32 * (matrix.rows + matrix.columns))
        _begin(self.columns, matrix.by_column)
        _begin(self.rows, matrix.by_row)
        self.rows.end.assign(self.rows.start.begin(), self.rows.start.end() - 1)
        # Filling the rows in again from the columns puts each row's list in rising order.
        for column in range(matrix.columns):
            for k in range(matrix.by_column.start[column], matrix.by_column.start[column + 1]):
                row = matrix.by_column.items[k]
                self.rows.items[self.rows.end[row]] = column
                self.rows.end[row] += 1
    return self


@cython.final
cdef class Presolve:
    cdef int run(self, Meter meter) except -1 nogil:
        """If this is interrupted, the reductions so far still hold."""
        cdef vector[int] batch
        cdef int i
        while not (self.columns.queue.empty() and self.rows.queue.empty()):
            batch.clear()
            batch.swap(self.columns.queue)
            for i in range(<int>batch.size() - 1, -1, -1):  # of equal columns, the first stays
                self.columns.is_queued[batch[i]] = False
                if self.columns.is_left[batch[i]] and self.rules & DOMINATED_COLUMNS:
                    meter.spend(self._look_at_column(batch[i]))
            batch.clear()
            batch.swap(self.rows.queue)
            for i in batch:
                self.rows.is_queued[i] = False
                if self.rows.is_left[i] and self.rules & DOMINATED_ROWS:
                    meter.spend(self._look_at_row(i))
        return 0

    cdef int64_t _look_at_column(self, int column) except -1 nogil:
        """Drop the column if enough others dominate it. Return the work."""
        cdef int k, other, rarest = _refresh(self.columns, self.rows, column)
        cdef int64_t need = 0, work = WORK_PER_LOOKUP + WORK_PER_ENTRY * self.columns.sizes[column]
        for k in range(self.columns.start[column], self.columns.end[column]):
            need = max(need, self.needs[self.columns.items[k]])
        self.found.clear()
        if need > 1 and _has_double_entry(self, column):
            return work
        if rarest >= 0:
            for k in range(self.rows.start[rarest], self.rows.end[rarest]):
                other = self.rows.items[k]
                if _lies_in(self.columns, column, other, &work):
                    if self.matrix.costs[other] <= self.matrix.costs[column]:
                        self.found.push_back(other)
                        if <int64_t>self.found.size() == need:
                            break
        if <int64_t>self.found.size() == need:
            self.log.push_back(DROP_COLUMN)
            self.log.push_back(column)
            self.log.push_back(<int>need)
            self.log.insert(self.log.end(), self.found.begin(), self.found.end())
            _remove(self.columns, self.rows, column)
        return work

    cdef int64_t _look_at_row(self, int row) except -1 nogil:
        """Take the row's columns if it forces them, or else drop the rows that it implies."""
        cdef int k, other, rarest = _refresh(self.rows, self.columns, row)
        cdef int64_t work = WORK_PER_LOOKUP + WORK_PER_ENTRY * self.rows.sizes[row]
        if self.needs[row] > 1 and _has_double_column(self, row):
            return work
        if self.rules & FORCED_COLUMNS and self.rows.sizes[row] == self.needs[row]:
            self.log.push_back(TAKE_ROW)
            self.log.push_back(row)
            for k in range(self.rows.start[row], self.rows.end[row]):
                self._take(self.rows.items[k])
        elif rarest >= 0:
            for k in range(self.columns.start[rarest], self.columns.end[rarest]):
                other = self.columns.items[k]
                if _lies_in(self.rows, row, other, &work) and self.needs[other] <= self.needs[row]:
                    self.log.push_back(DROP_ROW)
                    self.log.push_back(other)
                    _remove(self.rows, self.columns, other)
        return work

    cdef int _take(self, int column) except -1 nogil:
        cdef Lists* entries = &self.matrix.by_column
        cdef int k, at, row
        self.taken.push_back(column)
        _remove(self.columns, self.rows, column)
        for k in range(entries.start[column], entries.start[column + 1]):
            row = entries.items[k]
            if not self.rows.is_left[row]:
                continue
            self.needs[row] -= value_at(entries[0], k)
            if self.needs[row] <= 0:
                _remove(self.rows, self.columns, row)
            for at in range(self.rows.start[row], self.rows.end[row]):
                _enqueue(self.columns, self.rows.items[at])  # fewer others can replace it now
        return 0

    cdef Matrix left(self, Meter meter):
        cdef vector[int] rows = _left(self.rows)
        cdef Matrix matrix = self.matrix.part(rows, _left(self.columns), meter)
        cdef int i
        for i in range(matrix.rows):
            matrix.needs[i] = self.needs[rows[i]]
        matrix.offset += self.matrix.cost_of(self.taken)
        return matrix


cdef bint _has_double_entry(Presolve self, int column) noexcept nogil:
    cdef Lists* entries = &self.matrix.by_column
    cdef int k, row
    if not entries.values.empty():
        for k in range(entries.start[column], entries.start[column + 1]):
            row = entries.items[k]
            if entries.values[k] > 1 and self.rows.is_left[row] and self.needs[row] > 1:
                return True
    return False


cdef bint _has_double_column(Presolve self, int row) noexcept nogil:
    cdef Lists* entries = &self.matrix.by_row
    cdef int k
    if not entries.values.empty():
        for k in range(entries.start[row], entries.start[row + 1]):
            if entries.values[k] > 1 and self.columns.is_left[entries.items[k]]:
                return True
    return False


cdef int _begin(Side& side, const Lists& lists) except -1 nogil:
    cdef int i, k, count = <int>lists.start.size() - 1
    side.start, side.items = lists.start, lists.items
    side.end.assign(side.start.begin() + 1, side.start.end())
    side.sizes.resize(count)
    side.sketches.resize(count)
    side.is_left.assign(count, True)
    side.is_queued.assign(count, True)
    for i in range(count):
        side.queue.push_back(i)
        side.sizes[i] = side.end[i] - side.start[i]
        for k in range(side.start[i], side.end[i]):
            side.sketches[i] |= _sketch(side.items[k])
    return 0


cdef inline uint64_t _sketch(int member) noexcept nogil:
    return <uint64_t>1 << (member * 0x9E3779B97F4A7C15ULL >> 58)


cdef int _refresh(Side& side, Side& members, int i) noexcept nogil:
    """Clear the removed members out of a list. Return the one that is in fewest lists, or -1."""
    cdef int k, member, rarest = -1, end = side.start[i]
    cdef uint64_t sketch = 0
    for k in range(side.start[i], side.end[i]):
        member = side.items[k]
        if members.is_left[member]:
            side.items[end], end = member, end + 1
            sketch |= _sketch(member)
            if rarest < 0 or members.sizes[member] < members.sizes[rarest]:
                rarest = member
    side.end[i], side.sketches[i] = end, sketch
    return rarest


cdef inline bint _lies_in(Side& side, int i, int other, int64_t* work) noexcept nogil:
    """Whether another list that is left holds all of list i, which was just refreshed."""
    work[0] += WORK_PER_ENTRY
    if side.sketches[i] & ~side.sketches[other] or side.sizes[other] < side.sizes[i]:
        return False
    if other == i or not side.is_left[other]:
        return False
    cdef int* items = side.items.data()
    cdef int k
    work[0] += WORK_PER_VISIT + side.sizes[i] // 2
    if side.end[other] - side.start[other] > SCANNED_PER_LOOKUP * <int64_t>side.sizes[i]:
        # Reading a hub's list for each of its short neighbours would take quadratic time.
        for k in range(side.start[i], side.end[i]):
            if not binary_search(items + side.start[other], items + side.end[other], items[k]):
                return False
        return True
    return items[side.end[other] - 1] >= items[side.end[i] - 1] and includes(
        items + side.start[other], items + side.end[other],
        items + side.start[i], items + side.end[i],
    )


cdef int _remove(Side& side, Side& members, int i) except -1 nogil:
    cdef int k
    side.is_left[i] = False
    for k in range(side.start[i], side.end[i]):
        members.sizes[side.items[k]] -= 1
        _enqueue(members, side.items[k])
    return 0


cdef inline int _enqueue(Side& side, int i) except -1 nogil:
    if side.is_left[i] and not side.is_queued[i]:
        side.is_queued[i] = True
        side.queue.push_back(i)
    return 0


cdef vector[int] _left(const Side& side) except *:
    cdef vector[int] left
    cdef int i
    for i in range(<int>side.is_left.size()):
        if side.is_left[i]:
            left.push_back(i)
    return left


cdef list components_of(Matrix matrix, vector[int]& labels, Meter meter):
    """The parts that share no column, each in the matrix's own order. `labels` go by row."""
    cdef Flood flood
    cdef vector[int] places
    cdef int first, row, column, k
    cdef Matrix part
    cdef list parts = []
    labels.assign(matrix.rows, -1)
    for first in range(matrix.rows):
        if labels[first] < 0:
            flood_from(flood, first, matrix.by_row, matrix.by_column, matrix.rows)
            for row in flood.reached:
                labels[row] = len(parts)
            parts.append(empty_matrix(meter))
    places.resize(matrix.columns)
    for column in range(matrix.columns):
        if length(matrix.by_column, column):
            part = parts[labels[matrix.by_column.items[matrix.by_column.start[column]]]]
            places[column] = <int>part.column_ids.size()
            part.column_ids.push_back(matrix.column_ids[column])
            part.costs.push_back(matrix.costs[column])
    for row in range(matrix.rows):
        part = parts[labels[row]]
        for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
            part.by_row.items.push_back(places[matrix.by_row.items[k]])
            if not matrix.by_row.values.empty():
                part.by_row.values.push_back(matrix.by_row.values[k])
        part.end_row(matrix.row_ids[row], matrix.needs[row])
    for part in parts:
        if _are_ones(part.by_row.values):
            part.by_row.values.clear()
        part.finish()
    return parts


cdef bint _are_ones(const vector[int64_t]& values) noexcept:
    cdef size_t i
    for i in range(values.size()):
        if values[i] != 1:
            return False
    return True


def split(Matrix matrix, bint has_budget, crew):
    """Presolve a question, as far as the time allows, and find the parts that are left.

    Return the columns that were taken, the parts, and the steps of the proof that lead to them.
    Under a budget no row is sure to be covered, so only columns can go, and all parts share it.
    """
    if crew.expired() and matrix.rows:  # even the copies would take as long as a first cover
        steps = [("presolve", ()), ("parts", (0,) * matrix.rows)]
        return [], [matrix], steps[:1] if has_budget else steps
    cdef Meter timed = meter_of(crew), untimed = meter_of(None)
    cdef int rules = DOMINATED_COLUMNS | (0 if has_budget else DOMINATED_ROWS | FORCED_COLUMNS)
    cdef Presolve presolve = presolve_of(matrix, rules, untimed)
    cdef vector[int] labels
    with suppress(Exhausted), crew.phase("presolve", timed), nogil:
        presolve.run(timed)
    matrix, taken = presolve.left(untimed), presolve.taken
    steps = [("presolve", tuple(presolve.log))]
    if has_budget:
        return taken, [matrix], steps
    presolve = None
    parts = components_of(matrix, labels, untimed)
    return taken, parts, [*steps, ("parts", tuple(labels))]
