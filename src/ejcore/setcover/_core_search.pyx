"""The core-guided bound (OLL; Morgado, Dodaro and Marques-Silva, 2014), for columns that cost 1.

A cover costs at least the bound plus the number of *soft* variables that it makes true. At first
the bound is 0, and the columns are the softs. A *core* is a set of softs of which every cover makes
one true. It raises the bound by one, and gives way to new softs, which say that two of its members
are true, that three are, and so on. Each of those is made only once the one before it is in a core.

Every core has a soft that the best cover makes true. So those are the *seeds*, and a pass looks for
a core in a small area round each. The areas grow when a pass finds none.
"""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport INT64_MAX
from libcpp.algorithm cimport reverse, sort
from libcpp.utility cimport pair

from ejcore.setcover._clause_learning cimport clause_learning
from ejcore.setcover._clauses cimport NONE, clauses_of, true_
from ejcore.setcover._derivations cimport derivations_of
from ejcore.setcover._matrix cimport Lists, length, value_at
from ejcore.setcover._meter cimport lease_of
from ejcore.setcover._outcome cimport FOUND, IMPOSSIBLE, UNDECIDED
from ejcore.setcover._relaxation cimport relaxation_of
from ejcore.setcover._totalizer cimport totalizer_of
from ejcore.setcover.options cimport (
    CONFLICTS_PER_REACH, CONFLICTS_PER_TRIAL, FIRST_REACH, MOST_DERIVED, MOST_STORED_DERIVATIONS,
    PACKING_ITERATIONS, WORK_PER_ENTRY, WORK_PER_VISIT,
)


cdef CoreSearch core_search(Matrix matrix, const vector[int]& cover, Meter meter):
    """Every entry must be positive. The cover only guides the search."""
    cdef CoreSearch self = CoreSearch.__new__(CoreSearch)
    cdef int column
    self.matrix, self.lease, self.reach = matrix, lease_of(meter.crew), FIRST_REACH
    self.lease.resize(16 * matrix.by_row.items.size() + 300 * (matrix.rows + matrix.columns))
    self.derivations = derivations_of(matrix.rows)
    self.clauses = clauses_of(matrix, self.derivations)
    self.solver, self.totalizer = clause_learning(self.clauses), totalizer_of(self.clauses)
    self.seed_since = NONE
    self.above.resize(matrix.columns)
    self.is_near.resize(matrix.columns)
    self.is_crossed.resize(matrix.rows)
    self.guide_by(cover)
    relaxation = relaxation_of(matrix, vector[int64_t]())
    with nogil:
        relaxation.iterate(PACKING_ITERATIONS, meter)
        for column in range(matrix.columns):
            self._open(column)
        self._pack_rows(relaxation.dual.estimate, meter)
    return self


