"""Row generation in short form, for a plain question whose rows fit a few words of bits."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore.setcover._domain cimport Domain
from ejcore.setcover._incumbent cimport Incumbent, Pool
from ejcore.setcover._matrix cimport drop_repeated
from ejcore.setcover._ordered_search cimport OrderedSearch, ordered_search
from ejcore.setcover._outcome cimport FOUND, IMPOSSIBLE, UNDECIDED
from ejcore.setcover._relaxation cimport Relaxation, relaxation_of
from ejcore.setcover._technique cimport Technique
from ejcore.setcover.options cimport SMALL_ITERATIONS, SMALL_ROWS, SMALL_STEPS, SMALL_TRIES


@cython.final
cdef class SmallSearch(Technique):
    cdef bint applies(self) except -1:
        return self.domain.is_plain

    cdef int begin(self) except -1:
        return _solve_if_small(self.incumbent, self.pool)


cdef bint _solve_if_small(Incumbent incumbent, Pool pool) except -1:
    """Return whether the bounds have met. Each round adds a row, so the rows soon run out."""
    cdef Domain domain = incumbent.domain
    cdef OrderedSearch relaxed
    cdef int axis = -1
    while domain.may_be_small and pool.rows.size() <= <size_t>SMALL_ROWS:
        axis = _sort_along(domain, pool.rows, axis)
        relaxed = ordered_search(domain.maximal(pool.rows))
        pool.columns = relaxed.matrix.column_ids
        if _raise_bound(incumbent, relaxed) == UNDECIDED:
            return False
        if incumbent.met() or incumbent.offer_if_complete(relaxed.cover, pool.rows):
            return True
        if _cover_the_samples_too(incumbent, pool, relaxed, axis) == FOUND:
            return True
        drop_repeated(pool.rows)
    return False


cdef int _raise_bound(Incumbent incumbent, OrderedSearch relaxed) except -1:
    """Find the fewest columns that cover the rows. Each try has better duals, and more steps."""
    cdef Relaxation relaxation = relaxation_of(relaxed.matrix, vector[int64_t]())
    cdef int64_t iterations = SMALL_ITERATIONS, steps = SMALL_STEPS
    cdef int outcome
    for _ in range(SMALL_TRIES):
        relaxation.iterate(iterations, incumbent.domain.meter)
        relaxation.feasible_duals(relaxed.duals)
        incumbent.take_duals(relaxed.matrix.row_ids, relaxed.duals)
        outcome = IMPOSSIBLE
        while outcome == IMPOSSIBLE and not incumbent.met():
            outcome = relaxed.solve(<int>incumbent.lower_bound, steps)
            if outcome == IMPOSSIBLE:
                incumbent.rule_out(relaxed.matrix.row_ids, relaxed.duals)
        if outcome != UNDECIDED:
            return FOUND
        iterations, steps = relaxation.iterations, 2 * steps
    return UNDECIDED


cdef int _cover_the_samples_too(
    Incumbent incumbent, Pool pool, OrderedSearch relaxed, int axis
) except -1:
    """Look among promising columns for a cover that meets the bound."""
    cdef vector[int] rows
    cdef OrderedSearch search
    cdef size_t i, known
    cdef int outcome
    while True:
        rows = relaxed.matrix.row_ids
        rows.insert(rows.end(), pool.samples.begin(), pool.samples.end())
        drop_repeated(rows)
        if rows.size() > <size_t>SMALL_ROWS:
            return UNDECIDED
        _sort_along(incumbent.domain, rows, axis)  # the generated rows keep their order
        search, known = ordered_search(incumbent.domain.core(rows, pool.columns)), 0
        for i in range(rows.size()):
            if known < relaxed.duals.size() and rows[i] == relaxed.matrix.row_ids[known]:
                search.duals[i], known = relaxed.duals[known], known + 1
        outcome = search.solve(<int>incumbent.lower_bound, SMALL_STEPS)
        if outcome != FOUND or incumbent.offer_if_complete(search.cover, pool.samples):
            return outcome


cdef int _sort_along(Domain domain, vector[int]& rows, int axis) except -1:
    """With no axis given, take the one along which the rows spread most. Return the axis."""
    cdef vector[vector[int64_t]] positions
    cdef vector[pair[int64_t, int]] keys
    cdef vector[int] given = rows
    cdef int64_t low, high, longest = -1
    cdef int i
    domain.positions(rows, positions)
    for i in range(<int>positions.size() if axis < 0 else 0):
        low = high = positions[i][0]
        for position in positions[i]:
            low, high = min(low, position), max(high, position)
        if high - low > longest:
            axis, longest = i, high - low
    keys.resize(rows.size())
    for i in range(<int>rows.size()):
        keys[i] = pair[int64_t, int](positions[axis][i], i)
    sort(keys.begin(), keys.end())
    for i in range(<int>rows.size()):
        rows[i] = given[keys[i].second]
    return axis
