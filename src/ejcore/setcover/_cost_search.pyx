"""The local search for a matrix with costs, or with rows that need several columns.

It always holds columns that cost less than the best cover. Each step adds the best column for a row
that is short, and drops the least useful ones to pay for it. Rows that stay short gain weight, as
in the row weighting search of Gao, Yao, Weise and Li (EJOR, 2015).
"""

cimport cython

from ejcore.setcover._bits cimport random_below
from ejcore.setcover._listed cimport Budgeted
from ejcore.setcover._meter cimport lease_of
from ejcore.setcover._matrix cimport Lists, length, numbers_below, take_out, value_at
from ejcore.setcover._technique cimport Round, Technique
from ejcore.setcover.options cimport COLUMNS_SCANNED, WORK_PER_ENTRY


@cython.final
cdef class CostWeighting(Technique):
    cdef CostSearch search

    cdef bint applies(self) except -1:
        return not self.domain.is_plain and not isinstance(self.domain, Budgeted)

    cdef int plan(self, Round round) except -1:
        if self.search is None or self.incumbent.cost < self.search.best_cost:
            self.search = cost_search(
                round.whole, self.incumbent.cover, round.spent, self.domain.meter
            )
        return self.enter(round, "local search", round.work)

    cdef int advance(self, int64_t work, Meter meter) except -1:
        with nogil:
            return self.search.improve(self.incumbent.lower_bound, work, meter)

    cdef int collect(self, Round round) except -1:
        self.credit = 0
        if self.search.best_cost < self.incumbent.cost:
            self.incumbent.offer(self.search.best)
        return 0


cdef CostSearch cost_search(Matrix matrix, const vector[int]& cover, uint64_t seed, Meter meter):
    cdef CostSearch self = CostSearch.__new__(CostSearch)
    cdef int row, column, k
    cdef size_t i
    self.matrix, self.seed, self.lease = matrix, seed, lease_of(meter.crew)
    self.best, self.best_cost, self.step = cover, matrix.cost_of(cover), 10
    self.short_rows = self.short_at = numbers_below(matrix.rows)
    with nogil:
        self.lease.resize(32 * (matrix.rows + matrix.columns))
        self.chosen_at.assign(matrix.columns, -1)
        self.lacking.assign(matrix.needs.begin(), matrix.needs.end())
        self.weights.assign(matrix.rows, 1)
        self.moved_at.resize(matrix.columns)
        for column in range(matrix.columns):
            self.scores.push_back(length(matrix.by_column, column))
            self.cheapness.push_back(1 / (matrix.costs[column] + 1e-9))
        self.greatest_values.assign(matrix.rows, 1)
        for row in range(0 if matrix.by_row.values.empty() else matrix.rows):
            for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
                self.greatest_values[row] = max(self.greatest_values[row], matrix.by_row.values[k])
            if self.greatest_values[row] > 1:
                self._rescore(row, 0, -1)
                self._score_row(row, 1)
        for i in range(cover.size()):
            self._add(cover[i])
    return self


