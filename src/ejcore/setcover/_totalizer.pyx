"""Counts variables in clauses, by trees of sums (Bailleux and Boufkhad's totalizer).

An output of a sum is forced true once its terms reach the output's count. Outputs are made only as
they are asked for. Terms that share rows are added first, so that an inner sum counts one area of
the matrix, and what is learned about it is of use again.
"""

cimport cython
from libc.math cimport sqrt

from ejcore.setcover._bits cimport bit, lowest_bit
from ejcore.setcover._clauses cimport NONE, false_, true_
from ejcore.setcover.options cimport WORK_PER_ENTRY, WORK_PER_VISIT

cdef enum:
    GROUP = 64  # terms, for the bits of a word


cdef Totalizer totalizer_of(Clauses clauses):
    cdef Totalizer self = Totalizer.__new__(Totalizer)
    self.clauses = clauses
    self.meanings.assign(clauses.matrix.columns, Meaning(NONE, 1, 0))
    self.touching.resize(clauses.matrix.rows)
    return self


@cython.final
cdef class Totalizer:
    cdef int guide_by(self, const vector[int]& cover) except -1 nogil:
        cdef size_t i
        self.is_chosen.assign(self.clauses.matrix.columns, False)
        for i in range(cover.size()):
            self.is_chosen[cover[i]] = True
        for i in range(self.sums.size()):
            self.sums[i].value = self.value_of(self.sums[i].first)
            self.sums[i].value += self.value_of(self.sums[i].second)
        return 0

    cdef int value_of(self, int term) noexcept nogil:
        """Under the guiding cover."""
        if term >= 0:
            return self.sums[term].value
        if self.meanings[~term].sum == NONE:
            return self.is_chosen[~term]
        return self.sums[self.meanings[~term].sum].value >= self.meanings[~term].count

    cdef int sum_of(self, const int* variables, int count) except -1 nogil:
        """A new sum of two or more variables, of which near ones should stand near each other."""
        cdef int first, half = count // 2
        if count <= GROUP:
            return _sum_by_area(self, variables, count)
        first = self.sum_of(variables, half)
        return _join(self, first, self.sum_of(variables + half, count - half))

    cdef int output(self, int term, int count) except -1 nogil:
        """The variable that says that a term reaches a count, which it must be able to."""
        if term < 0:
            return ~term
        while <int>self.sums[term].outputs.size() < count:
            _add_output(self, term)
        return self.sums[term].outputs[count - 1]

    cdef int list_under(self, const int* variables, int count, vector[int]& found) except -1 nogil:
        """List the columns that some variables count, and the outputs on the way to them."""
        cdef int i
        self.walks += 1
        found.clear()
        for i in range(count):
            _walk(self, ~variables[i], found)
        self.clauses.work += 2 * WORK_PER_VISIT * found.size()
        return 0


cdef int _walk(Totalizer self, int term, vector[int]& found) except -1 nogil:
    if term < 0 and self.meanings[~term].sum != NONE:
        term = self.meanings[~term].sum
    if term < 0 and self.meanings[~term].walked_at != self.walks:
        self.meanings[~term].walked_at = self.walks
        found.push_back(~term)
    if term >= 0 and self.sums[term].walked_at != self.walks:
        self.sums[term].walked_at = self.walks
        found.insert(found.end(), self.sums[term].outputs.begin(), self.sums[term].outputs.end())
        _walk(self, self.sums[term].first, found)
        _walk(self, self.sums[term].second, found)
    return 0


cdef inline int _most(Totalizer self, int term) noexcept nogil:
    return 1 if term < 0 else self.sums[term].most


cdef int _add_output(Totalizer self, int sum) except -1 nogil:
    """A clause for each way in which the two terms can share the next count."""
    cdef int first = self.sums[sum].first, second = self.sums[sum].second
    cdef int i, count = <int>self.sums[sum].outputs.size() + 1
    cdef int variable = self.clauses.add_variable()
    cdef vector[int] literals
    self.meanings.push_back(Meaning(sum, count, 0))
    self.sums[sum].outputs.push_back(variable)
    for i in range(max(count - _most(self, second), 0), min(count, _most(self, first)) + 1):
        literals.assign(1, true_(variable))
        if i > 0:
            literals.push_back(false_(self.output(first, i)))
        if i < count:
            literals.push_back(false_(self.output(second, count - i)))
        self.clauses.add(
            literals,
            self.clauses.derivations.from_sum(self.clauses.matrix.columns + sum, i, count - i),
            0,
        )
    return 0


cdef int _join(Totalizer self, int first, int second) except -1 nogil:
    cdef UnarySum sum
    sum.first, sum.second, sum.walked_at = first, second, 0
    sum.most = _most(self, first) + _most(self, second)
    sum.value = self.value_of(first) + self.value_of(second)
    self.sums.push_back(sum)
    _record(self, first)
    _record(self, second)
    return <int>self.sums.size() - 1


cdef int _record(Totalizer self, int term) except -1 nogil:
    """A proof numbers the sums after the columns."""
    cdef int columns = self.clauses.matrix.columns, number = columns + term, count = 0
    if term < 0 and self.meanings[~term].sum == NONE:
        number = ~term
    elif term < 0:
        number, count = columns + self.meanings[~term].sum, self.meanings[~term].count
    self.clauses.derivations.sums.push_back(number)
    self.clauses.derivations.sums.push_back(count)
    return 0


cdef int _sum_by_area(Totalizer self, const int* variables, int count) except -1 nogil:
    """Join the two terms that share the most rows for their sizes, until one is left."""
    cdef vector[double] shared
    cdef vector[int] terms
    cdef double merit, best
    cdef int i, k, a = 0, b = 0
    _count_shared_rows(self, variables, count, shared)
    for i in range(count):
        terms.push_back(~variables[i])
    while count > 1:
        best = 0
        for i in range(count):
            for k in range(i):
                merit = shared[GROUP * i + k] / sqrt(_most(self, terms[i]) * _most(self, terms[k]))
                if merit > best:
                    best, a, b = merit, k, i
        self.clauses.work += WORK_PER_ENTRY * count * count
        terms[a], count = _join(self, terms[a], terms[b]), count - 1
        terms[b] = terms[count]
        for i in range(count + 1):
            shared[GROUP * a + i] += shared[GROUP * b + i]
            shared[GROUP * i + a] = shared[GROUP * a + i]
        for i in range(count):
            shared[GROUP * i + b] = shared[GROUP * b + i] = shared[GROUP * count + i]
    return terms[0]


cdef int _count_shared_rows(
    Totalizer self, const int* variables, int count, vector[double]& shared
) except -1 nogil:
    """For each two variables, how many rows have columns of both, and a little more."""
    cdef const int* start = self.clauses.matrix.by_column.start.data()
    cdef vector[int] under, touched
    cdef int i, k, row, column
    cdef uint64_t some, others
    shared.assign(GROUP * count, 0.001)
    for i in range(count):
        self.list_under(variables + i, 1, under)
        for column in under:
            if column < self.clauses.matrix.columns:
                self.clauses.work += WORK_PER_ENTRY * (start[column + 1] - start[column])
                for k in range(start[column], start[column + 1]):
                    row = self.clauses.matrix.by_column.items[k]
                    if not self.touching[row]:
                        touched.push_back(row)
                    self.touching[row] |= bit(i)
    for row in touched:
        some = self.touching[row]
        while some:
            others = self.touching[row]
            while others:
                shared[GROUP * lowest_bit(some) + lowest_bit(others)] += 1
                others &= others - 1
                self.clauses.work += WORK_PER_ENTRY
            some &= some - 1
        self.touching[row] = 0
    return 0
