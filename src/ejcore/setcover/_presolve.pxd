cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter, Lease
from ejcore.setcover._matrix cimport Matrix

cdef enum Rule:  # which reductions to make; they combine as bits
    DOMINATED_COLUMNS = 1
    DOMINATED_ROWS = 2
    FORCED_COLUMNS = 4


cdef struct Side:  # the rows, or the columns, that are left
    vector[int] start, end, items  # list i is items[start[i]:end[i]], and may hold removed members
    vector[int] sizes              # how many members of each list are left
    vector[uint64_t] sketches      # its members, hashed to 64 bits, which rule most inclusions out
    vector[char] is_left, is_queued
    vector[int] queue              # the lists that have shrunk since they were looked at


@cython.final
cdef class Presolve:
    cdef Matrix matrix
    cdef int rules
    cdef Side rows, columns
    cdef vector[int64_t] needs
    cdef vector[int] taken  # the columns that some best cover is sure to have
    cdef vector[int] log    # the reductions, as the checker replays them
    cdef vector[int] found  # scratch
    cdef Lease lease

    cdef int run(self, Meter meter) except -1 nogil
    cdef int64_t _look_at_row(self, int row) except -1 nogil
    cdef int64_t _look_at_column(self, int column) except -1 nogil
    cdef int _take(self, int column) except -1 nogil
    cdef Matrix left(self, Meter meter)


cdef Presolve presolve_of(Matrix matrix, int rules, Meter meter)
cdef Matrix undominated(Matrix matrix, int rules, Meter meter)
cdef list components_of(Matrix matrix, vector[int]& labels, Meter meter)
