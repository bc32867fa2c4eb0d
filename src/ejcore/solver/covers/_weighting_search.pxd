from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.problem._incidence cimport Incidence
from ejcore.solver.problem._problem cimport Problem


cdef class LocalSearch:
    cdef Incidence matrix
    cdef vector[int] best         # the smallest cover of the rows seen since they last grew

    cdef vector[int] chosen       # the columns in the present, perhaps partial, cover
    cdef vector[int] chosen_at    # by column: its place in `chosen`, or -1
    cdef vector[int64_t] stake    # by column: the weight that flipping it would cover or bare
    cdef vector[int64_t] flipped  # by column: the step at which it last came or went

    cdef vector[int] bare         # the rows that nothing serves
    cdef vector[int] bare_at      # by row: its place in `bare`
    cdef vector[int] servers      # by row: how many chosen columns serve it
    cdef vector[int] server_xor   # by row: their XOR, which names a lone server
    cdef vector[int64_t] weight   # by row: grows while it stays bare

    cdef int64_t step
    cdef uint64_t random_state
    cdef int64_t work

    cdef int add_rows(self, Problem problem, const vector[Point]& nodes) except -1
    cdef int shrink(self, size_t target, int64_t work, Budget budget) except -1 nogil
    cdef int add(self, int column) except -1 nogil
    cdef int _take_new_rows(self) except -1 nogil
    cdef int _drop(self, int column) except -1 nogil
    cdef void _add_stake(self, int row, int64_t weight) noexcept nogil
    cdef int _cheapest_to_drop(self, int spared) noexcept nogil
    cdef int _best_to_add(self, int row, int barred) noexcept nogil
    cdef size_t _random_below(self, size_t limit) noexcept nogil


cdef LocalSearch local_search(Incidence matrix)
