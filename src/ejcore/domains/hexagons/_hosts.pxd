cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Extent, Point
from ejcore._geometry._point_table cimport PointTable
from ejcore.setcover._meter cimport Meter
from ejcore.domains.hexagons._points cimport PointIndex


@cython.final
cdef class Hosts:
    cdef int64_t t
    cdef PointTable listed  # the only nodes that may host if `spares_only`, else those that may not
    cdef bint spares_only
    cdef bint reach_everywhere  # no ball is barred throughout
    cdef PointIndex index       # the spares, or the hosts beside barred patches that can be large

    cdef bint allows(self, Point p) noexcept nogil
    cdef int keep_allowed(self, vector[Point]& points) except -1 nogil
    cdef bint _find_border(self, vector[Point]& border, Meter meter) except -1
    cdef int all_in(self, Extent h, vector[Point]& found) except -1 nogil
    cdef int around(
        self, Point p, const Extent& within, vector[Point]& found
    ) except -1 nogil
    cdef int candidates(
        self, const vector[Point]& rows, const vector[Point]& shifts, vector[Point]& hosts,
        Meter meter,
    ) except -1


cdef Hosts hosts_of(int64_t t, const vector[Point]& listed, bint spares_only, Meter meter)
