cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._clause_learning cimport ClauseLearning
from ejcore.setcover._clauses cimport Clauses
from ejcore.setcover._derivations cimport Derivations
from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._meter cimport Lease, Meter
from ejcore.setcover._totalizer cimport Totalizer


cdef struct Soft:
    bint is_open  # It is in no core yet.
    int columns   # that it counts
    int near      # scratch: how many of those are in the present area
    int rank      # scratch: its place among the softs of that area


@cython.final
cdef class CoreSearch:
    cdef Matrix matrix
    cdef Derivations derivations
    cdef Clauses clauses
    cdef ClauseLearning solver
    cdef Totalizer totalizer
    cdef Lease lease

    cdef int64_t lower_bound  # the number of cores
    cdef int64_t cutoff       # the cost of the guiding cover
    cdef vector[int] cover    # a best one, once that is found

    cdef vector[Soft] softs          # by variable
    cdef vector[vector[int]] above   # by column: the softs that count it
    cdef vector[int] waiting         # variables that become soft after this pass
    cdef vector[int] seeds           # what is left of this pass, last first
    cdef int reach                   # how many columns an area has beyond its seed's
    cdef int64_t bound_before        # this pass
    cdef int seed_since              # the conflict at which the last seed began, or NONE

    cdef vector[int] core            # that is being minimised
    cdef int core_clause
    cdef size_t untried              # so many of its first members

    cdef vector[int] assumed, under  # scratch, as are the next two
    cdef vector[char] is_near, is_crossed

    cdef int guide_by(self, const vector[int]& cover) except -1
    cdef bint is_done(self) noexcept nogil
    cdef int advance(self, int64_t work, Meter meter) except -1 nogil
    cdef int _pack_rows(self, const vector[double]& duals, Meter meter) except -1 nogil
    cdef int _begin_pass(self) except -1 nogil
    cdef int _open(self, int variable) except -1 nogil
    cdef int _seek(self, int64_t stop, Meter meter) except -1 nogil
    cdef int _assume_around(self, int seed) except -1 nogil
    cdef int _list_area(self, int seed, vector[int]& area) except -1 nogil
    cdef int _solve(self, int conflicts, int64_t stop, Meter meter) except -1 nogil
    cdef int _take_core(self) except -1 nogil
    cdef int _minimise(self, Meter meter) except -1 nogil
    cdef int _relax(self, Meter meter) except -1 nogil
    cdef int _count_core(self, int clause, int sum) except -1 nogil


cdef CoreSearch core_search(Matrix matrix, const vector[int]& cover, Meter meter)
