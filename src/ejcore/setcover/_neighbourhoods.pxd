cimport cython
from libc.stdint cimport int8_t, int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter
from ejcore.setcover._matrix cimport Matrix


@cython.final
cdef class Neighbourhoods:
    cdef Matrix matrix
    cdef vector[int] best
    cdef int64_t best_cost
    cdef double size  # how many columns to free
    cdef uint64_t seed

    cdef int improve(self, int64_t target, int64_t work, Meter meter) except -1
    cdef int _free_around(self, int column, vector[int8_t]& fixed) except -1
