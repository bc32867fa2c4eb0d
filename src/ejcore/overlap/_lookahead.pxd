cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._bit_table cimport BitTable
from ejcore.setcover._bitset_search cimport BitsetSearch
from ejcore.setcover._meter cimport Meter

cdef enum:
    HOPELESS = 0  # the stage from which the columns that are left cannot cover the rows
    UNKNOWN = -1


cdef struct Stage:
    int64_t slack   # the most that the reduced costs of the columns still to come may add up to
    int hopeful     # true, false or UNKNOWN
    int64_t listed  # where its list starts in `successors`, or UNKNOWN


cdef struct Split:  # a set of rows, stored as a smaller set and one more row
    int parent
    int row
    int child  # the last set that was split off this one


@cython.final
cdef class Lookahead:
    cdef Meter meter
    cdef int rows
    cdef size_t words                   # in a set of rows
    cdef size_t kind_count
    cdef vector[Split] splits
    cdef vector[int] kinds              # by column; until `start`, its place in `splits`
    cdef vector[uint64_t] rows_of_kind  # word by word, and in each by kind
    cdef BitsetSearch exact             # on the undominated kinds; it holds the duals
    cdef BitTable keys                  # by stage: the uncovered rows, then the columns left
    cdef vector[Stage] stages
    cdef vector[int] successors         # a list for each stage, by kind: what `after` has answered
    cdef vector[uint64_t] key           # scratch

    cdef int add_row(self, const vector[int]& columns) except -1 nogil
    cdef int start(self, int size) except -1 nogil
    cdef int after(self, int stage, int kind) except -1 nogil
    cdef bint is_hopeful(self, int stage) except -1 nogil

    cdef int _number_kinds(self) except -1 nogil
    cdef int64_t _reduced_cost(self, int stage, int kind) except -1 nogil
    cdef int _take(self, int stage, int kind, int64_t reduced_cost) except -1 nogil
    cdef int _stage(self, int64_t slack) except -1 nogil


cdef Lookahead lookahead_of(size_t column_count, Meter meter)
