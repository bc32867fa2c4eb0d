cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._incumbent cimport Incumbent, BoundProof
from ejcore.setcover._meter cimport Meter
from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._subproblem cimport Best, Subproblem
from ejcore.setcover._tree cimport Tree


@cython.final
cdef class BranchAndCut(BoundProof):
    cdef Matrix matrix
    cdef Best best
    cdef Subproblem root          # None once it is shown to hold no better cover
    cdef list root_steps          # of the proof, which lead from the matrix to the root
    cdef vector[double] bounds    # of the root, before each round of cuts
    cdef int64_t cutting, diving  # the work that each has had at the root
    cdef Tree tree                # None until the cuts stall

    cdef int64_t proved           # the best bound apart from the tree's
    cdef size_t proof_length      # so many of the root's steps begin its proof
    cdef list proof_ending        # and these end it

    cdef int64_t lower_bound(self) noexcept
    cdef bint is_done(self) noexcept
    cdef int advance(self, int64_t work, Meter meter) except -1
    cdef int _solve_root(self, Meter meter) except -1
    cdef int _note_duals(self, Meter meter, int least_fixed) except -1
    cdef int _cut(self, Meter meter) except -1
    cdef bint _has_stalled(self) noexcept
    cdef int _note(self, int64_t bound, list ending) except -1


cdef BranchAndCut branch_and_cut(Matrix matrix, int64_t cutoff)
cdef int take_first_bound(Incumbent incumbent, Matrix whole) except -1
