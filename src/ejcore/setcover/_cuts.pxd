from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter
from ejcore.setcover._matrix cimport Matrix


cdef int add_cuts(
    Matrix matrix, const vector[double]& primal, uint64_t seed, Matrix extended, vector[int]& log,
    Meter meter,
) except -1
