cimport cython
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.problem._incidence cimport Incidence
from ejcore.solver.problem._problem cimport Problem, Rows

cdef enum:
    MOST_ROWS = 128
    REMEMBERED = 256  # dead ends


cdef struct Option:
    Rows served  # of the bare rows
    int weight   # of those
    int merit    # the higher, the sooner it is tried
    int column


cdef struct DeadEnd:
    Rows bare
    int balls


@cython.final
cdef class SmallProblem:
    cdef vector[Point] rows
    cdef int weights[MOST_ROWS]
    cdef vector[Point] hosts      # the columns; none serves a subset of another's rows
    cdef vector[Rows] served      # by column
    cdef vector[Point] cover      # the result

    cdef Rows weighted            # the rows with any weight
    cdef vector[Option] options   # a stack of lists, one for each ball placed
    cdef DeadEnd dead_ends[REMEMBERED]
    cdef int steps_left

    cdef bint load(
        self, Problem problem, const vector[Point]& rows, const vector[Point]& hosts
    ) except -1 nogil
    cdef Incidence matrix(self)
    cdef int solve(self, int size, int steps) except -1 nogil
    cdef int _descend(self, Rows bare, int balls, int spare) except -1 nogil
    cdef int _weight_of(self, Rows rows) noexcept nogil
