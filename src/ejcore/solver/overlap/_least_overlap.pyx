"""Chooses among the smallest covers of a cluster: by overlap, or by how few replacements move."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.covers._incumbent cimport Incumbent
from ejcore.solver.containers._budget cimport Budget, budget_of
from ejcore.solver.overlap._branch_and_bound cimport BranchAndBound, branch_and_bound
from ejcore.solver.bounds._sweep_order cimport CellOrder
from ejcore.solver.overlap._lookahead cimport Lookahead, lookahead_of
from ejcore.solver.containers._points cimport drop_aliases, drop_repeats

from ejcore.plan import overlap_of
from ejcore.solver.containers._budget import Exhausted, OutOfMemory

cdef enum:
    MOST_BALLS = 500  # the search recurses once or twice for each
    MOST_HOSTS = 1_000_000
    FIRST_QUOTA = 2_000_000_000

    FEW_HOSTS = 2_000  # up to here, all of them are tried to keep replacements running
    ATTEMPTS = 20
    WORK_PER_ATTEMPT = 5_000_000


cdef class LeastOverlap:
    """Proves the least overlap for a search that is done, and leaves that cover in it."""

    cdef Incumbent search
    cdef int64_t quota
    cdef readonly bint proved
    cdef readonly bint done
    cdef readonly object stopped  # why more time would not help, if so

    def __init__(self, Incumbent search):
        self.search, self.quota = search, FIRST_QUOTA
        self.proved = self._overlap() == 0
        self.done = self.proved or search.size > MOST_BALLS
        self.done |= search.problem.host_count > MOST_HOSTS
        self.stopped = "limit" if self.done and not self.proved else None

    @property
    def cost(self):
        return self.quota + self.search.best.size()

    def step(self, crew):
        """Start afresh with more work than last time, so that other clusters get their turn."""
        cdef int64_t cutoff = self._overlap()
        cdef vector[Point] nodes, hosts
        cdef BranchAndBound tree = None
        self.search.problem.budget = budget_of(crew, self.quota)
        self.quota = 8 * min(self.quota, 1LL << 59)
        try:
            self.search.problem.list_nodes(nodes)
            self.search.problem.list_hosts(hosts)
            tree = _prepare(self.search, nodes, hosts)
            with nogil:
                tree.run(<int>self.search.best.size(), cutoff)
            self.proved = self.done = True
        except OutOfMemory:
            self.done, self.stopped = True, "memory"
        except Exhausted:
            pass
        self.search.problem.budget = budget_of(None)
        if tree is not None and not tree.best.empty():
            self.search.best = tree.best

    def _overlap(self):
        return overlap_of(self.search.multiplicities())


def keep_running(Incumbent search, crew):
    """Swap a smallest cover for one with more of the running hosts, as far as some work allows."""
    cdef vector[Point] hosts = search.problem.running, nodes = search.samples, smallest
    cdef int64_t new = 0
    cdef BranchAndBound tree
    cdef Point p
    if hosts.empty():
        return
    for p in search.best:
        new += search.pinned.number_of(p) < 0
    if new <= max(0, search.size - <int64_t>hosts.size()) or search.size > MOST_BALLS:
        return
    hosts.insert(hosts.end(), search.best.begin(), search.best.end())
    hosts.insert(hosts.end(), search.maximal.begin(), search.maximal.end())
    for p in search.problem.likely_hosts:
        hosts.push_back(p)
    if search.problem.host_count <= FEW_HOSTS:
        search.problem.list_hosts(hosts)
    nodes.insert(nodes.end(), search.witnesses.begin(), search.witnesses.end())
    for _ in range(ATTEMPTS):
        tree = None
        try:
            drop_repeats(nodes)
            search.problem.budget = budget_of(crew, WORK_PER_ATTEMPT)
            tree = _prepare(search, nodes, hosts)
            for p in tree.columns:
                tree.prices.push_back(search.pinned.number_of(p) < 0)
            with nogil:
                tree.run(<int>search.best.size(), new)
        except Exhausted:
            pass
        search.problem.budget = budget_of(None)
        if tree is None or tree.best.empty():
            return
        smallest.swap(search.best)  # so that a cover as small takes its place
        if search.take_if_complete(tree.best, nodes):
            return
        smallest.swap(search.best)


cdef BranchAndBound _prepare(Incumbent search, vector[Point] nodes, vector[Point] hosts):
    cdef CellOrder order = CellOrder(search.problem, search.cover())
    cdef Budget budget = search.problem.budget
    cdef vector[Point] witnesses = search.witnesses
    with nogil:
        drop_repeats(witnesses)
        drop_repeats(hosts)
        order.arrange(witnesses, budget)
        order.arrange(nodes, budget)
    cdef Lookahead lookahead = lookahead_of(search.problem, witnesses)
    drop_aliases(hosts, search.problem.shifts, search.problem.t)
    return branch_and_bound(search.problem, lookahead, nodes, hosts)
