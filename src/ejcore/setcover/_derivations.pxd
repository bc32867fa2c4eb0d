cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector


@cython.final
cdef class Derivations:
    cdef int rows               # so many clauses are the rows' own, and need no derivation
    cdef vector[int] log        # of the others, end to end
    cdef vector[int] starts     # by derived clause, and one more
    cdef vector[int] needed_by  # by derived clause: how many cores are the fewest that need it
    cdef int64_t needed_size    # of the log, for all the cores
    cdef vector[int] sums       # four numbers each
    cdef vector[int] cores      # two numbers each
    cdef vector[int] sum_ends   # by core: how much of `sums` came before the next

    cdef int from_row(self, int row, const vector[int]& others) except -1 nogil
    cdef int from_sum(self, int sum, int first, int second) except -1 nogil
    cdef int by_resolution(self, const vector[int]& chain) except -1 nogil
    cdef int _end_clause(self) except -1 nogil
    cdef int add_core(self, int clause, int sum) except -1 nogil
    cdef int64_t size_in_bytes(self) noexcept nogil
    cdef tuple step(self, int cores)


cdef Derivations derivations_of(int rows)
