"""All that the domain and the overlap search may ask about one cluster.

There are two ways to answer: by hexagon arithmetic where the lattice is whole, and by breadth-first
search where it is not. Points lie in one unrolled copy of the cluster.
"""

from ejcore.domains.hexagons._points cimport to_nodes


cdef class Problem:
    """A region to serve, and the hosts that may serve it. Some host reaches each of its nodes.

    A problem and its parts keep scratch space, so one thread at a time may use them.
    """

    def outline(self):
        """The radius, the failed resources, and the periods by which the cluster wraps."""
        return self.t, to_nodes(self.cells), to_nodes(self.shifts)

    def allowed(self, nodes):
        """Those of the nodes that may host."""
        return [(x, y) for x, y in nodes if self.may_host(Point(x, y))]

    def running_hosts(self):
        return to_nodes(self.running)

    cdef BallIndex reach(self, const vector[Point]& points):
        """An index of points that are nodes of the region or hosts."""
        raise NotImplementedError

    cdef Coverage coverage(self, const vector[Point]& centres):
        raise NotImplementedError

    cdef bint needs(self, Point node) except -1 nogil:
        """Whether the node is in the region."""
        raise NotImplementedError

    cdef bint may_host(self, Point centre) except -1 nogil:
        """Whether a ball may stand here, and meets the region."""
        raise NotImplementedError

    cdef int candidate_hosts(self, const vector[Point]& rows, vector[Point]& hosts) except -1:
        """Fill `hosts` so that whatever rows a host serves, one of these serves them too."""
        raise NotImplementedError

    cdef bint served_rows(
        self, const vector[Point]& rows, const vector[Point]& hosts, vector[uint64_t]& served
    ) except -1 nogil:
        """Fill `served` with a word for each host's first 64 rows, then its next 64, and so on.

        Return whether that can be done.
        """
        raise NotImplementedError

    cdef vector[Point] spread_nodes(self) except *:
        """Nodes all over the region, so that every ball well inside it holds one."""
        return self.corners

    cdef int keep_needed(self, vector[Point]& points) except -1:
        cdef size_t kept = 0
        for p in points:
            points[kept] = p
            kept += self.needs(p)
        points.resize(kept)
        return 0

    cdef int list_nodes(self, vector[Point]& nodes) except -1:
        """Fill `nodes` with the whole region."""
        raise NotImplementedError

    cdef int list_hosts(self, vector[Point]& hosts) except -1:
        """Extend `hosts` by every host whose ball meets the region, and drop repeats."""
        raise NotImplementedError


cdef class BallIndex:
    """Finds points of a list, by their places in it."""

    cdef int within(self, Point p, int64_t radius, vector[int]& found) except -1 nogil:
        """Fill `found` with those at most so many hops from p, each once."""
        raise NotImplementedError

    cdef int number_of(self, Point p) noexcept nogil:
        """The one that is the same node as p, or -1."""
        return -1


cdef class Coverage:
    """A changing set of balls, laid over the region. The nodes that none covers form gaps."""

    cdef int add(self, Point centre) except -1 nogil:
        raise NotImplementedError

    cdef int remove(self, int ball) except -1 nogil:
        raise NotImplementedError

    cdef bint next_gap(self, vector[Point]& hosts) except -1 nogil:
        """Whether there is a gap. If so, fill `hosts` with good ones for its first node."""
        raise NotImplementedError

    cdef bint stand_ins(self, Point centre, vector[Point]& hosts) except -1 nogil:
        """Whether a ball here would cover anything new. Fill `hosts` with some that cover it."""
        raise NotImplementedError

    cdef int64_t gain(self, Point centre) except -1 nogil:
        """How many uncovered nodes a ball here would serve."""
        raise NotImplementedError

    cdef int64_t served_by(self, Point centre) except -1 nogil:
        """How many nodes of the region a ball here serves, whatever else serves them."""
        raise NotImplementedError

    cdef int add_gaps(self, vector[Point]& nodes) except -1 nogil:
        """Fill the empty list with some nodes of each gap, which few covers can dodge.

        Many covers share the region's rim, so a node there rules out more of them than one inside.
        But nodes on the rim alone can be dodged for ever, so one from the middle goes with them.
        """
        raise NotImplementedError

    cdef dict multiplicities(self):
        """{times served: nodes of the region}"""
        raise NotImplementedError

    cdef int list_standing(self, vector[Point]& centres) except -1 nogil:
        cdef size_t ball
        for ball in range(self.centres.size()):
            if self.present[ball]:
                centres.push_back(self.centres[ball])
        return 0
