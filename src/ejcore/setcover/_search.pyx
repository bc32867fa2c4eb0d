"""The search of one question: raise the bound and improve the cover until they meet."""

cimport cython
from libcpp.vector cimport vector

from ejcore.setcover._annealing cimport annealing_of
from ejcore.setcover._branch_and_cut cimport branch_and_cut
from ejcore.setcover._meter cimport meter_of
from ejcore.setcover._cost_search cimport cost_search
from ejcore.setcover._listed cimport Budgeted
from ejcore.setcover._matrix cimport ids_of
from ejcore.setcover._relaxation cimport CAPACITY
from ejcore.setcover._small_search cimport solve_if_small
from ejcore.setcover.options cimport (
    AREA_SHARE, CUT_SHARE, FIRST_WORK_PER_COLUMN, FIRST_WORK_PER_ROW, GROWTH_DIVISOR,
    LEADING_CUT_SHARE, MOST_ROUND_WORK, SEARCHES_PER_ROUND, SOLE_CUT_SHARE, SWEEP_SHARE,
    WORK_WORTH_RESTARTS,
)

from ejcore.setcover._meter import Exhausted, OutOfMemory


@cython.final
cdef class Search:
    """Each `step` is a round, with more work than the last.

    Work is counted, not timed, and the jobs of a round are merged in a fixed order. So unless a
    round is cut short, its outcome depends neither on the clock nor on the threads.
    """

    def __init__(self, Domain domain):
        self.domain, self.incumbent, self.pool = domain, Incumbent(domain), Pool.__new__(Pool)
        domain.first_rows(self.pool.rows, self.pool.samples)

    @property
    def done(self):
        return self.incumbent.met() or self.stopped is not None

    @property
    def cost(self):
        """The work so far, and an allowance for the first round."""
        return self.spent + FIRST_WORK_PER_ROW * self.pool.rows.size()

    def start_from(self, columns):
        self.incumbent.offer(columns)

    def cover(self):
        return self.incumbent.cover

    def steps(self):
        """The proof of the bound, for a domain whose ids are the places in its matrix."""
        cdef Incumbent found = self.incumbent
        if found.proof_steps is not None:
            return found.proof_steps
        if not found.lower_bound:
            return [("end",)]
        return [("sweep", (found.lower_bound,), tuple(found.proof_rows), tuple(found.proof_duals))]

    def step(self, crew):
        cdef Meter meter = meter_of(crew)
        cdef bint tries_small = self.domain.is_plain and not self.round_work
        self.domain.charge_to(meter)
        try:
            if not (tries_small and solve_if_small(self.incumbent, self.pool)):
                self._round(crew, meter)
        except OutOfMemory:
            self.stopped = "memory"
        except Exhausted:  # The time is up, which the crew sees for itself.
            pass
        self.domain.charge_to(meter_of(None))
        self.spent += meter.spent
        if self.done:
            self._release()

    def finish(self):
        """End the search, and return whether its cover is proved to be the best.

        A search that had no time for a cover or a bound gets quick ones here.
        """
        self.estimate()
        if self.incumbent.lower_bound == 0 and not self.incumbent.met():
            self.whole = self.domain.whole(0, 0)
            self._begin_exact(self.domain.meter)
            self._collect_exact()
        self._release()
        if self.incumbent.cost < self.incumbent.lower_bound:
            raise AssertionError("a fault in ejcore: a cover costs less than its lower bound")
        return self.incumbent.met()

    cdef int _release(self) except -1:
        """Write the proof out, and free every method's memory. A further step would begin anew."""
        if self.exact is not None and self.incumbent.proof_steps is self.exact:
            self.incumbent.proof_steps = self.exact.steps()
        self.generation = self.multistart = self.cost_search = self.annealing = None
        self.areas = self.exact = self.whole = None
        self.round_work = 0
        return 0

    cdef int estimate(self) except -1:
        """A cover from the domain's start and a bound from its packing, in about linear time."""
        cdef vector[int] found
        cdef vector[int64_t] duals
        if self.estimated or self.incumbent.met():
            return 0
        self.domain.start(0, found)
        self.incumbent.offer(found)
        self.domain.packing(found)
        duals.assign(found.size(), CAPACITY)
        self.estimated = True
        return self.incumbent.take_duals(found, duals)

    cdef int _round(self, crew, Meter meter) except -1:
        if not self.round_work:
            with crew.phase("first estimate", meter):
                self.estimate()
            self.round_work = FIRST_WORK_PER_COLUMN * max(self.incumbent.cover.size(), <size_t>1)
            if self.domain.is_plain:
                self.generation = RowGeneration(self.incumbent, self.pool)
                self.multistart = Multistart(self.incumbent, self.pool)
                self.generation.credit = FIRST_WORK_PER_ROW * self.pool.rows.size()
                self.generation.work(None)
        if self.incumbent.met():
            return 0
        self.round_work += self.round_work // GROWTH_DIVISOR
        self.round_work = min(self.round_work, <int64_t>MOST_ROUND_WORK)
        with crew.phase("listing", meter):
            if self.whole is None:
                self.whole = self.domain.whole(self.spent, self.round_work)
            # The relaxation of a regular plain matrix is flat, so cuts and branches gain nothing.
            if self.whole is not None and not (self.domain.is_plain and self.whole.is_regular()):
                self._begin_exact(meter)
        if self.domain.is_plain:
            return self._plain_round(crew, meter)
        return self._general_round(crew)

    cdef int _plain_round(self, crew, Meter meter) except -1:
        cdef int runs = SEARCHES_PER_ROUND if self.round_work > WORK_WORTH_RESTARTS else 1
        cdef int64_t work = runs * self.round_work
        cdef int64_t gap = self.incumbent.cost - self.incumbent.lower_bound
        with crew.phase("listing", meter):
            self.multistart.prepare(self.whole)
        jobs = self.multistart.jobs(self.generation.duals, runs, self.round_work)
        self.spent += work
        # Raising the bound by one gets more work when that would prove the cover.
        self.generation.credit += work * SWEEP_SHARE // (100 if gap == 1 else 400)
        if self.incumbent.proof_steps is self.exact:
            self._credit_exact(work * LEADING_CUT_SHARE // 100)
        else:
            self._credit_exact(work * CUT_SHARE // (400 if gap == 1 else 100))
        try:
            if runs > 1:
                crew.together([self._generate_rows, *jobs, self._cut_and_branch])
            else:
                jobs[0]()
                self._cut_and_branch()
            if not self.incumbent.met():
                self._collect_exact()
            if not self.incumbent.met():
                with crew.phase("collecting covers", meter):
                    self.multistart.collect(self.round_work // 2)
        except Exhausted:
            self.domain.charge_to(meter_of(None))
            self._collect_exact()
            self.multistart.salvage()
            raise
        if runs == 1 and not self.incumbent.met():
            self._generate_rows()
        return 0

    def _generate_rows(self):
        """The one job of a round that uses the domain, or changes the incumbent."""
        self.generation.work(self.whole)

    cdef int _general_round(self, crew) except -1:
        cdef Meter meter = self.domain.meter
        self._credit_exact(self.round_work * SOLE_CUT_SHARE // 100)
        if isinstance(self.domain, Budgeted):
            self.annealing = annealing_of(self.domain, self.incumbent.cover, self.spent)
        elif self.cost_search is None or self.incumbent.cost < self.cost_search.best_cost:
            self.cost_search = cost_search(self.whole, self.incumbent.cover, self.spent, meter)
        jobs = [self._cut_and_branch, self._search_locally]
        if self.cost_search is not None and (self.exact is None or self.exact.tree is not None):
            self.areas = self.areas or Neighbourhoods(self.whole)
            if self.incumbent.cost < self.areas.best_cost:
                self.areas.best, self.areas.best_cost = self.incumbent.cover, self.incumbent.cost
            jobs.append(self._search_areas)
        self.spent += self.round_work + max(self.exact_credit, 0)
        try:
            crew.together(jobs)
        finally:
            self._collect_general()
        return 0

    cdef int _collect_general(self) except -1:
        self._collect_exact()
        if self.cost_search is not None and self.cost_search.best_cost < self.incumbent.cost:
            self.incumbent.offer(self.cost_search.best)
        if self.areas is not None and self.areas.best_cost < self.incumbent.cost:
            self.incumbent.offer(self.areas.best)
        if self.annealing is not None and not self.incumbent.met():
            self.incumbent.offer(self.annealing.chosen)
        return 0

    def _search_locally(self):
        cdef Meter meter = meter_of(self.domain.meter.crew)
        with meter.crew.phase("local search", meter), nogil:
            if self.annealing is not None:
                self.annealing.anneal(self.round_work, meter)
            else:
                self.cost_search.improve(self.incumbent.lower_bound, self.round_work, meter)

    def _search_areas(self):
        cdef Meter meter = meter_of(self.domain.meter.crew)
        cdef int64_t work = self.round_work * AREA_SHARE // 100
        with meter.crew.phase("neighbourhoods", meter):
            self.areas.improve(self.incumbent.lower_bound, work, meter)

    cdef int _begin_exact(self, Meter meter) except -1:
        """Tell the branch and cut of the best cover, and begin one if there is a matrix for it."""
        if self.exact is not None:
            self.exact.best.cutoff = min(self.exact.best.cutoff, self.incumbent.cost)
        elif self.whole is not None and not self.exact_failed:
            self.exact = branch_and_cut(self.whole, self.incumbent.cost)
        return 0

    cdef void _credit_exact(self, int64_t work) noexcept:
        if self.exact is not None:
            self.exact_credit += work

    def _cut_and_branch(self):
        cdef Meter meter = meter_of(self.domain.meter.crew)
        if self.exact is None or self.exact_failed:
            return
        # Another thread may or may not have met the bound by now. If the proof is this method's, it
        # runs in either case, so that its steps do not depend on that timing.
        if self.incumbent.met() and self.incumbent.proof_steps is not self.exact:
            return
        try:
            with meter.crew.phase("branch and cut", meter):
                self.exact.advance(self.exact_credit, meter)
        except OutOfMemory:  # the other methods need much less
            self.exact_failed = True
        self.exact_credit = min(self.exact_credit - meter.spent, 0)

    cdef int _collect_exact(self) except -1:
        """Give the incumbent any better cover or bound that branch and cut has found."""
        cdef BranchAndCut exact = self.exact
        if exact is None:
            return 0
        if exact.best.is_new:
            self.incumbent.offer(ids_of(exact.matrix.column_ids, exact.best.cover))
            exact.best.is_new = False
        if exact.lower_bound() > self.incumbent.lower_bound:
            # Its steps are written out only at the end, as a tree's take long.
            self.incumbent.lower_bound, self.incumbent.proof_steps = exact.lower_bound(), exact
            self.incumbent.proof_rows = exact.matrix.row_ids
            self.incumbent.proof_duals.assign(exact.matrix.rows, 0)
        return 0
