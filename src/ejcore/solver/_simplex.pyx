"""A dual simplex for small covering programs: least cost·x, x ≥ 0, each row's sum ≥ its demand.

It only guides the search. Bounds are recomputed from its dual values in integers, so an error
in here can cost time but not correctness.
"""

from libc.math cimport INFINITY, fabs
from libcpp.algorithm cimport copy, fill

cdef double ZERO = 1e-11
cdef double FEASIBLE = 1e-7
cdef double SMALLEST_PIVOT = 1e-7
cdef double DUAL_SLACK = 1e-9
cdef double NUDGE = 1e-5
cdef int PIVOTS_BETWEEN_REBUILDS = 2000


cdef class Simplex:
    cdef int start(self, const vector[int64_t]& costs, Budget budget) except -1:
        cdef uint64_t noise = 0
        cdef int j
        self.columns = self.live_count = <int>costs.size()
        self.words = costs.size() // 64 + 1
        self.budget = budget
        self.cost.resize(self.columns)
        self.live.resize(self.columns)
        for j in range(self.columns):
            noise = noise * 6364136223846793005ULL + 1442695040888963407ULL
            self.cost[j] = max(0.0, costs[j] - NUDGE * (noise >> 44) / (1 << 20))
            self.live[j] = j
        self.live_position = self.live
        self.reduced = self.cost
        self.position.assign(self.columns, -1)
        self.pivot_row.assign(self.columns, 0)
        return 0

    cdef int add_row(self, const vector[int]& members, int demand) except -1 nogil:
        """Add a row with its surplus in the basis, which keeps the dual values as they are."""
        cdef int row = self.rows, i, at
        cdef double surplus = -demand, norm = 1, entry
        cdef size_t k
        if <size_t>row == self.stride:
            self._widen()
        self.rows += 1
        self.members.push_back(members)
        self.demand.push_back(demand)
        self.member_bits.resize(self.rows * self.words, 0)
        self.touched_rows.clear()
        for k in range(members.size()):
            self.member_bits[row * self.words + (members[k] >> 6)] |= (
                <uint64_t>1 << (members[k] & 63)
            )
            if self.position[members[k]] >= 0:
                self.touched_rows.push_back(self.position[members[k]])
                surplus += self.value[self.touched_rows.back()]
        for i in range(row):
            entry = 0
            for at in self.touched_rows:
                entry += self.inverse[i * self.stride + at]
            self.inverse[i * self.stride + row] = entry
            self.inverse[row * self.stride + i] = 0
            norm += entry * entry
        self.inverse[row * self.stride + row] = -1
        self.basic.push_back(self.columns + row)
        self.position.push_back(row)
        self.value.push_back(surplus)
        self.norm.push_back(norm)
        self.reduced.push_back(0)
        self.pivot_row.push_back(0)
        return self.budget.spend(200 + 4 * (members.size() + row))

    cdef int _widen(self) except -1 nogil:
        cdef size_t stride = max(self.stride * 3 // 2, <size_t>56), i
        cdef vector[double] wider
        wider.resize(stride * stride)
        for i in range(<size_t>self.rows):
            copy(
                self.inverse.begin() + i * self.stride,
                self.inverse.begin() + i * self.stride + self.rows,
                wider.begin() + i * stride,
            )
        self.inverse.swap(wider)
        self.stride = stride
        self.pivot_column.resize(stride)
        self.products.resize(stride)
        return 0

    cdef int drop_loose_rows(self, int first) except -1 nogil:
        """From row `first` on, drop the rows that do not bind. Later rows are renumbered."""
        cdef int row
        for row in range(self.rows - 1, first - 1, -1):
            if self.position[self.columns + row] >= 0:
                self._drop_row(row)
        return 0

    cdef int _drop_row(self, int row) except -1 nogil:
        cdef int last = self.rows - 1, at = self.position[self.columns + row], i
        cdef size_t k
        # The last position fills the surplus's position, and the last row fills the row.
        for i in range(self.rows):
            self.inverse[i * self.stride + at] = self.inverse[i * self.stride + last]
        self.basic[at], self.value[at] = self.basic[last], self.value[last]
        self.norm[at] = self.norm[last]
        self.position[self.basic[at]] = at
        if row != last:
            for i in range(last):
                self.inverse[row * self.stride + i] = self.inverse[last * self.stride + i]
            for k in range(self.words):
                self.member_bits[row * self.words + k] = self.member_bits[last * self.words + k]
            self.members[row].swap(self.members[last])
            self.demand[row] = self.demand[last]
            self.reduced[self.columns + row] = self.reduced.back()
            self.position[self.columns + row] = self.position.back()
            if self.position.back() >= 0:
                self.basic[self.position.back()] = self.columns + row
        self.rows = last
        self.members.resize(last)
        self.member_bits.resize(last * self.words)
        self.demand.resize(last)
        self.basic.resize(last)
        self.value.resize(last)
        self.norm.resize(last)
        self.position.pop_back()
        self.reduced.pop_back()
        self.pivot_row.pop_back()
        return self.budget.spend(3 * last)

    cdef void exclude(self, int column) noexcept nogil:
        """Hold a column at zero until an earlier snapshot is restored."""
        if not is_live(self, column):
            return
        self.live_count -= 1
        cdef int at = self.live_position[column], last = self.live[self.live_count]
        self.live[at], self.live_position[last] = last, at
        self.live[self.live_count], self.live_position[column] = column, self.live_count

    cdef int optimise(self, double enough) except -1 nogil:
        """Pivot until optimal, or the objective passes `enough`. Return 0 if no pivot exists."""
        cdef int leaving, entering
        while self.objective <= enough:
            leaving = self._leaving()
            if leaving < 0:
                break
            entering = self._entering(leaving, 1 if self.value[leaving] > 0 else -1)
            if entering < 0:
                return 0
            self._load_column(entering)
            if fabs(self.pivot_column[leaving]) < SMALLEST_PIVOT / 2:
                self._rebuild()  # the row and the column disagree: rounding has built up
                continue
            self._pivot(leaving, entering)
            if self.pivots_since_rebuild > PIVOTS_BETWEEN_REBUILDS + 4 * self.rows:
                self._rebuild()
        return 1

    cdef int _leaving(self) noexcept nogil:
        """The position out of bounds along the steepest edge, or -1."""
        cdef int at, best = -1
        cdef double value, steepest = 0
        for at in range(self.rows):
            value = self.value[at]
            if value * value > steepest * self.norm[at] and (
                value < -FEASIBLE
                or value > FEASIBLE
                and self.basic[at] < self.columns
                and not is_live(self, self.basic[at])
            ):
                best, steepest = at, value * value / self.norm[at]
        return best

    cdef int _entering(self, int leaving, double sign) except -2 nogil:
        """Harris's ratio test. Steps the dual values, and returns the variable to enter or -1."""
        cdef double* slope = self.pivot_row.data()
        cdef double* reduced = self.reduced.data()
        cdef double entry, longest = INFINITY, largest = SMALLEST_PIVOT, step
        cdef int i, j, entering = -1
        cdef size_t work = 0
        self.touched_rows.clear()
        for i in range(self.rows):
            entry = sign * self.inverse[i * self.stride + leaving]
            if fabs(entry) > ZERO:
                for j in self.members[i]:
                    slope[j] += entry
                slope[self.columns + i] = -entry
                self.touched_rows.push_back(self.columns + i)
                work += self.members[i].size()
        for i in range(self.live_count):
            if slope[self.live[i]] != 0:
                self.touched_rows.push_back(self.live[i])
        for j in self.touched_rows:
            if slope[j] > SMALLEST_PIVOT and reduced[j] + DUAL_SLACK < longest * slope[j]:
                if self.position[j] < 0:
                    longest = (max(reduced[j], 0.0) + DUAL_SLACK) / slope[j]
        for j in self.touched_rows:
            if slope[j] > largest and reduced[j] <= longest * slope[j] and self.position[j] < 0:
                entering, largest = j, slope[j]
        step = max(reduced[entering], 0.0) / largest if entering >= 0 else 0
        for j in self.touched_rows:
            reduced[j] -= step * slope[j]
            slope[j] = 0
        self.objective += step * fabs(self.value[leaving])
        self.budget.spend(work + 2 * self.live_count + 3 * self.touched_rows.size())
        return entering

    cdef void _load_column(self, int variable) noexcept nogil:
        """Express a variable's column in the basis."""
        cdef double* column = self.pivot_column.data()
        cdef double* source
        cdef int i, at, rows = self.rows
        if variable >= self.columns:
            source = &self.inverse[(variable - self.columns) * self.stride]
            for at in range(rows):
                column[at] = -source[at]
            return
        fill(column, column + rows, 0.0)
        for i in range(rows):
            if in_row(self, i, variable):
                source = &self.inverse[i * self.stride]
                for at in range(rows):
                    column[at] += source[at]

    cdef int _pivot(self, int leaving, int entering) except -1 nogil:
        """Put the variable whose column is loaded into the basis at position `leaving`."""
        cdef double* column = self.pivot_column.data()
        cdef double* products = self.products.data()
        cdef double* target
        cdef double pivot = column[leaving], step = self.value[leaving] / pivot
        cdef double entry, scaled, norm = 0
        cdef int i, at, rows = self.rows
        cdef size_t updated = 0
        fill(products, products + rows, 0.0)
        for i in range(rows):
            target = &self.inverse[i * self.stride]
            entry = target[leaving]
            if fabs(entry) > ZERO:
                scaled = entry / pivot
                for at in range(rows):
                    products[at] += scaled * target[at]
                    target[at] -= scaled * column[at]
                target[leaving] = scaled
                norm += scaled * scaled
                updated += 1
            else:
                target[leaving] = 0
        for at in range(rows):
            self.value[at] -= step * column[at]
            self.norm[at] = max(
                self.norm[at] + column[at] * (column[at] * norm - 2 * products[at]), 1e-4
            )
        self.value[leaving], self.norm[leaving] = step, norm
        self.position[self.basic[leaving]] = -1
        self.basic[leaving], self.position[entering] = entering, leaving
        self.reduced[entering] = 0
        self.pivots_since_rebuild += 1
        return self.budget.spend(100 + rows * (16 + updated // 2))

    cdef int save(self, Snapshot& saved) except -1 nogil:
        saved.basic, saved.live_count = self.basic, self.live_count
        return 0

    cdef int restore(self, const Snapshot& saved) except -1 nogil:
        """Undo the rows added, the columns excluded and the pivots made since the snapshot."""
        cdef int rows = <int>saved.basic.size()
        self._move_to(saved.basic, rows)
        self.drop_loose_rows(rows)
        if self.rows > rows:  # rounding made the basis unreachable; start from nothing
            self.basic.clear()
            self._rebuild()
            self.drop_loose_rows(rows)
        self.live_count = saved.live_count
        return self._recompute()

    cdef int _move_to(self, const vector[int]& wanted, int wanted_rows) except -1 nogil:
        """Pivot to the basis of `wanted` and the surpluses of the rows from `wanted_rows` on."""
        cdef vector[int] target = wanted
        cdef vector[char] stays
        cdef int variable, at, leaving
        cdef double largest
        for at in range(wanted_rows, self.rows):
            target.push_back(self.columns + at)
        stays.assign(self.rows, False)
        for variable in target:
            if self.position[variable] >= 0:
                stays[self.position[variable]] = True
        for variable in target:
            if self.position[variable] >= 0:
                continue
            self._load_column(variable)
            leaving, largest = -1, SMALLEST_PIVOT
            for at in range(self.rows):
                if not stays[at] and fabs(self.pivot_column[at]) > largest:
                    leaving, largest = at, fabs(self.pivot_column[at])
            if leaving >= 0:
                self._pivot(leaving, variable)
                stays[leaving] = True
        return 0

    cdef int _rebuild(self) except -1 nogil:
        """Invert the basis afresh, to shed rounding errors."""
        cdef vector[int] wanted = self.basic
        cdef int i
        fill(self.inverse.begin(), self.inverse.end(), 0.0)
        fill(self.position.begin(), self.position.end(), -1)
        self.basic.resize(self.rows)
        for i in range(self.rows):
            self.inverse[i * self.stride + i] = -1
            self.basic[i], self.position[self.columns + i], self.norm[i] = self.columns + i, i, 1
        self._move_to(wanted, self.rows)
        self.pivots_since_rebuild = 0
        return self._recompute()

    cdef int _recompute(self) except -1 nogil:
        """Derive the values, the dual values and the reduced costs from the inverse."""
        cdef double* source
        cdef double dual
        cdef int i, at, j
        cdef size_t work = self.columns
        fill(self.value.begin(), self.value.end(), 0.0)
        fill(self.pivot_row.begin(), self.pivot_row.end(), 0.0)
        copy(self.cost.begin(), self.cost.end(), self.reduced.begin())
        for at in range(self.rows):
            self.products[at] = 0
            if self.basic[at] < self.columns:
                self.products[at] = self.cost[self.basic[at]]
        self.objective = 0
        for i in range(self.rows):
            self.reduced[self.columns + i] = 0
            if self.position[self.columns + i] >= 0:
                self.value[self.position[self.columns + i]] -= self.demand[i]
                continue
            source, dual = &self.inverse[i * self.stride], 0
            for at in range(self.rows):
                self.value[at] += self.demand[i] * source[at]
                dual += self.products[at] * source[at]
            for j in self.members[i]:
                self.reduced[j] -= dual
            self.reduced[self.columns + i] = dual
            self.objective += dual * self.demand[i]
            work += self.rows + self.members[i].size()
        return self.budget.spend(work)