@cython.final
cdef class CoreSearch:
    cdef int guide_by(self, const vector[int]& cover) except -1:
        self.cutoff = cover.size() if self.cover.empty() else self.cutoff
        return self.totalizer.guide_by(cover)

    cdef bint is_done(self) noexcept nogil:
        """Whether there is nothing more that it can do."""
        if self.derivations.log.size() > MOST_DERIVED:
            return True
        return self.lower_bound >= self.cutoff or (
            self.derivations.needed_size > MOST_STORED_DERIVATIONS
        )

    cdef int advance(self, int64_t work, Meter meter) except -1 nogil:
        cdef int64_t stop = meter.spent + work
        while meter.spent < stop and not self.is_done():
            self.lease.resize(self.clauses.size_in_bytes() + 2 * self.derivations.size_in_bytes())
            if self.untried and self.core.size() > 1:
                self._minimise(meter)
            elif not self.core.empty():
                self._relax(meter)
            elif not self.seeds.empty():
                self._seek(stop, meter)
            else:
                self._begin_pass()
            meter.spend(self.clauses.work + WORK_PER_VISIT)
            self.clauses.work = 0
        return 0

    cdef int _pack_rows(self, const vector[double]& duals, Meter meter) except -1 nogil:
        """The first cores are rows that share no column.

        Those with high duals go first, and none that the cover gives more than it needs.
        """
        cdef Lists* by_row = &self.matrix.by_row
        cdef vector[pair[double, int]] order
        cdef int row, k, open
        cdef int64_t supplied
        for row in range(self.matrix.rows):
            order.push_back(pair[double, int](-duals[row], row))
        sort(order.begin(), order.end())
        for entry in order:
            row, open, supplied = entry.second, 0, 0
            for k in range(by_row.start[row], by_row.start[row + 1]):
                open += self.softs[by_row.items[k]].is_open
                supplied += self.totalizer.is_chosen[by_row.items[k]] * value_at(by_row[0], k)
            if open == length(by_row[0], row) and supplied <= self.matrix.needs[row]:
                self.core.assign(
                    by_row.items.begin() + by_row.start[row],
                    by_row.items.begin() + by_row.start[row + 1],
                )
                self.core_clause = row
                self._relax(meter)
                self.lease.resize(self.clauses.size_in_bytes() + self.derivations.size_in_bytes())
                meter.spend(self.clauses.work)
                self.clauses.work = 0
        return 0

    cdef int _begin_pass(self) except -1 nogil:
        """New softs wait for a new pass, which keeps the cores of one pass apart and small."""
        cdef int variable
        cdef bint has_stalled = self.lower_bound == self.bound_before
        for variable in self.waiting:
            self._open(variable)
        self.waiting.clear()
        self.bound_before = self.lower_bound
        if has_stalled and self.reach >= self.matrix.columns:
            self.seeds.push_back(NONE)  # which stands for all softs at once
            return 0
        self.reach += self.reach // 2 if has_stalled else 0
        for variable in range(<int>self.softs.size()):
            if self.softs[variable].is_open and self.totalizer.value_of(~variable):
                self.seeds.push_back(variable)
        reverse(self.seeds.begin(), self.seeds.end())
        self.clauses.work += WORK_PER_ENTRY * self.softs.size()
        return 0

    cdef int _open(self, int variable) except -1 nogil:
        cdef int column
        self.softs.resize(self.clauses.variables.size())
        self.softs[variable].is_open = True
        self.totalizer.list_under(&variable, 1, self.under)
        for column in self.under:
            if column < self.matrix.columns:
                self.above[column].push_back(variable)
                self.softs[variable].columns += 1
        return 0

    cdef int _seek(self, int64_t stop, Meter meter) except -1 nogil:
        """Look for a core round the next seed. If the work runs out, the next call goes on.

        An area that only just has a core, or only just has none, is the hardest to decide. So a
        seed gets few conflicts, and is otherwise left to a larger area.
        """
        cdef int i, conflicts = INT_MAX, seed = self.seeds.back()
        if seed != NONE and not self.softs[seed].is_open:
            self.seeds.pop_back()
            return 0
        self._assume_around(seed)
        if self.seed_since == NONE:
            self.seed_since = self.solver.conflicts
            self.totalizer.list_under(self.assumed.data(), <int>self.assumed.size(), self.under)
            for i in self.under:
                self.solver.suggest(i, self.totalizer.value_of(~i))
        if seed != NONE:
            conflicts = CONFLICTS_PER_REACH * self.reach - (self.solver.conflicts - self.seed_since)
        cdef int outcome = self._solve(conflicts, stop, meter)
        if outcome != UNDECIDED or meter.spent < stop:
            self.seeds.pop_back()
            self.seed_since = NONE
        if outcome == IMPOSSIBLE:
            for i in range(<int>self.assumed.size()):
                self.softs[self.assumed[i]].rank = i
            self._take_core()
            if self.lower_bound + 1 < self.cutoff:  # No other core will build on the last.
                self.untried = self.core.size()
        elif outcome == FOUND and seed == NONE:
            self.cutoff = self.lower_bound
            for i in range(self.matrix.columns):
                if self.clauses.truth[true_(i)] > 0 or self.clauses.phases[i]:
                    self.cover.push_back(i)
        return 0

    cdef int _assume_around(self, int seed) except -1 nogil:
        """Take the softs that lie mostly in a seed's area, nearest first."""
        cdef vector[int] area, touched
        cdef int column, soft
        cdef size_t kept
        self.assumed.clear()
        if seed == NONE:
            for soft in range(<int>self.softs.size()):
                if self.softs[soft].is_open:
                    self.assumed.push_back(soft)
            return 0
        self._list_area(seed, area)
        for column in area:
            kept = 0
            for soft in self.above[column]:
                if self.softs[soft].is_open:
                    self.above[column][kept], kept = soft, kept + 1
                    if not self.softs[soft].near:
                        touched.push_back(soft)
                    self.softs[soft].near += 1
            self.above[column].resize(kept)
            self.clauses.work += WORK_PER_VISIT * (kept + 1)
        self.assumed.push_back(seed)
        for soft in touched:
            if 2 * self.softs[soft].near >= self.softs[soft].columns and soft != seed:
                self.assumed.push_back(soft)
            self.softs[soft].near = 0
        return 0

    cdef int _list_area(self, int seed, vector[int]& area) except -1 nogil:
        """The columns that a seed counts, and about `reach` more, breadth first."""
        cdef Lists* by_row = &self.matrix.by_row
        cdef Lists* by_column = &self.matrix.by_column
        cdef vector[int] rows
        cdef int k, at, row, column
        cdef size_t enough, i = 0
        self.totalizer.list_under(&seed, 1, self.under)
        for column in self.under:
            if column < self.matrix.columns:
                area.push_back(column)
                self.is_near[column] = True
        enough = area.size() + self.reach
        while i < area.size() < enough:
            for k in range(by_column.start[area[i]], by_column.start[area[i] + 1]):
                row = by_column.items[k]
                if not self.is_crossed[row]:
                    self.is_crossed[row] = True
                    rows.push_back(row)
                    self.clauses.work += WORK_PER_VISIT + WORK_PER_ENTRY * length(by_row[0], row)
                    for at in range(by_row.start[row], by_row.start[row + 1]):
                        if not self.is_near[by_row.items[at]]:
                            self.is_near[by_row.items[at]] = True
                            area.push_back(by_row.items[at])
            i += 1
        for row in rows:
            self.is_crossed[row] = False
        for column in area:
            self.is_near[column] = False
        return 0

    cdef int _solve(self, int conflicts, int64_t stop, Meter meter) except -1 nogil:
        """The columns that no assumed soft counts may as well be chosen, so they need no value."""
        self.totalizer.list_under(self.assumed.data(), <int>self.assumed.size(), self.under)
        return self.solver.solve(self.assumed, self.under, conflicts, stop, meter)

    cdef int _take_core(self) except -1 nogil:
        cdef vector[pair[int, int]] ranked
        for soft in self.solver.core:
            ranked.push_back(pair[int, int](self.softs[soft].rank, soft))
        sort(ranked.begin(), ranked.end())
        self.core.clear()
        for entry in ranked:
            self.core.push_back(entry.second)
        self.core_clause = self.solver.core_clause
        return 0

    cdef int _minimise(self, Meter meter) except -1 nogil:
        """Try the core without its farthest untried member."""
        self.untried -= 1
        cdef int rank = self.softs[self.core[self.untried]].rank
        self.assumed = self.core
        self.assumed.erase(self.assumed.begin() + self.untried)
        if self._solve(CONFLICTS_PER_TRIAL, INT64_MAX, meter) == IMPOSSIBLE:
            self._take_core()
            self.untried = 0
            for soft in self.core:
                self.untried += self.softs[soft].rank < rank
        return 0

    cdef int _relax(self, Meter meter) except -1 nogil:
        """Count the core, and exhaust it: go on counting while more of its members must be true."""
        cdef int soft, count, sum = NONE
        for soft in self.core:
            self.softs[soft].is_open = False
            meaning = self.totalizer.meanings[soft]
            if meaning.sum != NONE and meaning.count < self.totalizer.sums[meaning.sum].most:
                self.waiting.push_back(self.totalizer.output(meaning.sum, meaning.count + 1))
        if self.core.size() > 1:
            sum = self.totalizer.sum_of(self.core.data(), <int>self.core.size())
        self._count_core(self.core_clause, sum)
        if self.core_clause >= self.matrix.rows:
            self.assumed.clear()
            for soft in self.core:
                self.assumed.push_back(true_(soft))
            self.clauses.add(self.assumed, self.core_clause, 0)
        for count in range(2, <int>self.core.size() + 1):
            self.assumed.assign(1, self.totalizer.output(sum, count))
            if self.totalizer.value_of(sum) < count or (
                self._solve(CONFLICTS_PER_TRIAL, INT64_MAX, meter) != IMPOSSIBLE
            ):
                self.waiting.push_back(self.assumed[0])
                break
            self._count_core(self.solver.core_clause, NONE)
        self.core.clear()
        self.untried = 0
        return 0

    cdef int _count_core(self, int clause, int sum) except -1 nogil:
        self.derivations.add_core(clause, sum if sum == NONE else self.matrix.columns + sum)
        self.lower_bound += self.derivations.needed_size <= MOST_STORED_DERIVATIONS
        return 0
