cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._bit_table cimport BitTable
from ejcore.setcover._meter cimport Meter, Lease
from ejcore.setcover._matrix cimport Matrix


cdef struct State:
    int64_t reduced_cost  # of its columns, each counted against the rows that it newly covered
    int column     # the column just chosen, or -1
    int trail      # the choices before that


cdef struct Layer:  # the states whose first uncovered row is the same
    vector[State] states
    int64_t least     # the least reduced cost among them
    BitTable covered  # by state: which of the later rows it has covered


cdef struct Decision:
    int column
    int before


cdef struct Option:  # a column that covers the present row
    int column
    int64_t reduced_cost  # if none of its rows ahead were covered yet


@cython.final
cdef class Sweep:
    cdef Matrix matrix           # with its rows in the order of the sweep
    cdef vector[int] order          # by row: its number in the matrix as given
    cdef vector[int64_t] duals    # by row
    cdef int64_t total              # of the duals
    cdef int64_t capacity           # the greatest sum of duals in one column
    cdef int64_t size               # of the cover that is sought
    cdef int64_t slack              # the most reduced cost that such a cover can have
    cdef vector[int] cover        # the result

    # A row holds a bit of the state, its slot, from when a column can first reach it.
    cdef vector[int] slot
    cdef size_t words
    cdef vector[int64_t] slot_dual
    cdef vector[uint64_t] priced  # the slots that the options cover, and whose duals are not 0

    cdef Sweep pilot                # from the other end; None until this one proves hard
    cdef bint is_pilot, is_piloted
    cdef vector[int64_t] least      # by row: the least reduced cost of covering those before it
    cdef vector[int64_t] floors     # by row: the least that the columns of later rows will add

    cdef int64_t spent              # work since it set out; its caller counts that
    cdef bint too_wide
    cdef int row                    # the next to pass
    cdef int last_row               # the last whose layer has a state
    cdef vector[Layer] layers       # by row, and one for the covers
    cdef vector[Option] options
    cdef vector[uint64_t] option_bits
    cdef vector[Option] moves       # scratch, as is the next: the options that one state may take
    cdef vector[uint64_t] move_bits
    cdef vector[Decision] choices
    cdef size_t live_choices        # how many were kept when the dead ones were last forgotten
    cdef int64_t held               # bytes, in the layers
    cdef Lease lease

    cdef int begin(self, int64_t size, const vector[int64_t]& duals) except -1
    cdef int advance(self, int64_t work, Meter meter) except -1
    cdef double promise(self) noexcept
    cdef int _set_out(self) except -1 nogil
    cdef int _pass_rows(self, int64_t stop, Meter meter) except -1 nogil
    cdef int _take_floors(self) except -1 nogil
    cdef int _assign_slots(self) except -1 nogil
    cdef int _list_options(self) except -1 nogil
    cdef int _expand(self, State state, const uint64_t* covered, Meter meter) except -1 nogil
    cdef int _file(self, State state, uint64_t* bits, int row) except -1 nogil
    cdef int _grow(self, Layer* layer) except -1 nogil
    cdef int _forget_dead_choices(self) except -1 nogil


cdef Sweep sweep_of(Matrix matrix, const vector[int]& order, Meter meter)
