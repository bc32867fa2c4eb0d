"""The domain of a question that comes as a matrix."""

from libc.limits cimport INT_MAX
from libc.math cimport INFINITY
from libcpp.algorithm cimport sort
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair

from ejcore.setcover._flood cimport Flood, flood_from
from ejcore.setcover._meter cimport meter_of
from ejcore.setcover._matrix cimport empty_matrix, length, numbers_below, value_at
from ejcore.setcover.options cimport SMALL_ROWS


cdef class Listed(Domain):
    """Every entry of the matrix must be positive. The domain takes the matrix over."""

    def __init__(self, Matrix matrix):
        self.matrix, self.meter = matrix, meter_of(None)
        matrix.row_ids = numbers_below(matrix.rows)
        matrix.column_ids = numbers_below(matrix.columns)
        self.is_plain = matrix.is_plain()
        self.may_be_small = matrix.rows <= SMALL_ROWS

    cdef int first_rows(self, vector[int]& rows, vector[int]& samples) except -1:
        rows.assign(self.matrix.row_ids.begin(), self.matrix.row_ids.end())
        return 0

    cdef Matrix maximal(self, const vector[int]& rows):
        """Every row is generated from the start, and presolve has left no dominated column."""
        if self.matrix.row_ids == <vector[int]>rows:
            return self.matrix
        return self.entries(rows, self.matrix.column_ids)

    cdef Matrix entries(self, const vector[int]& rows, const vector[int]& columns):
        return self.matrix.part(rows, columns, self.meter)

    cdef Matrix whole(self, int64_t spent, int64_t next_work):
        return self.matrix

    cdef int64_t cost_of(self, const vector[int]& cover) noexcept:
        return self.matrix.cost_of(cover)

    cdef bint check(self, vector[int]& cover, vector[int]& missed) except -1:
        cdef vector[int64_t] lacking = _shortfalls(self.matrix, cover)
        cdef size_t before = missed.size()
        cdef int row
        for row in range(self.matrix.rows):
            if lacking[row] > 0:
                missed.push_back(row)
        if missed.size() == before:
            _drop_needless(self.matrix, cover, lacking)
        return missed.size() == before

    cdef int complete(self, vector[int]& cover) except -1:
        """Greedily: each pass takes the columns whose merit is near the highest that is left.

        On a large matrix, passes in order are several times quicker than a heap.
        """
        cdef Matrix matrix = self.matrix
        cdef vector[int64_t] lacking = _shortfalls(matrix, cover)
        cdef vector[double] merits  # they only fall, so a stale one is still an upper limit
        cdef double enough, highest = INFINITY
        cdef int column
        with nogil:
            merits.assign(matrix.columns, INFINITY)
            for column in cover:
                merits[column] = 0
            while highest > 0:
                enough, highest = 0.9 * highest, 0
                for column in range(matrix.columns):
                    if merits[column] >= enough:
                        merits[column] = _merit(matrix, column, lacking)
                    if merits[column] >= enough:
                        cover.push_back(column)
                        _count(matrix, column, lacking, -1)
                        merits[column] = 0
                    highest = max(highest, merits[column])
            return _drop_needless(matrix, cover, lacking)

    cdef int positions(self, const vector[int]& rows, vector[vector[int64_t]]& found) except -1:
        """Two axes each run between rows that lie far apart, and the others bisect those two."""
        cdef vector[int] a, b, c, d
        cdef int64_t along, across, major = 1 << 20  # so that the other axis only breaks ties
        cdef int row, far
        self._hops_from(self._hops_from(self._hops_from(0, a), a), b)
        far = 0
        for row in range(self.matrix.rows):
            if min(a[row], b[row]) > min(a[far], b[far]):
                far = row
        self._hops_from(self._hops_from(self._hops_from(far, c), c), d)
        found.assign(4, vector[int64_t]())
        for i in range(rows.size()):
            along, across = a[rows[i]] - b[rows[i]], c[rows[i]] - d[rows[i]]
            found[0].push_back(major * along + across)
            found[1].push_back(major * across + along)
            found[2].push_back(major * (along + across) + along - across)
            found[3].push_back(major * (along - across) + along + across)
        return 0

    cdef int _hops_from(self, int row, vector[int]& hops) except -1:
        """Return a row that is farthest."""
        cdef Flood flood
        flood_from(flood, row, self.matrix.by_row, self.matrix.by_column, self.matrix.rows)
        hops.swap(flood.hops)
        return flood.reached.back()


