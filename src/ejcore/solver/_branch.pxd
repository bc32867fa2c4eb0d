from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._hexagon cimport Point
from ejcore.solver._budget cimport Budget
from ejcore.solver._coverage cimport Coverage
from ejcore.solver._points cimport PointIndex
from ejcore.solver._region cimport Region
from ejcore.solver._simplex cimport Simplex


cdef struct Split:
    int row
    int axis           # 0, 1, 2 for x, y, x + y; 3, 4, 5 for their negatives
    int64_t threshold  # the near side is at or below this
    double score


cdef class BranchAndBound:
    cdef Region region
    cdef vector[Point] centres     # the columns
    cdef vector[int64_t] costs
    cdef int64_t least_cost
    cdef PointIndex index          # of the centres
    cdef Simplex lp
    cdef Budget budget
    cdef Coverage coverage

    cdef int64_t cutoff            # only covers that cost less are wanted
    cdef int64_t good_enough       # stop at a cover that costs no more
    cdef vector[Point] best        # empty until a cover is found

    cdef vector[int64_t] weights   # by row: its dual value, scaled to an integer
    cdef vector[int64_t] margins   # by column: its scaled cost less the weights of its rows
    cdef vector[int] scratch

    cdef int require(self, Point witness) except -1 nogil
    cdef int require_count(self, int count) except -1 nogil
    cdef int search(self, int64_t cutoff, int64_t good_enough) except -1 nogil

    cdef int _explore(self) except -1 nogil
    cdef bint _tighten(self, int first_own_row) except -1 nogil
    cdef int64_t _scaled_bound(self) except -1 nogil
    cdef bint _require_thin_spots(self) except -1 nogil
    cdef bint _take_if_whole(self) except -1 nogil
    cdef int _splits(self, vector[Split]& splits) except -1 nogil
    cdef int _choose_side(self, vector[int]& near_side) except -1 nogil
    cdef int _near_side(self, Split split, vector[int]& columns) except -1 nogil


cdef BranchAndBound cover_problem(
    Region region, const vector[Point]& centres, const vector[int64_t]& costs, Budget budget
)
