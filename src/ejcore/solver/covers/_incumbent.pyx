"""What is known about one cluster: its smallest cover so far, and a proved lower bound."""

from ejcore._geometry._hexagon cimport ball_at
from ejcore.solver.problem._coverage cimport coverage_of
from ejcore.solver.containers._points cimport drop_aliases, index_of, to_nodes, to_points
from ejcore.solver.covers._greedy cimport complete, lay_tiles, tidy
from ejcore.solver.bounds._dual_ascent cimport CAPACITY, total_of

cdef int INSIDE_EVERY = 3


cdef class Bounds:
    """Every cover is checked against the whole region before it is kept."""

    def __init__(self, Region region, Hosts hosts):
        self.region, self.hosts = region, hosts
        self.witnesses, self.probes = region.landmarks, region.probes

    def unservable(self):
        """Some nodes that no host reaches. Only if there are none can a search go on."""
        cdef vector[Point] nothing, nodes
        if self.hosts.reach_everywhere:
            return []
        cdef Coverage coverage = coverage_of(self.region, nothing)
        with nogil:
            complete(coverage, self.hosts, nodes)
        if nodes.empty():
            self._keep(coverage)
        return to_nodes(nodes)

    def start_from(self, running):
        """Take the running hosts for a first cover, and slide none of them from now on."""
        cdef Point p
        for p in to_points(running):
            if self.region.touches(p):
                self.running.push_back(p)
        drop_aliases(self.running, self.region.shifts, self.region.t)
        self.pinned = index_of(self.running, self.region.shifts, self.region.t)
        self.best.clear()
        self.offer(self.running)

    def finish(self):
        """Make do with a quick cover and bound where there is no better. Return `done`."""
        if not self.met():
            self.offer_tiling()
        if self.lower_bound == 0:
            self._pack()
        if <int64_t>self.best.size() < self.lower_bound:
            raise AssertionError("a fault in ejcore: a cover is smaller than its lower bound")
        return self.met()

    @property
    def size(self):
        return self.best.size()

    @property
    def done(self):
        return self.met()

    def cover(self):
        return to_nodes(self.best)

    def evidence(self):
        """The witnesses behind the bound, in the order to sweep them, and their weights."""
        return tuple(to_nodes(self.proof)), tuple(self.proof_weights)

    def multiplicities(self):
        return coverage_of(self.region, self.best).multiplicities()

    cdef bint met(self) noexcept nogil:
        return self.region.pieces.empty() or 0 < <int64_t>self.best.size() <= self.lower_bound

    cdef int offer(self, const vector[Point]& partial) except -1:
        """Complete a cover, and keep it if it is the smallest so far."""
        cdef Coverage coverage = coverage_of(self.region, partial)
        cdef vector[Point] unservable
        with nogil:
            complete(coverage, self.hosts, unservable)
        return self._keep(coverage)

    cdef bint take_if_complete(self, const vector[Point]& cover, vector[Point]& rows) except -1:
        """Offer a cover that leaves nothing bare. Otherwise add some bare nodes to `rows`."""
        cdef Coverage coverage = coverage_of(self.region, cover)
        cdef size_t before = rows.size()
        self.checks += 1
        with nogil:
            # Nodes on the rim alone can be dodged for ever; too many inside slow the sweeps.
            coverage.add_gaps(rows, self.checks % INSIDE_EVERY == 0)
        if rows.size() > before:
            return False
        self._keep(coverage)
        return True

    cdef int take_weights(self, const vector[int64_t]& weights) except -1:
        """Raise the bound to what these weights on the witnesses prove."""
        cdef int64_t total = total_of(weights)
        cdef size_t i
        if total <= self.lower_bound * CAPACITY:
            return 0
        self.lower_bound = (total + CAPACITY - 1) // CAPACITY
        self.proof.clear()
        self.proof_weights.clear()
        for i in range(weights.size()):
            if weights[i]:
                self.proof.push_back(self.witnesses[i])
                self.proof_weights.push_back(weights[i])
        return 0

    cdef int rule_out(self, const vector[Point]& rows, const vector[int64_t]& weights) except -1:
        """Record that an exhaustive search found no `lower_bound` hosts to serve these rows."""
        self.proof, self.proof_weights = rows, weights
        self.lower_bound += 1
        return 0

    cdef int offer_tiling(self) except -1:
        cdef vector[Point] nothing, unservable
        if self.tiled:
            return 0
        cdef Coverage coverage = coverage_of(self.region, nothing)
        with nogil:
            lay_tiles(coverage, self.hosts)
            complete(coverage, self.hosts, unservable)
        self.tiled = True
        return self._keep(coverage)

    cdef int _keep(self, Coverage coverage) except -1:
        cdef vector[Point] cover
        with nogil:
            tidy(coverage, self.hosts, self.pinned)
            coverage.list_standing(cover)
        if self.best.empty() or cover.size() < self.best.size():
            self.best.swap(cover)
        return 0

    cdef int _pack(self) except -1:
        """Bound the cover by witnesses so far apart that no two share a ball."""
        cdef PointIndex index = index_of(self.witnesses, self.region.shifts, self.region.t)
        cdef vector[char] crowded
        cdef vector[int] near
        cdef Point w
        cdef int i, other
        crowded.resize(self.witnesses.size())
        for i in range(<int>self.witnesses.size()):
            if not crowded[i]:
                w = self.witnesses[i]
                self.proof.push_back(w)
                index.find_ids(ball_at(w.x, w.y, 2 * self.region.t), near)
                for other in near:
                    crowded[other] = True
        self.lower_bound = self.proof.size()
        self.proof_weights.assign(self.proof.size(), CAPACITY)
        return 0
