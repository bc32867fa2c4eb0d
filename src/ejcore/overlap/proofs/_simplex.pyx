"""A dense simplex method for the many small linear programs of one search tree.

A child's program is a copy of its parent's with a few more rows, and the rows that are products of
two factors are never stored. Nothing here is trusted: proofs are made in whole numbers afterwards.
"""

cimport cython
from libc.math cimport INFINITY, fabs
from libcpp.algorithm cimport partial_sort, sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

import numpy as np

cdef double NOISE = 1e-10  # Anything smaller is a rounding error.
cdef double VIOLATION = 1e-7
cdef double MOST_ROUNDING = 1e-5
cdef double LEAST_PIVOT = 1e-7
cdef double FAR = 10_000  # The first basis is a corner of the box of this size.

cdef enum:
    SHORTLIST = 100  # So many violated rows are kept between two scans of all the products,
    EDGES = 8  # and the steepest of the first few enters.
    PIVOTS_PER_VARIABLE = 60
    STORED = -1
    ARTIFICIAL = -2

ctypedef pair[int, double] Entry
ctypedef vector[Entry] Row
ctypedef pair[int, int] Name  # two factors, or STORED or ARTIFICIAL and a number

cdef enum Outcome:
    OPTIMAL
    INFEASIBLE
    STALLED
    FAILED  # with an exception


cdef struct Basis:
    vector[double] inverse  # how far each variable moves as each row of the basis goes slack
    vector[double] point
    vector[double] duals
    vector[double] tie_duals
    vector[Name] rows


