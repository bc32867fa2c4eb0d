cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._matrix cimport Matrix


cdef struct Pick:
    int column
    int64_t load    # the sum of the duals of the uncovered rows that it covers
    int64_t merit   # the higher, the sooner it is tried


@cython.final
cdef class OrderedSearch:
    cdef Matrix matrix         # no column covers a subset of another's rows
    cdef size_t words             # of a set of rows
    cdef vector[uint64_t] covered  # a set for each column
    cdef vector[int64_t] duals  # by row
    cdef vector[int] cover      # the result

    cdef vector[uint64_t] uncovered       # a set for each number of columns left
    cdef vector[Pick] options      # and a list, as long as the longest row
    cdef size_t longest_row
    cdef vector[uint64_t] dead_ends  # hashed: a set, and how many columns could not cover it
    cdef int64_t steps_left

    cdef int solve(self, int size, int64_t steps) except -1 nogil
    cdef int descend(self, int columns, int64_t spare) except -1 nogil
    cdef int _list_options(
        self, int row, const uint64_t* uncovered, int64_t least, Pick* options
    ) noexcept nogil


cdef OrderedSearch ordered_search(Matrix matrix)
