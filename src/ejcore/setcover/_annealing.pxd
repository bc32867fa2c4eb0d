cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter
from ejcore.setcover._listed cimport Budgeted
from ejcore.setcover._matrix cimport Matrix


@cython.final
cdef class Annealing:
    cdef Matrix matrix              # whose costs are the prices
    cdef vector[int64_t] penalties  # by row
    cdef int64_t limit              # on the prices' sum

    cdef vector[int] chosen, chosen_at  # the columns in no order, and by column its place or -1
    cdef vector[int] lacking            # by row: how many columns, which is negative for a surplus
    cdef int64_t spent, penalty
    cdef uint64_t seed

    cdef int anneal(self, int64_t work, Meter meter) except -1 nogil
    cdef int _try_move(self, double heat, double price) except -1 nogil
    cdef int64_t _at_stake(self, int column, int lacking) noexcept nogil
    cdef int _add(self, int column) except -1 nogil
    cdef int _drop(self, int column) except -1 nogil


cdef Annealing annealing_of(Budgeted domain, const vector[int]& cover, uint64_t seed)
