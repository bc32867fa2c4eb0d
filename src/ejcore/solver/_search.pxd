from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._hexagon cimport Point
from ejcore.solver._budget cimport Budget
from ejcore.solver._hosts cimport Hosts
from ejcore.solver._incidence cimport Incidence
from ejcore.solver._points cimport PointIndex
from ejcore.solver._region cimport Region


cdef class Search:
    cdef Region region
    cdef Hosts hosts
    cdef vector[Point] best            # the smallest cover; empty until one is found
    cdef readonly int64_t lower_bound
    cdef vector[Point] proof           # no fewer than `lower_bound` hosts serve these witnesses
    cdef vector[int64_t] proof_weights

    cdef vector[Point] witnesses       # the nodes that the bound is about
    cdef vector[int64_t] weights       # theirs
    cdef vector[Point] strongest       # the hosts that matter to them
    cdef Incidence matrix              # of those two; None when the witnesses have changed
    cdef vector[Point] probes          # the nodes that a cover is tried on before all the others
    cdef vector[Point] running         # hosts that are better left where they are
    cdef PointIndex pinned             # of those, or None

    cdef int64_t spent                 # work so far
    cdef int64_t effort                # grows with each step
    cdef size_t width                  # of the next sweep

    cdef int _weigh(self, int64_t passes, Budget budget) except -1
    cdef int _sweep(self, vector[Point]& cover, Budget budget) except -1
    cdef int _shrink(self, vector[Point] cover, int64_t work, expired) except -1
    cdef int offer(self, const vector[Point]& partial) except -1
    cdef int _offer_shifted_cells(self) except -1
    cdef int _pack(self) except -1
