"""Runs the engine on one cluster, and helps it in two ways that only hexagons allow."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._graph_problem cimport GraphProblem
from ejcore.domains.hexagons._cluster_cover cimport ClusterCover
from ejcore.domains.hexagons.options cimport MODEL_RADIUS, WORK_WORTH_A_MODEL
from ejcore.setcover._meter cimport meter_of
from ejcore.setcover._search cimport Search
from ejcore.setcover.options cimport FIRST_WORK_PER_ROW

from ejcore.domains.hexagons._hexagon_problem import HexagonProblem
from ejcore.domains.hexagons._stretching import Miniature
from ejcore.setcover import Exhausted, OutOfMemory


def smallest_cover(problem, crew, int64_t work):
    """As far as about so much work finds it."""
    cdef ClusterSearch search = ClusterSearch(problem)
    search.advance(crew, work)
    search.finish()
    return search


cdef class ClusterSearch(ClusterCover):
    cdef Search engine      # None until the first step
    cdef object layout            # that the cluster comes from, or None
    cdef object model             # of the cluster at a small radius; None until it is wanted
    cdef ClusterSearch model_search
    cdef size_t stretched_size    # of the last of its covers that was tried

    def __init__(self, problem, layout=None):
        self.begin(problem)
        self.layout = layout

    @property
    def cost(self):
        cdef int64_t first_round = FIRST_WORK_PER_ROW * self.problem.corners.size()
        return first_round if self.engine is None else self.engine.spent + first_round

    def step(self, crew):
        cdef bint is_first = self.engine is None
        self._tell_engine()
        try:
            if is_first and isinstance(self.problem, GraphProblem):
                self._settle_one_host(crew)
            if not self.engine.incumbent.met():
                self.engine.step(crew)
            self._hear_engine()
            if not self._is_done() and self._is_worth_a_model():
                self._stretch_from_model(crew)
        except OutOfMemory:
            self.stopped = "memory"
        except Exhausted:
            pass
        if self._is_done():
            self.model = self.model_search = None

    def finish(self):
        """Make do with a quick cover and bound where there is no better. Return `proved`."""
        if not self.met() or self.engine is not None and not self._is_settled():
            self._tell_engine()
            self.engine.finish()
            self._hear_engine()
        return self.met()

    cdef bint _is_done(self) noexcept:
        return self.met() or self.stopped is not None

    cdef bint _is_settled(self) noexcept:
        """Whether the engine itself has met the bound, and holds no proof still to be written."""
        found = self.engine.incumbent
        return found.cost == found.lower_bound == self.lower_bound and self.engine.exact is None

    cdef int _tell_engine(self) except -1:
        if self.engine is None:
            self.engine = Search(self.domain)
            self.engine.incumbent.lower_bound = self.lower_bound
        if 0 < <int64_t>self.best.size() < self.engine.incumbent.cost:
            self.engine.incumbent.keep(self.domain.ids_of(self.best))
        return 0

    cdef int _hear_engine(self) except -1:
        found, pool, domain = self.engine.incumbent, self.engine.pool, self.domain
        if self.best.empty() or found.cost < <int64_t>self.best.size():
            self.best = domain.points_of(found.cover)
        self.lower_bound, self.stopped = found.lower_bound, self.stopped or self.engine.stopped
        self.proof, self.proof_duals = domain.points_of(found.proof_rows), found.proof_duals
        self.proof_steps = found.proof_steps
        self.witnesses, self.samples = domain.points_of(pool.rows), domain.points_of(pool.samples)
        self.maximal = domain.points_of(pool.columns)
        return 0

    cdef int advance(self, crew, int64_t work) except -1:
        """Until it has cost about so much in all."""
        while not (self._is_done() or self.cost > work or crew.expired()):
            self.step(crew)
        return 0

    cdef int _settle_one_host(self, crew) except -1:
        """Where a ball is most of a small network, decide at once whether one host is enough."""
        cdef GraphProblem problem = self.problem
        cdef vector[Point] hosts, nodes
        if problem.roles.size() > 2 * problem.region.size() or not self.domain.may_be_small:
            return 0
        if 4 * problem.search(problem.region[0], problem.t) <= 3 * <int>problem.roles.size():
            return 0
        found = self.engine.incumbent
        self.domain.charge_to(meter_of(crew))
        try:
            self.engine.estimate()
            if found.lower_bound == 1 and not found.met():
                problem.single_host(hosts, nodes)
                if hosts.empty():
                    found.rule_out(self.domain.ids_of(nodes), vector[int64_t](nodes.size(), 1))
                else:
                    found.offer(self.domain.ids_of(hosts))
        finally:
            self.domain.charge_to(meter_of(None))
        return 0

    cdef bint _is_worth_a_model(self) except -1:
        """For whole cells of a lattice in the plane, where most nodes may host."""
        if self.engine.spent < WORK_WORTH_A_MODEL or self.problem.t <= MODEL_RADIUS:
            return False
        if not self.problem.is_its_cells or not self.problem.shifts.empty():
            return False
        is_open = self.problem.host_count > self.problem.node_count
        return is_open and self.layout is not None and self.layout.lattice is not None

    cdef int _stretch_from_model(self, crew) except -1:
        """The same cells at a small radius have few nodes, so their covers shrink sooner."""
        t, cells, _ = self.problem.outline()
        if self.model is None:
            self.model = Miniature(self.layout, cells, (), MODEL_RADIUS)
            self.model_search = ClusterSearch(self.model.problem(()))
        self.model_search.advance(crew, self.engine.spent)
        cdef size_t size = self.model_search.best.size()
        if size == self.stretched_size or size >= self.best.size():
            return 0
        self.stretched_size = size
        hosts = self.cover()
        for host in self.model_search.cover():
            hosts += self.problem.allowed(self.model.stretched(host))
        among = HexagonProblem.of_cells(t, cells, listed=hosts, spares_only=True)
        among.drop_unserved()
        self.start_from(smallest_cover(among, crew, self.engine.spent).cover())
        return 0
