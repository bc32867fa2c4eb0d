cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter, Lease
from ejcore.setcover._matrix cimport Matrix


cdef struct Row:
    int seat    # of the one column that covers it, or else UNCOVERED or SHARED
    int weight  # grows while it stays uncovered


cdef struct Seat:  # holds a column of the cover
    int64_t loss   # the weight that it alone covers
    int64_t worth  # scratch: minus what would be left of that loss, above the present baseline


@cython.final
cdef class WeightingSearch:
    cdef Matrix matrix
    cdef vector[int] best          # the latest cover seen of the smallest size
    cdef bint drifts  # `best` also takes later covers of its size, which are fresher to recombine

    cdef vector[Row] rows
    cdef vector[int] covered       # by row: how many columns of the cover have it
    cdef vector[int] seat_xor      # by row: of their seats, which is the seat if there is just one
    cdef vector[int] uncovered     # rows, in no order
    cdef vector[int] uncovered_at  # by row: its place in `uncovered`

    cdef vector[Seat] seats
    cdef vector[int] column_in     # by seat
    cdef vector[int] taken, free   # seats
    cdef vector[int] taken_at      # by seat: its place in `taken`
    cdef vector[int64_t] moved_at  # by column: the last step that it must sit out

    cdef int64_t step
    cdef int64_t baseline
    cdef int newcomer              # a seat that must stay for this step, or -1
    cdef uint64_t seed
    cdef Lease lease

    cdef int shrink(self, size_t target, int64_t work, Meter meter) except -1 nogil
    cdef int64_t _swap(self) except -1 nogil
    cdef int _add(self, int column) except -1 nogil
    cdef int _drop(self, int seat) except -1 nogil
    cdef int _cheapest_seat(self) noexcept nogil
    cdef bint _is_cheaper(self, int seat, int other) noexcept nogil
    cdef int _note_cover(self) except -1 nogil
    cdef int _check_invariants(self) except -1 nogil


cdef WeightingSearch weighting_search(
    Matrix matrix, const vector[int]& start, uint64_t seed, Meter meter,
    const vector[int]* weights=*,
)
