cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore.setcover._bit_matrix cimport BitMatrix
from ejcore.setcover._last_picks cimport LastPicks
from ejcore.setcover._meter cimport Meter


cdef struct Case:
    int picks                   # how many more columns may be chosen
    vector[int] chosen
    vector[uint64_t] uncovered
    vector[uint64_t] allowed    # the columns that are neither barred nor known to be of no use
    vector[int] weights         # by row; they are kept only while there are many picks
    vector[int] options         # each cover has one of these columns; the last is tried first


cdef struct Path:
    vector[Case] cases  # each but the first came from an option of the one before
    int depth           # how many of them are open


@cython.final
cdef class BitsetSearch:
    cdef BitMatrix bits
    cdef vector[int] cover  # the result, as ids of columns
    cdef LastPicks last

    # The case in hand.
    cdef vector[int] rows, columns  # the uncovered and the allowed ones
    cdef int row_count, column_count
    cdef vector[int] loads    # by place in `columns`: the weight of its uncovered rows
    cdef int64_t total        # of the uncovered rows' weights
    cdef int64_t reach        # the sum of the highest loads, one for each pick
    cdef int last_load        # the least of those
    cdef vector[int] starts, entries  # by place in `columns`: its uncovered rows
    cdef vector[int] choices  # by place in `rows`: how many allowed columns it has

    # Scratch.
    cdef vector[int] ranked, lacking, best_weights
    cdef vector[float] direction, promise
    cdef vector[uint64_t] missed
    cdef vector[pair[int, int]] by_load

    cdef int begin(
        self, Path& path, int size, const vector[int64_t]& duals, Meter meter
    ) except -1 nogil
    cdef int advance(self, Path& path, int64_t work, Meter meter) except -1 nogil

    cdef int _examine(self, Case& case, Meter meter) except -1 nogil
    cdef int _finish(self, Case& case, Meter meter) except -1 nogil
    cdef int _found(self, const Case& case) except -1 nogil
    cdef int _count_choices(self, const Case& case, Meter meter) noexcept nogil
    cdef int _count_loads(self, Case& case, Meter meter) noexcept nogil
    cdef bint _may_reach(self, Case& case) noexcept nogil
    cdef bint _weigh(self, Case& case, Meter meter) except -1 nogil
    cdef int _list_entries(self, const Case& case) except -1 nogil
    cdef bint _shift_weights(self, Case& case, double stride, bint is_first) noexcept nogil
    cdef int _tightest_row(self, const Case& case) noexcept nogil
    cdef int _list_options(self, Case& case, int place) except -1 nogil
    cdef bint _is_outdone(self, const Case& case, int column) noexcept nogil


cdef BitsetSearch bitset_search(BitMatrix bits)
cdef Case* spare_case(Path& path) noexcept nogil
cdef int take_over(Path& idle, Case& case) except -1 nogil
