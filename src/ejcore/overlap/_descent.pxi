# Large-neighbourhood search: exchanges the balls around each ball in turn.

cimport cython
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, hops
from ejcore.setcover._budget cimport budget_of
from ejcore.domains.hexagons._points cimport drop_repeats, to_nodes
from ejcore.domains.hexagons._incumbent cimport Incumbent
from ejcore.domains.hexagons._problem cimport Reach
from ejcore.overlap.options cimport (
    LISTED_RADIUS, WINDOW_BALLS, WORK_PER_CHECKED_BALL, WORK_PER_KEPT_BALL, WORK_PER_WINDOW,
)


@cython.final
cdef class Descent:
    cdef Incumbent search
    cdef bint listed
    cdef vector[Point] nodes, samples, hosts
    cdef Reach node_index, sample_index, host_index

    def __init__(self, Incumbent search):
        problem = search.problem
        problem.budget = budget_of(None)
        self.search, self.listed = search, problem.t <= LISTED_RADIUS
        self.samples = search.witnesses
        extend(self.samples, search.samples)
        drop_repeats(self.samples)
        if self.listed:
            problem.list_nodes(self.nodes)
            problem.list_hosts(self.hosts)
        else:
            add_likely_hosts(search, self.hosts)
            drop_repeats(self.hosts)
        self.node_index, self.sample_index = problem.reach(self.nodes), problem.reach(self.samples)
        self.host_index = problem.reach(self.hosts)

    def run(self, crew, int64_t work):
        """Go on until no window improves, or for so much work."""
        cdef vector[Point] seeds = self.search.best
        cdef Window window
        cdef size_t i = 0
        cdef int64_t size = self.search.best.size()
        cdef int64_t each = WORK_PER_WINDOW + work_of_queries(self.search)
        tried = set()
        while i < seeds.size() and work > 0 and not crew.expired():
            window, i = self._window_at(seeds[i]), i + 1
            work -= WORK_PER_KEPT_BALL * size
            balls = frozenset(to_nodes(window.balls))
            if balls in tried:
                continue
            tried.add(balls)
            self._fill(window)
            window.exchange("descent", crew, each)
            work -= window.spent
            if window.improved:
                work -= 0 if self.listed else WORK_PER_CHECKED_BALL * size
                extend(seeds, window.balls)

    cdef Window _window_at(self, Point seed):
        cdef Window window = Window.__new__(Window)
        cdef vector[pair[int64_t, int]] nearest
        cdef size_t i, size = WINDOW_BALLS
        cdef vector[Point]* cover = &self.search.best
        window.search, window.listed, window.goal = self.search, self.listed, LESS_OVERLAP
        for i in range(cover.size()):
            nearest.push_back(
                pair[int64_t, int](hops(cover[0][i].x - seed.x, cover[0][i].y - seed.y), i)
            )
        sort(nearest.begin(), nearest.end())
        for i in range(nearest.size()):
            if i < size:
                window.balls.push_back(cover[0][nearest[i].second])
            else:
                window.kept.push_back(cover[0][nearest[i].second])
        return window

    cdef int _fill(self, Window window) except -1:
        cdef vector[int] found
        window.hosts = window.balls
        for p in window.balls:
            self.host_index.within(p, 2 * self.search.problem.t, found)
            for i in found:
                window.hosts.push_back(self.hosts[i])
        self._add_bare(window, self.node_index, self.nodes, window.rows)
        return self._add_bare(window, self.sample_index, self.samples, window.witnesses)

    cdef int _add_bare(
        self, Window window, Reach index, const vector[Point]& nodes, vector[Point]& bare
    ) except -1:
        """Those of the nodes that only the window's balls serve."""
        cdef Reach kept = self.search.problem.reach(window.kept)
        cdef vector[int] found
        cdef vector[Point] served
        for p in window.balls:
            index.within(p, self.search.problem.t, found)
            for i in found:
                served.push_back(nodes[i])
        drop_repeats(served)
        for p in served:
            kept.within(p, self.search.problem.t, found)
            if found.empty():
                bare.push_back(p)
        return 0
