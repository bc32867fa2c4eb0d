from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.problem._incidence cimport Incidence
from ejcore.solver.containers._points cimport PointIndex
from ejcore.solver.problem._problem cimport Problem


cdef struct Heading:  # how far along a step in x, or in y, leads
    double per_x
    double per_y


cdef class CellOrder:
    cdef int64_t t
    cdef PointIndex index          # of the cells, in order
    cdef vector[Heading] headings  # by cell

    cdef Heading _heading(self, Point cell, int number) except *
    cdef int arrange(self, vector[Point]& nodes, Budget budget) except -1 nogil


cdef bint sweep_order(Incidence matrix, vector[int]& order, Budget budget) except -1 nogil
cdef int best_walk(
    vector[vector[int]]& partners, const vector[Point]& points, vector[int]& best, Budget budget
) except -1 nogil
cdef int longest_way(const vector[Point]& points) noexcept nogil
cdef int sort_along(vector[Point]& points, int side) except -1 nogil
