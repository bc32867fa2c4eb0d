"""Runs weighting searches from several starts, and recombines their covers.

One search carries on from round to round. The others start afresh, from a tiling or from the best
cover. Each gets different parts of a large cluster right, so a last search picks among the columns
of their covers alone.
"""

cimport cython
from libcpp.algorithm cimport sort, unique

from ejcore._geometry._hexagon cimport Point, neighbour
from ejcore.domains.hexagons._relaxation cimport CAPACITY
from ejcore.setcover._budget cimport Budget, budget_of
from ejcore.domains.hexagons._points cimport drop_repeats
from ejcore.domains.hexagons._greedy cimport list_tiles
from ejcore.domains.hexagons._weighting_search cimport weighting_search
from ejcore.domains.hexagons._incidence cimport incidence_of, undominated
from ejcore.domains.hexagons._problem cimport Problem, Reach
from ejcore.domains.hexagons.options cimport CORNER_RINGS
from ejcore.setcover.options cimport DUAL_WEIGHT, ELITE_COVERS, WORK_BETWEEN_LOOKS

from ejcore.setcover import Exhausted, OutOfMemory


@cython.final
cdef class Run:
    """One search, which changes nothing that another thread might read."""

    cdef WeightingSearch search
    cdef Incidence matrix
    cdef vector[int] start, weights
    cdef int64_t seed, work
    cdef size_t target
    cdef object crew
    cdef Incumbent incumbent

    def __call__(self):
        cdef Budget budget = budget_of(self.crew)
        cdef int64_t work
        if self.incumbent.met():  # the bound has risen, and no cover is wanted any more
            return
        try:
            with self.crew.phase("weighting search", budget):
                if self.search is None:
                    self.search = weighting_search(
                        self.matrix, self.start, self.seed, budget, &self.weights
                    )
                while budget.spent < self.work and self.search.best.size() > self.target:
                    work = min(self.work - budget.spent, <int64_t>WORK_BETWEEN_LOOKS)
                    with nogil:
                        self.search.shrink(self.target, work, budget)
                    if self.incumbent.met():
                        break
        except OutOfMemory:
            raise
        except Exhausted:  # its best cover still counts
            pass


