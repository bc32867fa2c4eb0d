from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Hexagon, Point
from ejcore.solver.containers._points cimport Image, PointIndex


cdef struct Contact:
    int piece
    Point shift  # what takes the ball to its image that meets the piece


cdef class Region:
    cdef int64_t t
    cdef vector[Point] cells     # the failed resources, if the region comes from any
    cdef vector[Hexagon] pieces  # disjoint, also after wrapping; none is wider than a ball
    cdef vector[Point] shifts    # the periods by which the region comes near itself
    cdef vector[Point] landmarks  # corners and centres: the first witnesses
    cdef vector[Point] probes     # more nodes that a cover is likely to miss
    cdef vector[Point] likely_hosts
    cdef PointIndex index        # each piece's (x_min, y_min)
    cdef vector[Image] scratch
    cdef int64_t work  # since the last look for Ctrl-C

    cdef int contacts(self, Point centre, int64_t radius, vector[Contact]& found) except -1 nogil
    cdef bint touches(self, Point centre) except -1 nogil
    cdef int add_landmarks(self, const vector[Hexagon]& group) except -1 nogil
    cdef int build_index(self) except -1
