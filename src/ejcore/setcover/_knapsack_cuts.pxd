from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter
from ejcore.setcover._matrix cimport Matrix


cdef int add_knapsack_cuts(
    Matrix matrix, int rows, const vector[double]& primal, Matrix extended, vector[int]& log,
    Meter meter,
) except -1
