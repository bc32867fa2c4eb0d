cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._problem cimport Problem
from ejcore.setcover._bit_table cimport BitTable
from ejcore.setcover._budget cimport Budget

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
    int size
    int child  # the last set that was split off this one


@cython.final
cdef class Lookahead:
    cdef Budget budget
    cdef size_t words                   # in a set of rows
    cdef size_t kind_count
    cdef vector[Split] splits
    cdef vector[int] kinds              # by column; until `prepare`, its place in `splits`
    cdef vector[uint64_t] rows_of_kind  # a set of rows for each kind
    cdef vector[vector[int]] maximal    # by row: the undominated kinds that cover it
    cdef vector[int64_t] duals          # by row
    cdef BitTable keys                  # by stage: the uncovered rows, then the columns left
    cdef vector[Stage] stages
    cdef vector[int] successors         # a list for each stage, by kind: what `after` has answered
    cdef vector[pair[int64_t, int]] options  # a stack of lists of (reduced cost, kind)
    cdef vector[uint64_t] key           # scratch

    cdef int add_row(self, const vector[int]& columns) except -1 nogil
    cdef int prepare(
        self, Problem problem, const vector[Point]& rows, const vector[Point]& hosts
    ) except -1
    cdef int start(self, int size) except -1 nogil
    cdef int after(self, int stage, int kind) except -1 nogil
    cdef bint is_hopeful(self, int stage) except -1 nogil

    cdef int _number_kinds(
        self, const vector[Point]& hosts, vector[Point]& examples
    ) except -1 nogil
    cdef int _search(self, int stage) except -1 nogil
    cdef int64_t _reduced_cost(self, int stage, int kind) except -1 nogil
    cdef int _take(self, int stage, int kind, int64_t reduced_cost) except -1 nogil
    cdef int _stage(self, int64_t slack) except -1 nogil


cdef Lookahead lookahead_of(size_t column_count, Budget budget)
