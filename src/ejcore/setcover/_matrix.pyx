"""The sparse matrix that every part of the engine works on.

Each row needs its chosen columns to add up to some number, and the total cost is to be least. In a
*plain* matrix every entry, need and cost is 1. Other entries come from the model, from cuts and
from a budget. The budget's row is the only one with negative entries.
"""

cimport cython
from libcpp.algorithm cimport sort, unique
from libcpp.numeric cimport iota
from libcpp.utility cimport pair

from ejcore.setcover._meter cimport lease_of
from ejcore.setcover.options cimport WORK_PER_VISIT


@cython.final
cdef class Matrix:
    def __init__(self, starts, columns, int column_count, needs=None, costs=None, values=None):
        """Row i has the columns from starts[i] up to starts[i + 1]. All are NumPy arrays."""
        cdef const int[::1] start_view = starts, column_view = columns
        self.lease = lease_of(None)
        self.by_row.start.assign(&start_view[0], &start_view[0] + start_view.shape[0])
        if column_view.shape[0]:
            self.by_row.items.assign(&column_view[0], &column_view[0] + column_view.shape[0])
        self.row_ids = numbers_below(<int>start_view.shape[0] - 1)
        self.column_ids = numbers_below(column_count)
        if needs is not None:
            self.needs = needs.tolist()
        if costs is not None:
            self.costs = costs.tolist()
        if values is not None:
            self.by_row.values = values.tolist()
        with nogil:
            self.finish()

    def given_columns(self):
        """The id of each column."""
        return self.column_ids

    cdef int end_row(self, int row_id, int64_t need=1) except -1 nogil:
        """Make a row of the items that were appended to `by_row` since the last one."""
        # The entries are held both ways round, and one of the two has room to grow.
        self.lease.resize(12 * self.by_row.items.size() + 24 * self.by_row.values.size())
        self.by_row.start.push_back(<int>self.by_row.items.size())
        self.row_ids.push_back(row_id)
        self.needs.push_back(need)
        return 0

    cdef int copy_row(self, Matrix other, int row, int row_id, bint with_values) except -1 nogil:
        """Append a row of a matrix that has the same columns."""
        cdef int k
        for k in range(other.by_row.start[row], other.by_row.start[row + 1]):
            self.by_row.items.push_back(other.by_row.items[k])
            if with_values:
                self.by_row.values.push_back(value_at(other.by_row, k))
        return self.end_row(row_id, other.needs[row])

    cdef int finish(self) except -1 nogil:
        """Derive `by_column` from `by_row`. Needs and costs that are not given are 1."""
        cdef vector[int] filled
        cdef int row, column, k
        cdef bint has_values = not self.by_row.values.empty()
        self.rows, self.columns = <int>self.row_ids.size(), <int>self.column_ids.size()
        self.needs.resize(self.rows, 1)
        self.costs.resize(self.columns, 1)
        self.by_column.start.assign(self.columns + 1, 0)
        for column in self.by_row.items:
            self.by_column.start[column + 1] += 1
        for column in range(self.columns):
            self.by_column.start[column + 1] += self.by_column.start[column]
        filled = self.by_column.start
        self.by_column.items.resize(self.by_row.items.size())
        self.by_column.values.resize(self.by_row.values.size())
        for row in range(self.rows):
            for k in range(self.by_row.start[row], self.by_row.start[row + 1]):
                column = self.by_row.items[k]
                self.by_column.items[filled[column]] = row
                if has_values:
                    self.by_column.values[filled[column]] = self.by_row.values[k]
                filled[column] += 1
        return 0

    cdef Matrix part(self, const vector[int]& rows, const vector[int]& columns, Meter meter):
        """These rows and columns, in this order. Each row lists its columns in rising order."""
        cdef Matrix part = empty_matrix(meter)
        cdef vector[int] place, filled
        cdef int* start = self.by_column.start.data()
        cdef int i, k, row, count = <int>rows.size()
        cdef bint has_values = not self.by_row.values.empty()
        part.offset = self.offset
        with nogil:
            place.assign(self.rows, count)  # the rows left out are counted after the others
            for i in range(count):
                place[rows[i]] = i
                part.row_ids.push_back(self.row_ids[rows[i]])
                part.needs.push_back(self.needs[rows[i]])
            part.by_row.start.assign(count + 2, 0)
            for i in range(<int>columns.size()):
                part.column_ids.push_back(self.column_ids[columns[i]])
                part.costs.push_back(self.costs[columns[i]])
                for k in range(start[columns[i]], start[columns[i] + 1]):
                    part.by_row.start[place[self.by_column.items[k]] + 1] += 1
            part.by_row.start.pop_back()
            for i in range(count):
                part.by_row.start[i + 1] += part.by_row.start[i]
            filled = part.by_row.start
            part.lease.resize((36 if has_values else 12) * <int64_t>filled.back())
            part.by_row.items.resize(filled.back())
            part.by_row.values.resize(filled.back() if has_values else 0)
            for i in range(<int>columns.size()):
                for k in range(start[columns[i]], start[columns[i] + 1]):
                    row = place[self.by_column.items[k]]
                    if row < count:
                        part.by_row.items[filled[row]] = i
                        if has_values:
                            part.by_row.values[filled[row]] = self.by_column.values[k]
                        filled[row] += 1
            part.finish()
            meter.spend(self.rows + WORK_PER_VISIT * part.by_row.items.size())
        return part

    cdef int transpose(self) except -1 nogil:
        """Swap the rows and the columns of a plain matrix."""
        self.by_row.start.swap(self.by_column.start)
        self.by_row.items.swap(self.by_column.items)
        self.row_ids.swap(self.column_ids)
        return self.finish()

    cdef Matrix with_sorted_columns(self, Meter meter):
        """The columns in the dictionary order of their lists of rows."""
        cdef vector[pair[vector[int], int]] keys
        cdef vector[int] order
        cdef int column
        cdef int* rows = self.by_column.items.data()
        with nogil:
            keys.resize(self.columns)
            for column in range(self.columns):
                keys[column].first.assign(
                    rows + self.by_column.start[column], rows + self.by_column.start[column + 1]
                )
                keys[column].second = column
            sort(keys.begin(), keys.end())
            for column in range(self.columns):
                order.push_back(keys[column].second)
        return self.part(numbers_below(self.rows), order, meter)

    cdef Matrix restricted(self, vector[int8_t]& fixed, Meter meter):
        """What is left once some columns are fixed, or None if no choice of the others will do.

        Columns that the rows then force are fixed too, in `fixed`. Rows that are sure to hold go,
        and so do columns with no row. No entry stays above its row's need. The ids of the result
        are places in this matrix.
        """
        cdef Matrix left = empty_matrix(meter)
        cdef vector[int64_t] needs
        cdef vector[int] place
        cdef int row, column, k
        cdef int64_t least, value
        cdef bint has_values = not self.by_row.values.empty(), is_feasible
        left.offset = self.offset
        with nogil:
            meter.spend(WORK_PER_VISIT * self.by_row.items.size())
            is_feasible = self._propagate(fixed, needs)
        if not is_feasible:
            return None
        with nogil:
            place.assign(self.columns, -1)
            for row in range(self.rows):
                least = 0
                for k in range(self.by_row.start[row], self.by_row.start[row + 1]):
                    if has_values and fixed[self.by_row.items[k]] == FREE:
                        least += min(self.by_row.values[k], <int64_t>0)
                if least >= needs[row]:
                    continue
                for k in range(self.by_row.start[row], self.by_row.start[row + 1]):
                    column = self.by_row.items[k]
                    if fixed[column] == FREE:
                        place[column] = 0
                        left.by_row.items.push_back(column)
                        if has_values:
                            value = self.by_row.values[k]
                            value = min(value, needs[row]) if value > 0 else value
                            left.by_row.values.push_back(value)
                left.end_row(row, needs[row])
            for column in range(self.columns):
                left.offset += self.costs[column] if fixed[column] == 1 else 0
                if place[column] == 0:
                    place[column] = <int>left.column_ids.size()
                    left.column_ids.push_back(column)
                    left.costs.push_back(self.costs[column])
            for k in range(<int>left.by_row.items.size()):
                left.by_row.items[k] = place[left.by_row.items[k]]
            left.finish()
        return left

    cdef bint _propagate(self, vector[int8_t]& fixed, vector[int64_t]& needs) except -1 nogil:
        """Fix the columns that the rows force, and return whether all rows can still be met.

        `needs` gets what the free columns must supply to each row.
        """
        # Rows go in batches, so that the budget's long row is not read for every fixed column.
        cdef vector[int] batch, pending
        cdef vector[char] is_pending
        cdef int row, column, other, k, at
        cdef int64_t most, value
        needs.resize(self.rows)
        pending.resize(self.rows)
        iota(pending.begin(), pending.end(), 0)
        is_pending.assign(self.rows, True)
        while not (batch.empty() and pending.empty()):
            if batch.empty():
                batch.swap(pending)
            row = batch.back()
            batch.pop_back()
            is_pending[row], needs[row], most = False, self.needs[row], 0
            for k in range(self.by_row.start[row], self.by_row.start[row + 1]):
                column, value = self.by_row.items[k], value_at(self.by_row, k)
                needs[row] -= value * (fixed[column] == 1)
                most += value * ((fixed[column] == FREE) & (value > 0))
            if most < needs[row]:
                return False
            for k in range(self.by_row.start[row], self.by_row.start[row + 1]):
                column, value = self.by_row.items[k], value_at(self.by_row, k)
                if max(value, -value) > most - needs[row] and fixed[column] == FREE:
                    fixed[column] = value > 0
                    for at in range(self.by_column.start[column], self.by_column.start[column + 1]):
                        other = self.by_column.items[at]
                        if not is_pending[other]:
                            is_pending[other] = True
                            pending.push_back(other)
        return True

    cdef bint has_empty_row(self) noexcept nogil:
        cdef int row
        for row in range(self.rows):
            if length(self.by_row, row) == 0:
                return True
        return False

    cdef bint is_regular(self) noexcept nogil:
        """Whether all rows are equally long, and all columns too, as on a whole torus."""
        cdef int i
        for i in range(self.rows):
            if length(self.by_row, i) != length(self.by_row, 0):
                return False
        for i in range(self.columns):
            if length(self.by_column, i) != length(self.by_column, 0):
                return False
        return True

    cdef bint is_plain(self) noexcept nogil:
        cdef int64_t number
        for number in self.needs:
            if number != 1:
                return False
        for number in self.costs:
            if number != 1:
                return False
        return self.by_row.values.empty()

    cdef int64_t cost_of(self, const vector[int]& columns) noexcept nogil:
        cdef int64_t cost = 0
        cdef size_t i
        for i in range(columns.size()):
            cost += self.costs[columns[i]]
        return cost