@cython.final
cdef class CostSearch:
    cdef int improve(self, int64_t target, int64_t work, Meter meter) except -1 nogil:
        """Search until `best` costs at most the target, or this much work is done."""
        cdef int64_t stop = meter.spent + work
        cdef int row
        while self.best_cost > target and meter.spent < stop:
            self.step += 1
            if self.short_rows.empty():
                if self.cost < self.best_cost:
                    self.best, self.best_cost = self.chosen, self.cost
                if self.cost:
                    self._drop(self._best_to_drop())
            else:
                self._add(self._best_to_add(self._any_short_row()))
            while self.cost >= self.best_cost and self.cost:
                self._drop(self._best_to_drop())
            if not self.short_rows.empty():
                row = self._any_short_row()
                self.weights[row] += 1
                if self.greatest_values[row] == 1:
                    self._rescore(row, 1, 1)
                else:
                    self._score_row(row, 1)
            meter.spend(WORK_PER_ENTRY * self.work)
            self.work = 0
        return 0

    cdef int _any_short_row(self) noexcept nogil:
        return self.short_rows[random_below(&self.seed, self.short_rows.size())]

    cdef int _best_to_add(self, int row) noexcept nogil:
        """A column that has just been dropped is the last resort. Ties go to the longest idle."""
        cdef int k, column, best = -1
        cdef double merit, most = -2
        cdef int64_t recent = self.step - 1 - random_below(&self.seed, 3)
        for k in range(self.matrix.by_row.start[row], self.matrix.by_row.start[row + 1]):
            column = self.matrix.by_row.items[k]
            if self.chosen_at[column] >= 0:
                continue
            merit = self.scores[column] * self.cheapness[column]
            merit = -1 if self.moved_at[column] >= recent else merit
            if merit > most or merit == most and self.moved_at[column] < self.moved_at[best]:
                best, most = column, merit
        return best

    cdef int _best_to_drop(self) noexcept nogil:
        """Of a large cover, only a random stretch is scanned."""
        cdef int column, best = -1, count = min(<int>self.chosen.size(), <int>COLUMNS_SCANNED)
        cdef int at = random_below(&self.seed, self.chosen.size())
        cdef double loss, least = 1e301
        for _ in range(count):
            at = at + 1 if at + 1 < <int>self.chosen.size() else 0
            column = self.chosen[at]
            loss = self.scores[column] * self.cheapness[column]
            loss = 1e300 if self.moved_at[column] == self.step else loss
            if loss < least or loss == least and self.moved_at[column] < self.moved_at[best]:
                best, least = column, loss
        self.work += 2 * count
        return best

    cdef int _add(self, int column) except -1 nogil:
        cdef Lists* entries = &self.matrix.by_column
        cdef int k, row
        cdef int64_t score = self.scores[column]
        for k in range(entries.start[column], entries.start[column + 1]):
            row = entries.items[k]
            if self.greatest_values[row] > 1:
                self._change_lack(row, -value_at(entries[0], k))
                continue
            self.lacking[row] -= 1
            if self.lacking[row] == 0:
                take_out(self.short_rows, self.short_at, row)
                self._rescore(row, 0, -self.weights[row])
            elif self.lacking[row] == -1:
                self._rescore(row, -self.weights[row], 0)
        self.chosen_at[column] = <int>self.chosen.size()
        self.chosen.push_back(column)
        self.scores[column], self.moved_at[column] = score, self.step
        self.cost += self.matrix.costs[column]
        return 0

    cdef int _drop(self, int column) except -1 nogil:
        cdef Lists* entries = &self.matrix.by_column
        cdef int k, row
        cdef int64_t score = self.scores[column]
        take_out(self.chosen, self.chosen_at, column)
        self.chosen_at[column] = -1
        for k in range(entries.start[column], entries.start[column + 1]):
            row = entries.items[k]
            if self.greatest_values[row] > 1:
                self._change_lack(row, value_at(entries[0], k))
                continue
            self.lacking[row] += 1
            if self.lacking[row] == 1:
                self.short_at[row] = <int>self.short_rows.size()
                self.short_rows.push_back(row)
                self._rescore(row, 0, self.weights[row])
            elif self.lacking[row] == 0:
                self._rescore(row, self.weights[row], 0)
        self.scores[column], self.moved_at[column] = score, self.step
        self.cost -= self.matrix.costs[column]
        return 0

    cdef int _change_lack(self, int row, int64_t by) except -1 nogil:
        """For a row that has entries above 1."""
        cdef int before = self.lacking[row], after = before + <int>by
        cdef bint matters = max(before, after) + self.greatest_values[row] > 0
        if matters:
            self._score_row(row, -self.weights[row])
        self.lacking[row] = after
        if matters:
            self._score_row(row, self.weights[row])
        if after <= 0 < before:
            take_out(self.short_rows, self.short_at, row)
        elif before <= 0 < after:
            self.short_at[row] = <int>self.short_rows.size()
            self.short_rows.push_back(row)
        return 0

    cdef void _score_row(self, int row, int64_t weight) noexcept nogil:
        """Add to each column the weight, times the lack that moving it would end or cause."""
        cdef Lists* entries = &self.matrix.by_row
        cdef int64_t value, lack
        cdef int k, column
        for k in range(entries.start[row], entries.start[row + 1]):
            column, value = entries.items[k], entries.values[k]
            lack = self.lacking[row] + (value if self.chosen_at[column] >= 0 else 0)
            self.scores[column] += weight * min(max(lack, <int64_t>0), value)
        self.work += length(entries[0], row) + 8

    cdef void _rescore(self, int row, int64_t chosen_by, int64_t others_by) noexcept nogil:
        cdef int* columns = self.matrix.by_row.items.data()
        cdef int* chosen_at = self.chosen_at.data()
        cdef int64_t* scores = self.scores.data()
        cdef int k, start = self.matrix.by_row.start[row], end = self.matrix.by_row.start[row + 1]
        for k in range(start, end):
            scores[columns[k]] += chosen_by if chosen_at[columns[k]] >= 0 else others_by
        self.work += end - start + 8
