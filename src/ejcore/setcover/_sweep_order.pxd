from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._budget cimport Budget
from ejcore.setcover._matrix cimport Matrix


cdef bint sweep_order(
    Matrix matrix, const vector[vector[int64_t]]& positions, vector[int]& order, Budget budget
) except -1 nogil
cdef int band_order(
    Matrix matrix, const vector[int]& given, vector[int]& order, Budget budget
) except -1 nogil
cdef int best_walk(
    vector[vector[int]]& partners, const vector[vector[int64_t]]& positions, vector[int]& best,
    Budget budget,
) except -1 nogil
