from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Extent, Point
from ejcore.domains.hexagons._points cimport Image, PointIndex
from ejcore.domains.hexagons._problem cimport Problem


cdef struct Contact:
    int piece
    Point shift  # what takes the ball to its image that meets the piece


cdef class Region(Problem):
    cdef vector[Extent] pieces  # disjoint, also after wrapping; none is wider than a ball
    cdef PointIndex index        # each piece's (x_min, y_min)
    cdef vector[Image] scratch
    cdef vector[Contact] touching  # scratch too

    cdef int fill_cells(self, const vector[Point]& survivors) except -1
    cdef int fill_nodes(self, groups) except -1
    cdef int contacts(self, Point centre, int64_t radius, vector[Contact]& found) except -1 nogil
    cdef bint touches(self, Point centre, int64_t radius) except -1 nogil
    cdef int add_corners(self, const vector[Extent]& group) except -1 nogil
    cdef int build_index(self) except -1
    cdef int replace_pieces(self, const vector[vector[Extent]]& parts) except -1
    cdef int keep_touching(self, vector[Point]& nodes, int64_t radius) except -1 nogil
    cdef int thin_out(self, vector[Point]& nodes) except -1 nogil
