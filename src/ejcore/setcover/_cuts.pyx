"""Zero-half cuts: rows that every cover meets, and that the relaxation's solution does not.

A cut adds up some rows, halves the sum, and rounds up. It cuts deepest where the rows are tight,
the sum's need is odd, and its entries are even in all fractional columns. Gaussian elimination
modulo 2 finds such sums (Koster, Zymolka and Kutschka, Algorithmica, 2009).
"""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport int64_t
from libcpp.algorithm cimport binary_search, set_symmetric_difference, sort, unique
from libcpp.utility cimport pair

from ejcore.setcover._bits cimport random_below
from ejcore.setcover._matrix cimport Lists, value_at
from ejcore.setcover.options cimport (
    CUTS_PER_COLUMN, LEAST_DEPTH, MOST_CUT_TERMS, MOST_SURPLUS, WORK_PER_LOOKUP, WORK_PER_VISIT,
)

cdef double NEGLIGIBLE = 0.002  # rounding a column so near to 0 or 1 loses next to nothing


cdef struct Sum:  # of rows, modulo 2; a column nearer to 1 stands for one minus itself
    vector[int] terms  # its fractional odd columns, and then its rows, numbered after the columns
    bint is_odd        # its need
    double surplus     # of its rows, at the primal values


cdef struct Cut:
    vector[int] columns
    vector[int64_t] values
    int64_t need
    vector[int] lowered  # the columns that are rounded down, at the need's expense


cdef int add_cuts(
    Matrix matrix, const vector[double]& primal, uint64_t seed, Matrix extended, vector[int]& log,
    Meter meter,
) except -1:
    """Append violated cuts to `extended` as rows, and how each is derived to `log`."""
    cdef Separation separation = Separation.__new__(Separation)
    separation.matrix, separation.primal = matrix, primal
    with nogil:
        separation.list_tight_rows()
        separation.eliminate(seed, meter)
        return separation.choose(extended, log, meter)


