"""How each clause of the core search follows, as the step "cores" of docs/internals/formats.md.

Most learned clauses lead to no core, and the step leaves those out.
"""

cimport cython
from libc.limits cimport INT_MAX

cdef enum Kind:
    FROM_ROW
    FROM_SUM
    BY_RESOLUTION


cdef Derivations derivations_of(int rows):
    cdef Derivations self = Derivations.__new__(Derivations)
    self.rows = rows
    self.starts.push_back(0)
    return self


@cython.final
cdef class Derivations:
    """Each method that derives a clause returns its number."""

    cdef int from_row(self, int row, const vector[int]& others) except -1 nogil:
        """These columns fall short of the row's need, so one of its others is chosen."""
        self.log.push_back(FROM_ROW)
        self.log.push_back(1 + <int>others.size())
        self.log.push_back(row)
        self.log.insert(self.log.end(), others.const_begin(), others.const_end())
        return self._end_clause()

    cdef int from_sum(self, int sum, int first, int second) except -1 nogil:
        """If the terms of a sum reach these two numbers, then it reaches their total."""
        cdef int[5] entry = [FROM_SUM, 3, sum, first, second]
        self.log.insert(self.log.end(), &entry[0], &entry[0] + 5)
        return self._end_clause()

    cdef int by_resolution(self, const vector[int]& chain) except -1 nogil:
        if chain.size() == 1:
            return chain[0]
        self.log.push_back(BY_RESOLUTION)
        self.log.push_back(<int>chain.size())
        self.log.insert(self.log.end(), chain.const_begin(), chain.const_end())
        return self._end_clause()

    cdef int _end_clause(self) except -1 nogil:
        self.starts.push_back(<int>self.log.size())
        self.needed_by.push_back(INT_MAX)
        return self.rows + <int>self.needed_by.size() - 1

    cdef int add_core(self, int clause, int sum) except -1 nogil:
        """Record a core with the sum of its members, and mark the clauses that it rests on."""
        cdef vector[int] pending
        cdef int at, start, end
        self.cores.push_back(clause)
        self.cores.push_back(sum)
        self.sum_ends.push_back(<int>self.sums.size())
        pending.push_back(clause)
        while not pending.empty():
            at = pending.back() - self.rows
            pending.pop_back()
            if at >= 0 and self.needed_by[at] == INT_MAX:
                start, end = self.starts[at], self.starts[at + 1]
                self.needed_by[at] = <int>self.sum_ends.size()
                self.needed_size += end - start
                if self.log[start] == BY_RESOLUTION:
                    pending.insert(
                        pending.end(), self.log.begin() + start + 2, self.log.begin() + end
                    )
        return 0

    cdef int64_t size_in_bytes(self) noexcept nogil:
        return sizeof(int) * (self.log.capacity() + 2 * self.starts.capacity())

    cdef tuple step(self, int cores):
        """The proof of the first so many cores, which later work does not change."""
        cdef list log = []
        cdef list numbers = list(range(self.rows))  # The step shares one object for each.
        cdef int at, k, start, kept = self.rows
        for at in range(<int>self.needed_by.size()):
            numbers.append(kept if self.needed_by[at] <= cores else None)
            if self.needed_by[at] <= cores:
                kept, start = kept + 1, self.starts[at]
                for k in range(start, self.starts[at + 1]):
                    if k >= start + 2 and self.log[start] == BY_RESOLUTION:
                        log.append(numbers[self.log[k]])
                    else:
                        log.append(self.log[k])
        sums = [self.sums[k] for k in range(self.sum_ends[cores - 1] if cores else 0)]
        found = [self.cores[k] if k % 2 else numbers[self.cores[k]] for k in range(2 * cores)]
        return "cores", tuple(sums), tuple(log), tuple(found)
