from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._budget cimport Budget
from ejcore.setcover._matrix cimport Matrix


cdef int add_cuts(
    Matrix matrix, const vector[double]& primal, uint64_t seed, Matrix extended, vector[int]& log,
    Budget budget,
) except -1
