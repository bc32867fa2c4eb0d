cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter, Lease
from ejcore.setcover._matrix cimport Matrix


@cython.final
cdef class CostSearch:
    cdef Matrix matrix
    cdef vector[int] best
    cdef int64_t best_cost

    cdef int64_t cost                      # of the chosen columns
    cdef vector[int] chosen, chosen_at     # those in no order, and by column its place or -1
    cdef vector[int] short_rows, short_at  # the same for the rows that lack columns
    cdef vector[int] lacking               # by row: how many, which is negative for a surplus
    cdef vector[int64_t] weights           # by row; each grows while its row is short
    cdef vector[int64_t] scores            # by column: the weight that moving it wins or loses
    cdef vector[double] cheapness          # by column: one over its cost
    cdef vector[int64_t] moved_at          # by column: the step at which it last moved
    cdef vector[int64_t] greatest_values   # by row, among its entries
    cdef int64_t step, work
    cdef uint64_t seed
    cdef Lease lease

    cdef int improve(self, int64_t target, int64_t work, Meter meter) except -1 nogil
    cdef int _any_short_row(self) noexcept nogil
    cdef int _best_to_add(self, int row) noexcept nogil
    cdef int _best_to_drop(self) noexcept nogil
    cdef int _add(self, int column) except -1 nogil
    cdef int _drop(self, int column) except -1 nogil
    cdef int _change_lack(self, int row, int64_t by) except -1 nogil
    cdef void _score_row(self, int row, int64_t weight) noexcept nogil
    cdef void _rescore(self, int row, int64_t chosen_by, int64_t others_by) noexcept nogil


cdef CostSearch cost_search(Matrix matrix, const vector[int]& cover, uint64_t seed, Meter meter)
