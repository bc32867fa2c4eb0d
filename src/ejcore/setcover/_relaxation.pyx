"""The linear relaxation, whose duals bound the cost of every cover.

It is solved by the primal-dual hybrid gradient method with restarted Halpern iteration (Lu and
Yang, 2024). Floating point only steers: a bound is always worked out in whole numbers, from duals
that were rounded.
"""

cimport cython
from libc.math cimport fabs, sqrt

from ejcore.setcover._matrix cimport FREE, Lists, length, value_at
from ejcore.setcover.options cimport (
    FIRST_BALANCING, FIRST_RESTART, SCALE_PER_ENTRY, WORK_PER_ENTRY, WORK_PER_WORD,
)

cdef double LARGEST_SUM = 2.0 ** 60  # of magnitudes, so that whole numbers cannot overflow


cdef Relaxation relaxation_of(Matrix matrix, const vector[int64_t]& duals):
    """The first rows start from these feasible duals, and any further rows start from 0."""
    cdef Relaxation self = Relaxation.__new__(Relaxation)
    cdef int row
    # A plain matrix needs no upper limits, and without them its duals become feasible.
    self.matrix, self.upper = matrix, 1e30 if matrix.is_plain() else 1
    _begin(self.primal, matrix.by_column, matrix.costs)
    _begin(self.dual, matrix.by_row, matrix.needs)
    self.reflected.resize(matrix.columns)
    self.totals.resize(max(matrix.rows, matrix.columns))
    if not matrix.by_row.values.empty():
        _set_steps(self)
    self.balance = 1  # which suits a plain matrix
    for row in range(<int>duals.size()):
        self.dual.point[row] = <double>duals[row] / CAPACITY
    self.dual.anchor = self.dual.estimate = self.dual.point
    return self


cdef int _set_steps(Relaxation self) except -1:
    """A variable's step is one over the sum of its entries, once the rows are scaled alike.

    A budget's row is scaled so that a cheap column has as much there as in all its other rows.
    """
    cdef Matrix matrix = self.matrix
    cdef int row, column, k
    cdef double value, longest, total, worth, scale
    self.primal.steps.assign(matrix.columns, 1e-9)
    for row in range(matrix.rows):
        longest, total, worth = 1, 1e-9, 0
        for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
            value = fabs(self.dual.values[k])
            longest, total = max(longest, value), total + value
            worth += length(matrix.by_column, matrix.by_row.items[k]) / value
        scale = 1 / longest if matrix.needs[row] > 0 else worth / (length(matrix.by_row, row) + 1)
        for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
            self.primal.steps[matrix.by_row.items[k]] += fabs(self.dual.values[k]) * scale
        self.dual.steps[row] = scale / total
    for column in range(matrix.columns):
        self.primal.steps[column] = 1 / self.primal.steps[column]
    return 0


cdef int _begin(Iterate& side, const Lists& lists, const vector[int64_t]& targets) except -1:
    cdef size_t i, count = targets.size()
    side.point.resize(count)
    side.anchor.resize(count)
    side.estimate.resize(count)
    side.steps.resize(count)
    side.targets.assign(targets.const_begin(), targets.const_end())
    side.values.assign(lists.values.const_begin(), lists.values.const_end())
    for i in range(count):
        side.steps[i] = 1.0 / max(lists.start[i + 1] - lists.start[i], 1)
    return 0


cdef int feasible_duals_of(
    Matrix matrix, int iterations, vector[int64_t]& duals, Meter meter
) except -1:
    cdef Relaxation relaxation = relaxation_of(matrix, vector[int64_t]())
    relaxation.iterate(iterations, meter)
    return relaxation.feasible_duals(duals)


