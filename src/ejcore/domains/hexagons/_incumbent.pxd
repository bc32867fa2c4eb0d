from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._problem cimport Coverage, Problem, Reach


cdef class Incumbent:
    cdef readonly Problem problem
    cdef vector[Point] best             # the smallest cover; empty until one is found
    cdef readonly int64_t lower_bound
    cdef vector[Point] proof            # no fewer than `lower_bound` hosts serve these witnesses
    cdef vector[int64_t] proof_weights
    cdef public object stopped          # why more time would not help, if so

    cdef vector[Point] witnesses        # the nodes that the next bound will be about
    cdef vector[Point] maximal          # a host for each maximal set of them
    cdef vector[Point] samples          # more nodes to try a cover on, before all the others
    cdef Reach pinned                   # of the problem's running hosts, or None
    cdef int64_t checks                 # of covers, so far
    cdef bint estimated                 # the tiling and the packing have been tried

    cdef bint met(self) noexcept nogil
    cdef int offer(self, const vector[Point]& partial) except -1
    cdef bint take_if_complete(self, const vector[Point]& cover, vector[Point]& rows) except -1
    cdef int take_weights(
        self, const vector[Point]& rows, const vector[int64_t]& weights
    ) except -1
    cdef int rule_out(self, const vector[Point]& rows, const vector[int64_t]& weights) except -1
    cdef int estimate(self) except -1
    cdef int _keep(self, Coverage coverage) except -1
