cimport cython
from libc.stdint cimport int8_t, int64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter
from ejcore.setcover._matrix cimport Matrix

cdef enum:
    # Feasible duals are whole numbers, in units of which a column's cost of 1 is so many. Those of
    # one column's rows add up to no more than this.
    CAPACITY = 100_000


cdef struct Iterate:  # the primal or the dual side of the method
    vector[double] point, anchor
    vector[double] estimate  # the last step's result, which lies within the variables' bounds
    vector[double] steps     # by variable
    vector[double] targets   # the costs, or the needs
    vector[double] values    # the matrix's, as this side reads them


cdef struct DualBound:  # in whole numbers, all multiplied by `scale`
    int64_t scale
    int64_t total                  # no choice of columns costs less
    vector[int64_t] duals          # by row
    vector[int64_t] reduced_costs  # by column


@cython.final
cdef class Relaxation:
    cdef Matrix matrix
    cdef Iterate primal, dual
    cdef vector[double] reflected, totals  # scratch
    cdef double upper     # the most that a primal value can be
    cdef double balance   # dual steps are so many times longer, and primal ones shorter
    cdef int64_t iterations, restarted_at

    cdef int start_from(self, const double* primal, const double* dual) except -1 nogil
    cdef void share_costs(self) noexcept nogil
    cdef int iterate(self, int64_t iterations, Meter meter) except -1 nogil
    cdef void _restart(self) noexcept nogil
    cdef double lower(self) noexcept nogil
    cdef double upper_estimate(self) noexcept nogil
    cdef int exact_bound(self, DualBound& bound) except -1 nogil
    cdef int feasible_duals(self, vector[int64_t]& duals) except -1 nogil


cdef Relaxation relaxation_of(Matrix matrix, const vector[int64_t]& duals)
cdef int feasible_duals_of(
    Matrix matrix, int iterations, vector[int64_t]& duals, Meter meter
) except -1
cdef int fix_by_reduced_costs(
    const DualBound& bound, int64_t cutoff, vector[int8_t]& fixed
) except -1 nogil


cdef inline int64_t total_of(const vector[int64_t]& duals) noexcept nogil:
    cdef int64_t total = 0
    cdef size_t i
    for i in range(duals.size()):
        total += duals[i]
    return total


cdef inline int64_t rounded_up(const DualBound& bound) noexcept nogil:
    return (max(bound.total, <int64_t>0) + bound.scale - 1) // bound.scale
