# Some balls of a cover, and the search for as many that do their work more cheaply.

cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._sweep_order cimport longest_way, sort_along
from ejcore.setcover._budget cimport Budget, budget_of
from ejcore.domains.hexagons._points cimport drop_aliases, drop_repeats
from ejcore.domains.hexagons._incumbent cimport Incumbent
from ejcore.overlap.options cimport QUERIES

from ejcore.setcover import Exhausted, OutOfMemory

cdef enum Goal:
    LESS_OVERLAP
    NO_MORE_OVERLAP
    FEWER_MOVES


@cython.final
cdef class Window:
    """If the rows are not `listed` in full they are samples, and grow until a cover passes."""

    cdef Incumbent search
    cdef vector[Point] balls      # to be exchanged
    cdef vector[Point] kept       # the rest of the cover
    cdef vector[Point] hosts      # to choose from
    cdef vector[Point] rows       # nodes that the kept balls leave bare
    cdef vector[Point] witnesses  # more such nodes, for the lookahead
    cdef bint listed
    cdef Goal goal
    cdef bint thorough            # the search may be long

    cdef int64_t spent
    cdef bint improved

    cdef object exchange(self, str phase, crew, int64_t work):
        """Leave the best cover found in the search. Return why there may be a better, if so."""
        cdef BranchAndBound tree
        cdef Budget budget
        stopped = None
        while stopped is None:
            tree = BranchAndBound.__new__(BranchAndBound)
            budget = self.search.problem.budget = budget_of(crew, work - self.spent)
            try:
                with crew.phase("overlap: " + phase, budget):
                    self._search(tree)
            except Exhausted as error:
                stopped = "memory" if isinstance(error, OutOfMemory) else "time"
            self.spent += budget.spent
            self.search.problem.budget = budget_of(None)
            if tree.best.empty() or self._take(tree.best):
                break
            if crew.expired():
                stopped = "time"
        return stopped

    cdef int _search(self, BranchAndBound tree) except -1:
        cdef int64_t cutoff = self.goal == NO_MORE_OVERLAP
        cdef Point p
        with nogil:
            if not self.listed:
                extend(self.rows, self.witnesses)
                drop_repeats(self.rows)
            drop_repeats(self.witnesses)
            drop_repeats(self.hosts)
        self._arrange()
        drop_aliases(self.hosts, self.search.problem.shifts, self.search.problem.t)
        tree.load(self.search.problem, self.witnesses, self.rows, self.hosts)
        if self.goal == FEWER_MOVES:
            tree.rebate = 0
            for i in range(self.hosts.size()):
                tree.columns[i].price = self.search.pinned.number_of(self.hosts[i]) < 0
            for p in self.balls:
                cutoff += self.search.pinned.number_of(p) < 0
        else:
            cutoff -= self.rows.size()
            for p in self.balls:
                cutoff += tree.region.served_by(p)
        with nogil:
            return tree.run(<int>self.balls.size(), cutoff)

    cdef int _arrange(self) except -1:
        """Put the rows in the order to serve them. A short search cannot repay a careful one."""
        cdef CellOrder order
        cdef int side
        if self.thorough:
            order = CellOrder.__new__(CellOrder)
            order.load(self.search.problem, self.search.best)
            with nogil:
                order.arrange(self.witnesses, self.search.problem.budget)
                return order.arrange(self.rows, self.search.problem.budget)
        side = longest_way(self.balls)
        sort_along(self.witnesses, side)
        return sort_along(self.rows, side)

    cdef bint _take(self, vector[Point] cover) except -1:
        cdef vector[Point] former
        cover.insert(cover.end(), self.kept.begin(), self.kept.end())
        former.swap(self.search.best)  # so that a cover as small takes its place
        if self.listed:
            self.search.best = cover
        self.improved = self.listed or self.search.take_if_complete(cover, self.rows)
        if not self.improved:
            former.swap(self.search.best)
        return self.improved


cdef Window whole_cover(Incumbent search, Goal goal, bint thorough):
    """A window on every ball, with no rows or hosts yet."""
    cdef Window window = Window.__new__(Window)
    window.search, window.goal, window.thorough = search, goal, thorough
    window.balls, window.witnesses = search.best, search.witnesses
    extend(window.witnesses, search.proof)
    return window


cdef int64_t work_of_queries(Incumbent search) except -1:
    """Slight for hexagons. In a graph it grows as t², and would use up a fixed amount of work."""
    cdef vector[Point] no_balls
    search.problem.budget = budget_of(None)
    search.problem.coverage(no_balls).served_by(search.best[0])
    return QUERIES * search.problem.budget.spent


cdef int add_likely_hosts(Incumbent search, vector[Point]& hosts) except -1:
    """The cover, and the hosts that a good one is likely to use."""
    extend(hosts, search.best)
    extend(hosts, search.maximal)
    return extend(hosts, search.problem.likely_hosts)


cdef inline int extend(vector[Point]& points, const vector[Point]& more) except -1 nogil:
    points.insert(points.end(), more.const_begin(), more.const_end())
    return 0
