cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.setcover._budget cimport Budget, Lease
from ejcore.domains.hexagons._problem cimport Problem


cdef struct Lists:  # list i is items[start[i]:start[i + 1]]
    vector[int] start
    vector[int] items


@cython.final
cdef class Incidence:
    cdef vector[Point] nodes  # the rows
    cdef vector[Point] hosts  # the columns
    cdef int rows
    cdef int columns
    cdef Lists by_row         # the columns that serve each row
    cdef Lists by_column      # the rows that each column serves, in rising order
    cdef Lease lease

    cdef int add_rows(self, Problem problem, const vector[Point]& nodes) except -1
    cdef int transpose(self) except -1 nogil
    cdef Incidence part(self, const vector[int]& rows, const vector[int]& columns, Budget budget)
    cdef bint has_empty_row(self) noexcept nogil


cdef Incidence incidence_of(Problem problem, const vector[Point]& nodes, const vector[Point]& hosts)
cdef Incidence maximal_incidence(Problem problem, const vector[Point]& witnesses)
cdef Incidence undominated(Incidence matrix, Budget budget)


cdef inline int length(const Lists& lists, int i) noexcept nogil:
    return lists.start[i + 1] - lists.start[i]


cdef inline int64_t size_in_bytes(int64_t entries) noexcept nogil:
    return 12 * entries  # both ways round, and one of them with room to grow
