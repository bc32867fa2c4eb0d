# Large-neighbourhood search: exchanges the balls around each ball in turn.

cimport cython
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, hops
from ejcore.solver.bounds._sweep_order cimport CellOrder
from ejcore.solver.containers._budget cimport budget_of
from ejcore.solver.containers._points cimport drop_repeats
from ejcore.solver.covers._incumbent cimport Incumbent
from ejcore.solver.problem._problem cimport Reach

cdef enum:
    LISTED_RADIUS = 5            # up to here a window tries every host on every node
    LISTED_WINDOW = 10           # balls
    PROBED_WINDOW = 7            # balls; fewer, as probes prune less

    # Work, in units of about a nanosecond.
    WORK_PER_WINDOW = 3_000_000    # at most
    WORK_PER_KEPT_BALL = 300       # to set a window up
    WORK_PER_CHECKED_BALL = 5_000  # to check a new cover on the whole region


@cython.final
cdef class Descent:
    cdef Incumbent search
    cdef CellOrder order
    cdef bint listed
    cdef vector[Point] nodes, probes, hosts
    cdef Reach node_index, probe_index, host_index

    def __init__(self, Incumbent search):
        problem = search.problem
        problem.budget = budget_of(None)
        self.search, self.order = search, CellOrder(problem, search.cover())
        self.listed = problem.t <= LISTED_RADIUS
        self.probes = search.witnesses
        extend(self.probes, search.samples)
        drop_repeats(self.probes)
        if self.listed:
            problem.list_nodes(self.nodes)
            problem.list_hosts(self.hosts)
        else:
            add_pool(search, self.hosts)
            drop_repeats(self.hosts)
        self.node_index, self.probe_index = problem.reach(self.nodes), problem.reach(self.probes)
        self.host_index = problem.reach(self.hosts)

    def run(self, crew, int64_t work):
        """Go on until no window improves, or for so much work."""
        cdef vector[Point] seeds = self.search.best
        cdef Window window
        cdef size_t i = 0
        cdef int64_t size = self.search.best.size()
        cdef int64_t each = WORK_PER_WINDOW + work_of_queries(self.search)
        waiting = {(p.x, p.y) for p in seeds}
        while i < seeds.size() and work > 0 and not crew.expired():
            waiting.discard((seeds[i].x, seeds[i].y))
            window, i = self._window_at(seeds[i]), i + 1
            window.exchange(crew, each)
            work -= window.spent + WORK_PER_KEPT_BALL * size
            if window.improved:
                work -= 0 if self.listed else WORK_PER_CHECKED_BALL * size
                for p in window.balls:
                    if (p.x, p.y) not in waiting:
                        waiting.add((p.x, p.y))
                        seeds.push_back(p)

    cdef Window _window_at(self, Point seed):
        cdef Window window = Window.__new__(Window)
        cdef vector[pair[int64_t, int]] nearest
        cdef vector[int] found
        cdef size_t place, size = LISTED_WINDOW if self.listed else PROBED_WINDOW
        cdef Point p
        cdef int i
        window.search, window.order, window.listed = self.search, self.order, self.listed
        window.goal, window.passes = LESS_OVERLAP, QUICK_PASSES
        for i in range(<int>self.search.best.size()):
            p = self.search.best[i]
            nearest.push_back(pair[int64_t, int](hops(p.x - seed.x, p.y - seed.y), i))
        sort(nearest.begin(), nearest.end())
        for place in range(nearest.size()):
            p = self.search.best[nearest[place].second]
            if place >= size:
                window.kept.push_back(p)
                continue
            window.balls.push_back(p)
            self.host_index.within(p, 2 * self.search.problem.t, found)
            for i in found:
                window.hosts.push_back(self.hosts[i])
        extend(window.hosts, window.balls)
        self._add_bare(window, self.node_index, self.nodes, window.rows)
        self._add_bare(window, self.probe_index, self.probes, window.witnesses)
        return window

    cdef int _add_bare(
        self, Window window, Reach index, const vector[Point]& nodes, vector[Point]& bare
    ) except -1:
        """Those of the nodes that only the window's balls serve."""
        cdef Reach kept = self.search.problem.reach(window.kept)
        cdef vector[int] found, servers
        cdef int i
        for p in window.balls:
            index.within(p, self.search.problem.t, found)
            for i in found:
                kept.within(nodes[i], self.search.problem.t, servers)
                if servers.empty():
                    bare.push_back(nodes[i])
        return drop_repeats(bare)
