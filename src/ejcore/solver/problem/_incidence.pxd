from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.containers._points cimport PointIndex
from ejcore.solver.problem._region cimport Region


cdef class Incidence:
    cdef int rows                  # witnesses
    cdef int columns               # centres
    cdef vector[int] row_start     # row r lists row_items[row_start[r]:row_start[r + 1]]
    cdef vector[int] row_items
    cdef vector[int] column_start  # and likewise for columns, each in rising order
    cdef vector[int] column_items
    cdef PointIndex index          # of the centres
    cdef int64_t t

    cdef int add_rows(self, const vector[Point]& witnesses, Budget budget) except -1 nogil
    cdef bint has_empty_row(self) noexcept nogil


cdef Incidence incidence_of(
    Region region, const vector[Point]& witnesses, const vector[Point]& centres, Budget budget
)
