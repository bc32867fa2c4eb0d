"""The search of one question: raise the bound and improve the cover until they meet."""

cimport cython

from ejcore.setcover._branch_and_cut cimport take_first_bound
from ejcore.setcover._meter cimport meter_of
from ejcore.setcover._technique cimport Technique
from ejcore.setcover.options cimport (
    FIRST_WORK_PER_COLUMN, FIRST_WORK_PER_ROW, GROWTH_DIVISOR, MOST_ROUND_WORK, SEARCHES_PER_ROUND,
    WORK_WORTH_RESTARTS,
)

from ejcore.setcover._annealing import Cooling
from ejcore.setcover._branch_and_cut import CuttingAndBranching
from ejcore.setcover._core_guiding import CoreGuiding
from ejcore.setcover._cost_search import CostWeighting
from ejcore.setcover._meter import Exhausted, OutOfMemory
from ejcore.setcover._multistart import Multistart
from ejcore.setcover._neighbourhoods import AreaSolving
from ejcore.setcover._row_generation import RowGeneration
from ejcore.setcover._small_search import SmallSearch
from ejcore.setcover._unfolding import Unfolding


@cython.final
cdef class FirstEstimate(Technique):
    cdef int begin(self) except -1:
        with self.domain.meter.crew.phase("first estimate", self.domain.meter):
            return self.incumbent.estimate()


# They begin, plan and are collected in this order.
TECHNIQUES = [
    SmallSearch,
    FirstEstimate,
    CuttingAndBranching,
    CoreGuiding,
    Multistart,
    CostWeighting,
    Unfolding,
    AreaSolving,
    Cooling,
    RowGeneration,
]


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
        if steps := found.proof.steps():
            return steps
        if not found.lower_bound:
            return [("end",)]
        return [("sweep", (found.lower_bound,), tuple(found.proof_rows), tuple(found.proof_duals))]

    def step(self, crew):
        cdef Meter meter = meter_of(crew)
        self.domain.charge_to(meter)
        try:
            if self.techniques is None:
                self._begin()
            if not self.incumbent.met():
                self._play(self._plan(crew, meter), crew)
        except OutOfMemory:
            self.stop("memory")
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
        self.incumbent.estimate()
        if self.incumbent.lower_bound == 0 and not self.incumbent.met():
            take_first_bound(self.incumbent, self.domain.whole(0, 0))
        self._release()
        if self.incumbent.cost < self.incumbent.lower_bound:
            raise AssertionError("a fault in ejcore: a cover costs less than its lower bound")
        return self.incumbent.met()

    cdef int stop(self, str cause) except -1:
        self.stopped = cause
        return 0

    cdef int _begin(self) except -1:
        cdef Technique technique
        cdef list techniques = []
        for kind in TECHNIQUES:
            technique = kind()
            technique.incumbent, technique.pool = self.incumbent, self.pool
            technique.domain = self.domain
            if technique.applies():
                technique.begin()
                if self.incumbent.met():
                    return 0
                techniques.append(technique)
        self.techniques = techniques
        self.round_work = FIRST_WORK_PER_COLUMN * max(self.incumbent.cover.size(), <size_t>1)
        return 0

    cdef Round _plan(self, crew, Meter meter):
        cdef Round round = Round.__new__(Round)
        cdef Technique technique
        self.round_work += self.round_work // GROWTH_DIVISOR
        self.round_work = min(self.round_work, <int64_t>MOST_ROUND_WORK)
        cdef bint restarts = self.domain.is_plain and self.round_work > WORK_WORTH_RESTARTS
        round.searches = SEARCHES_PER_ROUND if restarts else 1
        round.work = round.charged = round.searches * self.round_work
        round.spent, round.jobs = self.spent, []
        with crew.phase("listing", meter):
            if self.whole is None:
                self.whole = self.domain.whole(self.spent, self.round_work)
            round.whole = self.whole
            for technique in self.techniques:
                technique.plan(round)
        self.spent += round.charged
        return round

    cdef int _play(self, Round round, crew) except -1:
        cdef Technique technique
        try:
            if self.domain.is_plain and round.searches == 1:  # It is too short for threads.
                for job in round.jobs:
                    job()
            else:
                crew.together(round.jobs)
            for technique in self.techniques:
                if not self.incumbent.met():
                    technique.collect(round)
        except Exhausted:
            self.domain.charge_to(meter_of(None))
            for technique in self.techniques:
                if not self.incumbent.met():
                    technique.salvage(round)
            raise
        return 0

    cdef int _release(self) except -1:
        """Write the proof out, and free the techniques' memory. A further step would begin anew."""
        self.incumbent.write_proof()
        self.techniques = self.whole = None
        return 0
