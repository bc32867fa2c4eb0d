cimport cython
from libc.stdint cimport int8_t, int64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter, Lease

cdef enum:
    FREE = -1  # a column that is fixed neither to 0 nor to 1


cdef struct Lists:  # list i is items[start[i]:start[i + 1]]
    vector[int] start
    vector[int] items
    vector[int64_t] values  # by item; empty if all are 1


@cython.final
cdef class Matrix:
    cdef readonly int rows
    cdef readonly int columns
    cdef Lists by_row            # the columns of each row
    cdef Lists by_column         # the rows of each column, in rising order
    cdef vector[int64_t] needs   # by row: the least that its chosen columns must add up to
    cdef vector[int64_t] costs   # by column
    cdef readonly int64_t offset  # the cost of the columns that were fixed to 1 and taken out
    cdef vector[int] row_ids     # what the rows and columns stand for, which a part keeps
    cdef vector[int] column_ids
    cdef Lease lease

    cdef int end_row(self, int row_id, int64_t need=*) except -1 nogil
    cdef int copy_row(self, Matrix other, int row, int row_id, bint with_values) except -1 nogil
    cdef int finish(self) except -1 nogil
    cdef Matrix part(self, const vector[int]& rows, const vector[int]& columns, Meter meter)
    cdef int transpose(self) except -1 nogil
    cdef Matrix with_sorted_columns(self, Meter meter)
    cdef Matrix restricted(self, vector[int8_t]& fixed, Meter meter)
    cdef bint _propagate(self, vector[int8_t]& fixed, vector[int64_t]& needs) except -1 nogil
    cdef bint has_empty_row(self) noexcept nogil
    cdef bint is_regular(self) noexcept nogil
    cdef bint is_plain(self) noexcept nogil
    cdef int64_t cost_of(self, const vector[int]& columns) noexcept nogil


cdef Matrix empty_matrix(Meter meter)
cdef vector[int] numbers_below(int count) except *
cdef vector[int] ids_of(const vector[int]& ids, const vector[int]& places) except *
cdef int drop_repeated(vector[int]& ids) except -1 nogil
cdef int sort_distinct(vector[int]& items) except -1 nogil


cdef inline int length(const Lists& lists, int i) noexcept nogil:
    return lists.start[i + 1] - lists.start[i]


cdef inline int64_t value_at(const Lists& lists, int k) noexcept nogil:
    return 1 if lists.values.empty() else lists.values[k]


cdef inline void take_out(vector[int]& items, vector[int]& places, int item) noexcept nogil:
    """Remove an item from a list in no order. `places` says where each item stands in it."""
    items[places[item]] = items.back()
    places[items.back()] = places[item]
    items.pop_back()
