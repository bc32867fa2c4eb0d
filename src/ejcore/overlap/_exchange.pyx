"""The ways to exchange a cluster's cover for one as small, with less overlap or fewer moves.

They share one branch and bound, and differ in its rows, its hosts and its work.
"""

cimport cython
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, hops
from ejcore.domains.hexagons._cluster_search cimport ClusterSearch
from ejcore.domains.hexagons._points cimport drop_repeats, to_nodes, to_points
from ejcore.domains.hexagons._problem cimport BallIndex
from ejcore.overlap._window cimport Window, extend
from ejcore.overlap.options cimport (
    FEW_HOSTS, LISTED_RADIUS, MOST_BALLS, MOST_HOSTS, MOST_LISTED_RADIUS, MOST_QUICK_CELLS,
    MOST_QUICK_NODES, MOST_SAMPLED_BALLS, MOST_TABLED_CELLS, QUERIES, QUICK_WORK_PER_BALL,
    WINDOW_BALLS, WORK_PER_KEPT_BALL, WORK_PER_WINDOW, WORK_TO_KEEP_RUNNING,
)
from ejcore.setcover._meter cimport meter_of

from ejcore.setcover import Exhausted


def quick_search(ClusterSearch search, crew):
    """Lower the overlap among a few likely hosts, in about the time that the cover took to find.

    This takes only a few undamaged cells, but more than the table has.
    """
    problem = search.problem
    if not <size_t>MOST_TABLED_CELLS < problem.cells.size() <= <size_t>MOST_QUICK_CELLS:
        return
    if not problem.is_its_cells or problem.node_count > MOST_QUICK_NODES or crew.expired():
        return
    cdef Window window = _whole_cover(search, thorough=False)
    window.listed, window.question.hosts = True, search.hosts()
    problem.list_nodes(window.question.rows)
    extend(window.question.hosts, problem.likely_hosts)
    window.exchange("quick", crew, QUICK_WORK_PER_BALL * search.size)


def choose_among(ClusterSearch search, hosts, crew, int64_t work):
    """Take the best cover by these hosts, unless it has more overlap. Return whether it did."""
    cdef Window window = _whole_cover(search, thorough=True)
    window.question.rows, window.question.hosts = search.sample_rows(), to_points(hosts)
    window.question.ties_count = True
    window.exchange("stretch", crew, work + _work_of_queries(search))
    return window.improved


def is_provable(ClusterSearch search):
    """Whether `prove` takes this cluster."""
    if search.problem.t <= MOST_LISTED_RADIUS:
        return search.size <= MOST_BALLS and search.problem.host_count <= MOST_HOSTS
    return search.size <= MOST_SAMPLED_BALLS and search.problem.host_count <= FEW_HOSTS


def prove(ClusterSearch search, crew, int64_t work):
    """Try every host. Return None if the overlap is now the least, and else "time" or "memory"."""
    cdef Window window = _whole_cover(search, thorough=True)
    window.listed = search.problem.t <= MOST_LISTED_RADIUS
    search.problem.meter = meter_of(crew)
    try:
        search.problem.list_hosts(window.question.hosts)
        if window.listed:
            search.problem.list_nodes(window.question.rows)
    except Exhausted:
        return "time"
    finally:
        search.problem.meter = meter_of(None)
    return window.exchange("nodes", crew, work)


def keep_running(ClusterSearch search, crew):
    """Swap a smallest cover for one with more of the running hosts, as far as some work allows."""
    cdef int64_t new = 0, running = search.problem.running.size()
    if not running:
        return
    for p in search.hosts():
        new += search.domain.pinned.number_of(p) < 0
    if new <= max(0, search.size - running) or search.size > MOST_BALLS:
        return
    cdef Window window = _whole_cover(search, thorough=True)
    window.question.rows, window.question.hosts = search.sample_rows(), search.problem.running
    _add_likely_hosts(search, window.question.hosts)
    if search.problem.host_count <= FEW_HOSTS:
        search.problem.list_hosts(window.question.hosts)
    window.running = search.domain.pinned
    window.exchange("moves", crew, WORK_TO_KEEP_RUNNING)


