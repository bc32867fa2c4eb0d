"""The order in which to sweep the witnesses.

The front is the witnesses not yet passed that share a ball with one that is. A sweep's work grows
exponentially with its front, so several orders are tried.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t
from libcpp.algorithm cimport find, sort
from libcpp.utility cimport pair

from ejcore._hexagon cimport extent

cdef enum Stage:
    AHEAD
    ON_FRONT
    PASSED


cdef int sweep_order(
    Incidence matrix, const vector[Point]& witnesses, vector[int]& best, Budget budget
) except -1 nogil:
    """Straight across in one of six directions, or from there always along the narrowest way."""
    cdef vector[vector[int]] partners
    cdef vector[pair[int64_t, int]] across
    cdef vector[int] order
    cdef double cost, least = INFINITY
    cdef int side, row, narrowest
    _find_partners(matrix, partners, budget)
    for side in range(6):
        across.clear()
        for row in range(matrix.rows):
            across.push_back(pair[int64_t, int](extent(witnesses[row], side), row))
        sort(across.begin(), across.end())
        for narrowest in range(2):
            cost = _walk(partners, across, narrowest, order, budget)
            if cost < least:
                least = cost
                best.swap(order)
    return 0


cdef int _find_partners(
    Incidence matrix, vector[vector[int]]& partners, Budget budget
) except -1 nogil:
    """For each row, the rows that share a column with it, itself among them."""
    cdef vector[int] listed_for
    cdef int row, other, column, j, k
    partners.resize(matrix.rows)
    listed_for.assign(matrix.rows, -1)
    for row in range(matrix.rows):
        for j in range(matrix.row_start[row], matrix.row_start[row + 1]):
            column = matrix.row_items[j]
            for k in range(matrix.column_start[column], matrix.column_start[column + 1]):
                other = matrix.column_items[k]
                if listed_for[other] != row:
                    listed_for[other] = row
                    partners[row].push_back(other)
        budget.spend(partners[row].size() * (matrix.row_start[row + 1] - matrix.row_start[row]))
    return 0


cdef double _walk(
    vector[vector[int]]& partners, vector[pair[int64_t, int]]& across, bint narrowest,
    vector[int]& order, Budget budget,
) except -1 nogil:
    """Fill `order`, and return a measure of its fronts in which the longest count most."""
    cdef vector[char] stage
    cdef vector[int] front, partners_ahead
    cdef size_t straight = 0, i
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
        budget.spend(50 + 2 * (front.size() + partners[row].size()))
    return cost
