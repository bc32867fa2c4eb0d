from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.problem._coverage cimport Coverage
from ejcore.solver.problem._hosts cimport Hosts
from ejcore.solver.containers._points cimport PointIndex
from ejcore.solver.problem._region cimport Region


cdef class Bounds:
    cdef Region region
    cdef Hosts hosts
    cdef vector[Point] best             # the smallest cover; empty until one is found
    cdef readonly int64_t lower_bound
    cdef vector[Point] proof            # no fewer than `lower_bound` hosts serve these witnesses
    cdef vector[int64_t] proof_weights

    cdef vector[Point] witnesses        # the nodes that the next bound will be about
    cdef vector[Point] strongest        # the hosts that matter to them
    cdef vector[Point] probes           # more nodes to try a cover on, before all the others
    cdef vector[Point] running          # hosts that are better left where they are
    cdef PointIndex pinned              # of those, or None
    cdef int64_t checks                 # of covers, so far
    cdef bint tiled                     # the tiling has been offered

    cdef bint met(self) noexcept nogil
    cdef int offer(self, const vector[Point]& partial) except -1
    cdef bint take_if_complete(self, const vector[Point]& cover, vector[Point]& rows) except -1
    cdef int take_weights(self, const vector[int64_t]& weights) except -1
    cdef int rule_out(self, const vector[Point]& rows, const vector[int64_t]& weights) except -1
    cdef int offer_tiling(self) except -1
    cdef int _keep(self, Coverage coverage) except -1
    cdef int _pack(self) except -1
