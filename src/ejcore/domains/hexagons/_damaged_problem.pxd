cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore._geometry._point_table cimport PointTable
from ejcore.domains.hexagons._problem cimport Problem

cdef enum:  # a node's roles
    NEEDY = 1   # in the region; as the lowest bit, it can be counted with no branch
    HOST = 2
    RIM = 4     # needy, with fewer than six needy neighbours


@cython.final
cdef class DamagedProblem(Problem):
    cdef PointTable window      # the nodes within t hops of the region
    cdef vector[int] adjacent   # six for each node; where no link works, the node itself
    cdef vector[uint8_t] roles
    cdef vector[int] region     # sorted by their points

    cdef vector[int] ball       # what `search` found, nearest first
    cdef vector[uint32_t] seen  # by node: the last search that came to it
    cdef uint32_t searches

    cdef int prepare(self) except -1
    cdef int search(self, int start, int64_t hops) except -1 nogil
    cdef int search_from(self, Point p) except -1 nogil
    cdef int single_host(self, vector[Point]& hosts, vector[Point]& rows) except -1
    cdef int _add_near(self, Point p) except -1
