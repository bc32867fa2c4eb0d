"""What is known about one cluster: its smallest cover so far, and a proved lower bound."""

from ejcore.domains.hexagons._relaxation cimport CAPACITY, total_of
from ejcore.domains.hexagons._packing cimport pack
from ejcore.setcover._budget cimport budget_of
from ejcore.domains.hexagons._points cimport to_nodes, to_points
from ejcore.domains.hexagons._greedy cimport complete, list_tiles, slide
from ejcore.domains.hexagons.options cimport INSIDE_EVERY


cdef class Incumbent:
    """Every cover is checked against the whole region before it is kept."""

    def __init__(self, Problem problem):
        self.problem, self.witnesses, self.samples = problem, problem.corners, problem.samples
        if not problem.running.empty():
            self.pinned = problem.reach(problem.running)
            self.offer(problem.running)

    def start_from(self, hosts):
        """Offer a cover, which need be neither complete nor of hosts alone."""
        cdef vector[Point] partial = to_points(self.problem.allowed(hosts))
        if not partial.empty():
            self.offer(partial)

    def take_counting_bound(self, int64_t bound):
        """Take a bound that needs no evidence."""
        self.lower_bound = bound

    def finish(self):
        """Make do with a quick cover and bound where there is no better. Return `proved`."""
        self.problem.budget = budget_of(None)
        self.estimate()
        if <int64_t>self.best.size() < self.lower_bound:
            raise AssertionError("a fault in ejcore: a cover is smaller than its lower bound")
        return self.met()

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
        """The witnesses behind the bound, in the order to sweep them, and their weights."""
        return tuple(to_nodes(self.proof)), tuple(self.proof_weights)

    def multiplicities(self):
        self.problem.budget = budget_of(None)
        return self.problem.coverage(self.best).multiplicities()

    cdef bint met(self) noexcept nogil:
        return self.problem.node_count == 0 or 0 < <int64_t>self.best.size() <= self.lower_bound

    cdef int offer(self, const vector[Point]& partial) except -1:
        """Complete a cover, and keep it if it is the smallest so far."""
        cdef Coverage coverage = self.problem.coverage(partial)
        with nogil:
            complete(coverage)
        return self._keep(coverage)

    cdef bint take_if_complete(self, const vector[Point]& cover, vector[Point]& rows) except -1:
        """Offer a cover that leaves nothing bare. Otherwise add some bare nodes to `rows`."""
        cdef Coverage coverage = self.problem.coverage(cover)
        cdef vector[Point] gaps
        self.checks += 1
        with nogil:
            # Nodes on the rim alone can be dodged for ever; too many inside slow the sweeps.
            coverage.add_gaps(gaps, self.checks % INSIDE_EVERY == 0)
        if not gaps.empty():
            self.problem.thin_out(gaps)
            rows.insert(rows.end(), gaps.begin(), gaps.end())
            return False
        self._keep(coverage)
        return True

    cdef int take_weights(
        self, const vector[Point]& rows, const vector[int64_t]& weights
    ) except -1:
        """Raise the bound to what these weights prove."""
        cdef int64_t total = total_of(weights)
        cdef size_t i
        if total <= self.lower_bound * CAPACITY:
            return 0
        self.lower_bound = (total + CAPACITY - 1) // CAPACITY
        self.proof.clear()
        self.proof_weights.clear()
        for i in range(weights.size()):
            if weights[i]:
                self.proof.push_back(rows[i])
                self.proof_weights.push_back(weights[i])
        return 0

    cdef int rule_out(self, const vector[Point]& rows, const vector[int64_t]& weights) except -1:
        """Record that an exhaustive search found no `lower_bound` hosts to serve these rows."""
        self.proof, self.proof_weights = rows, weights
        self.lower_bound += 1
        return 0

    cdef int estimate(self) except -1:
        """A cover from a tiling and a bound from a packing, both in about linear time."""
        cdef vector[Point] points
        cdef vector[int64_t] weights
        if self.estimated or self.met():
            return 0
        list_tiles(self.problem, 0, points)
        self.offer(points)
        pack(self.problem, points)
        weights.assign(points.size(), CAPACITY)
        self.estimated = True
        return self.take_weights(points, weights)

    cdef int _keep(self, Coverage coverage) except -1:
        cdef vector[Point] cover
        with nogil:
            slide(coverage, self.pinned)
            coverage.list_standing(cover)
        if self.best.empty() or cover.size() < self.best.size():
            self.best.swap(cover)
        return 0
