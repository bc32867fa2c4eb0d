cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._incidence cimport Incidence
from ejcore.domains.hexagons._problem cimport Problem


cdef struct Option:
    int column
    int64_t weight  # of the bare rows that it serves
    int64_t merit   # the higher, the sooner it is tried


@cython.final
cdef class BitsetSearch:
    cdef Incidence matrix         # no column serves a subset of another's rows
    cdef size_t words             # of a set of rows
    cdef vector[uint64_t] served  # a set for each column
    cdef vector[int64_t] weights  # by row
    cdef vector[Point] cover      # the result

    cdef vector[uint64_t] bare       # a set for each number of balls left
    cdef vector[Option] options      # and a list, as long as the longest row
    cdef size_t longest_row
    cdef vector[uint64_t] dead_ends  # hashed: a set, and how many balls could not serve it
    cdef int64_t steps_left

    cdef int solve(self, int size, int64_t steps) except -1 nogil
    cdef int _descend(self, int balls, int64_t spare) except -1 nogil
    cdef int _list_options(
        self, int row, const uint64_t* bare, int64_t least, Option* options
    ) noexcept nogil


cdef BitsetSearch bitset_search(
    Problem problem, const vector[Point]& rows, const vector[Point]& hosts
)
