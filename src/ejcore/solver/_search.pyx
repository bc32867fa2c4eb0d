"""The exact search for one cluster: raise the bound and shrink the cover until they meet."""

from libc.stdint cimport INT64_MAX, int64_t
from libcpp.vector cimport vector

from ejcore._hexagon cimport Point
from ejcore.solver._bounds cimport Bounds
from ejcore.solver._budget cimport Budget
from ejcore.solver._incidence cimport Incidence, incidence_of
from ejcore.solver._local cimport LocalSearch, local_search
from ejcore.solver._order cimport sweep_order
from ejcore.solver._points cimport drop_repeats
from ejcore.solver._quick cimport solve_if_small
from ejcore.solver._sweep cimport Sweep, sweep_of
from ejcore.solver._weights cimport weigh

from ejcore.solver._budget import Exhausted
import os
DEBUG = os.environ.get("DEBUG")
cdef int PASSES = int(os.environ.get("PASSES", 3)), LOCAL_WORK = int(os.environ.get("LOCAL", 3000))
cdef int REFINING_WORK = int(os.environ.get("REFINE", 10000)), SEEDED_WORK = int(os.environ.get("SEEDED", 300)), FIRST_WIDTH = int(os.environ.get("WIDTH", 64))

cdef enum:
    MOST_PASSES = 2_000
    MOST_EFFORT = 100_000
    MOST_WIDTH = 1 << 20
    WORK_PER_LANDMARK = 10_000  # about what a first step costs
    MANY_CELLS = 12


cdef class Search(Bounds):
    """Each `step` tries harder than the last. None depends on the clock, unless it is cut short."""

    cdef Incidence matrix         # of witnesses and strongest hosts; None when those have changed
    cdef vector[int64_t] weights  # of the witnesses
    cdef int64_t spent            # work so far
    cdef int64_t effort           # grows with each step
    cdef int64_t width            # of the next sweep

    @property
    def cost(self):
        return self.spent + WORK_PER_LANDMARK * self.region.landmarks.size()

    def step(self, expired):
        if self.effort == 0:
            if solve_if_small(self):
                return
            if self.region.cells.size() >= MANY_CELLS:
                self.offer_shifted_cells()
        cdef Budget budget = Budget(INT64_MAX, expired)
        self.effort = min(self.effort + self.effort // 2 + 1, MOST_EFFORT)
        try:
            self._narrow(budget)
        except Exhausted:
            pass
        self.spent += INT64_MAX - budget.left
        if self.met():
            self.matrix = None

    cdef int _narrow(self, Budget budget) except -1:
        cdef int64_t scale = self.effort * (self.probes.size() + self.witnesses.size())
        cdef vector[Point] relaxed  # serves the witnesses with as few hosts as the bound
        self._weigh(min(PASSES * self.effort, MOST_PASSES), budget)
        while self.effort > 1 and not self.met():
            if not self._sweep(relaxed, budget) or self.take_if_complete(relaxed, self.witnesses):
                break
            self.matrix = None
            if INT64_MAX - budget.left > REFINING_WORK * scale:
                break
            self._shrink(relaxed, SEEDED_WORK * self.probes.size(), budget)
            if not self.met():
                self._weigh(min(PASSES * self.effort, WP), budget)
        if not self.met():
            self._shrink(self.best if relaxed.empty() else relaxed, LOCAL_WORK * scale, budget)
        return 0

    cdef int _weigh(self, int64_t passes, Budget budget) except -1:
        if self.matrix is None:
            drop_repeats(self.witnesses)
            self.matrix = self.hosts.strongest(self.region, self.witnesses, self.strongest, budget)
            self.probes.insert(self.probes.end(), self.witnesses.begin(), self.witnesses.end())
        with nogil:
            weigh(self.matrix, <int>passes, self.weights, budget)
        if DEBUG: print("weigh", self.effort, self.width, self.witnesses.size(), self.strongest.size(), self.probes.size(), "lb", self.lower_bound, sum(list(self.weights)) / 1e4, (INT64_MAX - budget.left) // 10**5)
        return self.take_weights(self.weights)

    cdef bint _sweep(self, vector[Point]& cover, Budget budget) except -1:
        """Raise the bound for as long as a sweep can. Return whether a `cover` stopped it."""
        cdef vector[int] order
        cdef vector[Point] rows
        cdef vector[int64_t] weights
        cdef int row, column
        cdef bint found
        with nogil:
            sweep_order(self.matrix, self.witnesses, order, budget)
        for row in order:
            rows.push_back(self.witnesses[row])
            weights.push_back(self.weights[row])
        cdef Sweep sweep = sweep_of(incidence_of(self.region, rows, self.strongest), weights)
        self.width = max(self.width, FIRST_WIDTH)
        while not self.met():
            with nogil:
                found = sweep.run(self.lower_bound, self.width, budget)
            if DEBUG: print("   sweep", self.lower_bound, found, sweep.exhaustive, (INT64_MAX - budget.left) // 10**5)
            if found:
                cover.clear()
                for column in sweep.cover:
                    cover.push_back(self.strongest[column])
                return True
            if not sweep.exhaustive:
                self.width = min(4 * self.width, MOST_WIDTH)
                break
            self.rule_out(rows, weights)
        return False

    cdef int _shrink(self, vector[Point] cover, int64_t work, Budget whole) except -1:
        """Look for a smaller cover among a few likely hosts, starting from this one."""
        cdef vector[Point] pool = self.strongest, bare
        self.hosts.near_landmarks(self.region, pool)
        pool.insert(pool.end(), cover.begin(), cover.end())
        pool.insert(pool.end(), self.best.begin(), self.best.end())
        drop_repeats(pool)
        drop_repeats(self.probes)
        cdef Budget budget = Budget(work, whole.expired)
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
                budget.left = min(budget.left, 0)
            cover.clear()
            for column in local.best:
                cover.push_back(pool[column])
            bare.clear()
            if self.take_if_complete(cover, bare):
                break
            self.probes.insert(self.probes.end(), bare.begin(), bare.end())
            budget.left -= 10 * matrix.row_items.size()
            if budget.left <= 0:
                break
            matrix.add_rows(bare)
            local.take_new_rows()
        if not bare.empty() or self.best.empty():
            self.offer(cover)
        if DEBUG: print("   local", cover.size(), self.best.size(), local.step, (work - budget.left) // 10**5)
        return whole.spend(work - budget.left)
cdef int64_t WP = int(os.environ.get("WP", 3))