cdef class Budgeted(Listed):
    """The columns may cost only so much, and each row that is left short has a penalty.

    The engine gets this as a cover: a further column for each row waives that row at the cost of
    its penalty, the given columns cost nothing, and a last row holds their prices to the budget.
    """

    def __init__(self, Matrix given, penalties, int64_t limit):
        cdef Matrix matrix = empty_matrix(meter_of(None))
        cdef int row, column, k
        self.given, self.limit = given, limit
        matrix.column_ids.resize(given.columns + given.rows)
        matrix.costs.resize(given.columns)
        for row in range(given.rows):
            for k in range(given.by_row.start[row], given.by_row.start[row + 1]):
                matrix.by_row.items.push_back(given.by_row.items[k])
                matrix.by_row.values.push_back(1)
            matrix.by_row.items.push_back(given.columns + row)
            matrix.by_row.values.push_back(given.needs[row])
            matrix.costs.push_back(penalties[given.row_ids[row]])
            matrix.end_row(row, given.needs[row])
        for column in range(given.columns):
            if given.costs[column]:
                matrix.by_row.items.push_back(column)
                matrix.by_row.values.push_back(-given.costs[column])
        matrix.end_row(given.rows, -limit)
        matrix.finish()
        Listed.__init__(self, matrix)
        self.is_plain = False

    cdef int complete(self, vector[int]& cover) except -1:
        """Drop the least useful columns until the rest fit, and spend what is left greedily."""
        cdef vector[int64_t] lacking = self.given.needs
        cdef vector[int] chosen
        cdef int column, row
        with nogil:
            for column in cover:
                if column < self.given.columns:
                    chosen.push_back(column)
                    _count(self.given, column, lacking, -1)
            self._trim(chosen, lacking)
            self._spend(chosen, lacking)
            self._trim(chosen, lacking)
            cover.swap(chosen)
            for row in range(self.given.rows):
                if lacking[row] > 0:
                    cover.push_back(self.given.columns + row)
        return 0

    cdef int _spend(self, vector[int]& chosen, vector[int64_t]& lacking) except -1 nogil:
        cdef priority_queue[pair[double, int]] queue
        cdef vector[char] is_chosen
        cdef int64_t left = self.limit - self.given.cost_of(chosen)
        cdef int column
        cdef double merit, stated
        is_chosen.resize(self.given.columns)
        for column in chosen:
            is_chosen[column] = True
        for column in range(self.given.columns):
            if not is_chosen[column] and self.given.costs[column] <= left:
                merit = self._worth(column, lacking, 1, INT_MAX)
                queue.push(pair[double, int](merit, column))
        while not queue.empty():
            stated, column = queue.top().first, queue.top().second
            queue.pop()
            if self.given.costs[column] > left:
                continue
            merit = self._worth(column, lacking, 1, INT_MAX)
            if 0 < merit < stated:
                queue.push(pair[double, int](merit, column))
            elif merit > 0:
                chosen.push_back(column)
                left -= self.given.costs[column]
                _count(self.given, column, lacking, -1)
        return 0

    cdef int _trim(self, vector[int]& chosen, vector[int64_t]& lacking) except -1 nogil:
        """Drop the columns that save no penalty, and as many others as the budget requires."""
        cdef priority_queue[pair[double, int]] queue
        cdef int64_t excess = self.given.cost_of(chosen) - self.limit
        cdef int column
        cdef double worth, stated
        for column in chosen:
            queue.push(pair[double, int](-self._worth(column, lacking, 0, 0), column))
        chosen.clear()
        while not queue.empty():
            stated, column = -queue.top().first, queue.top().second
            queue.pop()
            worth = self._worth(column, lacking, 0, 0)
            if worth > stated:
                queue.push(pair[double, int](-worth, column))
            elif worth == 0 or excess > 0 and self.given.costs[column]:
                excess -= self.given.costs[column]
                _count(self.given, column, lacking, 1)
            else:
                chosen.push_back(column)
        return 0

    cdef double _worth(
        self, int column, const vector[int64_t]& lacking, int fewest, int most
    ) noexcept nogil:
        """The penalties at stake in a column's rows, divided by the column's price.

        Only the rows that lack from `fewest` to `most` columns count. A row that lacks several
        shares its penalty among them.
        """
        cdef int* start = self.given.by_column.start.data()
        cdef const int64_t* penalties = self.matrix.costs.data() + self.given.columns
        cdef double worth = 0
        cdef int k, row
        for k in range(start[column], start[column + 1]):
            row = self.given.by_column.items[k]
            if fewest <= lacking[row] <= most:
                worth += <double>penalties[row] / max(lacking[row], <int64_t>1)
        return worth / (self.given.costs[column] + 1e-9)


cdef vector[int64_t] _shortfalls(Matrix matrix, const vector[int]& cover) except *:
    """By row: how many more columns it needs, which is negative if it has some to spare."""
    cdef vector[int64_t] lacking = matrix.needs
    cdef size_t i
    for i in range(cover.size()):
        _count(matrix, <int>cover[i], lacking, -1)
    return lacking


cdef inline void _count(Matrix matrix, int column, vector[int64_t]& lacking, int by) noexcept nogil:
    cdef int k
    for k in range(matrix.by_column.start[column], matrix.by_column.start[column + 1]):
        lacking[matrix.by_column.items[k]] += by * value_at(matrix.by_column, k)


cdef inline double _merit(Matrix matrix, int column, const vector[int64_t]& lacking) noexcept nogil:
    """A row counts for more, the fewer columns it has to choose from."""
    cdef double gain = 0
    cdef int k, row
    for k in range(matrix.by_column.start[column], matrix.by_column.start[column + 1]):
        row = matrix.by_column.items[k]
        if lacking[row] > 0:
            gain += 1.0 / length(matrix.by_row, row)
    return gain / (matrix.costs[column] + 1e-9)


cdef int _drop_needless(
    Matrix matrix, vector[int]& cover, vector[int64_t]& lacking
) except -1 nogil:
    """Drop the columns that no row would miss, beginning with the dearest."""
    cdef vector[pair[int64_t, int]] by_cost
    cdef int column, k
    for column in cover:
        by_cost.push_back(pair[int64_t, int](-matrix.costs[column], column))
    sort(by_cost.begin(), by_cost.end())
    cover.clear()
    for dearest in by_cost:
        column = dearest.second
        for k in range(matrix.by_column.start[column], matrix.by_column.start[column + 1]):
            if lacking[matrix.by_column.items[k]] + value_at(matrix.by_column, k) > 0:
                cover.push_back(column)
                break
        else:
            _count(matrix, column, lacking, 1)
    return 0
