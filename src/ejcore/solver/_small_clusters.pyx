"""The whole search for a cluster that is small enough for bitsets."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, area, ball_at, hops
from ejcore.solver.bounds._sweep_order cimport longest_way, sort_along
from ejcore.solver.containers._points cimport drop_repeats
from ejcore.solver.bounds._bitset_search cimport MOST_ROWS, SmallProblem
from ejcore.solver.bounds._outcome cimport FOUND, IMPOSSIBLE, UNDECIDED
from ejcore.solver.bounds._relaxation cimport weigh
from ejcore.solver.tuning cimport BITSET_ITERATIONS, BITSET_STEPS


cdef bint solve_if_small(Incumbent incumbent) except -1:
    """Return whether the bounds have met. Each round adds a row, so the rows soon run out."""
    cdef double ball = area(ball_at(0, 0, incumbent.problem.t))
    if not incumbent.problem.shifts.empty() or incumbent.problem.node_count > ball * MOST_ROWS / 4:
        return False
    cdef SmallProblem relaxed = SmallProblem.__new__(SmallProblem)
    cdef int side = longest_way(incumbent.witnesses), outcome
    while incumbent.witnesses.size() <= MOST_ROWS:
        sort_along(incumbent.witnesses, side)
        if _raise_bound(incumbent, relaxed) == UNDECIDED:
            return False
        outcome = FOUND if incumbent.met() else _cover_from_pool(incumbent, relaxed, side)
        if outcome != IMPOSSIBLE:
            return outcome == FOUND
        if incumbent.take_if_complete(relaxed.cover, incumbent.witnesses):
            return True
        drop_repeats(incumbent.witnesses)
    return False


cdef int _raise_bound(Incumbent incumbent, SmallProblem relaxed) except -1:
    """Find the fewest hosts that serve the witnesses."""
    cdef vector[Point] hosts
    cdef vector[int64_t] weights
    cdef size_t i
    incumbent.problem.candidate_hosts(incumbent.witnesses, hosts)
    if not relaxed.load(incumbent.problem, incumbent.witnesses, hosts):
        return UNDECIDED
    incumbent.maximal = relaxed.hosts
    weigh(relaxed.matrix(), BITSET_ITERATIONS, weights, incumbent.problem.budget)
    incumbent.take_weights(incumbent.witnesses, weights)
    for i in range(weights.size()):
        relaxed.weights[i] = <int>weights[i]
    cdef int outcome
    while not incumbent.met():
        outcome = relaxed.solve(<int>incumbent.lower_bound, BITSET_STEPS)
        if outcome != IMPOSSIBLE:
            return outcome
        incumbent.rule_out(incumbent.witnesses, weights)
    return FOUND


cdef int _cover_from_pool(Incumbent incumbent, SmallProblem relaxed, int side) except -1:
    """Look among a few likely hosts for a cover that meets the bound."""
    cdef SmallProblem pooled = SmallProblem.__new__(SmallProblem)
    cdef vector[Point] pool, rows
    cdef Point witness
    cdef size_t i, weighed
    cdef int outcome
    pool = incumbent.problem.likely_hosts
    pool.insert(pool.end(), relaxed.hosts.begin(), relaxed.hosts.end())
    drop_repeats(pool)
    while True:
        rows = relaxed.rows
        rows.insert(rows.end(), incumbent.samples.begin(), incumbent.samples.end())
        drop_repeats(rows)
        sort_along(rows, side)  # the witnesses keep their order
        if not pooled.load(incumbent.problem, rows, pool):
            return UNDECIDED
        weighed = 0
        for i in range(rows.size()):
            witness, pooled.weights[i] = relaxed.rows[weighed % relaxed.rows.size()], 0
            if hops(rows[i].x - witness.x, rows[i].y - witness.y) == 0:
                pooled.weights[i] = relaxed.weights[weighed]
                weighed += 1
        outcome = pooled.solve(<int>incumbent.lower_bound, BITSET_STEPS)
        if outcome != FOUND or incumbent.take_if_complete(pooled.cover, incumbent.samples):
            return outcome
