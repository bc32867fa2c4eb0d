from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._domain cimport Domain
from ejcore.setcover._matrix cimport Matrix


cdef class Listed(Domain):
    cdef Matrix matrix  # whose ids are its places

    cdef int _hops_from(self, int row, vector[int]& hops) except -1


cdef class Budgeted(Listed):
    cdef Matrix given  # whose costs are the prices
    cdef int64_t limit

    cdef int _trim(self, vector[int]& chosen, vector[int64_t]& lacking) except -1 nogil
    cdef int _spend(self, vector[int]& chosen, vector[int64_t]& lacking) except -1 nogil
    cdef double _worth(
        self, int column, const vector[int64_t]& lacking, int fewest, int most
    ) noexcept nogil
