"""The exact search for one cluster: raise the bound and shrink the cover until they meet."""

from libc.stdint cimport INT64_MAX

from ejcore._hexagon cimport ball_at
from ejcore.solver._coverage cimport Coverage, coverage_of
from ejcore.solver._incidence cimport incidence_of
from ejcore.solver._local cimport LocalSearch, local_search
from ejcore.solver._order cimport sweep_order
from ejcore.solver._points cimport index_of, drop_repeats, to_nodes, to_points
from ejcore.solver._sweep cimport Sweep, sweep_of
from ejcore.solver._tidy cimport complete, tidy
from ejcore.solver._weights cimport CAPACITY, weigh

from ejcore.solver._budget import Exhausted
import os
DEBUG = os.environ.get("DEBUG")
cdef int PASSES = int(os.environ.get("PASSES", 3)), LOCAL_WORK = int(os.environ.get("LOCAL", 3000))
cdef int REFINE = int(os.environ.get("REFINE", 10000)), SEEDED = int(os.environ.get("SEEDED", 300)), FIRST_WIDTH = int(os.environ.get("WIDTH", 64))

cdef enum:
    MOST_PASSES = 2_000
    MOST_EFFORT = 100_000
    MOST_WIDTH = 1 << 18
    WORK_PER_LANDMARK = 10_000  # about what a first step costs
    MANY_CELLS = 12


