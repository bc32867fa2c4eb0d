"""The exact search for one cluster: raise the bound and shrink the cover until they meet."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.covers._incumbent cimport Incumbent
from ejcore.solver.containers._budget cimport Budget, budget_of
from ejcore.solver.problem._incidence cimport Incidence, incidence_of, maximal_incidence
from ejcore.solver.covers._weighting_search cimport LocalSearch, local_search
from ejcore.solver.containers._points cimport drop_repeats
from ejcore.solver._small_clusters cimport solve_if_small
from ejcore.solver.bounds._sweep cimport Sweep, sweep_of
from ejcore.solver.bounds._dual_ascent cimport CAPACITY, total_of, weigh

from ejcore.solver.containers._budget import Exhausted

cdef enum:
    # At an effort of 1. The three kinds of work are for each row.
    PASSES = 6
    WIDTH = 32
    LOCAL_WORK = 8_000
    REFINING_WORK = 15_000
    SEEDED_WORK = 300  # this one does not grow

    CHECKS = 8  # of the whole region, at least, in the course of a local search
    WORK_TO_CHECK = 3_000  # for each ball
    POOL_SWEEPS = 3
    MOST_FAILURES = 3
    MOST_PASSES = 2_000
    MOST_EFFORT = 100_000
    MOST_WIDTH = 1 << 20
    WORK_PER_LANDMARK = 10_000  # about what a first step costs
    MANY_WITNESSES = 80


cdef class Search(Incumbent):
    """Each `step` tries harder than the last. None depends on the clock, unless it is cut short."""

    cdef Incidence matrix           # of witnesses and maximal hosts; None once they change
    cdef vector[int64_t] weights    # of the witnesses
    cdef vector[Point] sample_hosts  # the maximal for the samples, when those were last weighed
    cdef int samples_failed          # how often weighing them has not helped
    cdef int64_t spent              # work so far
    cdef int64_t effort             # grows with each step
    cdef int64_t width              # of the next sweep

    @property
    def cost(self):
        return self.spent + WORK_PER_LANDMARK * self.problem.corners.size()

    def step(self, crew):
        cdef Budget budget = budget_of(crew)
        self.problem.budget = budget
        try:
            if self.effort == 0 and solve_if_small(self):
                return
            if self.witnesses.size() >= MANY_WITNESSES:
                self.estimate()
            self.effort = min(self.effort + self.effort // 2 + 1, MOST_EFFORT)
            self._narrow(budget)
        except Exhausted:
            pass
        self.spent += budget.spent
        if self.met():
            self.matrix = None

    cdef int _narrow(self, Budget budget) except -1:
        cdef int64_t scale = self.effort * (self.samples.size() + self.witnesses.size())
        cdef int passes = <int>min(PASSES * self.effort, MOST_PASSES)
        cdef vector[Point] relaxed  # serves the witnesses with as few hosts as the bound
        self.width = min(max(self.width, WIDTH * self.effort), MOST_WIDTH)
        self._update_matrix(budget)
        self._weigh(passes, budget)
        while self.effort > 1 and not self.met():
            if not self._sweep_witnesses(relaxed, budget):
                if not self.met():
                    self._weigh_samples(passes, budget)
                break
            if self.take_if_complete(relaxed, self.witnesses):
                break
            self.matrix = None
            self._sweep_pool(budget)
            if self.met() or budget.spent > REFINING_WORK * scale:
                break
            self._shrink(relaxed, SEEDED_WORK * scale // self.effort, budget)
            self._update_matrix(budget)
        if not self.met():
            self._shrink(self.best if relaxed.empty() else relaxed, LOCAL_WORK * scale, budget)
        return 0

    cdef int _update_matrix(self, Budget budget) except -1:
        if self.matrix is None:
            drop_repeats(self.witnesses)
            self.weights.resize(self.witnesses.size())  # the old ones still hold
            self.matrix = maximal_incidence(self.problem, self.witnesses)
            self.maximal = self.matrix.hosts
        return 0

    cdef int _weigh(self, int passes, Budget budget) except -1:
        cdef vector[int64_t] weights
        with nogil:
            weigh(self.matrix, passes, weights, budget)
        if total_of(weights) > total_of(self.weights):
            self.weights.swap(weights)
        return self.take_weights(self.witnesses, self.weights)

    cdef int _weigh_samples(self, int passes, Budget budget) except -1:
        """Make witnesses of the samples that carry weight, if that clearly raises the total."""
        cdef vector[Point] rows = self._rows()
        cdef vector[int64_t] weights
        cdef size_t i
        if rows.size() == self.witnesses.size() or self.samples_failed >= MOST_FAILURES:
            return 0
        cdef Incidence matrix = maximal_incidence(self.problem, rows)
        self.sample_hosts = matrix.hosts
        with nogil:
            weigh(matrix, passes, weights, budget)
        if total_of(weights) < total_of(self.weights) + CAPACITY // 2:
            self.samples_failed += 1
            return 0
        self.weights.assign(weights.begin(), weights.begin() + self.witnesses.size())
        for i in range(self.witnesses.size(), rows.size()):
            if weights[i]:
                self.witnesses.push_back(rows[i])
                self.weights.push_back(weights[i])
        self.matrix = None
        return self.take_weights(self.witnesses, self.weights)

    cdef bint _sweep_witnesses(self, vector[Point]& cover, Budget budget) except -1:
        """Raise the bound for as long as a sweep can. Return whether a `cover` stopped it."""
        cdef Sweep sweep
        sweep = sweep_of(self.matrix, self.weights, budget)
        while not self.met():
            if sweep.run(self.lower_bound, self.width, budget):
                cover.swap(sweep.cover)
                return True
            if not sweep.exhaustive:
                self.width = min(4 * self.width, MOST_WIDTH)
                break
            self.rule_out(sweep.matrix.nodes, sweep.weights)
        return False

    cdef int _sweep_pool(self, Budget budget) except -1:
        """Look among a few likely hosts for a cover that meets the bound."""
        cdef vector[Point] pool = self._pool()
        cdef Sweep sweep
        cdef bint found
        for _ in range(POOL_SWEEPS):
            sweep = sweep_of(incidence_of(self.problem, self._rows(), pool), self.weights, budget)
            found = sweep.run(self.lower_bound, self.width, budget)
            if not found or self.take_if_complete(sweep.cover, self.samples):
                break
        return 0

    cdef vector[Point] _pool(self) except *:
        cdef vector[Point] pool = self.maximal
        pool.insert(pool.end(), self.problem.likely_hosts.begin(), self.problem.likely_hosts.end())
        pool.insert(pool.end(), self.sample_hosts.begin(), self.sample_hosts.end())
        pool.insert(pool.end(), self.best.begin(), self.best.end())
        drop_repeats(pool)
        return pool

    cdef vector[Point] _rows(self) except *:
        cdef vector[Point] rows = self.witnesses
        rows.insert(rows.end(), self.samples.begin(), self.samples.end())
        drop_repeats(rows)
        return rows

    cdef int _shrink(self, vector[Point] cover, int64_t work, Budget budget) except -1:
        """Look among the same hosts for any smaller cover, starting from this one."""
        cdef vector[Point] pool = self._pool(), bare
        pool.insert(pool.end(), cover.begin(), cover.end())
        drop_repeats(pool)
        cdef Incidence matrix = incidence_of(self.problem, self._rows(), pool)
        cdef LocalSearch local = local_search(matrix)
        cdef int64_t stop = budget.spent + work
        cdef Point p
        cdef int column
        index = self.problem.reach(pool)
        for p in cover:
            local.add(index.number_of(p))
        # A sample can lack a host only until there is a first cover, which then joins the pool.
        while not matrix.has_empty_row():
            with nogil:
                local.shrink(self.lower_bound, work // CHECKS, budget)
            cover.clear()
            for column in local.best:
                cover.push_back(pool[column])
            bare.clear()
            self.take_if_complete(cover, bare)
            self.samples.insert(self.samples.end(), bare.begin(), bare.end())
            budget.spend(WORK_TO_CHECK * cover.size())
            if self.met() or budget.spent >= stop:
                break
            if not bare.empty():
                local.add_rows(self.problem, bare)
        if not bare.empty() or self.best.empty():
            self.offer(cover)
        return 0
