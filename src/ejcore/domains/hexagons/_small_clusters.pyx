"""The whole search for a cluster that is small enough for bitsets."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, area, ball_at, hops
from ejcore.domains.hexagons._bitset_search cimport BitsetSearch, bitset_search
from ejcore.domains.hexagons._graph_problem cimport GraphProblem
from ejcore.domains.hexagons._outcome cimport FOUND, IMPOSSIBLE, UNDECIDED
from ejcore.domains.hexagons._relaxation cimport Relaxation, relaxation_of
from ejcore.domains.hexagons._sweep_order cimport longest_way, sort_along
from ejcore.domains.hexagons._points cimport drop_repeats
from ejcore.setcover.options cimport BITSET_ITERATIONS, BITSET_ROWS, BITSET_STEPS, BITSET_TRIES


cdef bint solve_if_small(Incumbent incumbent) except -1:
    """Return whether the bounds have met. Each round adds a row, so the rows soon run out."""
    cdef double ball = area(ball_at(0, 0, incumbent.problem.t))
    if not incumbent.problem.shifts.empty():
        return False
    if incumbent.problem.node_count > ball * BITSET_ROWS / 4:
        return False
    if isinstance(incumbent.problem, GraphProblem) and _is_nearly_one_ball(incumbent.problem):
        if _settle_one_host(incumbent):
            return True
    cdef BitsetSearch relaxed
    cdef vector[Point] hosts
    cdef int side = longest_way(incumbent.witnesses)
    while incumbent.witnesses.size() <= <size_t>BITSET_ROWS:
        sort_along(incumbent.witnesses, side)
        incumbent.problem.candidate_hosts(incumbent.witnesses, hosts)
        relaxed = bitset_search(incumbent.problem, incumbent.witnesses, hosts)
        if relaxed is None or _raise_bound(incumbent, relaxed) == UNDECIDED:
            return False
        if incumbent.met() or incumbent.take_if_complete(relaxed.cover, incumbent.witnesses):
            return True
        if _cover_from_likely_hosts(incumbent, relaxed, side) == FOUND:
            return True
        drop_repeats(incumbent.witnesses)
    return False


cdef bint _is_nearly_one_ball(GraphProblem problem) except -1:
    """Whether the region is most of a small network, and so is a ball."""
    if problem.roles.size() > 2 * problem.region.size():
        return False
    return 4 * problem.search(problem.region[0], problem.t) > 3 * <int>problem.roles.size()


cdef bint _settle_one_host(Incumbent incumbent) except -1:
    """Decide whether one host is enough. Return whether the bounds have met."""
    cdef vector[Point] hosts, witnesses
    cdef vector[int64_t] weights
    incumbent.estimate()
    if incumbent.lower_bound == 1 and not incumbent.met():
        (<GraphProblem>incumbent.problem).single_host(hosts, witnesses)
        if hosts.empty():
            weights.assign(witnesses.size(), 1)
            incumbent.rule_out(witnesses, weights)
        else:
            incumbent.offer(hosts)
    return incumbent.met()


cdef int _raise_bound(Incumbent incumbent, BitsetSearch relaxed) except -1:
    """Find the fewest hosts that serve the witnesses. Each try has better weights, and longer."""
    cdef Relaxation relaxation = relaxation_of(relaxed.matrix, vector[int64_t]())
    cdef int64_t iterations = BITSET_ITERATIONS, steps = BITSET_STEPS
    cdef int outcome
    incumbent.maximal = relaxed.matrix.hosts
    for _ in range(BITSET_TRIES):
        relaxation.iterate(iterations, incumbent.problem.budget)
        relaxation.list_weights(relaxed.weights)
        incumbent.take_weights(incumbent.witnesses, relaxed.weights)
        outcome = IMPOSSIBLE
        while outcome == IMPOSSIBLE and not incumbent.met():
            outcome = relaxed.solve(<int>incumbent.lower_bound, steps)
            if outcome == IMPOSSIBLE:
                incumbent.rule_out(incumbent.witnesses, relaxed.weights)
        if outcome != UNDECIDED:
            return FOUND
        iterations, steps = relaxation.iterations, 2 * steps
    return UNDECIDED


cdef int _cover_from_likely_hosts(Incumbent incumbent, BitsetSearch relaxed, int side) except -1:
    """Look for a cover of the samples too that meets the bound."""
    cdef vector[Point] hosts = incumbent.problem.likely_hosts, rows
    cdef vector[Point]* witnesses = &relaxed.matrix.nodes
    cdef BitsetSearch search
    cdef Point witness
    cdef size_t i, weighed
    cdef int outcome
    hosts.insert(hosts.end(), relaxed.matrix.hosts.begin(), relaxed.matrix.hosts.end())
    drop_repeats(hosts)
    while True:
        rows = witnesses[0]
        rows.insert(rows.end(), incumbent.samples.begin(), incumbent.samples.end())
        drop_repeats(rows)
        sort_along(rows, side)  # the witnesses keep their order
        search = bitset_search(incumbent.problem, rows, hosts)
        if search is None:
            return UNDECIDED
        weighed = 0
        for i in range(rows.size()):
            witness = witnesses[0][weighed % witnesses.size()]
            if hops(rows[i].x - witness.x, rows[i].y - witness.y) == 0:
                search.weights[i] = relaxed.weights[weighed]
                weighed += 1
        outcome = search.solve(<int>incumbent.lower_bound, BITSET_STEPS)
        if outcome != FOUND or incumbent.take_if_complete(search.cover, incumbent.samples):
            return outcome
