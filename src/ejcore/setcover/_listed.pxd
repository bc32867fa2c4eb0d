from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._domain cimport Domain
from ejcore.setcover._matrix cimport Matrix


cdef class Listed(Domain):
    cdef Matrix matrix  # whose ids are its places

    cdef int _hops_from(self, int row, vector[int64_t]& hops) except -1
