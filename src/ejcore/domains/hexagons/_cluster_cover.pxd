from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._domain cimport HexagonDomain
from ejcore.domains.hexagons._problem cimport Problem, Reach


cdef class ClusterCover:
    cdef readonly Problem problem
    cdef HexagonDomain domain
    cdef Reach pinned                   # of the problem's running hosts, or None
    cdef vector[Point] best             # the smallest cover; empty until one is found
    cdef readonly int64_t lower_bound
    cdef vector[Point] proof            # no fewer than `lower_bound` hosts serve these nodes
    cdef vector[int64_t] proof_duals
    cdef object proof_steps             # None if the duals, or a sweep that they prune, show that
    cdef public object stopped          # why more time would not help, if so

    cdef vector[Point] counted          # the cover whose multiplicities were last asked for
    cdef dict served                    # and those, or None

    cdef vector[Point] witnesses        # the rows that the engine has generated
    cdef vector[Point] maximal          # a host for each maximal set of them
    cdef vector[Point] samples          # more nodes to try a cover on, before all the others

    cdef int begin(self, Problem problem) except -1
    cdef bint met(self) noexcept nogil
    cdef dict multiplicities_under(self, const vector[Point]& cover)
    cdef int offer(self, vector[Point] partial) except -1
    cdef bint take_if_complete(self, vector[Point] cover, vector[Point]& missed) except -1
