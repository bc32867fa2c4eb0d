from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Hexagon, Point
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.containers._points cimport PointIndex


cdef class Hosts:
    cdef int64_t t
    cdef PointIndex listed  # the only nodes that may host if `spares_only`, else those that may not
    cdef bint spares_only
    cdef bint reach_everywhere  # no ball is barred throughout
    cdef PointIndex border       # the hosts beside patches of barred nodes, if any can be large

    cdef bint allows(self, Point p) noexcept nogil
    cdef bint _find_border(self, vector[Point]& barred, vector[Point]& border) except -1
    cdef int all_in(self, Hexagon h, vector[Point]& found) except -1 nogil
    cdef int around(self, Point p, Hexagon within, vector[Point]& found) except -1 nogil
    cdef int candidates(
        self, const vector[Point]& witnesses, const vector[Point]& shifts, vector[Point]& hosts,
        Budget budget,
    ) except -1
