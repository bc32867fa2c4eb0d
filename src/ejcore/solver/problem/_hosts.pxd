from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Hexagon, Point
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.problem._incidence cimport Incidence
from ejcore.solver.containers._points cimport PointIndex
from ejcore.solver.problem._region cimport Region


cdef class Hosts:
    cdef PointIndex listed  # the only nodes that may host if `spares_only`, else those that may not
    cdef bint spares_only
    cdef bint reach_everywhere  # no ball is barred throughout
    cdef PointIndex shore       # the hosts beside patches of barred nodes, if any can be large

    cdef bint allows(self, Point p) noexcept nogil
    cdef bint _find_shore(self, vector[Point]& barred, vector[Point]& shore) except -1
    cdef int all_in(self, Hexagon h, vector[Point]& found) except -1 nogil
    cdef int around(self, Point p, Hexagon within, vector[Point]& found) except -1 nogil
    cdef int near_landmarks(self, Region region, vector[Point]& found) except -1 nogil
    cdef Incidence strongest(
        self, Region region, const vector[Point]& witnesses, vector[Point]& hosts, Budget budget
    )
