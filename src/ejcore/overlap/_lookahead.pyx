"""Tells whether the columns that are left can still cover the generated rows that are uncovered.

The generated rows are the few that proved the cover's size, so they rule out most partial covers.
"""

cimport cython
from libcpp.algorithm cimport sort

from ejcore.domains.hexagons._domain cimport matrix_of
from ejcore.setcover._relaxation cimport CAPACITY, feasible_duals_of, total_of
from ejcore.setcover._bit_table cimport key_of, number_key
from ejcore.setcover._bits cimport bit, is_subset, lowest_bit
from ejcore.setcover.options cimport (
    BITSET_ITERATIONS, WORK_PER_LOOKUP, WORK_PER_VISIT, WORK_PER_WORD,
)


cdef Lookahead lookahead_of(size_t column_count, Budget budget):
    """Add the rows in the order in which they will be covered, and then call `prepare`."""
    cdef Lookahead self = Lookahead.__new__(Lookahead)
    self.budget = budget
    self.kinds.resize(column_count)
    self.splits.push_back(Split(0, UNKNOWN, 0, 0))
    number_key(self.keys, NULL, 0)  # The empty key takes the number HOPELESS.
    self.stages.push_back(Stage(0, False, UNKNOWN))
    return self


@cython.final
cdef class Lookahead:
    """Columns that cover the same rows are of one kind.

    A stage is a set of uncovered rows, with the number of columns that may still be chosen.
    """

    cdef int add_row(self, const vector[int]& columns) except -1 nogil:
        """Split each kind into the columns that cover this row and those that do not."""
        cdef size_t i, before = self.splits.size()
        cdef int old, row = <int>self.maximal.size()
        for i in range(columns.size()):
            old = self.kinds[columns[i]]
            if <size_t>self.splits[old].child < before:
                self.splits[old].child = <int>self.splits.size()
                self.splits.push_back(Split(old, row, self.splits[old].size + 1, 0))
            self.kinds[columns[i]] = self.splits[old].child
        self.maximal.resize(row + 1)
        return self.budget.hold(sizeof(Split) * (self.splits.size() - before))

    cdef int prepare(
        self, Problem problem, const vector[Point]& rows, const vector[Point]& hosts
    ) except -1:
        """Find the undominated kinds, and dual values for the rows."""
        cdef vector[Point] examples
        self.words = rows.size() // 64 + 1
        with nogil:
            self._number_kinds(hosts, examples)
        for row in range(rows.size()):
            if self.maximal[row].empty():
                return 0
        matrix = matrix_of(problem, rows, examples)
        return feasible_duals_of(matrix, BITSET_ITERATIONS, self.duals, self.budget)

    cdef int _number_kinds(
        self, const vector[Point]& hosts, vector[Point]& examples
    ) except -1 nogil:
        """Number the kinds, the largest first, and list a host for each undominated one."""
        cdef vector[pair[int, int]] by_size
        cdef vector[int] numbers, members
        cdef uint64_t* own
        cdef int host, kind, at, other
        numbers.assign(self.splits.size(), UNKNOWN)
        for host in range(<int>hosts.size()):
            if numbers[self.kinds[host]] == UNKNOWN:
                numbers[self.kinds[host]] = 0
                by_size.push_back(pair[int, int](-self.splits[self.kinds[host]].size, host))
        sort(by_size.begin(), by_size.end())
        self.kind_count = by_size.size()
        self.budget.hold(sizeof(uint64_t) * self.words * self.kind_count)
        self.rows_of_kind.resize(self.words * self.kind_count)
        for kind in range(<int>self.kind_count):
            at, own = self.kinds[by_size[kind].second], &self.rows_of_kind[self.words * kind]
            numbers[at] = kind
            members.clear()
            while at:
                members.push_back(self.splits[at].row)
                own[members.back() >> 6] |= bit(members.back())
                at = self.splits[at].parent
            if members.empty():
                continue
            self.budget.spend(WORK_PER_LOOKUP + self.words * self.maximal[members[0]].size())
            for other in self.maximal[members[0]]:
                if is_subset(own, &self.rows_of_kind[self.words * other], self.words):
                    break
            else:
                examples.push_back(hosts[by_size[kind].second])
                for at in members:
                    self.maximal[at].push_back(kind)
        for host in range(<int>hosts.size()):
            self.kinds[host] = numbers[self.kinds[host]]
        return 0

    cdef int start(self, int size) except -1 nogil:
        """The stage at which every row is uncovered and `size` columns may be chosen."""
        cdef int row
        if self.duals.size() < self.maximal.size():  # Some row has no column.
            return HOPELESS
        self.key.assign(self.words, 0)
        for row in range(<int>self.duals.size()):
            self.key[row >> 6] |= bit(row)
        self.key.push_back(size)
        return self._stage(CAPACITY * <int64_t>size - total_of(self.duals))

    cdef int after(self, int stage, int kind) except -1 nogil:
        """The stage that a column of this kind leads to, or HOPELESS if it is known to be so."""
        if self.stages[stage].listed == UNKNOWN:
            self.budget.hold(2 * sizeof(int) * self.kind_count)  # with room to grow
            self.stages[stage].listed = self.successors.size()
            self.successors.resize(self.successors.size() + self.kind_count, UNKNOWN)
        cdef int successor = self.successors[self.stages[stage].listed + kind]
        if successor == UNKNOWN:
            successor = self._take(stage, kind, self._reduced_cost(stage, kind))
            self.successors[self.stages[stage].listed + kind] = successor
        return successor if self.stages[successor].hopeful else HOPELESS

    cdef bint is_hopeful(self, int stage) except -1 nogil:
        """Whether the columns that are left can cover the uncovered rows. The answer is exact."""
        if self.stages[stage].hopeful == UNKNOWN:
            self._search(stage)
        return self.stages[stage].hopeful

    cdef int _search(self, int stage) except -1 nogil:
        """Try each undominated kind for the first uncovered row, in order of reduced cost."""
        cdef uint64_t* uncovered = key_of(self.keys, stage)
        cdef size_t i, k = 0, start = self.options.size()
        cdef bint hopeful = False
        cdef int64_t reduced_cost
        cdef int kind
        while k < self.words and not uncovered[k]:
            k += 1
        if k == self.words:
            self.stages[stage].hopeful = True
            return 0
        for kind in self.maximal[64 * k + lowest_bit(uncovered[k])]:
            reduced_cost = self._reduced_cost(stage, kind)
            if reduced_cost <= self.stages[stage].slack:
                self.options.push_back(pair[int64_t, int](reduced_cost, kind))
        sort(self.options.begin() + start, self.options.end())
        for i in range(start, self.options.size()):
            hopeful = self.is_hopeful(
                self._take(stage, self.options[i].second, self.options[i].first)
            )
            if hopeful:
                break
        self.options.resize(start)
        self.stages[stage].hopeful = hopeful
        return 0

    cdef int64_t _reduced_cost(self, int stage, int kind) except -1 nogil:
        """A column's cost, less the dual values of the uncovered rows that it covers."""
        cdef uint64_t* uncovered = key_of(self.keys, stage)
        cdef int64_t reduced_cost = CAPACITY
        cdef uint64_t fresh
        cdef size_t k
        for k in range(self.words):
            fresh = uncovered[k] & self.rows_of_kind[self.words * kind + k]
            while fresh:
                reduced_cost -= self.duals[64 * k + lowest_bit(fresh)]
                fresh &= fresh - 1
        self.budget.spent += WORK_PER_VISIT + self.words
        return reduced_cost

    cdef int _take(self, int stage, int kind, int64_t reduced_cost) except -1 nogil:
        cdef uint64_t* uncovered = key_of(self.keys, stage)
        cdef size_t k
        if uncovered[self.words] == 0 or reduced_cost > self.stages[stage].slack:
            return HOPELESS
        for k in range(self.words):
            self.key[k] = uncovered[k] & ~self.rows_of_kind[self.words * kind + k]
        self.key[self.words] = uncovered[self.words] - 1
        return self._stage(self.stages[stage].slack - reduced_cost)

    cdef int _stage(self, int64_t slack) except -1 nogil:
        """The number of the stage that `key` describes."""
        cdef int stage = number_key(self.keys, self.key.data(), self.words + 1)
        if <size_t>stage == self.stages.size():
            self.budget.hold(3 * sizeof(Stage) + sizeof(uint64_t) * self.key.size())
            self.stages.push_back(Stage(slack, UNKNOWN, UNKNOWN))
        self.budget.spend(WORK_PER_LOOKUP + WORK_PER_WORD * self.words)
        return stage
