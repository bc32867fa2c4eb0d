cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._relaxation cimport Relaxation
from ejcore.domains.hexagons._sweep cimport Sweep
from ejcore.setcover._budget cimport Budget
from ejcore.domains.hexagons._incumbent cimport Incumbent
from ejcore.domains.hexagons._incidence cimport Incidence


@cython.final
cdef class Prover:
    cdef int64_t credit           # the work that it may still take
    cdef Incidence matrix         # of the witnesses and their maximal hosts; None once they change
    cdef vector[int64_t] weights  # of the witnesses
    cdef Relaxation relaxation    # of the matrix
    cdef Relaxation larger         # of more nodes than the witnesses
    cdef list sweeps              # of the matrix, or None until it is ordered
    cdef int64_t sought           # the size of cover that they look for
    cdef bint too_wide            # for them, with these weights
    cdef bint settled             # the last iterations hardly raised the total weight
    cdef int64_t weighing, adding, sweeping  # the work that each has had
    cdef int failures             # how often weighing more nodes has not helped
    cdef int refinements          # how often a cover of the witnesses has left other nodes bare

    cdef int begin(self, Incumbent incumbent) except -1
    cdef int work(self, Incumbent incumbent, Incidence whole) except -1
    cdef int _take(self, Incumbent incumbent, Incidence matrix) except -1
    cdef int _take_whole(self, Incumbent incumbent, Incidence whole) except -1
    cdef int _weigh(self, Incumbent incumbent) except -1
    cdef int _add_witnesses(self, Incumbent incumbent, Incidence whole) except -1
    cdef int _sweep(self, Incumbent incumbent, Incidence whole) except -1
    cdef Sweep _next_sweep(self, Budget budget)
    cdef bint _find_cover(self, Incumbent incumbent, vector[Point]& cover) except -1
    cdef int _refine(
        self, Incumbent incumbent, const vector[Point]& cover, Incidence whole
    ) except -1