cdef Matrix empty_matrix(Meter meter):
    """To be filled row by row with `end_row`, given its `column_ids`, and finished."""
    cdef Matrix matrix = Matrix.__new__(Matrix)
    matrix.lease = lease_of(meter.crew)
    matrix.by_row.start.push_back(0)
    return matrix


cdef vector[int] numbers_below(int count) except *:
    cdef vector[int] numbers
    numbers.resize(count)
    iota(numbers.begin(), numbers.end(), 0)
    return numbers


cdef vector[int] ids_of(const vector[int]& ids, const vector[int]& places) except *:
    cdef vector[int] found
    cdef size_t i
    found.resize(places.size())
    for i in range(places.size()):
        found[i] = ids[places[i]]
    return found


cdef int sort_distinct(vector[int]& items) except -1 nogil:
    sort(items.begin(), items.end())
    items.erase(unique(items.begin(), items.end()), items.end())
    return 0


cdef int drop_repeated(vector[int]& ids) except -1 nogil:
    """Keep the first of each id, in order."""
    cdef vector[char] is_seen
    cdef size_t kept = 0
    cdef int greatest = 0
    for number in ids:
        greatest = max(greatest, number)
    is_seen.resize(greatest + 1)
    for number in ids:
        ids[kept] = number
        kept += not is_seen[number]
        is_seen[number] = True
    ids.resize(kept)
    return 0
