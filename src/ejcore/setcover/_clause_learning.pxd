cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._clauses cimport Clauses
from ejcore.setcover._meter cimport Meter


@cython.final
cdef class ClauseLearning:
    cdef Clauses clauses
    cdef int conflicts
    cdef int next_forgetting        # a number of conflicts
    cdef vector[int] core           # assumed variables, of which one must be true
    cdef int core_clause            # the number of the clause that says so

    cdef vector[int] queue          # the variables to decide, last first, with gaps of NONE
    cdef size_t queued              # how many those are
    cdef vector[int64_t] bumped_at  # by variable; it orders the next queue
    cdef int64_t bumps

    # Scratch, for the analysis of a conflict.
    cdef vector[char] marks         # by variable
    cdef vector[int] marked, learned, chain, implied, bumped
    cdef vector[int] level_seen_at  # by level: the last conflict whose clause had it

    cdef int solve(
        self, const vector[int]& assumed, const vector[int]& deciding, int conflicts, int64_t stop,
        Meter meter,
    ) except -1 nogil
    cdef int suggest(self, int variable, bint value) except -1 nogil
    cdef int _line_up(self, const vector[int]& deciding) except -1 nogil
    cdef void _close_gaps(self) noexcept nogil
    cdef bint _assume(self, const vector[int]& assumed) except -1 nogil
    cdef bint _decide(self) except -1 nogil
    cdef int _learn(self, int conflict) except -1 nogil
    cdef int _resolve_level(self, int conflict) except -1 nogil
    cdef int _shorten(self) except -1 nogil
    cdef bint _is_implied(self, int variable, int depth) except -1 nogil
    cdef int _bump(self) except -1 nogil
    cdef int _find_core(self, int conflict, int contradicted) except -1 nogil


cdef ClauseLearning clause_learning(Clauses clauses)
