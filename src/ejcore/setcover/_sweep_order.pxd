from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter
from ejcore.setcover._matrix cimport Matrix


cdef bint sweep_order(
    Matrix matrix, const vector[vector[int64_t]]& positions, vector[int]& order, Meter meter
) except -1 nogil
cdef int band_order(
    Matrix matrix, const vector[int]& given, vector[int]& order, Meter meter
) except -1 nogil
cdef int best_walk(
    vector[vector[int]]& partners, const vector[vector[int64_t]]& positions, vector[int]& best,
    Meter meter,
) except -1 nogil
