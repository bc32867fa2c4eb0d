"""Tells whether the columns that are left can still cover the generated rows that are uncovered.

The generated rows are the few that proved the cover's size, so they rule out most partial covers.
The engine's ordered search gives the answers, and this module remembers them.
"""

cimport cython

from ejcore.setcover._bit_matrix cimport maximal_columns
from ejcore.setcover._bit_table cimport key_of, number_key
from ejcore.setcover._bits cimport bit, lowest_bit
from ejcore.setcover._matrix cimport numbers_below
from ejcore.setcover._ordered_search cimport ordered_search
from ejcore.setcover._outcome cimport FOUND, UNDECIDED
from ejcore.setcover._partition cimport ColumnClass, refine, start_partition
from ejcore.setcover._relaxation cimport CAPACITY, feasible_duals_of, total_of
from ejcore.setcover.options cimport (
    SMALL_ITERATIONS, SMALL_STEPS, WORK_PER_LOOKUP, WORK_PER_VISIT, WORK_PER_WORD,
)


cdef Lookahead lookahead_of(size_t column_count, Meter meter):
    """Add the rows in the order in which they will be covered, and then call `start`."""
    cdef Lookahead self = Lookahead.__new__(Lookahead)
    self.meter = meter
    start_partition(self.partition, column_count)
    number_key(self.keys, NULL, 0)  # The empty key takes the number HOPELESS.
    self.stages.push_back(Stage(0, False, UNKNOWN))
    return self


@cython.final
cdef class Lookahead:
    """Columns that cover the same rows are of one kind.

    A stage is a set of uncovered rows, with the number of columns that may still be chosen.
    """

    cdef int add_row(self, const vector[int]& columns) except -1 nogil:
        cdef size_t i, before = self.partition.kinds.size()
        for i in range(columns.size()):
            refine(self.partition, self.rows, columns[i])
        self.rows += 1
        return self.meter.hold(sizeof(ColumnClass) * (self.partition.kinds.size() - before))

    cdef int start(self, int size) except -1 nogil:
        """The stage at which every row is uncovered and `size` columns may be chosen."""
        cdef int row
        self._number_kinds()
        with gil:
            matrix = maximal_columns(
                numbers_below(self.rows), self.kind_count, self.rows_of_kind.data(), self.meter
            )
            if matrix.has_empty_row():
                return HOPELESS
            self.exact = ordered_search(matrix)
            feasible_duals_of(matrix, SMALL_ITERATIONS, self.exact.duals, self.meter)
        self.exact.solve(size, 0)  # With no steps, this only makes room for the search.
        self.key.assign(self.words, 0)
        for row in range(self.rows):
            self.key[row >> 6] |= bit(row)
        self.key.push_back(size)
        return self._stage(CAPACITY * <int64_t>size - total_of(self.exact.duals))

    cdef int _number_kinds(self) except -1 nogil:
        """Number the sets of rows that some column has, and spell each out as bits."""
        cdef vector[int] numbers, used
        cdef int kind, at, row
        numbers.assign(self.partition.kinds.size(), UNKNOWN)
        self.kinds.reserve(self.partition.kind_of.size())
        for at in self.partition.kind_of:
            if numbers[at] == UNKNOWN:
                numbers[at] = <int>used.size()
                used.push_back(at)
            self.kinds.push_back(numbers[at])
        self.kind_count, self.words = used.size(), (self.rows + 63) // 64
        self.meter.hold(sizeof(uint64_t) * self.words * self.kind_count)
        self.rows_of_kind.resize(self.words * self.kind_count)
        for kind in range(<int>self.kind_count):
            at = used[kind]
            while at:
                row, at = self.partition.kinds[at].row, self.partition.kinds[at].parent
                self.rows_of_kind[(row >> 6) * self.kind_count + kind] |= bit(row)
        return self.meter.spend(WORK_PER_VISIT * self.kinds.size())

    cdef int after(self, int stage, int kind) except -1 nogil:
        """The stage that a column of this kind leads to, or HOPELESS if it is known to be so."""
        if self.stages[stage].listed == UNKNOWN:
            self.meter.hold(2 * sizeof(int) * self.kind_count)  # with room to grow
            self.stages[stage].listed = self.successors.size()
            self.successors.resize(self.successors.size() + self.kind_count, UNKNOWN)
        cdef int successor = self.successors[self.stages[stage].listed + kind]
        if successor == UNKNOWN:
            successor = self._take(stage, kind, self._reduced_cost(stage, kind))
            self.successors[self.stages[stage].listed + kind] = successor
        return successor if self.stages[successor].hopeful else HOPELESS

    cdef bint is_hopeful(self, int stage) except -1 nogil:
        """Whether the columns that are left can cover the uncovered rows. The answer is exact."""
        cdef uint64_t* key = key_of(self.keys, stage)
        cdef int outcome, left
        cdef int64_t steps = SMALL_STEPS
        cdef size_t k
        while self.stages[stage].hopeful == UNKNOWN:
            left = <int>key[self.words]
            for k in range(self.words):
                self.exact.uncovered[left * self.words + k] = key[k]
            self.exact.steps_left = steps
            self.exact.cover.clear()
            outcome = self.exact.descend(left, self.stages[stage].slack)
            self.meter.spend(WORK_PER_LOOKUP * (steps - self.exact.steps_left))
            if outcome != UNDECIDED:
                self.stages[stage].hopeful = outcome == FOUND
            steps *= 2  # The search keeps its dead ends, so little of its work is done again.
        return self.stages[stage].hopeful

    cdef int64_t _reduced_cost(self, int stage, int kind) except -1 nogil:
        """A column's cost, less the dual values of the uncovered rows that it covers."""
        cdef uint64_t* uncovered = key_of(self.keys, stage)
        cdef int64_t reduced_cost = CAPACITY
        cdef uint64_t fresh
        cdef size_t k
        for k in range(self.words):
            fresh = uncovered[k] & self.rows_of_kind[k * self.kind_count + kind]
            while fresh:
                reduced_cost -= self.exact.duals[64 * k + lowest_bit(fresh)]
                fresh &= fresh - 1
        self.meter.spent += WORK_PER_VISIT + self.words
        return reduced_cost

    cdef int _take(self, int stage, int kind, int64_t reduced_cost) except -1 nogil:
        cdef uint64_t* uncovered = key_of(self.keys, stage)
        cdef size_t k
        if uncovered[self.words] == 0 or reduced_cost > self.stages[stage].slack:
            return HOPELESS
        for k in range(self.words):
            self.key[k] = uncovered[k] & ~self.rows_of_kind[k * self.kind_count + kind]
        self.key[self.words] = uncovered[self.words] - 1
        return self._stage(self.stages[stage].slack - reduced_cost)

    cdef int _stage(self, int64_t slack) except -1 nogil:
        """The number of the stage that `key` describes."""
        cdef int stage = number_key(self.keys, self.key.data(), self.words + 1)
        if <size_t>stage == self.stages.size():
            self.meter.hold(3 * sizeof(Stage) + sizeof(uint64_t) * self.key.size())
            self.stages.push_back(Stage(slack, UNKNOWN, UNKNOWN))
        self.meter.spend(WORK_PER_LOOKUP + WORK_PER_WORD * self.words)
        return stage