@cython.final
cdef class Separation:
    cdef Matrix matrix
    cdef vector[double] primal
    cdef vector[double] losses         # a column's distance from 0 or 1, or a row's surplus
    cdef vector[Sum] sums
    cdef vector[vector[int]] holders   # by column: the sums that have held it
    cdef vector[vector[int]] violated  # the rows of each sum that gives a cut
    cdef vector[int64_t] totals        # scratch, by column

    cdef int list_tight_rows(self) except -1 nogil:
        cdef Lists* by_row = &self.matrix.by_row
        cdef int row, column, k
        cdef Sum own
        for column in range(self.matrix.columns):
            self.losses.push_back(min(self.primal[column], 1 - self.primal[column]))
        self.holders.resize(self.matrix.columns)
        for row in range(self.matrix.rows):
            own.terms.clear()
            own.is_odd, own.surplus = self.matrix.needs[row] & 1, -self.matrix.needs[row]
            for k in range(by_row.start[row], by_row.start[row + 1]):
                column = by_row.items[k]
                own.surplus += value_at(by_row[0], k) * self.primal[column]
                if value_at(by_row[0], k) & 1:
                    own.is_odd ^= self.primal[column] > 0.5
                    if self.losses[column] > NEGLIGIBLE:
                        own.terms.push_back(column)
            own.surplus = max(own.surplus, 0.0)
            self.losses.push_back(own.surplus)
            if self.matrix.needs[row] <= 0 or own.surplus > MOST_SURPLUS or own.terms.empty():
                continue
            for column in own.terms:
                self.holders[column].push_back(<int>self.sums.size())
            own.terms.push_back(self.matrix.columns + row)
            sort(own.terms.begin(), own.terms.end())
            self.sums.push_back(own)
            self._note_if_violated(own)
        return 0

    cdef int eliminate(self, uint64_t seed, Meter meter) except -1 nogil:
        """The most fractional columns go first, in an order that the seed shakes up."""
        cdef vector[pair[double, int]] order
        cdef int column, pivot, i
        cdef double rank, best
        for column in range(self.matrix.columns):
            if not self.holders[column].empty():
                rank = -self.losses[column] * (2000 + random_below(&seed, 1000))
                order.push_back(pair[double, int](rank, column))
        sort(order.begin(), order.end())
        for step in order:
            column, pivot, best = step.second, -1, 0
            for i in self.holders[column]:  # the tightest sum, and of those the shortest
                rank = self.sums[i].surplus + NEGLIGIBLE * self.sums[i].terms.size()
                if (pivot < 0 or rank < best) and self._holds(i, column):
                    pivot, best = i, rank
            if pivot < 0:
                continue
            for i in self.holders[column]:
                if i != pivot and self._holds(i, column):
                    meter.spend(WORK_PER_LOOKUP + WORK_PER_VISIT * self.sums[i].terms.size())
                    self._add(i, pivot)
            self.sums[pivot].terms.clear()
        return 0

    cdef bint _holds(self, int i, int column) noexcept nogil:
        return binary_search(self.sums[i].terms.begin(), self.sums[i].terms.end(), column)

    cdef int _add(self, int i, int pivot) except -1 nogil:
        """Add the pivot to sum i. A sum that grows too slack or too long is given up."""
        cdef Sum* own = &self.sums[i]
        cdef vector[int]* theirs = &self.sums[pivot].terms
        cdef vector[int] merged
        cdef int term
        for term in theirs[0]:
            if term < self.matrix.columns and not self._holds(i, term):
                self.holders[term].push_back(i)
        merged.resize(own.terms.size() + theirs.size())
        merged.erase(
            set_symmetric_difference(
                own.terms.begin(), own.terms.end(), theirs.begin(), theirs.end(), merged.begin()
            ),
            merged.end(),
        )
        own.terms.swap(merged)
        own.is_odd, own.surplus = own.is_odd != self.sums[pivot].is_odd, 0
        for term in own.terms:
            own.surplus += self.losses[term] * (term >= self.matrix.columns)
        if own.surplus > 1 or own.terms.size() > <size_t>MOST_CUT_TERMS:
            own.terms.clear()
            return 0
        return self._note_if_violated(own[0])

    cdef int _note_if_violated(self, Sum& rows) except -1 nogil:
        """Rounding up an odd need gains 1, and each term loses some of that."""
        cdef double gain = rows.is_odd
        cdef int term
        for term in rows.terms:
            gain -= self.losses[term]
        if gain > 6 * LEAST_DEPTH:  # few cuts are shorter than 3, and the sum is yet to be halved
            self.violated.resize(self.violated.size() + 1)
            for term in rows.terms:
                if term >= self.matrix.columns:
                    self.violated.back().push_back(term - self.matrix.columns)
        return 0

    cdef int choose(self, Matrix extended, vector[int]& log, Meter meter) except -1 nogil:
        """Take the deepest cuts, but not many on the same columns."""
        cdef vector[pair[double, int]] order
        cdef vector[int] uses
        cdef Cut cut
        cdef int i, column
        cdef double depth, crowding
        sort(self.violated.begin(), self.violated.end())
        self.violated.erase(unique(self.violated.begin(), self.violated.end()), self.violated.end())
        self.totals.resize(self.matrix.columns)
        uses.resize(self.matrix.columns)
        for i in range(<int>self.violated.size()):
            depth = self._derive(self.violated[i], cut)
            if depth > LEAST_DEPTH:
                order.push_back(pair[double, int](-depth, i))
            meter.spend(WORK_PER_LOOKUP + 4 * WORK_PER_VISIT * cut.columns.size())
        sort(order.begin(), order.end())
        for deepest in order:
            self._derive(self.violated[deepest.second], cut)
            crowding = 0
            for column in cut.columns:
                crowding += self.losses[column] * (uses[column] - CUTS_PER_COLUMN)
            if crowding <= 0:
                for column in cut.columns:
                    uses[column] += 1
                _append(cut, self.violated[deepest.second], extended, log)
        return 0

    cdef double _derive(self, vector[int]& rows, Cut& cut) except? -1 nogil:
        """Work the cut out exactly. Return how far beyond it the primal values lie."""
        cdef Lists* by_row = &self.matrix.by_row
        cdef int row, k, column
        cdef size_t kept = 0
        cdef double supplied = 0, norm = 1e-9
        cut.columns.clear()
        cut.values.clear()
        cut.lowered.clear()
        cut.need = 0
        for row in rows:
            cut.need += self.matrix.needs[row]
            for k in range(by_row.start[row], by_row.start[row + 1]):
                if not self.totals[by_row.items[k]]:
                    cut.columns.push_back(by_row.items[k])
                self.totals[by_row.items[k]] += value_at(by_row[0], k)
        for column in cut.columns:
            if self.primal[column] > 0.5 and self.totals[column] & 1:
                cut.lowered.push_back(column)
                self.totals[column] -= 1
        cut.need = (cut.need - <int64_t>cut.lowered.size() + 1) // 2
        for column in cut.columns:
            if self.totals[column]:
                cut.columns[kept], kept = column, kept + 1
                cut.values.push_back(min((self.totals[column] + 1) // 2, cut.need))
                supplied += cut.values.back() * self.primal[column]
                norm += <double>cut.values.back() * cut.values.back()
            self.totals[column] = 0
        cut.columns.resize(kept)
        return (cut.need - supplied) / sqrt(norm) if cut.need > 0 else 0


cdef int _append(Cut& cut, vector[int]& rows, Matrix extended, vector[int]& log) except -1 nogil:
    """The log gets the divisor, the rows with their multipliers, and the lowered columns."""
    cdef Lists* by_row = &extended.by_row
    by_row.items.insert(by_row.items.end(), cut.columns.begin(), cut.columns.end())
    by_row.values.insert(by_row.values.end(), cut.values.begin(), cut.values.end())
    log.push_back(2)
    log.push_back(<int>rows.size())
    for row in rows:
        log.push_back(row)
        log.push_back(1)
    log.push_back(<int>cut.lowered.size())
    log.insert(log.end(), cut.lowered.begin(), cut.lowered.end())
    return extended.end_row(-1, cut.need)
