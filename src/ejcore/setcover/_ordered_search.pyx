"""The sweep in depth-first form, for a small question with tight duals.

It covers the rows in their order, remembers its dead ends, and reads only one row's columns in each
step. So it ends in microseconds, where the bitset search would still be weighing its first cases.
"""

cimport cython

from ejcore.setcover._outcome cimport FOUND, IMPOSSIBLE, UNDECIDED
from ejcore.setcover._relaxation cimport CAPACITY, total_of
from ejcore.setcover._bits cimport bit, hash_of, lowest_bit, same_words
from ejcore.setcover._matrix cimport length
from ejcore.setcover.options cimport DEAD_ENDS_PER_ROW, MERIT_PER_ROW


cdef OrderedSearch ordered_search(Matrix matrix):
    """For a plain matrix, whose rows are to be covered in their order."""
    cdef OrderedSearch self = OrderedSearch.__new__(OrderedSearch)
    cdef int row, k
    self.matrix, self.words = matrix, (matrix.rows + 63) // 64
    self.covered.resize(self.words * matrix.columns)
    for row in range(matrix.rows):
        for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
            self.covered[matrix.by_row.items[k] * self.words + (row >> 6)] |= bit(row)
    self.duals.resize(matrix.rows)
    return self


@cython.final
cdef class OrderedSearch:
    cdef int solve(self, int size, int64_t steps) except -1 nogil:
        """Look for a `cover` of at most `size` columns. The duals must be feasible."""
        cdef int row
        self.steps_left = steps
        self.uncovered.assign((size + 1) * self.words, 0)
        for row in range(self.matrix.rows):
            self.uncovered[size * self.words + (row >> 6)] |= bit(row)
            self.longest_row = max(self.longest_row, <size_t>length(self.matrix.by_row, row))
        # A dead end stays one, whatever the duals and the size.
        self.dead_ends.resize(DEAD_ENDS_PER_ROW * self.matrix.rows * (self.words + 1))
        self.options.resize((size + 1) * self.longest_row)
        self.cover.clear()
        return self.descend(size, <int64_t>size * CAPACITY - total_of(self.duals))

    cdef int descend(self, int columns, int64_t spare) except -1 nogil:
        """`spare` is how much reduced cost the columns that are left may have."""
        cdef size_t words = self.words, k
        cdef uint64_t* uncovered = self.uncovered.data() + columns * words
        cdef int row = _first_row(uncovered, words), i, outcome
        if row < 0:
            return FOUND
        k = <uint64_t>hash_of(uncovered, words) * (DEAD_ENDS_PER_ROW * self.matrix.rows) >> 32
        cdef uint64_t* known = &self.dead_ends[k * (words + 1)]
        if columns == 0:
            return IMPOSSIBLE
        if known[words] >= <uint64_t>columns and same_words(known, uncovered, words):
            return IMPOSSIBLE
        self.steps_left -= 1
        if self.steps_left < 0:
            return UNDECIDED
        cdef Pick* options = self.options.data() + columns * self.longest_row
        cdef uint64_t* left = uncovered - words
        cdef uint64_t* covered = self.covered.data()
        for i in range(self._list_options(row, uncovered, CAPACITY - spare, options)):
            if _is_outdone(options, i, covered, uncovered, words):
                continue
            for k in range(words):
                left[k] = uncovered[k] & ~covered[options[i].column * words + k]
            outcome = self.descend(columns - 1, spare - CAPACITY + options[i].load)
            if outcome == FOUND:
                self.cover.push_back(self.matrix.column_ids[options[i].column])
            if outcome != IMPOSSIBLE:
                return outcome
        for k in range(words):
            known[k] = uncovered[k]
        known[words] = columns
        return IMPOSSIBLE

    cdef int _list_options(
        self, int row, const uint64_t* uncovered, int64_t least, Pick* options
    ) noexcept nogil:
        """The row's columns with at least so much load, by merit. Return their number."""
        cdef int* start = self.matrix.by_column.start.data()
        cdef int* rows = self.matrix.by_column.items.data()
        cdef int64_t* duals = self.duals.data()
        cdef int64_t load, merit, is_uncovered
        cdef int at, k, column, count = 0
        for at in range(self.matrix.by_row.start[row], self.matrix.by_row.start[row + 1]):
            column, load, merit = self.matrix.by_row.items[at], 0, 0
            for k in range(start[column], start[column + 1]):
                is_uncovered = uncovered[rows[k] >> 6] >> (rows[k] & 63) & 1
                load += is_uncovered * duals[rows[k]]
                merit += is_uncovered
            if load >= least:
                merit = load + MERIT_PER_ROW * merit
                k, count = count, count + 1
                while k and options[k - 1].merit < merit:
                    options[k], k = options[k - 1], k - 1
                options[k] = Pick(column, load, merit)
        return count


cdef inline bint _is_outdone(
    const Pick* options, int i, const uint64_t* covered, const uint64_t* uncovered, size_t words
) noexcept nogil:
    """Whether an earlier option covers every uncovered row that this one does."""
    cdef const uint64_t* own = covered + options[i].column * words
    cdef uint64_t extra
    cdef size_t k
    cdef int other
    for other in range(i):
        extra = 0
        for k in range(words):
            extra |= own[k] & uncovered[k] & ~covered[options[other].column * words + k]
        if not extra:
            return True
    return False


cdef inline int _first_row(const uint64_t* rows, size_t words) noexcept nogil:
    cdef size_t k
    for k in range(words):
        if rows[k]:
            return 64 * <int>k + lowest_bit(rows[k])
    return -1
