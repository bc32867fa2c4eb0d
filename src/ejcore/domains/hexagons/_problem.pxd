from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.setcover._meter cimport Meter
from ejcore.domains.hexagons.options cimport UNTIMED_WORK


cdef inline bint is_hurried(Meter meter) noexcept nogil:
    """Whether work that no clock can stop has gone on so long that it should settle for less."""
    return meter.crew is None and meter.spent > UNTIMED_WORK


cdef class BallIndex:
    cdef int within(self, Point p, int64_t radius, vector[int]& found) except -1 nogil
    cdef int number_of(self, Point p) noexcept nogil


cdef class Coverage:
    cdef vector[Point] centres  # by ball number, removed balls included
    cdef vector[char] present

    cdef int add(self, Point centre) except -1 nogil
    cdef int remove(self, int ball) except -1 nogil
    cdef bint next_gap(self, vector[Point]& hosts) except -1 nogil
    cdef bint stand_ins(self, Point centre, vector[Point]& hosts) except -1 nogil
    cdef int64_t gain(self, Point centre) except -1 nogil
    cdef int64_t served_by(self, Point centre) except -1 nogil
    cdef int add_gaps(self, vector[Point]& nodes) except -1 nogil
    cdef dict multiplicities(self)
    cdef int list_standing(self, vector[Point]& centres) except -1 nogil


cdef class Problem:
    cdef int64_t t
    cdef double node_count           # of the region
    cdef double host_count           # at most, of those whose balls meet it
    cdef vector[Point] cells         # the failed resources, if the region comes from any
    cdef bint is_its_cells           # their balls hold all of it
    cdef bint is_crowded             # it had too many corners to keep them all
    cdef vector[Point] shifts        # the periods by which a point has images
    cdef vector[Point] corners       # and centres of the region's parts: the first rows
    cdef vector[Point] samples       # more nodes that a cover is likely to miss
    cdef vector[Point] likely_hosts  # within a step of a corner or a centre
    cdef vector[Point] running       # hosts that are better left where they are
    cdef Meter meter               # pays for every call; a search puts its own here

    cdef BallIndex reach(self, const vector[Point]& points)
    cdef Coverage coverage(self, const vector[Point]& centres)
    cdef bint needs(self, Point node) except -1 nogil
    cdef bint may_host(self, Point centre) except -1 nogil
    cdef int candidate_hosts(self, const vector[Point]& rows, vector[Point]& hosts) except -1
    cdef bint served_rows(
        self, const vector[Point]& rows, const vector[Point]& hosts, vector[uint64_t]& served
    ) except -1 nogil
    cdef vector[Point] spread_nodes(self) except *
    cdef int keep_needed(self, vector[Point]& points) except -1
    cdef int list_nodes(self, vector[Point]& nodes) except -1
    cdef int list_hosts(self, vector[Point]& hosts) except -1
