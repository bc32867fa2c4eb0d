from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.setcover._budget cimport Budget
from ejcore.domains.hexagons._incidence cimport Incidence


cdef bint sweep_order(Incidence matrix, vector[int]& order, Budget budget) except -1 nogil
cdef int best_walk(
    vector[vector[int]]& partners, const vector[Point]& points, vector[int]& best, Budget budget
) except -1 nogil
cdef int longest_way(const vector[Point]& points) noexcept nogil
cdef int sort_along(vector[Point]& points, int side) except -1 nogil