cdef class Search:
    """Each `step` tries harder than the last. None depends on the clock, unless it is cut short."""

    def __init__(self, Region region, Hosts hosts):
        self.region, self.hosts = region, hosts
        self.witnesses, self.probes = region.landmarks, region.probes
        self.effort, self.width = 1, FIRST_WIDTH

    def unservable(self):
        """Some nodes that no host reaches. Only if there are none can the search go on."""
        cdef vector[Point] nothing, nodes
        if self.hosts.reach_everywhere(self.region.t):
            return []
        cdef Coverage coverage = coverage_of(self.region, nothing)
        with nogil:
            complete(coverage, self.hosts, nodes)
        if nodes.empty():
            self.offer(coverage.standing())
        return to_nodes(nodes)

    def start_from(self, running):
        """Take the running hosts for a first cover, and slide none of them from now on."""
        cdef Point p
        for p in to_points(running):
            if self.region.touches(p):
                self.running.push_back(p)
        self.pinned = index_of(self.running, self.region.shifts, self.region.t)
        self.best.clear()
        self.offer(self.running)

    @property
    def size(self):
        return self.best.size()

    @property
    def done(self):
        return self.region.pieces.empty() or 0 < <int64_t>self.best.size() <= self.lower_bound

    @property
    def cost(self):
        return self.spent + WORK_PER_LANDMARK * self.region.landmarks.size()

    def cover(self):
        return to_nodes(self.best)

    def evidence(self):
        """The witnesses behind the bound, in the order to sweep them, and their weights."""
        return tuple(to_nodes(self.proof)), tuple(self.proof_weights)

    def multiplicities(self):
        return coverage_of(self.region, self.best).multiplicities()

    def step(self, expired):
        cdef Budget budget = Budget(INT64_MAX, expired)
        cdef int64_t work = self.effort * (self.probes.size() + self.witnesses.size())
        cdef vector[Point] relaxed
        try:
            if self.effort == 1 and self.region.cells.size() >= MANY_CELLS:
                self._offer_shifted_cells()
            self._weigh(PASSES * self.effort, budget)
            while self.effort > 1 and not self.done:
                self._sweep(relaxed, budget)
                if self.matrix is not None or INT64_MAX - budget.left > REFINE * work:
                    break
                if SEEDED:
                    self._shrink(relaxed, SEEDED * self.probes.size(), expired)
                if not self.done:
                    self._weigh(PASSES, budget)
            if not self.done:
                self._shrink(self.best if relaxed.empty() else relaxed, LOCAL_WORK * work, expired)
        except Exhausted:
            pass
        self.effort = min(self.effort + (self.effort + 1) // 2, MOST_EFFORT)
        self.spent += INT64_MAX - budget.left
        if self.done:
            self.matrix = None

    def finish(self):
        """Make do with a quick cover and bound where there is none yet. Return `done`."""
        if self.done:
            return True
        if self.effort == 1 or self.best.empty():
            self._offer_shifted_cells()
        if self.lower_bound == 0:
            self._pack()
        return self.done

    cdef int _weigh(self, int64_t passes, Budget budget) except -1:
        cdef int64_t total = 0, weight
        cdef size_t row
        if self.matrix is None:
            drop_repeats(self.witnesses)
            self.matrix = self.hosts.strongest(self.region, self.witnesses, self.strongest, budget)
            self.probes.insert(self.probes.end(), self.witnesses.begin(), self.witnesses.end())
        with nogil:
            weigh(self.matrix, <int>min(passes, MOST_PASSES), self.weights, budget)
        for weight in self.weights:
            total += weight
        if DEBUG: print("weigh", self.effort, self.width, self.witnesses.size(), self.strongest.size(), self.probes.size(), "lb", self.lower_bound, total / 1e4, INT64_MAX - budget.left)
        if total > self.lower_bound * CAPACITY:
            self.lower_bound = (total + CAPACITY - 1) // CAPACITY
            self.proof.clear()
            self.proof_weights.clear()
            for row in range(self.weights.size()):
                if self.weights[row]:
                    self.proof.push_back(self.witnesses[row])
                    self.proof_weights.push_back(self.weights[row])
        return 0

    cdef int _sweep(self, vector[Point]& cover, Budget budget) except -1:
        """Raise the bound until some `cover` of the witnesses meets it, or the sweep is in doubt."""
        cdef vector[int] order
        cdef vector[Point] rows, bare
        cdef vector[int64_t] weights
        cdef int row, column
        cdef bint found = False
        with nogil:
            sweep_order(self.matrix, self.witnesses, order, budget)
        for row in order:
            rows.push_back(self.witnesses[row])
            weights.push_back(self.weights[row])
        cdef Sweep sweep = sweep_of(incidence_of(self.region, rows, self.strongest), weights)
        while not found:
            with nogil:
                found = sweep.run(self.lower_bound, self.width, budget)
            if DEBUG: print("   sweep", self.lower_bound, found, sweep.exhaustive, INT64_MAX - budget.left)
            if not found and not sweep.exhaustive:
                self.width = min(4 * self.width, <size_t>MOST_WIDTH)
                return 0
            if not found:
                self.lower_bound += 1
                self.proof, self.proof_weights = rows, weights
                if self.done:
                    return 0
        cover.clear()
        for column in sweep.cover:
            cover.push_back(self.strongest[column])
        coverage_of(self.region, cover).gaps(bare)
        if bare.empty():
            return self.offer(cover)
        self.witnesses.insert(self.witnesses.end(), bare.begin(), bare.end())
        self.matrix = None
        return 0

    cdef int _shrink(self, vector[Point] cover, int64_t work, expired) except -1:
        """Look for a smaller cover among a few likely hosts, starting from this one."""
        cdef vector[Point] pool = self.strongest, bare
        self.hosts.near_landmarks(self.region, pool)
        pool.insert(pool.end(), cover.begin(), cover.end())
        pool.insert(pool.end(), self.best.begin(), self.best.end())
        drop_repeats(pool)
        drop_repeats(self.probes)
        cdef Budget budget = Budget(work, expired)
        cdef Incidence matrix = incidence_of(self.region, self.probes, pool)
        cdef LocalSearch local = local_search(matrix)
        cdef Point p
        cdef int column
        for p in cover:
            local.add(matrix.index.id_at(p))
        # A probe can lack a host only until there is a first cover, which then joins the pool.
        while not matrix.has_empty_row():
            try:
                with nogil:
                    local.shrink(self.lower_bound, budget)
            except Exhausted:
                pass
            cover.clear()
            for column in local.best:
                cover.push_back(pool[column])
            coverage_of(self.region, cover).gaps(bare)
            self.probes.insert(self.probes.end(), bare.begin(), bare.end())
            if bare.empty() or budget.left <= 0 or expired():
                break
            matrix.add_rows(bare)
            local.take_new_rows()
        self.spent += work - budget.left
        self.offer(cover)
        if DEBUG: print("   local", cover.size(), self.best.size(), local.step, work - budget.left)
        return 0

    cdef int offer(self, const vector[Point]& partial) except -1:
        """Complete a cover, and keep it if it is the smallest so far."""
        cdef Coverage coverage = coverage_of(self.region, partial)
        cdef vector[Point] unservable, cover
        with nogil:
            complete(coverage, self.hosts, unservable)
            tidy(coverage, self.hosts, self.pinned)
        cover = coverage.standing()
        if self.best.empty() or cover.size() < self.best.size():
            self.best = cover
        return 0

    cdef int _offer_shifted_cells(self) except -1:
        """Cells moved one step along still fit together, and leave only one flank bare."""
        cdef vector[Point] cover
        cdef Point cell
        for cell in self.region.cells:
            cell.x += 1
            if self.region.touches(cell) and self.hosts.allows(cell):
                cover.push_back(cell)
        return self.offer(cover)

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
