from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._problem cimport Problem, BallIndex


cdef struct Swap:
    vector[Point] balls      # to be exchanged for as many that cost less
    vector[Point] hosts      # to choose from
    vector[Point] rows       # the nodes to cover, in the order in which to cover them
    vector[Point] generated  # a few of those, for the lookahead
    bint ties_count          # whether a cover that costs the same is wanted too


cdef int find_cheapest(
    Problem problem, const Swap& question, BallIndex running, vector[Point]* best
) except -1
