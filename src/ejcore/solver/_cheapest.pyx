"""Chooses among the smallest covers of a cluster: by overlap, or by how few replacements move."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._hexagon cimport Hexagon, Point, area, ball_at, grown
from ejcore.solver._branch cimport BranchAndBound, cover_problem
from ejcore.solver._budget cimport Budget
from ejcore.solver._coverage cimport Coverage, coverage_of
from ejcore.solver._points cimport PointIndex, index_of, sort_and_merge, to_points
from ejcore.solver._search cimport Search
from ejcore.solver._weights cimport CAPACITY

from ejcore.solver._budget import Exhausted, OutOfDepth

cdef enum:
    FIRST_QUOTA = 2_000_000_000
    MOST_HOSTS = 2_000_000       # that are ever listed for one cluster
    FEW_HOSTS = 1_500            # up to here, any of them may help to keep replacements running
    WORK_TO_KEEP_RUNNING = 20_000_000


cdef class LeastOverlap:
    """Proves the least overlap for a search that is done, and leaves that cover in it."""

    cdef Search search
    cdef int64_t quota
    cdef readonly bint proved
    cdef readonly bint done

    def __init__(self, Search search):
        self.search, self.quota = search, FIRST_QUOTA
        self.proved = search.multiplicities().keys() <= {1}
        self.done = self.proved or _hosts_to_list(search) > MOST_HOSTS

    @property
    def cost(self):
        return self.quota + self.search.cost

    def step(self, expired):
        """Start afresh with more work than last time, so that other clusters get their turn."""
        cdef Search search = self.search
        cdef vector[Point] centres, nothing
        cdef vector[int64_t] served
        cdef Coverage coverage = coverage_of(search.region, nothing)
        cdef Budget budget = Budget(self.quota, expired)
        cdef int64_t nodes = 0, present = 0
        cdef Hexagon piece
        cdef Point p
        self.quota = 8 * min(self.quota, 1LL << 59)
        try:
            _list_hosts(search, centres, budget)
            _keep_viable(search, centres, budget)
            with nogil:
                for p in centres:
                    served.push_back(coverage.served_by(p))
                    budget.spend(200)
                for p in search.best:
                    present += coverage.served_by(p)
                for piece in search.region.pieces:
                    nodes += area(piece)
            _cheapen(search, centres, served, present, nodes, budget)
            self.proved = self.done = True
        except OutOfDepth:
            self.done = True
        except Exhausted:
            pass


def keep_running(Search search, running, expired):
    """Swap the search's cover for one as small that keeps more of the `running` hosts, if one
    turns up within a fixed amount of work."""
    cdef vector[Point] centres = to_points(running)
    cdef PointIndex old = index_of(centres, search.region.shifts, search.region.t)
    cdef Budget budget = Budget(WORK_TO_KEEP_RUNNING, expired)
    cdef vector[int64_t] is_new
    cdef int64_t present = 0
    cdef Point p
    for p in search.best:
        present += old.id_at(p) < 0
    cdef int64_t fewest = max(0, <int64_t>search.best.size() - <int64_t>centres.size())
    if present <= fewest or search.size > search.lower_bound:
        return
    try:
        if _hosts_to_list(search) <= FEW_HOSTS:
            _list_hosts(search, centres, budget)
        centres.insert(centres.end(), search.best.begin(), search.best.end())
        centres.insert(centres.end(), search.strongest.begin(), search.strongest.end())
        search.hosts.near_landmarks(search.region, centres)
        _keep_viable(search, centres, budget)
        for p in centres:
            is_new.push_back(old.id_at(p) < 0)
        _cheapen(search, centres, is_new, present, fewest, budget)
    except Exhausted:
        pass


cdef int _cheapen(
    Search search, const vector[Point]& centres, vector[int64_t] costs, int64_t present,
    int64_t floor, Budget budget,
) except -1:
    """Lower the `present` cost of the search's cover, at its size. No cover costs under `floor`."""
    # With this fee on each ball, a larger cover always costs more than the present one.
    cdef int64_t fee = present - floor + 1, size = search.best.size()
    cdef size_t j
    cdef Point witness
    for j in range(costs.size()):
        costs[j] += fee
    cdef BranchAndBound problem = cover_problem(search.region, centres, costs, budget)
    try:
        with nogil:
            problem.require_count(<int>size)
            for witness in search.proof:
                problem.require(witness)
            problem.search(size * fee + present, size * fee + floor)
    finally:
        if not problem.best.empty():
            search.best = problem.best
    return 0


cdef int64_t _hosts_to_list(Search search) noexcept:
    cdef int64_t total = 0
    cdef Hexagon piece
    for piece in search.region.pieces:
        total += min(area(grown(piece, search.region.t)), MOST_HOSTS + 1)
    return total


cdef int _list_hosts(Search search, vector[Point]& hosts, Budget budget) except -1:
    """Append every host whose ball meets the region."""
    cdef Hexagon piece, reach
    with nogil:
        for piece in search.region.pieces:
            reach = grown(piece, search.region.t)
            search.hosts.all_in(reach, hosts)
            budget.spend(50 * area(reach))
    return 0


cdef int _keep_viable(Search search, vector[Point]& hosts, Budget budget) except -1:
    """Drop repeats, and hosts that serve too little of the proof's weight for a smallest cover."""
    cdef int64_t t = search.region.t, needed = -CAPACITY * (<int64_t>search.best.size() - 1), load
    cdef PointIndex witnesses = index_of(search.proof, search.region.shifts, t)
    cdef vector[Point] viable
    cdef vector[int] served
    cdef Point p
    cdef int i
    with nogil:
        sort_and_merge(hosts)
        for load in search.proof_weights:
            needed += load
        for p in hosts:
            witnesses.find_ids(ball_at(p.x, p.y, t), served)
            load = 0
            for i in served:
                load += search.proof_weights[i]
            if load >= needed:
                viable.push_back(p)
            budget.spend(200)
    cdef PointIndex images = index_of(viable, search.region.shifts, t)
    hosts.clear()
    for i in range(<int>viable.size()):
        if images.id_at(viable[i]) == i:
            hosts.push_back(viable[i])
    return 0
