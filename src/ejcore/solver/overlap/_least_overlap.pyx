"""Chooses among the smallest covers of a cluster: by overlap, or by how few replacements move."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Hexagon, Point, area, ball_at, grown
from ejcore._geometry._pieces cimport list_nodes
from ejcore.solver.covers._incumbent cimport Bounds
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.overlap._branch_and_bound cimport Descent, descent_of
from ejcore.solver.bounds._sweep_order cimport CellOrder
from ejcore.solver.overlap._lookahead cimport Outlook, outlook_of
from ejcore.solver.containers._points cimport drop_aliases, drop_repeats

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

    cdef Bounds search
    cdef int64_t quota
    cdef readonly bint proved
    cdef readonly bint done

    def __init__(self, Bounds search):
        self.search, self.quota = search, FIRST_QUOTA
        self.proved = self._overlap() == 0
        self.done = self.proved or search.size > MOST_BALLS or _hosts_to_list(search) > MOST_HOSTS

    @property
    def cost(self):
        return self.quota + self.search.best.size()

    def step(self, expired):
        """Start afresh with more work than last time, so that other clusters get their turn."""
        cdef Budget budget = Budget(self.quota, expired)
        cdef int64_t cutoff = self._overlap()
        cdef vector[Point] nodes, hosts
        cdef Descent descent = None
        cdef Hexagon piece
        self.quota = 8 * min(self.quota, 1LL << 59)
        for piece in self.search.region.pieces:
            nodes.resize(nodes.size() + area(piece))
            list_nodes(piece, &nodes[nodes.size() - area(piece)])
        try:
            _list_hosts(self.search, hosts)
            descent = _prepare(self.search, nodes, hosts, budget)
            with nogil:
                descent.run(<int>self.search.best.size(), cutoff)
            self.proved = self.done = True
        except OutOfMemory:
            self.done = True
        except Exhausted:
            pass
        if descent is not None and not descent.best.empty():
            self.search.best = descent.best

    def _overlap(self):
        return sum([(times - 1) * nodes for times, nodes in self.search.multiplicities().items()])


def keep_running(Bounds search, expired):
    """Swap a smallest cover for one with more of the running hosts, as far as some work allows."""
    cdef vector[Point] hosts = search.running, nodes = search.probes, smallest
    cdef int64_t new = 0
    cdef Descent descent
    cdef Point p
    for p in search.best:
        new += search.pinned.id_at(p) < 0
    if new <= max(0, search.size - <int64_t>hosts.size()) or search.size > MOST_BALLS:
        return
    hosts.insert(hosts.end(), search.best.begin(), search.best.end())
    hosts.insert(hosts.end(), search.strongest.begin(), search.strongest.end())
    search.hosts.near_landmarks(search.region, hosts)
    if _hosts_to_list(search) <= FEW_HOSTS:
        _list_hosts(search, hosts)
    nodes.insert(nodes.end(), search.witnesses.begin(), search.witnesses.end())
    for _ in range(ATTEMPTS):
        descent = None
        try:
            drop_repeats(nodes)
            descent = _prepare(search, nodes, hosts, Budget(WORK_PER_ATTEMPT, expired))
            for p in descent.columns:
                descent.prices.push_back(search.pinned.id_at(p) < 0)
            with nogil:
                descent.run(<int>search.best.size(), new)
        except Exhausted:
            pass
        if descent is None or descent.best.empty():
            return
        smallest.swap(search.best)  # so that a cover as small takes its place
        if search.take_if_complete(descent.best, nodes):
            return
        smallest.swap(search.best)


cdef Descent _prepare(Bounds search, vector[Point] nodes, vector[Point] hosts, Budget budget):
    cdef CellOrder order = CellOrder(search.region, budget)
    cdef vector[Point] witnesses = search.witnesses
    with nogil:
        drop_repeats(witnesses)
        drop_repeats(hosts)
        order.arrange(witnesses, budget)
        order.arrange(nodes, budget)
    cdef Outlook outlook = outlook_of(search.region, search.hosts, witnesses, budget)
    drop_aliases(hosts, search.region.shifts, search.region.t)
    return descent_of(search.region, outlook, nodes, hosts)


cdef double _hosts_to_list(Bounds search) noexcept:
    return <double>search.region.cells.size() * area(ball_at(0, 0, 2 * search.region.t))


cdef int _list_hosts(Bounds search, vector[Point]& hosts) except -1:
    """Append every host whose ball meets the region."""
    cdef Hexagon piece
    with nogil:
        for piece in search.region.pieces:
            search.hosts.all_in(grown(piece, search.region.t), hosts)
            if hosts.size() > 3 * MOST_HOSTS:
                drop_repeats(hosts)
    return 0
