cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._domain cimport Domain


@cython.final
cdef class Incumbent:
    cdef Domain domain
    cdef vector[int] cover
    cdef readonly int64_t cost  # of the cover; INT64_MAX until there is one
    cdef readonly int64_t lower_bound
    cdef vector[int] proof_rows      # the bound holds for these rows alone
    cdef vector[int64_t] proof_duals
    # This is None if the duals, or a sweep that they prune, show the bound. Otherwise it is the
    # branch and cut that does, and once the search has ended, the list of its steps.
    cdef object proof_steps

    cdef bint met(self) noexcept nogil
    cdef int offer(self, vector[int] columns) except -1
    cdef bint offer_if_complete(self, vector[int] cover, vector[int]& missed) except -1
    cdef int take_duals(self, const vector[int]& rows, const vector[int64_t]& duals) except -1
    cdef int rule_out(self, const vector[int]& rows, const vector[int64_t]& duals) except -1
    cdef int keep(self, const vector[int]& cover) except -1


@cython.final
cdef class Pool:
    cdef vector[int] rows     # the generated rows, which the next bound will be about
    cdef vector[int] columns  # one for each maximal set of them
    cdef vector[int] samples  # more rows, which a cover is likely to miss
