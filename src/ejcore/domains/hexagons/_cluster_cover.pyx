"""What is known about one cluster: its smallest cover so far, and a proved lower bound."""

from libc.string cimport memcmp

from ejcore.domains.hexagons._points cimport (
    add_translates, to_nodes, to_points, to_sorted_tuple, to_tuple,
)
from ejcore.setcover._meter cimport meter_of


cdef class ClusterCover:
    """Every cover is checked against the whole region before it is kept."""

    def __init__(self, Problem problem):
        self.begin(problem)

    cdef int begin(self, Problem problem) except -1:
        self.problem, self.witnesses, self.samples = problem, problem.corners, problem.samples
        self.domain = HexagonDomain(problem)
        self.pinned = self.domain.pinned
        if not problem.running.empty():
            self.offer(problem.running)
        return 0

    def start_from(self, hosts):
        """Offer a cover, which need be neither complete nor of hosts alone."""
        cdef vector[Point] partial = to_points(self.problem.allowed(hosts))
        if not partial.empty():
            self.offer(partial)

    def take_counting_bound(self, int64_t bound):
        """Take a bound that needs no evidence."""
        self.lower_bound = bound

    @property
    def size(self):
        return self.best.size()

    @property
    def proved(self):
        return self.met()

    @property
    def done(self):
        return self.met() or self.stopped is not None

    def cover(self):
        return to_nodes(self.best)

    def return_to_running(self):
        """Make the running hosts the cover, smallest or not. Return whether it is proved so."""
        self.best = self.problem.running
        return self.met()

    def evidence(self):
        """The rows behind the bound, their duals, and any further steps of its proof."""
        return to_tuple(self.proof), tuple(self.proof_duals), tuple(self.proof_steps or ())

    def multiplicities(self):
        self.problem.meter = meter_of(None)
        return self.multiplicities_under(self.best).copy()

    cdef dict multiplicities_under(self, const vector[Point]& cover):
        """A cover is often counted when it is checked, and again when it is reported."""
        if self.served is None or cover.size() != self.counted.size() or not cover.empty() and (
            memcmp(cover.const_data(), self.counted.data(), sizeof(Point) * cover.size())
        ):
            if self.problem.meter.crew is not None:  # a result is counted however late it is
                self.problem.meter = meter_of(None)
            self.served = self.problem.coverage(cover).multiplicities()
            self.counted = cover
        return self.served

    cdef bint met(self) noexcept nogil:
        return self.problem.node_count == 0 or 0 < <int64_t>self.best.size() <= self.lower_bound

    cdef int offer(self, vector[Point] partial) except -1:
        """Complete a cover, and keep it if it is the smallest so far."""
        self.domain.complete_hosts(partial)
        if self.best.empty() or partial.size() < self.best.size():
            self.best.swap(partial)
        return 0

    cdef bint take_if_complete(self, vector[Point] cover, vector[Point]& missed) except -1:
        """Offer a cover that misses no node. Otherwise add some that it misses to the list."""
        if not self.domain.check_hosts(cover, missed):
            return False
        if self.best.empty() or cover.size() < self.best.size():
            self.best.swap(cover)
        return True


def joint_cover(dict origins):
    """The hosts of each incumbent, moved to each of its origins, and sorted."""
    cdef vector[Point] hosts
    cdef ClusterCover found
    for found, offsets in origins.items():
        add_translates(found.best, to_points(offsets), hosts)
    return to_sorted_tuple(hosts)


def joint_multiplicities(dict origins):
    """{times served: nodes} in rising order, with each incumbent counted once for each origin."""
    cdef ClusterCover found
    cdef list totals = []
    cdef Py_ssize_t times
    for found, offsets in origins.items():
        for times, nodes in found.multiplicities_under(found.best).items():
            while len(totals) <= times:
                totals.append(0)
            totals[times] += nodes * len(offsets)
    return {times: totals[times] for times in range(len(totals)) if totals[times]}
