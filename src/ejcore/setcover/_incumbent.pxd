cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._domain cimport Domain
from ejcore.setcover._matrix cimport Matrix


cdef class BoundProof:
    cdef list written

    cdef list steps(self)


@cython.final
cdef class Incumbent:
    cdef Domain domain
    cdef vector[int] cover
    cdef readonly int64_t cost  # of the cover; INT64_MAX until there is one
    cdef readonly int64_t lower_bound
    cdef vector[int] proof_rows      # the bound holds for these rows alone
    cdef vector[int64_t] proof_duals
    cdef BoundProof proof  # has no steps if the duals, or a sweep that they prune, show the bound
    cdef bint is_estimated

    cdef bint met(self) noexcept nogil
    cdef int offer(self, vector[int] columns) except -1
    cdef bint offer_if_complete(self, vector[int] cover, vector[int]& missed) except -1
    cdef int take_duals(self, const vector[int]& rows, const vector[int64_t]& duals) except -1
    cdef int rule_out(self, const vector[int]& rows, const vector[int64_t]& duals) except -1
    cdef int keep(self, const vector[int]& cover) except -1
    cdef int replace(self, const vector[int]& cover) except -1
    cdef int estimate(self) except -1
    cdef int take_proof(self, int64_t bound, Matrix whole, BoundProof proof) except -1
    cdef int take_evident_bound(self, int64_t bound) except -1
    cdef int write_proof(self) except -1


@cython.final
cdef class Pool:
    cdef vector[int] rows     # the generated rows, which the next bound will be about
    cdef vector[int64_t] duals  # of the first of those rows; they are feasible
    cdef vector[int] columns  # one for each maximal set of them
    cdef vector[int] samples  # more rows, which a cover is likely to miss