@cython.final
cdef class Multistart:
    cdef int prepare(self, Incumbent incumbent, Incidence whole) except -1:
        """Settle on a matrix: the whole one if there is any, or else a core."""
        if self.matrix is None or whole is not None and not self.is_whole:
            self.matrix, self.ongoing = None, None
            self.elite.clear()
            matrix = self._core(incumbent) if whole is None else whole
            self.matrix, self.is_whole = matrix, whole is not None
            self.best.clear()
        if self.best.empty() or incumbent.best.size() < self.best.size():
            self.best = _columns_for(incumbent.problem, self.matrix, incumbent.best)
            self.ongoing = None
        return 0

    cdef Incidence _core(self, Incumbent incumbent):
        """The nodes that covers are likely to miss, and the hosts that are likely to be of use.

        On a lattice of any radius, the edges of balls that stand near corners cross near corners.
        """
        cdef Problem problem = incumbent.problem
        cdef vector[Point] nodes = incumbent.witnesses, hosts = problem.likely_hosts
        for _ in range(CORNER_RINGS if self.missed and not problem.is_crowded else 0):
            _add_neighbours(nodes)
        problem.keep_needed(nodes)
        nodes.insert(nodes.end(), incumbent.samples.begin(), incumbent.samples.end())
        drop_repeats(nodes)
        hosts.insert(hosts.end(), incumbent.best.begin(), incumbent.best.end())
        hosts.insert(hosts.end(), incumbent.maximal.begin(), incumbent.maximal.end())
        cdef vector[Point] more
        if self.missed > 1:
            problem.candidate_hosts(incumbent.samples, more)
            hosts.insert(hosts.end(), more.begin(), more.end())
            more = incumbent.best
            _add_neighbours(more)
            for host in more:
                if problem.may_host(host):
                    hosts.push_back(host)
        drop_repeats(hosts)
        return undominated(incidence_of(problem, nodes, hosts), problem.budget)

    cdef list jobs(
        self, Incumbent incumbent, const vector[int64_t]& duals, int count, int64_t work
    ):
        """So many searches of so much work each, which may run side by side.

        The witnesses' weights in the lower bound are much like those that a search would learn.
        """
        cdef Reach rows = incumbent.problem.reach(self.matrix.nodes)
        cdef vector[int] weights
        cdef size_t i
        cdef vector[Point] tiles
        cdef Run run
        weights.resize(self.matrix.rows)
        for i in range(duals.size()):
            if (row := rows.number_of(incumbent.witnesses[i])) >= 0:
                weights[row] = <int>(DUAL_WEIGHT * duals[i] // CAPACITY)
        self.runs = []
        for number in range(count):
            run = Run.__new__(Run)
            self.starts += 1
            run.matrix, run.seed, run.work = self.matrix, self.starts, work
            run.crew, run.target = incumbent.problem.budget.crew, max(incumbent.lower_bound, 1)
            run.start, run.weights, run.incumbent = self.best, weights, incumbent
            if number == 0:
                run.search = self.ongoing
            elif number % 2:
                list_tiles(incumbent.problem, self.starts, tiles)
                run.start = _columns_for(incumbent.problem, self.matrix, tiles)
            self.runs.append(run)
        return self.runs

    cdef int collect(self, Incumbent incumbent, int64_t work) except -1:
        """Give the incumbent the best that the jobs have found."""
        cdef int runs = self._gather()
        if runs:
            self._hand_over(incumbent, work)
        if runs > 1 and self.matrix is not None and not incumbent.met():
            self._recombine(incumbent, work)
            self._hand_over(incumbent, work)
        return 0

    cdef int salvage(self, Incumbent incumbent) except -1:
        """With no time or memory left, give it the best that needs no more of either."""
        self._gather()
        if self.matrix is not None and self.best.size() < incumbent.best.size():
            incumbent.offer(_hosts_of(self.matrix, self.best))
        return 0

    cdef int _gather(self) except -1:
        """Take the covers of this round's runs, and count them."""
        cdef Run run
        cdef bint had_cover = self.ongoing is not None
        runs, self.runs = [run for run in self.runs if run.search is not None], []
        for run in runs:
            if not had_cover or run.search.best.size() < self.best.size():
                self.best, self.ongoing, had_cover = run.search.best, run.search, True
            elif run.search.best.size() == self.best.size():  # so that restarts drift
                self.best = run.search.best
            self.elite.push_back(run.search.best)
        while self.elite.size() > ELITE_COVERS:
            self.elite.erase(self.elite.begin())
        return len(runs)

    cdef int _recombine(self, Incumbent incumbent, int64_t work) except -1:
        cdef Budget budget = incumbent.problem.budget
        cdef vector[int] rows, columns = self.best
        cdef int i
        for i in range(<int>self.elite.size()):
            columns.insert(columns.end(), self.elite[i].begin(), self.elite[i].end())
        _sort_distinct(columns)
        for i in range(self.matrix.rows):
            rows.push_back(i)
        with budget.crew.phase("recombination", budget):
            small = undominated(self.matrix.part(rows, columns, budget), budget)
            columns = _columns_for(incumbent.problem, small, _hosts_of(self.matrix, self.best))
            search = weighting_search(small, columns, self.starts, budget)
            with nogil:
                search.shrink(incumbent.lower_bound, work, budget)
            if search.best.size() < self.best.size():
                self.best = _columns_for(
                    incumbent.problem, self.matrix, _hosts_of(small, search.best)
                )
                self.ongoing = None
        return 0

    cdef int _hand_over(self, Incumbent incumbent, int64_t work) except -1:
        """A cover of a core can leave other nodes bare. They join it, and the search goes on."""
        cdef Budget budget = incumbent.problem.budget
        cdef int64_t stop = budget.spent + work
        cdef Incidence matrix = self.matrix
        cdef vector[Point] cover, gaps
        cdef size_t target = incumbent.best.size() - 1
        while self.best.size() <= target:
            cover = _hosts_of(matrix, self.best)
            gaps.clear()
            if incumbent.take_if_complete(cover, gaps):
                break
            assert not self.is_whole, "a fault in ejcore: a cover of the whole matrix has gaps"
            self.missed += self.matrix is not None
            self.matrix = None
            incumbent.samples.insert(incumbent.samples.end(), gaps.begin(), gaps.end())
            matrix.add_rows(incumbent.problem, gaps)
            if budget.spent > stop or matrix.has_empty_row():
                return incumbent.offer(cover)
            search = weighting_search(matrix, self.best, budget.spent, budget)
            with nogil:
                search.shrink(target, stop - budget.spent, budget)
            self.best = search.best
        return 0


cdef vector[int] _columns_for(
    Problem problem, Incidence matrix, const vector[Point]& hosts
) except *:
    """For each host, the column that serves the most of its rows."""
    cdef Reach rows = problem.reach(matrix.nodes)
    cdef Reach columns = problem.reach(matrix.hosts)
    cdef vector[int] found, served, shared
    cdef int k, best
    cdef size_t i
    shared.resize(matrix.columns)
    for i in range(hosts.size()):
        best = columns.number_of(hosts[i])
        served.clear()
        if best < 0:
            rows.within(hosts[i], problem.t, served)
        for row in served:
            for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
                column = matrix.by_row.items[k]
                shared[column] += 1
                best = column if best < 0 or shared[column] > shared[best] else best
        for row in served:
            for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
                shared[matrix.by_row.items[k]] = 0
        if best >= 0:
            found.push_back(best)
    _sort_distinct(found)
    return found


cdef vector[Point] _hosts_of(Incidence matrix, const vector[int]& columns) except *:
    cdef vector[Point] hosts
    cdef size_t i
    for i in range(columns.size()):
        hosts.push_back(matrix.hosts[columns[i]])
    return hosts


cdef int _add_neighbours(vector[Point]& points) except -1:
    cdef size_t i
    for i in range(points.size()):
        for side in range(6):
            points.push_back(neighbour(points[i], side))
    return drop_repeats(points)


cdef int _sort_distinct(vector[int]& items) except -1:
    sort(items.begin(), items.end())
    items.erase(unique(items.begin(), items.end()), items.end())
    return 0
