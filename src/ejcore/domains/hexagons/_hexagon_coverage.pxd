cimport cython
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Extent, Point
from ejcore.domains.hexagons._hosts cimport Hosts
from ejcore.domains.hexagons._problem cimport Coverage
from ejcore.domains.hexagons._region cimport Contact, Region


cdef struct CoverageLayer:
    Point centre   # of a ball, or of the image of it that meets the piece
    int ball


cdef struct CoveredPart:
    Extent nodes
    int times      # that these nodes are served
    size_t layer   # the first layer not yet laid over them


@cython.final
cdef class HexagonCoverage(Coverage):
    cdef Region region
    cdef Hosts hosts
    cdef vector[vector[CoverageLayer]] layers   # by piece; the images of one ball stand together
    cdef int served                     # so many pieces at the start have nothing uncovered
    cdef vector[Contact] contacts       # scratch, as are the rest
    cdef vector[CoveredPart] pending, parts
    cdef vector[Extent] outside, gaps

    cdef int split(
        self, int piece, const Extent& within, int cap, vector[CoveredPart]& parts
    ) except -1 nogil
    cdef int _gaps_under(self, Point centre) except -1 nogil
    cdef int _add_on_rim(self, Extent gap, vector[Point]& spots) except -1 nogil


cdef HexagonCoverage coverage_of(Region region, Hosts hosts, const vector[Point]& centres)
