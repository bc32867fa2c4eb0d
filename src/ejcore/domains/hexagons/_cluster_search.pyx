"""Runs the engine on one cluster, and gives its answers as nodes."""

cimport cython
from libc.string cimport memcmp

from ejcore.domains.hexagons._damaged_problem cimport DamagedProblem
from ejcore.domains.hexagons._points cimport (
    add_translates, to_nodes, to_points, to_sorted_tuple, to_tuple,
)
from ejcore.domains.hexagons.options cimport MODEL_RADIUS, WORK_WORTH_A_MODEL
from ejcore.setcover._meter cimport meter_of

from ejcore.domains.hexagons._hexagon_problem import HexagonProblem
from ejcore.domains.hexagons._stretching import Miniature
from ejcore.setcover import Exhausted, OutOfMemory


def smallest_cover(problem, crew, int64_t work):
    """A finished search, with the smallest cover that about so much work finds."""
    cdef ClusterSearch search = ClusterSearch(problem)
    search._advance(crew, work)
    search.finish()
    return search


@cython.final
cdef class ClusterSearch:
    def __init__(self, Problem problem, layout=None):
        self.problem, self.layout, self.domain = problem, layout, HexagonDomain(problem)
        self.engine = Search(self.domain)
        # The running hosts are a first cover, and an empty region needs no other.
        if problem.node_count == 0 or not problem.running.empty():
            self.engine.incumbent.offer(self.domain.ids_of(problem.running))

    @property
    def size(self):
        """The size of the cover, or 0 until there is one."""
        return self.engine.incumbent.cover.size()

    @property
    def lower_bound(self):
        return self.engine.incumbent.lower_bound

    @property
    def proved(self):
        return self.engine.incumbent.met()

    @property
    def stopped(self):
        return self.engine.stopped

    @property
    def done(self):
        return self.engine.done

    @property
    def cost(self):
        return self.engine.cost

    def start_from(self, hosts):
        """Offer a cover, which need be neither complete nor of hosts alone."""
        if allowed := self.problem.allowed(hosts):
            self.engine.incumbent.offer(self.domain.ids_of(to_points(allowed)))

    def take_counting_bound(self, int64_t bound):
        """Take a bound that needs no evidence."""
        self.engine.incumbent.take_evident_bound(bound)

    def return_to_running(self):
        """Make the running hosts the cover, smallest or not. Return whether it is proved so."""
        self.replace(self.problem.running)
        return self.size == self.lower_bound

    def step(self, crew):
        """One round of the engine, after any test for a single host and before any stretching."""
        try:
            if not self.engine.spent and isinstance(self.problem, DamagedProblem):
                self._settle_one_host(crew)
            if not self.engine.incumbent.met():
                self.engine.step(crew)
            if self._is_worth_a_model() and not self.done:
                self._stretch_from_model(crew)
        except OutOfMemory:
            self.engine.stop("memory")
        except Exhausted:
            pass
        if self.model is not None and self.done:
            self.model = self.model_search = None

    def finish(self):
        """Make do with a quick cover and bound where there is no better. Return `proved`."""
        return self.engine.finish()

    def cover(self):
        return to_nodes(self.hosts())

    def evidence(self):
        """The rows behind the bound, their duals, and any further steps of its proof."""
        found = self.engine.incumbent
        return to_tuple(self.proof_rows()), tuple(found.proof_duals), tuple(found.proof.steps())

    def multiplicities(self):
        return self.multiplicities_under(self.hosts()).copy()

    cdef vector[Point] hosts(self) except *:
        return self.domain.points_of(self.engine.incumbent.cover)

    cdef vector[Point] proof_rows(self) except *:
        return self.domain.points_of(self.engine.incumbent.proof_rows)

    cdef vector[Point] generated_rows(self) except *:
        return self.domain.points_of(self.engine.pool.rows)

    cdef vector[Point] sample_rows(self) except *:
        return self.domain.points_of(self.engine.pool.samples)

    cdef vector[Point] maximal_hosts(self) except *:
        return self.domain.points_of(self.engine.pool.columns)

    cdef int replace(self, const vector[Point]& hosts) except -1:
        """Take these hosts for the cover. The caller has seen that they serve the whole region."""
        return self.engine.incumbent.replace(self.domain.ids_of(hosts))

    cdef dict multiplicities_under(self, const vector[Point]& cover):
        """A cover is often counted when it is checked, and again when it is reported."""
        if self.served is None or cover.size() != self.counted.size() or not cover.empty() and (
            memcmp(cover.const_data(), self.counted.data(), sizeof(Point) * cover.size())
        ):
            if self.problem.meter.crew is not None:  # a result is counted however late it is
                self.problem.meter = meter_of(None)
            self.served = self.problem.coverage(cover).multiplicities()
            self.counted = cover
        return self.served

    cdef int _advance(self, crew, int64_t work) except -1:
        """Take steps until the search has cost about so much in all."""
        while not (self.done or self.cost > work or crew.expired()):
            self.step(crew)
        return 0

    cdef int _settle_one_host(self, crew) except -1:
        """Where a ball is most of a small network, decide at once whether one host is enough."""
        cdef DamagedProblem problem = self.problem
        cdef vector[Point] hosts, nodes
        if problem.roles.size() > 2 * problem.region.size() or not self.domain.may_be_small:
            return 0
        if 4 * problem.search(problem.region[0], problem.t) <= 3 * <int>problem.roles.size():
            return 0
        found = self.engine.incumbent
        self.domain.charge_to(meter_of(crew))
        try:
            found.estimate()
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
        """Stretching suits hard clusters of whole cells in the plane, where most nodes may host."""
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
        self.model_search._advance(crew, self.engine.spent)
        size = self.model_search.size
        if size == self.stretched_size or size >= self.size:
            return 0
        self.stretched_size = size
        hosts = self.cover()
        for host in self.model_search.cover():
            hosts += self.problem.allowed(self.model.stretched(host))
        among = HexagonProblem.of_cells(t, cells, listed=hosts, spares_only=True)
        among.drop_unserved()
        self.start_from(smallest_cover(among, crew, self.engine.spent).cover())
        return 0


def joint_cover(dict origins):
    """The hosts of each search, moved to each of its origins, and sorted."""
    cdef vector[Point] hosts
    cdef ClusterSearch search
    for search, offsets in origins.items():
        add_translates(search.hosts(), to_points(offsets), hosts)
    return to_sorted_tuple(hosts)


def joint_multiplicities(dict origins):
    """{times served: nodes} in rising order, with each search counted once for each origin."""
    cdef ClusterSearch search
    cdef list totals = []
    cdef Py_ssize_t times
    for search, offsets in origins.items():
        for times, nodes in search.multiplicities_under(search.hosts()).items():
            while len(totals) <= times:
                totals.append(0)
            totals[times] += nodes * len(offsets)
    return {times: totals[times] for times in range(len(totals)) if totals[times]}
