"""Weights on witnesses that no single ball can serve much of. Their total bounds any cover.

The best such weights solve the dual of the covering program. This finds nearly the best by
coordinate ascent on that dual, smoothed by entropy, at a cost linear in the matrix.
"""

from libc.math cimport log2

cdef int SHARPNESS_PER_PASS = 16
cdef int MOST_SHARPNESS = 512  # beyond this, a factor could overflow


cdef int weigh(
    Incidence matrix, int passes, vector[int64_t]& weights, Budget budget
) except -1 nogil:
    """More `passes` at each level of smoothing, and more levels with them, give a higher total."""
    cdef vector[double] share   # by column: 2 ** (sharpness * (the weight it serves - 1))
    cdef vector[double] factor  # by row: 2 ** (sharpness * its weight)
    cdef int sharpness = 4, row, column, _
    share.assign(matrix.columns, 1.0 / 16)
    factor.assign(matrix.rows, 1)
    while sharpness < min(SHARPNESS_PER_PASS * passes, MOST_SHARPNESS):
        sharpness *= 2
        for column in range(matrix.columns):
            share[column] *= share[column]
        for row in range(matrix.rows):
            factor[row] *= factor[row]
        for _ in range(passes):
            _ascend(matrix, share.data(), factor.data())
            budget.spend(2 * matrix.by_row.items.size() + 10 * matrix.rows)
    weights.resize(matrix.rows)
    for row in range(matrix.rows):
        weights[row] = <int64_t>(log2(factor[row]) / sharpness * CAPACITY)
    return _fill_to_capacity(matrix, weights)


cdef void _ascend(Incidence matrix, double* share, double* factor) noexcept nogil:
    """Move each row's weight to where its columns' shares sum to one, but not below zero."""
    cdef int* start = matrix.by_row.start.data()
    cdef int* columns = matrix.by_row.items.data()
    cdef double served, change
    cdef int row, k
    for row in range(matrix.rows):
        served = 0
        for k in range(start[row], start[row + 1]):
            served += share[columns[k]]
        change = 1 / min(served, factor[row])
        factor[row] *= change
        for k in range(start[row], start[row + 1]):
            share[columns[k]] *= change


cdef int _fill_to_capacity(Incidence matrix, vector[int64_t]& weights) except -1 nogil:
    """In integers, raise or lower each weight until a column of its row is exactly full."""
    cdef int* start = matrix.by_row.start.data()
    cdef int* columns = matrix.by_row.items.data()
    cdef vector[int64_t] load
    cdef int64_t fullest, change
    cdef int row, k
    load.resize(matrix.columns)
    for row in range(matrix.rows):
        for k in range(start[row], start[row + 1]):
            load[columns[k]] += weights[row]
    for row in range(matrix.rows):
        fullest = 0
        for k in range(start[row], start[row + 1]):
            fullest = max(fullest, load[columns[k]])
        change = max(CAPACITY - fullest, -weights[row])
        weights[row] += change
        for k in range(start[row], start[row + 1]):
            load[columns[k]] += change
    return 0
