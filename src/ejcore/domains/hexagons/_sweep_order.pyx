"""The order in which to sweep witnesses, or other points.

The front is the witnesses not yet passed that share a ball with one that is. A sweep's work grows
exponentially with its front, so several orders are tried.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t
from libcpp.algorithm cimport find, sort
from libcpp.utility cimport pair

from ejcore._geometry._hexagon cimport extent
from ejcore.domains.hexagons._incidence cimport length
from ejcore.setcover.options cimport MOST_WALK_STEPS, WIDEST_FRONT, WORK_PER_ENTRY, WORK_PER_LOOKUP

cdef enum Stage:
    AHEAD
    ON_FRONT
    PASSED


cdef bint sweep_order(Incidence matrix, vector[int]& order, Budget budget) except -1 nogil:
    """Return whether the order is narrow enough for a sweep to stand any chance."""
    cdef vector[vector[int]] partners
    if 4 * <int64_t>matrix.by_row.items.size() > <int64_t>matrix.rows * matrix.columns:
        partners.resize(matrix.rows)  # all are on every front, so any straight order will do
        for row in range(matrix.rows):
            partners[row].push_back(row)
    else:
        _find_partners(matrix, partners, budget)
    return best_walk(partners, matrix.nodes, order, budget)


cdef int best_walk(
    vector[vector[int]]& partners, const vector[Point]& points, vector[int]& best, Budget budget
) except -1 nogil:
    """Straight across in one of six directions, or from there always along the narrowest way.

    Return whether any such walk is narrow.
    """
    cdef vector[pair[int64_t, int]] across
    cdef vector[int] order
    cdef double cost, least = INFINITY
    cdef int side, row, narrowest
    for side in range(6):
        across.clear()
        for row in range(<int>points.size()):
            across.push_back(pair[int64_t, int](extent(points[row], side), row))
        sort(across.begin(), across.end())
        for narrowest in range(2):
            cost = _walk(partners, across, narrowest, least, order, budget)
            if cost < least:
                least = cost
                best.swap(order)
    if least == INFINITY:
        best.clear()
        for step in across:
            best.push_back(step.second)
    return least < INFINITY


cdef int _find_partners(
    Incidence matrix, vector[vector[int]]& partners, Budget budget
) except -1 nogil:
    """For each row, the rows that share a column with it, itself among them."""
    cdef vector[int] listed_for
    cdef int row, other, column, j, k
    partners.resize(matrix.rows)
    listed_for.assign(matrix.rows, -1)
    for row in range(matrix.rows):
        for j in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
            column = matrix.by_row.items[j]
            for k in range(matrix.by_column.start[column], matrix.by_column.start[column + 1]):
                other = matrix.by_column.items[k]
                if listed_for[other] != row:
                    listed_for[other] = row
                    partners[row].push_back(other)
        budget.spend(partners[row].size() * length(matrix.by_row, row))
    return 0


cdef double _walk(
    vector[vector[int]]& partners, vector[pair[int64_t, int]]& across, bint narrowest,
    double least, vector[int]& order, Budget budget,
) except -1 nogil:
    """Fill `order`, and return a measure of its fronts in which the longest count most.

    That is infinite, and the order unfinished, once it cannot be the least or is far too wide.
    """
    cdef vector[char] stage
    cdef vector[int] front, partners_ahead
    cdef size_t straight = 0, i, widest = max(
        <size_t>WIDEST_FRONT, MOST_WALK_STEPS // across.size()
    )
    cdef int row, other, partner
    cdef double cost = 0, cube
    stage.assign(across.size(), AHEAD)
    for i in range(across.size()):
        partners_ahead.push_back(<int>partners[i].size())
    order.clear()
    while order.size() < across.size():
        while stage[across[straight].second] == PASSED:
            straight += 1
        row = across[straight].second
        if narrowest and not front.empty():
            row = front[0]
            for other in front:
                if partners_ahead[other] < partners_ahead[row]:
                    row = other
        for other in partners[row]:
            if stage[other] == AHEAD:
                stage[other] = ON_FRONT
                front.push_back(other)
                for partner in partners[other]:
                    partners_ahead[partner] -= 1
        stage[row] = PASSED
        order.push_back(row)
        front.erase(find(front.begin(), front.end(), row))
        cube = <double>front.size() * front.size() * front.size()
        cost += cube * cube
        if cost >= least or front.size() > widest:
            return INFINITY
        budget.spend(WORK_PER_LOOKUP + WORK_PER_ENTRY * (front.size() + partners[row].size()))
    return cost


cdef int longest_way(const vector[Point]& points) noexcept nogil:
    """The direction, of the first three, in which the points stretch farthest."""
    cdef int64_t low, high, longest = -1
    cdef int side, best = 0
    cdef size_t i
    for side in range(3):
        low = high = extent(points[0], side)
        for i in range(points.size()):
            low, high = min(low, extent(points[i], side)), max(high, extent(points[i], side))
        if high - low > longest:
            best, longest = side, high - low
    return best


cdef int sort_along(vector[Point]& points, int side) except -1 nogil:
    cdef vector[pair[int64_t, int]] keys
    cdef vector[Point] given = points
    cdef int i
    keys.resize(points.size())
    for i in range(<int>points.size()):
        keys[i] = pair[int64_t, int](extent(points[i], side), i)
    sort(keys.begin(), keys.end())
    for i in range(<int>points.size()):
        points[i] = given[keys[i].second]
    return 0
