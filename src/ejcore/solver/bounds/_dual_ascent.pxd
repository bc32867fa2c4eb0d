from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.problem._incidence cimport Incidence

cdef enum:
    CAPACITY = 10_000  # no column serves more weight than this

cdef int weigh(
    Incidence matrix, int passes, vector[int64_t]& weights, Budget budget
) except -1 nogil


cdef inline int64_t total_of(const vector[int64_t]& weights) noexcept nogil:
    cdef int64_t total = 0
    cdef size_t i
    for i in range(weights.size()):
        total += weights[i]
    return total
