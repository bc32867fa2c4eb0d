"""The exact search for one cluster: raise the bound and shrink the cover until they meet."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, area, ball_at
from ejcore.solver._prover cimport Prover
from ejcore.solver._small_clusters cimport solve_if_small
from ejcore.solver.containers._budget cimport Budget, budget_of
from ejcore.solver.covers._incumbent cimport Incumbent
from ejcore.solver.covers._multistart cimport Multistart
from ejcore.solver.problem._incidence cimport Incidence, incidence_of, undominated
from ejcore.solver.tuning cimport (
    AMPLE_WORK_PER_BALL, FIRST_WORK_PER_BALL, MOST_LISTED_ENTRIES, MOST_ROUND_WORK,
    SEARCHES_PER_ROUND, WORK_PER_CORNER, WORK_PER_VISIT, WORK_TO_LIST_ENTRY, WORK_WORTH_RESTARTS,
)

from ejcore.solver.containers import Exhausted, OutOfMemory


cdef class Search(Incumbent):
    """Each `step` is a round, with more work than the last. None depends on the clock or the
    threads, unless it is cut short."""

    cdef int64_t round_work       # for each run of the weighting search
    cdef int64_t spent            # so far
    cdef Multistart multistart
    cdef Incidence whole          # of all nodes and hosts, less the dominated; None until listed
    cdef Prover prover

    @property
    def cost(self):
        return self.spent + WORK_PER_CORNER * self.problem.corners.size()

    def step(self, crew):
        cdef Budget budget = budget_of(crew)
        self.problem.budget = budget
        try:
            if self.multistart is None:
                if solve_if_small(self):
                    return
                self.multistart, self.prover = Multistart(), Prover()
            self._round(crew, budget)
        except OutOfMemory:
            self.stopped = "memory"
        except Exhausted:
            pass
        self.spent += budget.spent
        if self.done:
            self.prover = self.whole = self.multistart = None
        self.problem.budget = budget_of(None)

    cdef int _round(self, crew, Budget budget) except -1:
        cdef bint first = self.round_work == 0
        if first:
            with crew.phase("first estimate", budget):
                self.estimate()
            self.round_work = FIRST_WORK_PER_BALL * self.best.size()
            self.prover.credit = WORK_PER_CORNER * self.witnesses.size()
            self.prover.work(self, None)
        if self.met():
            return 0
        cdef bint ample = self.round_work > AMPLE_WORK_PER_BALL * <int64_t>self.best.size()
        self.round_work += self.round_work // (12 if ample else 2)
        self.round_work = min(self.round_work, <int64_t>MOST_ROUND_WORK)
        with crew.phase("listing", budget):
            if self.whole is None and self._is_worth_listing():
                self.whole = self._list_whole(budget)
            self.multistart.prepare(self, self.whole)
        cdef int runs = SEARCHES_PER_ROUND if self.round_work > WORK_WORTH_RESTARTS else 1
        cdef int64_t gap = self.best.size() - self.lower_bound
        jobs = self.multistart.jobs(self, self.prover.weights, runs, self.round_work)
        self.spent += runs * self.round_work
        # The next bound is the more worth seeking, the nearer that it comes to the cover.
        self.prover.credit += runs * self.round_work * 3 // (2 * min(gap * gap, 4))
        try:
            if runs > 1:
                crew.together([self._raise_bound, *jobs])
            else:
                jobs[0]()
            if not self.met():
                with crew.phase("collecting covers", budget):
                    self.multistart.collect(self, self.round_work // 2)
        except Exhausted:
            self.problem.budget = budget_of(None)
            self.multistart.salvage(self)
            raise
        if runs == 1 and not self.met():
            self._raise_bound()
        return 0

    cdef bint _is_worth_listing(self) noexcept:
        """Where the region is cells, a core mostly does as well, at less cost."""
        cdef double ball = min(<double>area(ball_at(0, 0, self.problem.t)), self.problem.host_count)
        cdef double entries = self.problem.node_count * ball
        if entries > MOST_LISTED_ENTRIES:
            return False
        if self.problem.is_its_cells:
            return WORK_TO_LIST_ENTRY * entries < self.spent
        return self.problem.cells.empty() or WORK_PER_VISIT * entries < self.spent + self.round_work

    cdef Incidence _list_whole(self, Budget budget):
        cdef vector[Point] nodes, hosts
        self.problem.list_nodes(nodes)
        self.problem.list_hosts(hosts)
        return undominated(incidence_of(self.problem, nodes, hosts), budget)

    def _raise_bound(self):
        """The one job of a round that uses the problem, or changes the incumbent."""
        self.prover.work(self, self.whole)
