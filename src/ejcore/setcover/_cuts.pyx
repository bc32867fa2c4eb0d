"""Chvátal–Gomory cuts: rows that every cover meets, and the relaxation's solution does not.

A cut adds up some rows, divides by a small prime, and rounds up. It cuts deepest where the rows are
tight, and the sum's entries for all fractional columns are multiples of the prime while its need
is not. Gaussian elimination modulo the prime finds such sums, as Koster, Zymolka and Kutschka
(Algorithmica, 2009) do for the prime 2.
"""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from ejcore.setcover._bits cimport random_below
from ejcore.setcover._matrix cimport value_at
from ejcore.setcover.options cimport (
    CUTS_PER_COLUMN, LEAST_VIOLATION, MOST_CUT_TERMS, WORK_PER_LOOKUP, WORK_PER_VISIT,
)
from ejcore.setcover._knobs cimport K

cdef double NEGLIGIBLE = 0.002  # so near to 0 or 1, a column's rounding costs next to nothing


cdef struct Term:
    int variable  # a column, or after the columns the surplus of a row
    int factor    # modulo the prime, and never 0


cdef struct Sum:  # of rows as equations; a column nearer to 1 stands for one minus itself
    vector[Term] terms
    int need
    double surplus  # of the rows in it


cdef struct Cut:
    vector[int] columns
    vector[int64_t] values
    int64_t need
    vector[int] derivation


cdef int add_cuts(
    Matrix matrix, const vector[double]& primal, int divisor, uint64_t seed, Matrix extended,
    vector[int]& log, Budget budget,
) except -1:
    """Append violated cuts to `extended` as rows, and how each is derived to `log`. Count them."""
    cdef Separation separation = Separation.__new__(Separation)
    separation.matrix, separation.primal, separation.divisor = matrix, primal, divisor
    with nogil:
        separation.list_tight_rows()
        separation.eliminate(seed, budget)
        return separation.choose(extended, log, budget)


