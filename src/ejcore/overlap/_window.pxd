cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._cluster_search cimport ClusterSearch
from ejcore.domains.hexagons._problem cimport BallIndex
from ejcore.overlap._branch_and_bound cimport Swap


@cython.final
cdef class Window:
    cdef ClusterSearch search
    cdef Swap question   # its rows are nodes that the kept balls leave uncovered
    cdef vector[Point] kept  # the rest of the cover
    cdef BallIndex running       # the hosts to keep if the aim is fewer moves, and otherwise None
    cdef bint listed         # whether the rows are all such nodes, and not only samples
    cdef bint thorough       # whether the search may be long

    cdef int64_t spent
    cdef bint improved

    cdef object exchange(self, str phase, crew, int64_t work)
    cdef int _prepare(self) except -1
    cdef bint _take(self, vector[Point] cover) except -1


cdef inline int extend(vector[Point]& points, const vector[Point]& more) except -1 nogil:
    points.insert(points.end(), more.const_begin(), more.const_end())
    return 0