@cython.final
cdef class Relaxation:
    cdef int start_from(self, const double* primal, const double* dual) except -1 nogil:
        """Both arrays are indexed by the matrix's ids. A new cut has id -1, and starts at 0."""
        cdef int i
        for i in range(self.matrix.columns):
            self.primal.point[i] = primal[self.matrix.column_ids[i]]
        for i in range(self.matrix.rows):
            self.dual.point[i] = dual[self.matrix.row_ids[i]] if self.matrix.row_ids[i] >= 0 else 0
        self.primal.anchor = self.primal.estimate = self.primal.point
        self.dual.anchor = self.dual.estimate = self.dual.point
        return 0

    cdef void share_costs(self) noexcept nogil:
        """Start from feasible duals: each row gets the least share of any of its columns' costs."""
        cdef Lists* by_row = &self.matrix.by_row
        cdef int row, column, k
        cdef double least
        for row in range(self.matrix.rows if by_row.values.empty() else 0):
            least = 1e30
            for k in range(by_row.start[row], by_row.start[row + 1]):
                column = by_row.items[k]
                least = min(least, self.primal.targets[column] * self.primal.steps[column])
            self.dual.point[row] = self.dual.anchor[row] = self.dual.estimate[row] = least

    cdef int iterate(self, int64_t iterations, Meter meter) except -1 nogil:
        cdef double* reflected = self.reflected.data()
        cdef double* totals = self.totals.data()
        cdef double* point
        cdef double* anchor
        cdef double* estimate
        cdef double* steps
        cdef double* targets
        cdef double pull, stepped, factor, upper = self.upper
        cdef int i, rows = self.matrix.rows, columns = self.matrix.columns
        cdef int64_t since, entries = self.matrix.by_row.items.size()
        for _ in range(iterations):
            self.iterations += 1
            since = self.iterations - self.restarted_at
            pull = 1 / <double>(since + 1)  # toward the anchor

            _add_up(self.matrix.by_column, self.primal.values, self.dual.point.data(), totals)
            point, anchor = self.primal.point.data(), self.primal.anchor.data()
            steps, targets = self.primal.steps.data(), self.primal.targets.data()
            estimate, factor = self.primal.estimate.data(), 1 / self.balance
            for i in range(columns):
                stepped = _positive(point[i] + (totals[i] - targets[i]) * steps[i] * factor)
                estimate[i] = stepped - _positive(stepped - upper)
            for i in range(columns):
                reflected[i] = stepped = 2 * estimate[i] - point[i]
                point[i] = stepped + pull * (anchor[i] - stepped)

            _add_up(self.matrix.by_row, self.dual.values, reflected, totals)
            point, anchor = self.dual.point.data(), self.dual.anchor.data()
            steps, targets = self.dual.steps.data(), self.dual.targets.data()
            estimate, factor = self.dual.estimate.data(), self.balance
            for i in range(rows):
                estimate[i] = _positive(point[i] + (targets[i] - totals[i]) * steps[i] * factor)
            for i in range(rows):
                stepped = 2 * estimate[i] - point[i]
                point[i] = stepped + pull * (anchor[i] - stepped)

            if since >= max(<int64_t>FIRST_RESTART, self.restarted_at // 2):
                self._restart()
            meter.spend(WORK_PER_ENTRY * entries + WORK_PER_WORD * (rows + columns))
        return 0

    cdef void _restart(self) noexcept nogil:
        """Move the anchors up, and lengthen the steps of the side that has had farther to go."""
        cdef double primal = _move_anchor(self.primal), dual = _move_anchor(self.dual)
        if self.iterations >= FIRST_BALANCING and primal > 1e-20 and dual > 1e-20:
            self.balance *= min(max(sqrt(sqrt(dual / primal) / self.balance), 0.5), 2.0)
        self.restarted_at = self.iterations

    cdef double lower(self) noexcept nogil:
        """About the bound that `exact_bound` would give, with the matrix's offset."""
        cdef double total = self.matrix.offset
        cdef double* loads = self.totals.data()
        cdef int i
        _add_up(self.matrix.by_column, self.primal.values, self.dual.estimate.data(), loads)
        for i in range(self.matrix.rows):
            total += self.dual.targets[i] * self.dual.estimate[i]
        for i in range(self.matrix.columns):
            total -= _positive(loads[i] - self.primal.targets[i])
        return total

    cdef double upper_estimate(self) noexcept nogil:
        """The cost of the primal values, with what they leave unmet priced by the duals."""
        cdef double total = self.matrix.offset
        cdef double* supplied = self.totals.data()
        cdef int i
        _add_up(self.matrix.by_row, self.dual.values, self.primal.estimate.data(), supplied)
        for i in range(self.matrix.columns):
            total += self.primal.targets[i] * self.primal.estimate[i]
        for i in range(self.matrix.rows):
            total += _positive(self.dual.targets[i] - supplied[i]) * self.dual.estimate[i]
        return total

    cdef int exact_bound(self, DualBound& bound) except -1 nogil:
        """Any duals give a bound, once each column pays for the load on it above its cost."""
        cdef Lists* by_row = &self.matrix.by_row
        cdef double magnitude = self.matrix.offset + total_of(self.matrix.costs) + 1
        cdef double size, sizes = 0, shrink = 1
        cdef int row, column, k
        for row in range(self.matrix.rows):
            size = fabs(self.dual.targets[row])
            for k in range(by_row.start[row], by_row.start[row + 1]):
                size += fabs(<double>value_at(by_row[0], k))
            sizes += size
            magnitude += size * self.dual.estimate[row]
        # The scale is as fine as is useful, unless some sum could then overflow.
        bound.scale = 1
        while bound.scale < SCALE_PER_ENTRY * sizes and 2 * bound.scale * magnitude < LARGEST_SUM:
            bound.scale *= 2
        if magnitude > LARGEST_SUM:
            shrink = 0.5 * LARGEST_SUM / magnitude
        bound.total = self.matrix.offset * bound.scale
        bound.duals.resize(self.matrix.rows)
        bound.reduced_costs.resize(self.matrix.columns)
        for column in range(self.matrix.columns):
            bound.reduced_costs[column] = self.matrix.costs[column] * bound.scale
        for row in range(self.matrix.rows):
            bound.duals[row] = <int64_t>(self.dual.estimate[row] * shrink * bound.scale + 0.5)
            bound.total += bound.duals[row] * self.matrix.needs[row]
            for k in range(by_row.start[row], by_row.start[row + 1]):
                bound.reduced_costs[by_row.items[k]] -= bound.duals[row] * value_at(by_row[0], k)
        for column in range(self.matrix.columns):
            bound.total += min(bound.reduced_costs[column], <int64_t>0)
        return 0

    cdef int feasible_duals(self, vector[int64_t]& duals) except -1 nogil:
        """For a plain matrix: raise or lower each dual until a column of its row is just full."""
        cdef int* start = self.matrix.by_row.start.data()
        cdef int* columns = self.matrix.by_row.items.data()
        cdef vector[int64_t] load
        cdef int64_t fullest, change
        cdef int row, k
        duals.resize(self.matrix.rows)
        load.resize(self.matrix.columns)
        for row in range(self.matrix.rows):
            duals[row] = <int64_t>(min(self.dual.estimate[row], 1.0) * CAPACITY)
            for k in range(start[row], start[row + 1]):
                load[columns[k]] += duals[row]
        for _ in range(2):  # the first time round leaves no column overfull
            for row in range(self.matrix.rows):
                fullest = 0
                for k in range(start[row], start[row + 1]):
                    fullest = max(fullest, load[columns[k]])
                change = max(CAPACITY - fullest, -duals[row])
                duals[row] += change
                for k in range(start[row], start[row + 1] if change else start[row]):
                    load[columns[k]] += change
        return 0


cdef int fix_by_reduced_costs(
    const DualBound& bound, int64_t cutoff, vector[int8_t]& fixed
) except -1 nogil:
    """Fix the columns on which all covers that cost less than the cutoff agree. Count them."""
    cdef int column, count = 0
    fixed.assign(bound.reduced_costs.size(), FREE)
    # The cutoff can dwarf a subproblem's costs. Then no column can be fixed, and the product below
    # would overflow.
    if <double>cutoff * bound.scale > 4 * LARGEST_SUM:
        return 0
    cdef int64_t room = (cutoff - 1) * bound.scale - bound.total
    for column in range(<int>fixed.size()):
        if max(bound.reduced_costs[column], -bound.reduced_costs[column]) > room:
            fixed[column], count = bound.reduced_costs[column] < 0, count + 1
    return count


cdef double _move_anchor(Iterate& side) noexcept nogil:
    """Return the square of how far it moved, in the norm that the steps define."""
    cdef double moved = 0, change
    cdef size_t i
    for i in range(side.point.size()):
        change = side.estimate[i] - side.anchor[i]
        moved += change * change / side.steps[i]
        side.anchor[i] = side.point[i] = side.estimate[i]
    return moved


cdef inline double _positive(double value) noexcept nogil:
    """This is max(value, 0), in a form that compilers vectorise."""
    return (value + fabs(value)) * 0.5


cdef inline void _add_up(
    const Lists& lists, const vector[double]& factors, const double* values, double* totals
) noexcept nogil:
    """Multiply a sparse matrix by the values.

    Each list has two running sums, so that an addition need not wait for the one before it.
    """
    cdef const int* start = lists.start.const_data()
    cdef const int* items = lists.items.const_data()
    cdef const double* factor = factors.const_data()
    cdef double even, odd
    cdef size_t i
    cdef int at = 0, end
    if factors.empty():
        for i in range(lists.start.size() - 1):
            end, even, odd = start[i + 1], 0, 0
            while at + 1 < end:
                even += values[items[at]]
                odd += values[items[at + 1]]
                at += 2
            totals[i] = even + odd + values[items[at]] if at < end else even + odd
            at = end
        return
    for i in range(lists.start.size() - 1):
        end, even, odd = start[i + 1], 0, 0
        while at + 1 < end:
            even += factor[at] * values[items[at]]
            odd += factor[at + 1] * values[items[at + 1]]
            at += 2
        totals[i] = even + odd + factor[at] * values[items[at]] if at < end else even + odd
        at = end
