from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.problem._incidence cimport Incidence


cdef struct State:
    int64_t waste  # the weight its columns could have served, less the weight they do serve
    int64_t rank   # waste, with a little credit for weightless rows; the beam keeps the lowest
    int column     # the column just chosen, or -1
    int trail      # the choices before that


cdef struct Choice:
    int column
    int before


cdef class Sweep:
    cdef Incidence matrix           # with its rows in the order of the sweep
    cdef vector[int64_t] weights    # by row
    cdef int64_t heaviest           # no column serves more weight
    cdef int64_t total
    cdef vector[Point] cover        # the result
    cdef bint exhaustive            # the last run dropped no state for want of room

    # A row holds a bit of the state, its slot, from when a column can first reach it.
    cdef vector[int] slot
    cdef size_t words
    cdef vector[int64_t] slot_weight

    cdef vector[int] options        # the columns worth choosing at the present row
    cdef vector[uint64_t] option_bits
    cdef vector[State] states, next_states
    cdef vector[uint64_t] bits, next_bits
    cdef vector[int] table          # open hashing of `next_states` by their bits
    cdef vector[Choice] choices
    cdef vector[int64_t] ranks

    cdef bint run(self, int64_t size, size_t width, Budget budget) except -1
    cdef bint _run(self, int64_t size, size_t width, Budget budget) except -1 nogil
    cdef int _assign_slots(self) except -1 nogil
    cdef int _list_options(self, int row) except -1 nogil
    cdef int _expand(self, int row, int64_t slack, Budget budget) except -1 nogil
    cdef int _merge(self, State state) except -1 nogil
    cdef int _advance(self, size_t width) except -1 nogil
    cdef int _forget_dead_choices(self) except -1 nogil


cdef Sweep sweep_of(Incidence matrix, vector[int64_t] weights, Budget budget)