@cython.final
cdef class Descent:
    """Large-neighbourhood search, which exchanges the balls around each ball in turn."""

    cdef ClusterSearch search
    cdef bint listed
    cdef vector[Point] nodes, hosts
    cdef int samples  # how many of the first nodes are samples, for the lookahead
    cdef BallIndex node_index, host_index

    def __init__(self, ClusterSearch search):
        cdef vector[Point] region
        problem = search.problem
        problem.meter = meter_of(None)
        self.search, self.listed = search, problem.t <= LISTED_RADIUS
        self.nodes = search.generated_rows()
        extend(self.nodes, search.sample_rows())
        drop_repeats(self.nodes)
        self.samples = <int>self.nodes.size()
        if self.listed:
            problem.list_nodes(region)
            extend(self.nodes, region)
            drop_repeats(self.nodes)
            problem.list_hosts(self.hosts)
        else:
            _add_likely_hosts(search, self.hosts)
            drop_repeats(self.hosts)
        self.node_index, self.host_index = problem.reach(self.nodes), problem.reach(self.hosts)

    def run(self, crew, int64_t work):
        """Go on until no window improves, or until the work is spent."""
        cdef vector[Point] seeds = self.search.hosts()
        cdef Window window
        cdef size_t i = 0
        cdef int64_t size = self.search.size
        cdef int64_t each = WORK_PER_WINDOW + _work_of_queries(self.search)
        tried = set()
        while i < seeds.size() and work > 0 and not crew.expired():
            window, i = self._window_at(seeds[i]), i + 1
            work -= WORK_PER_KEPT_BALL * size
            balls = frozenset(to_nodes(window.question.balls))
            if balls in tried:
                continue
            tried.add(balls)
            self._fill(window)
            window.exchange("descent", crew, each)
            work -= window.spent
            if window.improved:
                extend(seeds, window.question.balls)

    cdef Window _window_at(self, Point seed):
        cdef Window window = Window.__new__(Window)
        cdef vector[pair[int64_t, int]] nearest
        cdef size_t i, size = WINDOW_BALLS
        cdef vector[Point] cover = self.search.hosts()
        window.search, window.listed = self.search, self.listed
        for i in range(cover.size()):
            nearest.push_back(pair[int64_t, int](hops(cover[i].x - seed.x, cover[i].y - seed.y), i))
        sort(nearest.begin(), nearest.end())
        for i in range(nearest.size()):
            if i < size:
                window.question.balls.push_back(cover[nearest[i].second])
            else:
                window.kept.push_back(cover[nearest[i].second])
        return window

    cdef int _fill(self, Window window) except -1:
        """Give the window the hosts nearby, and the nodes that only its own balls serve."""
        cdef BallIndex kept = self.search.problem.reach(window.kept)
        cdef int64_t t = self.search.problem.t
        cdef vector[int] found, servers
        window.question.hosts = window.question.balls
        for p in window.question.balls:
            self.host_index.within(p, 2 * t, found)
            for i in found:
                window.question.hosts.push_back(self.hosts[i])
            self.node_index.within(p, t, found)
            for i in found:
                kept.within(self.nodes[i], t, servers)
                if servers.empty():
                    window.question.rows.push_back(self.nodes[i])
                    if i < self.samples:
                        window.question.generated.push_back(self.nodes[i])
        return drop_repeats(window.question.rows)


cdef Window _whole_cover(ClusterSearch search, bint thorough):
    """A window on every ball, with no rows or hosts yet."""
    cdef Window window = Window.__new__(Window)
    window.search, window.thorough = search, thorough
    window.question.balls, window.question.generated = search.hosts(), search.generated_rows()
    extend(window.question.generated, search.proof_rows())
    return window


cdef int64_t _work_of_queries(ClusterSearch search) except -1:
    """The work that a short search spends on asking which nodes its balls serve.

    Where there is damage this grows as t², so it is allowed on top of the search's own work.
    """
    cdef vector[Point] no_balls
    search.problem.meter = meter_of(None)
    search.problem.coverage(no_balls).served_by(search.hosts()[0])
    return QUERIES * search.problem.meter.spent


cdef int _add_likely_hosts(ClusterSearch search, vector[Point]& hosts) except -1:
    """Add the hosts of the cover, and those that a good cover is likely to use."""
    extend(hosts, search.hosts())
    extend(hosts, search.maximal_hosts())
    return extend(hosts, search.problem.likely_hosts)