@cython.final
cdef class Separation:
    cdef Matrix matrix
    cdef vector[double] primal
    cdef int divisor
    cdef vector[double] distances  # by variable: from 0 or 1, or for a surplus its value
    cdef vector[Sum] sums
    cdef vector[vector[int]] holders  # by column: the sums that have held it
    cdef vector[vector[Term]] violated  # rows and their multipliers
    cdef vector[int64_t] totals    # scratch, by column

    cdef int list_tight_rows(self) except -1 nogil:
        cdef int row, column, k, factor, p = self.divisor
        cdef int64_t value, need
        cdef Sum own
        for column in range(self.matrix.columns):
            self.distances.push_back(min(self.primal[column], 1 - self.primal[column]))
        self.holders.resize(self.matrix.columns)
        for row in range(self.matrix.rows):
            need = self.matrix.needs[row]
            own.terms.clear()
            own.surplus = -need
            for k in range(self.matrix.by_row.start[row], self.matrix.by_row.start[row + 1]):
                column, value = self.matrix.by_row.items[k], value_at(self.matrix.by_row, k)
                own.surplus += value * self.primal[column]
                if self.primal[column] > 0.5:
                    need, value = need - value, -value
                factor = (value % p + p) % p
                if factor and self.distances[column] > NEGLIGIBLE:
                    own.terms.push_back(Term(column, factor))
            own.surplus, own.need = max(own.surplus, 0.0), (need % p + p) % p
            self.distances.push_back(own.surplus)
            if self.matrix.needs[row] <= 0 or own.surplus > K(0, 0.7) or own.terms.empty():
                continue
            for term in own.terms:
                self.holders[term.variable].push_back(<int>self.sums.size())
            own.terms.push_back(Term(self.matrix.columns + row, p - 1))
            sort(own.terms.begin(), own.terms.end(), _term_before)
            self.sums.push_back(own)
            self._note_if_violated(own)
        return 0

    cdef int eliminate(self, uint64_t seed, Budget budget) except -1 nogil:
        """The most fractional columns go first, in an order that the seed shakes up."""
        cdef vector[pair[double, int]] order
        cdef vector[Term] merged
        cdef int column, pivot, i, times, p = self.divisor
        cdef double merit, best
        for column in range(self.matrix.columns):
            if not self.holders[column].empty():
                merit = self.distances[column] * (1 + K(1, 0.5) * random_below(&seed, 1000) / 1000)
                order.push_back(pair[double, int](-merit, column))
        sort(order.begin(), order.end())
        for step in order:
            column, pivot, best = step.second, -1, 0
            for i in self.holders[column]:
                merit = self.sums[i].surplus + K(2, 0.003) * self.sums[i].terms.size()
                if (pivot < 0 or merit < best) and _factor_of(self.sums[i], column):
                    pivot, best = i, merit
            if pivot < 0:
                continue
            for i in self.holders[column]:
                if i == pivot or not _factor_of(self.sums[i], column):
                    continue
                times = 1
                while (
                    _factor_of(self.sums[i], column) + times * _factor_of(self.sums[pivot], column)
                ) % p:
                    times += 1
                self._add(i, pivot, times, merged)
                budget.spend(WORK_PER_LOOKUP + WORK_PER_VISIT * merged.size())
                if self.sums[i].surplus > 1 or self.sums[i].terms.size() > K(3, MOST_CUT_TERMS):
                    self.sums[i].terms.clear()
                else:
                    self._note_if_violated(self.sums[i])
            self.sums[pivot].terms.clear()
        return 0

    cdef int _add(self, int i, int pivot, int times, vector[Term]& merged) except -1 nogil:
        cdef vector[Term]* own = &self.sums[i].terms
        cdef size_t at = 0
        cdef int factor
        merged.clear()
        for term in self.sums[pivot].terms:
            while at < own.size() and own[0][at].variable < term.variable:
                merged.push_back(own[0][at])
                at += 1
            factor = times * term.factor
            if at < own.size() and own[0][at].variable == term.variable:
                factor, at = factor + own[0][at].factor, at + 1
            elif term.variable < self.matrix.columns:
                self.holders[term.variable].push_back(i)
            if factor % self.divisor:
                merged.push_back(Term(term.variable, factor % self.divisor))
        merged.insert(merged.end(), own.begin() + at, own.end())
        own.swap(merged)
        self.sums[i].need = (self.sums[i].need + times * self.sums[pivot].need) % self.divisor
        self.sums[i].surplus = 0
        for term in own[0]:
            if term.variable >= self.matrix.columns:
                self.sums[i].surplus += self.distances[term.variable]
        return 0

    cdef int _note_if_violated(self, Sum& rows) except -1 nogil:
        """Rounding up gains on the need, and loses on each variable that is not at its bound."""
        cdef int times, p = self.divisor
        cdef double gain
        for times in range(1, p if rows.need else 0):
            gain = p - times * rows.need % p
            for term in rows.terms:
                gain -= (p - times * term.factor % p) * self.distances[term.variable]
                if gain < 0:
                    break
            if 1000 * gain > p * K(4, LEAST_VIOLATION):
                self.violated.resize(self.violated.size() + 1)
                for term in rows.terms:
                    if term.variable >= self.matrix.columns:
                        self.violated.back().push_back(
                            Term(term.variable - self.matrix.columns, p - times * term.factor % p)
                        )
        return 0

    cdef int choose(self, Matrix extended, vector[int]& log, Budget budget) except -1 nogil:
        """Take the deepest cuts, but not many on the same columns."""
        cdef vector[pair[double, int]] order
        cdef vector[int] uses
        cdef Cut cut
        cdef int i, column, count = 0
        cdef double used, fractional
        self.totals.resize(self.matrix.columns)
        uses.resize(self.matrix.columns)
        for i in range(<int>self.violated.size()):
            order.push_back(pair[double, int](-self._derive(self.violated[i], cut), i))
            budget.spend(WORK_PER_LOOKUP + 4 * WORK_PER_VISIT * cut.columns.size())
        sort(order.begin(), order.end())
        for i in range(<int>order.size()):
            if order[i].first > -K(5, 0.01) or i and order[i].first == order[i - 1].first and (
                _same(self.violated[order[i].second], self.violated[order[i - 1].second])
            ):
                continue
            self._derive(self.violated[order[i].second], cut)
            used = fractional = 0
            for column in cut.columns:
                fractional += self.distances[column]
                used += self.distances[column] * uses[column]
            if used > K(6, CUTS_PER_COLUMN) * fractional:
                continue
            for column in cut.columns:
                uses[column] += 1
            extended.by_row.items.insert(
                extended.by_row.items.end(), cut.columns.begin(), cut.columns.end()
            )
            extended.by_row.values.insert(
                extended.by_row.values.end(), cut.values.begin(), cut.values.end()
            )
            extended.end_row(-1, cut.need)
            log.insert(log.end(), cut.derivation.begin(), cut.derivation.end())
            count += 1
        return count

    cdef double _derive(self, vector[Term]& rows, Cut& cut) except? -1 nogil:
        """Work the cut out exactly. Return how far beyond it the primal values lie.

        The derivation is the divisor, the number of rows, each row with its multiplier, the number
        of columns that are rounded down at the need's expense, and those columns.
        """
        cdef int k, column, p = self.divisor
        cdef size_t counted, kept = 0
        cdef double supplied = 0, norm = 1e-9
        cut.columns.clear()
        cut.values.clear()
        cut.derivation.assign(1, p)
        cut.derivation.push_back(<int>rows.size())
        cut.need = 0
        for term in rows:
            cut.derivation.push_back(term.variable)
            cut.derivation.push_back(term.factor)
            cut.need += term.factor * self.matrix.needs[term.variable]
            for k in range(
                self.matrix.by_row.start[term.variable], self.matrix.by_row.start[term.variable + 1]
            ):
                column = self.matrix.by_row.items[k]
                if not self.totals[column]:
                    cut.columns.push_back(column)
                self.totals[column] += term.factor * value_at(self.matrix.by_row, k)
        counted = cut.derivation.size()
        cut.derivation.push_back(0)
        for column in cut.columns:
            if self.primal[column] > 0.5 and self.totals[column] % p:
                cut.need -= self.totals[column] % p
                self.totals[column] -= self.totals[column] % p
                cut.derivation.push_back(column)
                cut.derivation[counted] += 1
        cut.need = (cut.need + p - 1) // p
        for column in cut.columns:
            if self.totals[column]:
                cut.columns[kept], kept = column, kept + 1
                cut.values.push_back(min((self.totals[column] + p - 1) // p, cut.need))
                supplied += cut.values.back() * self.primal[column]
                norm += <double>cut.values.back() * cut.values.back()
            self.totals[column] = 0
        cut.columns.resize(kept)
        return (cut.need - supplied) / sqrt(norm) if cut.need > 0 else 0


cdef inline int _factor_of(const Sum& rows, int variable) noexcept nogil:
    cdef size_t low = 0, high = rows.terms.size(), middle
    while low < high:
        middle = (low + high) // 2
        if rows.terms[middle].variable < variable:
            low = middle + 1
        else:
            high = middle
    return rows.terms[low].factor if (
        low < rows.terms.size() and rows.terms[low].variable == variable
    ) else 0


cdef inline bint _term_before(const Term& a, const Term& b) noexcept nogil:
    return a.variable < b.variable


cdef bint _same(const vector[Term]& a, const vector[Term]& b) noexcept nogil:
    cdef size_t i
    for i in range(min(a.size(), b.size())):
        if a[i].variable != b[i].variable:
            return False
    return a.size() == b.size()
