"""The whole search for a cluster of the plane that is small enough for bitsets."""

from libc.stdint cimport INT64_MAX, int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, ball_at, hops
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.bounds._sweep_order cimport longest_way, sort_along
from ejcore.solver.containers._points cimport drop_repeats
from ejcore.solver.bounds._bitset_search cimport (
    FOUND, IMPOSSIBLE, UNDECIDED, SmallProblem, crossings, is_small,
)
from ejcore.solver.bounds._dual_ascent cimport weigh

cdef enum:
    PASSES = 3
    STEPS = 1_000
    MOST_BARRED = 1_000  # with more, the hosts that matter can be too many for the clock to wait


cdef bint solve_if_small(Bounds bounds) except -1:
    """Return whether the bounds have met. Each round adds a row, so the rows soon run out."""
    if not bounds.region.shifts.empty() or bounds.hosts.spares_only:
        return False
    if bounds.hosts.listed.images.size() > MOST_BARRED:
        return False
    cdef SmallProblem relaxed = SmallProblem.__new__(SmallProblem)
    cdef int side = longest_way(bounds.witnesses), outcome
    while is_small(bounds.witnesses, bounds.region.t):
        sort_along(bounds.witnesses, side)
        if _raise_bound(bounds, relaxed) == UNDECIDED:
            return False
        outcome = FOUND if bounds.met() else _cover_from_pool(bounds, relaxed, side)
        if outcome != IMPOSSIBLE:
            return outcome == FOUND
        if bounds.take_if_complete(relaxed.cover, bounds.witnesses):
            return True
        drop_repeats(bounds.witnesses)
    return False


cdef int _raise_bound(Bounds bounds, SmallProblem relaxed) except -1:
    """Find the fewest hosts that serve the witnesses."""
    cdef int64_t t = bounds.region.t
    cdef vector[Point] corners, hosts
    cdef vector[int64_t] weights
    cdef Point p
    cdef size_t i
    crossings(bounds.witnesses, t, corners)
    drop_repeats(corners)
    hosts.reserve(2 * corners.size())
    for p in corners:
        bounds.hosts.around(p, ball_at(p.x, p.y, 2 * t), hosts)
    relaxed.load(bounds.witnesses, hosts, t)
    bounds.strongest = relaxed.hosts
    weigh(relaxed.matrix(), PASSES, weights, Budget(INT64_MAX, _never))
    bounds.take_weights(weights)
    for i in range(weights.size()):
        relaxed.weights[i] = <int>weights[i]
    cdef int outcome = relaxed.solve(<int>bounds.lower_bound, STEPS)
    while outcome == IMPOSSIBLE:
        bounds.rule_out(bounds.witnesses, weights)
        outcome = relaxed.solve(<int>bounds.lower_bound, STEPS)
    return outcome


cdef int _cover_from_pool(Bounds bounds, SmallProblem relaxed, int side) except -1:
    """Look among a few likely hosts for a cover that meets the bound."""
    cdef SmallProblem pooled = SmallProblem.__new__(SmallProblem)
    cdef vector[Point] pool, rows
    cdef Point witness
    cdef size_t i, weighed
    cdef int outcome
    bounds.hosts.near_landmarks(bounds.region, pool)
    pool.insert(pool.end(), relaxed.hosts.begin(), relaxed.hosts.end())
    drop_repeats(pool)
    while True:
        rows = relaxed.rows
        rows.insert(rows.end(), bounds.probes.begin(), bounds.probes.end())
        drop_repeats(rows)
        if not is_small(rows, bounds.region.t):
            return UNDECIDED
        sort_along(rows, side)  # the witnesses keep their order
        pooled.load(rows, pool, bounds.region.t)
        weighed = 0
        for i in range(rows.size()):
            witness, pooled.weights[i] = relaxed.rows[weighed % relaxed.rows.size()], 0
            if hops(rows[i].x - witness.x, rows[i].y - witness.y) == 0:
                pooled.weights[i] = relaxed.weights[weighed]
                weighed += 1
        outcome = pooled.solve(<int>bounds.lower_bound, STEPS)
        if outcome != FOUND or bounds.take_if_complete(pooled.cover, bounds.probes):
            return outcome


def _never():
    """A small cluster is done too soon for the clock to matter."""
    return False
