from libcpp.vector cimport vector

from ejcore._hexagon cimport Point
from ejcore.solver._budget cimport Budget
from ejcore.solver._incidence cimport Incidence


cdef int sweep_order(
    Incidence matrix, const vector[Point]& witnesses, vector[int]& best, Budget budget
) except -1 nogil
