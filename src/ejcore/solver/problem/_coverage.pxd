from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Hexagon, Point
from ejcore.solver.problem._region cimport Contact, Region


cdef struct Layer:
    Point centre   # of a ball, or of the image of it that meets the piece
    int ball


cdef struct Part:
    Hexagon nodes
    int times      # that these nodes are served
    size_t layer   # the first layer not yet laid over them


cdef class Coverage:
    cdef Region region
    cdef vector[Point] centres          # by ball number, removed balls included
    cdef vector[char] present
    cdef vector[vector[Layer]] layers   # by piece; the images of one ball stand together
    cdef vector[Contact] contacts       # scratch, as are the next two
    cdef vector[Part] pending
    cdef vector[Hexagon] outside

    cdef int add(self, Point centre) except -1 nogil
    cdef int remove(self, int ball) except -1 nogil
    cdef int split(self, int piece, Hexagon within, int cap, vector[Part]& parts) except -1 nogil
    cdef int bare_under(self, Point centre, vector[Hexagon]& bare) except -1 nogil
    cdef int add_gaps(self, vector[Point]& spots, bint inside_too) except -1 nogil
    cdef int _add_on_rim(self, Hexagon bare, vector[Point]& spots) except -1 nogil
    cdef int64_t served_by(self, Point centre) except -1 nogil
    cdef int list_standing(self, vector[Point]& centres) except -1 nogil


cdef Coverage coverage_of(Region region, const vector[Point]& centres)
