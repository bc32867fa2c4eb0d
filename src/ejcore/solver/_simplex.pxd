from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.solver._budget cimport Budget


cdef struct Snapshot:
    vector[int] basic
    int live_count


cdef class Simplex:
    # Variables 0 to columns - 1 are the columns; variable columns + i is row i's surplus.
    cdef int columns
    cdef int rows
    cdef Budget budget
    cdef vector[double] cost           # by column, nudged down a little to break ties
    cdef vector[vector[int]] members   # by row: its columns
    cdef vector[uint64_t] member_bits  # the same as a bit matrix, `words` words to a row
    cdef size_t words
    cdef vector[int] demand            # by row: the least that its columns must sum to

    cdef vector[int] live              # all columns; those past `live_count` are held at zero
    cdef vector[int] live_position
    cdef int live_count

    cdef vector[int] basic             # by position in the basis: the variable there
    cdef vector[double] value          # by position: its value
    cdef vector[double] norm           # by position: the squared length of its row of the inverse
    cdef vector[int] position          # by variable, or -1 outside the basis
    cdef vector[double] reduced        # by variable; for a surplus this is the row's dual value
    cdef vector[double] inverse        # of the basis: [row * stride + position]
    cdef size_t stride
    cdef double objective
    cdef int pivots_since_rebuild

    cdef vector[double] pivot_row      # scratch: by variable
    cdef vector[double] pivot_column   # scratch: by position
    cdef vector[double] products       # scratch: by position
    cdef vector[int] touched_rows      # scratch

    cdef int start(self, const vector[int64_t]& costs, Budget budget) except -1
    cdef int add_row(self, const vector[int]& members, int demand) except -1 nogil
    cdef int drop_loose_rows(self, int first) except -1 nogil
    cdef void exclude(self, int column) noexcept nogil
    cdef int optimise(self, double enough) except -1 nogil
    cdef int save(self, Snapshot& saved) except -1 nogil
    cdef int restore(self, const Snapshot& saved) except -1 nogil

    cdef int _widen(self) except -1 nogil
    cdef int _drop_row(self, int row) except -1 nogil
    cdef int _leaving(self) noexcept nogil
    cdef int _entering(self, int leaving, double sign) except -2 nogil
    cdef void _load_column(self, int variable) noexcept nogil
    cdef int _pivot(self, int leaving, int entering) except -1 nogil
    cdef int _move_to(self, const vector[int]& wanted, int wanted_rows) except -1 nogil
    cdef int _rebuild(self) except -1 nogil
    cdef int _recompute(self) except -1 nogil


cdef inline bint is_live(Simplex lp, int column) noexcept nogil:
    return lp.live_position[column] < lp.live_count


cdef inline bint in_row(Simplex lp, int row, int column) noexcept nogil:
    return lp.member_bits[row * lp.words + (column >> 6)] >> (column & 63) & 1
