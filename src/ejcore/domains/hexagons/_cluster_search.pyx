"""The exact search for one cluster: raise the bound and shrink the cover until they meet."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, area, ball_at
from ejcore.domains.hexagons._prover cimport Prover
from ejcore.domains.hexagons._small_clusters cimport solve_if_small
from ejcore.setcover._budget cimport Budget, budget_of
from ejcore.domains.hexagons._incumbent cimport Incumbent
from ejcore.domains.hexagons._multistart cimport Multistart
from ejcore.domains.hexagons._incidence cimport Incidence, incidence_of, undominated
from ejcore.setcover.options cimport (
    AMPLE_WORK_PER_BALL, FIRST_WORK_PER_BALL, MOST_ROUND_WORK, SEARCHES_PER_ROUND, WORK_PER_CORNER,
    WORK_PER_VISIT, WORK_WORTH_RESTARTS,
)
from ejcore.domains.hexagons.options cimport (
    MODEL_RADIUS, MOST_LISTED_ENTRIES, WORK_TO_LIST_ENTRY, WORK_WORTH_A_MODEL,
)

from ejcore.setcover import Exhausted, OutOfMemory
from ejcore.domains.hexagons._hexagon_problem import HexagonProblem
from ejcore.domains.hexagons._stretching import Model


def smallest_cover(problem, crew, int64_t work):
    """As far as about so much work finds it."""
    cdef Search search = Search(problem)
    search.advance(crew, work)
    search.finish()
    return search


cdef class Search(Incumbent):
    """Each `step` is a round, with more work than the last. None depends on the clock or the
    threads, unless it is cut short."""

    cdef int64_t round_work       # for each run of the weighting search
    cdef int64_t spent            # so far
    cdef Multistart multistart
    cdef Incidence whole          # of all nodes and hosts, less the dominated; None until listed
    cdef Prover prover

    cdef object layout            # that the cluster comes from, or None
    cdef object model             # of the cluster at a small radius; None until it is wanted
    cdef Search model_search
    cdef size_t stretched_size    # of the last of its covers that was tried

    def __init__(self, problem, layout=None):
        Incumbent.__init__(self, problem)
        self.layout = layout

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
            if not self.met() and self._is_worth_a_model():
                self._stretch_from_model(crew)
        except OutOfMemory:
            self.stopped = "memory"
        except Exhausted:
            pass
        self.spent += budget.spent
        if self.done:
            self.prover = self.whole = self.multistart = self.model = self.model_search = None
        self.problem.budget = budget_of(None)

    cdef int advance(self, crew, int64_t work) except -1:
        """Until it has cost about so much in all."""
        while not (self.done or self.cost > work or crew.expired()):
            self.step(crew)
        return 0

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

    cdef bint _is_worth_a_model(self) except -1:
        """For whole cells of a lattice in the plane, where most nodes may host."""
        if self.spent < WORK_WORTH_A_MODEL or self.problem.t <= MODEL_RADIUS:
            return False
        if not self.problem.is_its_cells or not self.problem.shifts.empty():
            return False
        is_open = self.problem.host_count > self.problem.node_count
        return is_open and self.layout is not None and self.layout.lattice is not None

    cdef int _stretch_from_model(self, crew) except -1:
        """The same cells at a small radius have few nodes, so their covers shrink sooner."""
        t, cells, _ = self.problem.outline()
        if self.model is None:
            self.model = Model(self.layout, cells, (), MODEL_RADIUS)
            self.model_search = Search(self.model.problem(()))
        self.model_search.advance(crew, self.spent)
        cdef size_t size = self.model_search.best.size()
        if size == self.stretched_size or size >= self.best.size():
            return 0
        self.stretched_size = size
        hosts = self.cover()
        for host in self.model_search.cover():
            hosts += self.problem.allowed(self.model.stretched(host))
        among = HexagonProblem.of_cells(t, cells, listed=hosts, spares_only=True)
        among.drop_unserved()
        self.start_from(smallest_cover(among, crew, self.spent).cover())
        return 0

    def _raise_bound(self):
        """The one job of a round that uses the problem, or changes the incumbent."""
        self.prover.work(self, self.whole)