@cython.final
cdef class LinearProgram:
    """Minimises cost·v, and then ties·v, where v[0] = 1 and row·v ≥ 0 for each row.

    A `sparse` program has instead v[0] free and row·v ≥ −1. Its duals write the cost as a sum of
    rows, with the least total of multipliers.

    The variables start with the products of two of the factors' variables, in the order of
    `np.tril_indices`. The product of any two factors is a row.
    """

    cdef int width, factor_width
    cdef double tolerance  # by which a row may be violated
    cdef double margin  # that is added to every row
    cdef vector[double] cost
    cdef vector[Row] rows, factors
    cdef Basis basis
    cdef Row entering
    cdef Name entering_name
    cdef vector[double] column  # the entering row, in terms of the rows of the basis

    @staticmethod
    def minimising(const double[:] cost, const double[:] ties, bint sparse=False):
        cdef LinearProgram new = LinearProgram()
        cdef int j, width = cost.shape[0]
        cdef double sign
        new.width, new.margin = width, sparse
        new.basis.inverse.resize(width * width)
        for j in range(width):
            sign = 0 if j == 0 and not sparse else -1 if (cost[j] or ties[j]) < 0 else 1
            new.cost.push_back(cost[j])
            new.basis.inverse[j * width + j] = sign
            new.basis.point.push_back(-FAR * sign if sign else 1)
            new.basis.duals.push_back(sign * cost[j])
            new.basis.tie_duals.push_back(sign * ties[j])
            new.basis.rows.push_back(Name(ARTIFICIAL, j))
        return new

    def copy(self):
        cdef LinearProgram new = LinearProgram()
        new.width, new.margin, new.factor_width = self.width, self.margin, self.factor_width
        new.cost, new.rows, new.factors, new.basis = self.cost, self.rows, self.factors, self.basis
        return new

    def add_rows(self, const double[:, :] rows):
        _append(self.rows, rows)

    def add_factors(self, const double[:, :] factors):
        self.factor_width = factors.shape[1]
        _append(self.factors, factors)

    def solve(self, double enough=INFINITY):
        """The least cost, or a bound on it of at least `enough`, or what a stalled run reached."""
        cdef Outcome outcome
        with nogil:
            outcome = self._solve(enough)
        return INFINITY if outcome == INFEASIBLE else self._value()

    @property
    def point(self):
        return np.array(self.basis.point)

    def support(self):
        """The rows with positive duals: (i, j) for two factors, or (−1, row).

        None if the box is among them, so that the rows alone do not add up to the cost.
        """
        cdef int r
        found = []
        for r in range(self.width):
            if self.basis.rows[r].first != ARTIFICIAL:
                if self.basis.duals[r]:
                    found.append(self.basis.rows[r])
            elif self.basis.duals[r] > LEAST_PIVOT:
                return None
        return found

    def admits(self, const double[:, :, :] groups):
        """For each group of rows, whether the program would have a point with them."""
        cdef Basis start = self.basis
        cdef size_t count = self.rows.size()
        cdef Py_ssize_t k
        admitted = []
        for k in range(groups.shape[0]):
            _append(self.rows, groups[k])
            admitted.append(self._solve(INFINITY) != INFEASIBLE)
            self.rows.resize(count)
            self.basis = start
        return np.array(admitted, bool)

    def greatest(self, const double[:, :] forms):
        """The greatest value of each form. The program must be solved, and have no factors."""
        cdef LinearProgram walker = self.copy()
        cdef vector[Row] goals
        cdef vector[double] values
        cdef size_t k
        _append(goals, forms)
        for k in range(goals.size()):
            values.push_back(walker._climb(goals[k]))
        return np.array(values)

    cdef double _value(self) noexcept nogil:
        cdef double value = 0
        cdef int j
        for j in range(self.width):
            value += self.cost[j] * self.basis.point[j]
        return value

    cdef Outcome _solve(self, double enough) except FAILED nogil:
        """The dual simplex method."""
        cdef vector[pair[double, Name]] shortlist
        cdef int leaving
        self.tolerance = VIOLATION
        for _ in range(PIVOTS_PER_VARIABLE * self.width):
            if self._value() >= enough:
                return OPTIMAL
            if not self._enter_steepest(shortlist):
                self._refine()
                self._scan(shortlist)
                if not self._enter_steepest(shortlist):
                    return OPTIMAL
            leaving = self._leaving()
            if leaving >= 0:
                self._pivot(leaving)
                continue
            self._refine()
            self.tolerance = max(self.tolerance, -2 * self._slack(self.entering_name))
            if self.tolerance > MOST_ROUNDING:
                return INFEASIBLE
        return STALLED

    cdef int _refine(self) except -1 nogil:
        """Put the point back on the rows of the basis, from which rounding lets it drift."""
        cdef double slack
        cdef int r, j
        for r in range(self.width):
            slack = 0 if self.basis.rows[r].first == ARTIFICIAL else self._slack(self.basis.rows[r])
            if fabs(slack) > NOISE:
                for j in range(self.width):
                    self.basis.point[j] -= slack * self.basis.inverse[j * self.width + r]
        return 0

    cdef int _scan(self, vector[pair[double, Name]]& shortlist) except -1 nogil:
        """List the rows that the point violates most."""
        cdef vector[double] times = vector[double](self.factor_width)
        cdef int i, j
        cdef double slack
        cdef Entry entry
        shortlist.clear()
        for i in range(<int>self.rows.size()):
            slack = self.margin + _dot(self.rows[i], self.basis.point.data())
            if slack < -self.tolerance:
                shortlist.push_back(pair[double, Name](slack, Name(STORED, i)))
        for i in range(<int>self.factors.size()):
            for j in range(self.factor_width):
                times[j] = 0
                for entry in self.factors[i]:
                    times[j] += entry.second * self.basis.point[_product(entry.first, j)]
            for j in range(i + 1):
                slack = self.margin + _dot(self.factors[j], times.data())
                if slack < -self.tolerance:
                    shortlist.push_back(pair[double, Name](slack, Name(j, i)))
        if shortlist.size() > SHORTLIST:
            partial_sort(shortlist.begin(), shortlist.begin() + <int>SHORTLIST, shortlist.end())
            shortlist.resize(SHORTLIST)
        return 0

    cdef bint _enter_steepest(self, vector[pair[double, Name]]& shortlist) except -1 nogil:
        """Of the first few listed rows that are still violated, take the steepest edge."""
        cdef double slack, length, entry, steepest = 0
        cdef size_t k, kept = 0
        cdef Name best
        for k in range(shortlist.size()):
            slack = self._slack(shortlist[k].second)
            if slack < -self.tolerance:
                shortlist[kept] = pair[double, Name](slack, shortlist[k].second)
                kept += 1
        shortlist.resize(kept)
        if not kept:
            return False
        sort(shortlist.begin(), shortlist.end())
        best = shortlist[0].second
        for k in range(min(kept, <size_t>EDGES) if self.factors.size() else 0):
            self._enter(shortlist[k].second)
            length = 1
            for entry in self.column:
                length += entry * entry
            if shortlist[k].first ** 2 / length > steepest:
                steepest, best = shortlist[k].first ** 2 / length, shortlist[k].second
        self._enter(best)
        return True

    cdef int _enter(self, Name row) except -1 nogil:
        cdef Entry f, g
        self.entering_name = row
        if row.first == STORED:
            self.entering = self.rows[row.second]
        else:
            self.entering.clear()
            for f in self.factors[row.first]:
                for g in self.factors[row.second]:
                    self.entering.push_back(Entry(_product(f.first, g.first), f.second * g.second))
        return self._express(self.entering)

    cdef double _slack(self, Name row) noexcept nogil:
        cdef double slack = self.margin
        cdef Entry f, g
        if row.first == STORED:
            return slack + _dot(self.rows[row.second], self.basis.point.data())
        for f in self.factors[row.first]:
            for g in self.factors[row.second]:
                slack += f.second * g.second * self.basis.point[_product(f.first, g.first)]
        return slack

    cdef int _express(self, Row& row) except -1 nogil:
        cdef Entry entry
        self.column.assign(self.width, 0.0)
        for entry in row:
            _add(
                self.column.data(), &self.basis.inverse[entry.first * self.width], entry.second,
                self.width,
            )
        return 0

    cdef int _leaving(self) noexcept nogil:
        """Harris's ratio test on each cost in turn. The second keeps the method from cycling."""
        cdef double step = INFINITY, tie = INFINITY, least = LEAST_PIVOT
        cdef double* column = self.column.data()
        cdef double* duals = self.basis.duals.data()
        cdef double* ties = self.basis.tie_duals.data()
        cdef int r, leaving = -1
        for r in range(self.width):
            least = max(least, LEAST_PIVOT * fabs(column[r]))
            if fabs(column[r]) < NOISE:
                column[r] = 0
        for r in range(self.width):
            if column[r] > least:
                step = min(step, (duals[r] + NOISE) / column[r])
        for r in range(self.width):
            if column[r] > least and duals[r] <= step * column[r]:
                tie = min(tie, (ties[r] + VIOLATION) / column[r])
        for r in range(self.width):
            if column[r] > least and duals[r] <= step * column[r] and ties[r] <= tie * column[r]:
                least, leaving = column[r], r
        return leaving

    cdef void _pivot(self, int leaving) noexcept nogil:
        cdef double lack = -self.margin - _dot(self.entering, self.basis.point.data())
        cdef double* line
        cdef int j
        for j in range(self.width):
            line = &self.basis.inverse[j * self.width]
            self._eliminate(line, leaving)
            self.basis.point[j] += lack * line[leaving]
        self._eliminate(self.basis.duals.data(), leaving)
        self._eliminate(self.basis.tie_duals.data(), leaving)
        for j in range(self.width):
            if self.basis.duals[j] < NOISE:
                self.basis.duals[j] = 0
                self.basis.tie_duals[j] = max(self.basis.tie_duals[j], 0.0)
        self.basis.rows[leaving] = self.entering_name

    cdef inline void _eliminate(self, double* line, int leaving) noexcept nogil:
        cdef double ratio = 0
        if fabs(line[leaving]) > NOISE:
            ratio = line[leaving] / self.column[leaving]
            _add(line, self.column.data(), -ratio, self.width)
        line[leaving] = ratio

    cdef double _climb(self, Row& goal) except? -1 nogil:
        """The primal simplex method, with Bland's rule."""
        cdef vector[double] edge = vector[double](self.width)
        cdef double rate, step, least
        cdef int r, j, leaving
        for _ in range(PIVOTS_PER_VARIABLE * self.width):
            self._express(goal)
            leaving = -1
            for r in range(self.width):
                if self.column[r] > VIOLATION:
                    if leaving < 0 or self.basis.rows[r] < self.basis.rows[leaving]:
                        leaving = r
            if leaving < 0:
                return _dot(goal, self.basis.point.data())
            for j in range(self.width):
                edge[j] = self.basis.inverse[j * self.width + leaving]
            least = INFINITY
            for j in range(<int>self.rows.size()):
                rate = _dot(self.rows[j], edge.data())
                if rate < -LEAST_PIVOT:
                    step = _dot(self.rows[j], self.basis.point.data()) / -rate
                    if step < least - NOISE:
                        least, self.entering_name = step, Name(STORED, j)
            if least == INFINITY:
                break
            self._enter(self.entering_name)
            self._pivot(leaving)
        return FAR


cdef int _append(vector[Row]& rows, const double[:, :] dense) except -1:
    cdef Py_ssize_t i, j
    cdef Row row
    for i in range(dense.shape[0]):
        row.clear()
        for j in range(dense.shape[1]):
            if dense[i, j]:
                row.push_back(Entry(j, dense[i, j]))
        rows.push_back(row)
    return 0


cdef inline int _product(int i, int j) noexcept nogil:
    return i * (i + 1) // 2 + j if i > j else j * (j + 1) // 2 + i


cdef inline double _dot(Row& row, const double* values) noexcept nogil:
    cdef double total = 0
    cdef Entry entry
    for entry in row:
        total += entry.second * values[entry.first]
    return total


cdef inline void _add(double* line, const double* other, double times, int width) noexcept nogil:
    cdef int j
    for j in range(width):
        line[j] += times * other[j]
