cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._budget cimport Budget
from ejcore.domains.hexagons._incidence cimport Incidence

cdef enum:
    CAPACITY = 100_000  # no column serves more weight than this


@cython.final
cdef class Relaxation:
    cdef Incidence matrix
    cdef vector[float] primal, primal_anchor, reflected  # by column
    cdef vector[float] dual, dual_anchor, estimate       # by row
    cdef vector[float] totals                            # scratch, by column or by row
    cdef int64_t iterations
    cdef int64_t restarted_at

    cdef int iterate(self, int64_t iterations, Budget budget) except -1 nogil
    cdef int list_weights(self, vector[int64_t]& weights) except -1 nogil


cdef Relaxation relaxation_of(Incidence matrix, const vector[int64_t]& weights)
cdef int weigh(Incidence matrix, int iterations, vector[int64_t]& weights, Budget budget) except -1


cdef inline int64_t total_of(const vector[int64_t]& weights) noexcept nogil:
    cdef int64_t total = 0
    cdef size_t i
    for i in range(weights.size()):
        total += weights[i]
    return total
