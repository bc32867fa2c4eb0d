"""Knapsack-cover cuts, for rows that need several columns and have an entry above 1.

Take some of a row's entries of 1 for granted. The other columns must still meet the rest of the
need, and none of them counts for more than that rest. Under a budget this is what keeps one site
from earning half the weight of a node that needs two: the node is waived, or has another site.
"""

from libc.math cimport sqrt
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from ejcore.setcover._matrix cimport Lists, length
from ejcore.setcover.options cimport LEAST_DEPTH, WORK_PER_VISIT

cdef int64_t LARGEST_DIVISOR = 1 << 20  # that the checker takes


cdef int add_knapsack_cuts(
    Matrix matrix, int rows, const vector[double]& primal, Matrix extended, vector[int]& log,
    Meter meter,
) except -1:
    """As `add_cuts`, with the deepest cut of each of the first so many rows."""
    cdef vector[int] granted
    cdef int row
    with nogil:
        for row in range(0 if matrix.by_row.values.empty() else rows):
            if 1 < matrix.needs[row] < LARGEST_DIVISOR:
                meter.spend(WORK_PER_VISIT * length(matrix.by_row, row))
                _choose(matrix.by_row, row, matrix.needs[row], primal, granted)
                if not granted.empty():
                    _append(matrix.by_row, row, matrix.needs[row], granted, extended, log)
    return 0


cdef int _choose(
    const Lists& by_row, int row, int64_t need, const vector[double]& primal, vector[int]& granted
) except -1 nogil:
    """The entries to take for granted, in order. Those with the highest primal values cut most."""
    cdef vector[pair[double, int]] ones
    cdef vector[int] greater
    cdef double from_ones = 0, supplied, norm, value, deepest = LEAST_DEPTH
    cdef int k, count, best = 0
    for k in range(by_row.start[row], by_row.start[row + 1]):
        if by_row.values[k] > 1:
            greater.push_back(k)
        else:
            ones.push_back(pair[double, int](-primal[by_row.items[k]], k))
            from_ones += primal[by_row.items[k]]
    sort(ones.begin(), ones.end())
    for count in range(1, 0 if greater.empty() else min(need, <int64_t>ones.size() + 1)):
        from_ones += ones[count - 1].first
        supplied, norm = from_ones, ones.size() - count
        for k in greater:
            value = min(by_row.values[k], need - count)
            supplied += value * primal[by_row.items[k]]
            norm += value * value
        if need - count - supplied > deepest * sqrt(norm):
            best, deepest = count, (need - count - supplied) / sqrt(norm)
    granted.clear()
    for count in range(best):
        granted.push_back(ones[count].second)
    sort(granted.begin(), granted.end())
    return 0


cdef int _append(
    const Lists& by_row, int row, int64_t need, const vector[int]& granted, Matrix extended,
    vector[int]& log,
) except -1 nogil:
    """For the checker, this is the row times need / (need + 1), rounded up.

    That changes no number up to the need, once the granted entries are taken off both sides.
    """
    cdef int64_t rest = need - granted.size()
    cdef size_t passed = 0
    cdef int k
    log.push_back(need + 1)
    log.push_back(1)
    log.push_back(row)
    log.push_back(need)
    log.push_back(<int>granted.size())
    for k in range(by_row.start[row], by_row.start[row + 1]):
        if passed < granted.size() and granted[passed] == k:
            log.push_back(by_row.items[k])
            passed += 1
        else:
            extended.by_row.items.push_back(by_row.items[k])
            extended.by_row.values.push_back(min(by_row.values[k], rest))
    return extended.end_row(-1, rest)
