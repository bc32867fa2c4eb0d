cimport cython
from libc.stdint cimport int64_t, uint8_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore._geometry._point_table cimport PointTable

cdef enum:
    UNLISTED = -1
    DEAD = 64  # in `faults`, above one bit for each link that carries nothing


@cython.final
cdef class MeshGraph:
    cdef PointTable nodes
    cdef vector[int] adjacent     # six for each node, in the whole lattice
    cdef vector[uint8_t] faults   # by node
    cdef int64_t width, height    # of a torus, or else 0
    cdef vector[Point] periods    # of EJ(a, b): those that can lead to a node's name
    cdef object mesh
    cdef int64_t steps            # since the last look for Ctrl-C

    cdef Point name(self, Point p) noexcept nogil
    cdef int number(self, Point name) except -1
    cdef int list_around(self, vector[int]& nodes, int64_t depth) except -1
    cdef int list_all(self, vector[int]& nodes) except -1
    cdef int spread(
        self, vector[int]& nodes, int64_t depth, bint working, vector[char]& seen
    ) except -1 nogil
    cdef int _link(self, int node) except -1
    cdef int _kill(self, int node) except -1
    cdef int _farthest(self, const int* sources, int count) except -2 nogil
