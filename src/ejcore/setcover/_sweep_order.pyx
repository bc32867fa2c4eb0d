"""The order in which to sweep the rows.

The front is the rows not yet passed that share a column with one that is. A sweep's work grows
exponentially with its front, so several orders are tried. They start from `positions`, which say
where each row lies along each of a few axes.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport find, sort
from libcpp.utility cimport pair

from ejcore.setcover._bits cimport random_below
from ejcore.setcover._matrix cimport Lists, length
from ejcore.setcover.options cimport (
    BAND_SHARPENINGS, BAND_TRIES, MOST_SWEEP_BYTES, MOST_WALK_STEPS, WIDEST_FRONT, WORK_PER_ENTRY,
    WORK_PER_LOOKUP,
)

cdef enum Stage:
    AHEAD
    ON_FRONT
    PASSED


cdef bint sweep_order(
    Matrix matrix, const vector[vector[int64_t]]& positions, vector[int]& order, Meter meter
) except -1 nogil:
    """Return whether the order is narrow enough for a sweep to stand any chance."""
    cdef vector[vector[int]] partners
    cdef int64_t entries = matrix.by_row.items.size()
    cdef bint is_dense = 4 * entries > <int64_t>matrix.rows * matrix.columns
    if not is_dense and _find_partners(matrix, partners, meter):
        return best_walk(partners, positions, order, meter)
    # No order is much better than another here, so the rows go straight along an axis.
    partners.clear()
    partners.resize(matrix.rows)
    for row in range(matrix.rows):
        partners[row].push_back(row)
    best_walk(partners, positions, order, meter)
    return is_dense


cdef int best_walk(
    vector[vector[int]]& partners, const vector[vector[int64_t]]& positions, vector[int]& best,
    Meter meter,
) except -1 nogil:
    """Try two walks from each end of each axis, and return whether the best of them is narrow.

    One walk follows the axis. The other always passes the row that adds the fewest to the front.
    """
    cdef vector[pair[int64_t, int]] across
    cdef vector[int] order
    cdef double cost, least = INFINITY
    cdef int side, row, narrowest, axes = <int>positions.size()
    cdef int64_t position
    for side in range(2 * axes):
        across.clear()
        for row in range(<int>partners.size()):
            position = positions[side % axes][row]
            across.push_back(pair[int64_t, int](position if side < axes else -position, row))
        sort(across.begin(), across.end())
        for narrowest in range(2):
            cost = _walk(partners, across, narrowest, least, order, meter)
            if cost < least:
                least = cost
                best.swap(order)
    if least == INFINITY:
        best.clear()
        for step in across:
            best.push_back(step.second)
    return least < INFINITY


cdef int band_order(
    Matrix matrix, const vector[int]& given, vector[int]& order, Meter meter
) except -1 nogil:
    """An order whose fronts are smooth, which on a torus means that they go straight round it.

    The rows are split into two sides at random. Blurring the sides and sharpening them again
    shortens the border between them (Merriman, Bence and Osher, 1992). Of several tries, the one
    with the shortest border counts. The rows go by their shade in it, and else in the given order.
    """
    cdef vector[double] shades, best
    cdef vector[pair[int64_t, int]] keys
    cdef uint64_t seed = 0
    cdef double border, least = INFINITY
    cdef int i
    shades.resize(matrix.rows)
    for _ in range(BAND_TRIES):
        for i in range(matrix.rows):
            shades[i] = random_below(&seed, 2)
        border = _shorten_border(matrix, shades, meter)
        if best.empty() or border < least:
            best, least = shades, border
    for i in range(matrix.rows):
        keys.push_back(pair[int64_t, int](<int64_t>(1e9 * best[given[i]]), i))
    sort(keys.begin(), keys.end())
    order.clear()
    for key in keys:
        order.push_back(given[key.second])
    return 0


cdef double _shorten_border(Matrix matrix, vector[double]& shades, Meter meter) except -1 nogil:
    """Return how much the sides then blur into each other, for their sizes."""
    cdef vector[double] by_column
    cdef int64_t entries = matrix.by_row.items.size()
    cdef double mean = 0.5, blurred = 0
    cdef int i
    by_column.resize(matrix.columns)
    for _ in range(BAND_SHARPENINGS):
        for i in range(matrix.rows):
            shades[i] = shades[i] > mean
        # A blur spreads over about one column, and these many over a good part of the matrix.
        for _ in range(2 + matrix.rows * matrix.rows // (10 * entries)):
            _average(matrix.by_column, shades, by_column)
            _average(matrix.by_row, by_column, shades)
            meter.spend(2 * WORK_PER_ENTRY * entries)
        mean = blurred = 0
        for i in range(matrix.rows):
            mean += shades[i] / matrix.rows
            blurred += shades[i] * (1 - shades[i])
    return blurred / (mean * (1 - mean)) if 0.1 < mean < 0.9 else INFINITY


cdef void _average(const Lists& lists, vector[double]& given, vector[double]& means) noexcept nogil:
    cdef int i, k
    for i in range(<int>means.size()):
        means[i] = 0
        for k in range(lists.start[i], lists.start[i + 1]):
            means[i] += given[lists.items[k]] / length(lists, i)


cdef bint _find_partners(
    Matrix matrix, vector[vector[int]]& partners, Meter meter
) except -1 nogil:
    """List the rows that share a column with each row, itself among them.

    Return False, with the lists unfinished, if they are too long to hold. One long column is enough
    to make their total quadratic in the size of the matrix.
    """
    cdef vector[int] listed_for
    cdef size_t held = 0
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
        meter.spend(partners[row].size() * length(matrix.by_row, row))
        held += sizeof(int) * partners[row].size()
        if held > <size_t>MOST_SWEEP_BYTES:
            return False
    return True


cdef double _walk(
    vector[vector[int]]& partners, vector[pair[int64_t, int]]& across, bint narrowest,
    double least, vector[int]& order, Meter meter,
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
        meter.spend(WORK_PER_LOOKUP + WORK_PER_ENTRY * (front.size() + partners[row].size()))
    return cost
