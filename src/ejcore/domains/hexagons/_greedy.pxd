from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._problem cimport Coverage, Problem, BallIndex


cdef int list_tiles(Problem problem, uint64_t variant, vector[Point]& tiles) except -1
cdef int complete(Coverage coverage) except -1 nogil
cdef int slide(Coverage coverage, BallIndex pinned) except -1 nogil
