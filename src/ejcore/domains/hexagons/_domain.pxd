cimport cython
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore._geometry._point_table cimport PointTable
from ejcore.domains.hexagons._problem cimport Coverage, Problem, BallIndex
from ejcore.setcover._domain cimport Domain
from ejcore.setcover._matrix cimport Matrix


@cython.final
cdef class HexagonDomain(Domain):
    cdef Problem problem
    cdef BallIndex pinned        # of the problem's running hosts, or None
    cdef PointTable numbers  # the id of a point, as a row or as a column

    cdef vector[int] ids_of(self, const vector[Point]& points) except *
    cdef vector[Point] points_of(self, const vector[int]& ids) except *
    cdef bint check_hosts(self, vector[Point]& cover, vector[Point]& missed) except -1
    cdef int _tidy(self, Coverage coverage, vector[Point]& cover) except -1
    cdef Matrix _undominated(self, const vector[int]& rows, const vector[Point]& hosts)


cdef Matrix matrix_of(Problem problem, const vector[Point]& nodes, const vector[Point]& hosts)
