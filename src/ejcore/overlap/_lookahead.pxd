cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._bit_table cimport BitTable
from ejcore.setcover._ordered_search cimport OrderedSearch
from ejcore.setcover._meter cimport Meter
from ejcore.setcover._partition cimport Partition

cdef enum:
    HOPELESS = 0  # the stage from which the columns that are left cannot cover the rows
    UNKNOWN = -1


cdef struct Stage:
    int64_t slack   # the most that the reduced costs of the columns still to come may add up to
    int hopeful     # true, false or UNKNOWN
    int64_t listed  # where its list starts in `successors`, or UNKNOWN


@cython.final
cdef class Lookahead:
    cdef Meter meter
    cdef int rows
    cdef size_t words                   # in a set of rows
    cdef size_t kind_count
    cdef Partition partition            # of the columns, by the rows that have been added
    cdef vector[int] kinds              # by column; only the kinds that occur are numbered
    cdef vector[uint64_t] rows_of_kind  # word by word, and in each by kind
    cdef OrderedSearch exact             # on the undominated kinds; it holds the duals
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
