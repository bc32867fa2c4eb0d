"""Runs weighting searches from several starts, and recombines their covers.

One search carries on from round to round. The others start afresh, from the domain's hints or from
the best cover. Each gets different parts of a large matrix right, so a last search picks among the
columns of their covers alone.

Where the whole matrix is too large to list, the searches work on a *core*, which has only some of
its rows and columns. The domain checks each cover of the core, and the rows that it misses join it.
"""

cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._domain cimport Domain
from ejcore.setcover._incumbent cimport Incumbent
from ejcore.setcover._meter cimport Meter, meter_of
from ejcore.setcover._matrix cimport Matrix, drop_repeated, ids_of, numbers_below, sort_distinct
from ejcore.setcover._presolve cimport DOMINATED_COLUMNS, DOMINATED_ROWS, undominated
from ejcore.setcover._relaxation cimport CAPACITY
from ejcore.setcover._technique cimport Round, Technique
from ejcore.setcover._weighting_search cimport WeightingSearch, weighting_search
from ejcore.setcover.options cimport (
    DUAL_WEIGHT, ELITE_COVERS, PARTIAL_DUAL_WEIGHT, WORK_BETWEEN_LOOKS,
)

from ejcore.setcover._meter import Exhausted, OutOfMemory


@cython.final
cdef class Run:
    """One search, which changes nothing that another thread might read."""

    cdef WeightingSearch search
    cdef Matrix matrix
    cdef vector[int] start, weights
    cdef int64_t seed, work
    cdef size_t target
    cdef bint drifts
    cdef object crew
    cdef Incumbent incumbent

    def __call__(self):
        cdef Meter meter = meter_of(self.crew)
        cdef int64_t work
        if self.incumbent.met():  # the bound has risen, and no cover is wanted any more
            return
        try:
            with self.crew.phase("weighting search", meter):
                if self.search is None:
                    self.search = weighting_search(
                        self.matrix, self.start, self.seed, meter, &self.weights
                    )
                self.search.drifts = self.drifts
                while meter.spent < self.work and self.search.best.size() > self.target:
                    work = min(self.work - meter.spent, <int64_t>WORK_BETWEEN_LOOKS)
                    with nogil:
                        self.search.shrink(self.target, work, meter)
                    if self.incumbent.met():
                        break
        except OutOfMemory:
            raise
        except Exhausted:  # its best cover still counts
            pass


@cython.final
cdef class Multistart(Technique):
    cdef Matrix matrix
    cdef bint is_whole              # the matrix stands for every row and every column
    cdef bint has_missed            # a cover of some core has missed other rows
    cdef vector[int] best           # the smallest cover of the matrix
    cdef vector[vector[int]] elite  # other recent covers
    cdef WeightingSearch ongoing    # keeps its weights from round to round
    cdef list runs                  # of this round
    cdef int64_t starts             # so far

    cdef bint applies(self) except -1:
        return self.domain.is_plain

    cdef int plan(self, Round round) except -1:
        self._prepare(round.whole)
        round.jobs += self._jobs(self.pool.duals, round.searches, round.work // round.searches)
        return 0

    cdef int _prepare(self, Matrix whole) except -1:
        """Choose the matrix to search: the whole one if it is listed, or else a core."""
        if self.matrix is None or whole is not None and not self.is_whole:
            self.matrix, self.ongoing = None, None
            self.elite.clear()
            matrix = self._core() if whole is None else whole
            self.matrix, self.is_whole = matrix, whole is not None
            self.best.clear()
        if self.best.empty() or self.incumbent.cover.size() < self.best.size():
            self.best = columns_for(self.domain, self.matrix, self.incumbent.cover)
            self.ongoing = None
        return 0

    cdef Matrix _core(self):
        """The rows that covers are likely to miss, and the columns that are likely to be of use.

        It takes in more rows once a cover of it has missed some.
        """
        cdef vector[int] rows = self.pool.rows, columns = self.incumbent.cover
        if self.has_missed:
            self.domain.add_near_rows(rows)
        rows.insert(rows.end(), self.pool.samples.begin(), self.pool.samples.end())
        drop_repeated(rows)
        columns.insert(columns.end(), self.pool.columns.begin(), self.pool.columns.end())
        return undominated(
            self.domain.core(rows, columns), DOMINATED_COLUMNS | DOMINATED_ROWS, self.domain.meter
        )

    cdef list _jobs(self, const vector[int64_t]& duals, int count, int64_t work):
        """So many searches of so much work each, which may run side by side.

        The generated rows' duals are much like the weights that a search would learn.
        """
        cdef vector[int] weights, hinted, places = _places(self.matrix.row_ids, self.pool.rows)
        cdef size_t i
        cdef Run run
        cdef bint is_partial = self.pool.rows.size() < <size_t>self.matrix.rows
        cdef int64_t dual_weight = PARTIAL_DUAL_WEIGHT if is_partial else DUAL_WEIGHT
        weights.resize(self.matrix.rows)
        for i in range(min(duals.size(), places.size())):
            if places[i] >= 0:
                weights[places[i]] = <int>(dual_weight * duals[i] // CAPACITY)
        self.runs = []
        for number in range(count):
            run = Run.__new__(Run)
            self.starts += 1
            run.matrix, run.seed, run.work = self.matrix, self.starts, work
            run.crew, run.target = self.domain.meter.crew, max(self.incumbent.lower_bound, 1)
            run.start, run.weights, run.incumbent = self.best, weights, self.incumbent
            run.drifts = is_partial
            if number == 0:
                run.search = self.ongoing
            elif number % 2:
                self.domain.start(self.starts, hinted)
                run.start = columns_for(self.domain, self.matrix, hinted)
            self.runs.append(run)
        return self.runs

    cdef int collect(self, Round round) except -1:
        cdef int64_t work = round.work // round.searches // 2
        cdef int runs = self._gather()
        with self.domain.meter.crew.phase("collecting covers", self.domain.meter):
            if runs:
                self._hand_over(work)
            if runs > 1 and self.matrix is not None and not self.incumbent.met():
                self._recombine(work)
                self._hand_over(work)
        return 0

    cdef int salvage(self, Round round) except -1:
        """Give the incumbent the best that needs no more time or memory."""
        self._gather()
        if self.matrix is not None and self.best.size() < self.incumbent.cover.size():
            self.incumbent.offer(ids_of(self.matrix.column_ids, self.best))
        return 0

    cdef int _gather(self) except -1:
        """Take the covers of this round's runs, and count them."""
        cdef Run run
        cdef bint had_cover = self.ongoing is not None
        runs, self.runs = [run for run in self.runs if run.search is not None], []
        for run in runs:
            if not had_cover or run.search.best.size() < self.best.size():
                self.best, self.ongoing, had_cover = run.search.best, run.search, True
            elif run.search.best.size() == self.best.size():  # so that restarts drift
                self.best = run.search.best
            self.elite.push_back(run.search.best)
        while self.elite.size() > ELITE_COVERS:
            self.elite.erase(self.elite.begin())
        return len(runs)

    cdef int _recombine(self, int64_t work) except -1:
        cdef Meter meter = self.domain.meter
        cdef vector[int] rows = numbers_below(self.matrix.rows), columns = self.best
        cdef int i
        for i in range(<int>self.elite.size()):
            columns.insert(columns.end(), self.elite[i].begin(), self.elite[i].end())
        sort_distinct(columns)
        with meter.crew.phase("recombination", meter):
            small = undominated(
                self.matrix.part(rows, columns, meter), DOMINATED_COLUMNS | DOMINATED_ROWS, meter
            )
            columns = columns_for(self.domain, small, ids_of(self.matrix.column_ids, self.best))
            search = weighting_search(small, columns, self.starts, meter)
            with nogil:
                search.shrink(self.incumbent.lower_bound, work, meter)
            if search.best.size() < self.best.size():
                self.best = columns_for(
                    self.domain, self.matrix, ids_of(small.column_ids, search.best)
                )
                self.ongoing = None
        return 0

    cdef int _hand_over(self, int64_t work) except -1:
        """A cover of a core can miss other rows. They join it, and the search goes on."""
        cdef Meter meter = self.domain.meter
        cdef int64_t stop = meter.spent + work
        cdef Matrix matrix = self.matrix
        cdef vector[int] cover, missed
        cdef size_t target = self.incumbent.cover.size() - 1
        while self.best.size() <= target:
            cover = ids_of(matrix.column_ids, self.best)
            missed.clear()
            if self.incumbent.offer_if_complete(cover, missed):
                break
            assert not self.is_whole, "a fault in ejcore: a whole matrix lacks rows"
            self.matrix, self.has_missed = None, True
            self.pool.samples.insert(self.pool.samples.end(), missed.begin(), missed.end())
            matrix = _with_rows(matrix, self.domain.entries(missed, matrix.column_ids))
            if meter.spent > stop or matrix.has_empty_row():
                return self.incumbent.offer(cover)
            search = weighting_search(matrix, self.best, meter.spent, meter)
            with nogil:
                search.shrink(target, stop - meter.spent, meter)
            self.best = search.best
        return 0


cdef Matrix _with_rows(Matrix matrix, Matrix more):
    """Add the rows of another matrix with the same columns. If interrupted, it is of no use."""
    cdef int row
    for row in range(more.rows):
        matrix.copy_row(more, row, more.row_ids[row], False)
    matrix.finish()
    return matrix


cdef vector[int] columns_for(Domain domain, Matrix matrix, const vector[int]& ids) except *:
    """For each id, its own column, or else the one that covers the most of its rows."""
    cdef vector[int] found, absent, shared, places = _places(matrix.column_ids, ids)
    cdef int i, k, at, row, column, best
    for i in range(<int>ids.size()):
        if places[i] >= 0:
            found.push_back(places[i])
        else:
            absent.push_back(ids[i])
    if not absent.empty():
        theirs = domain.entries(matrix.row_ids, absent)
        shared.resize(matrix.columns)
        for i in range(theirs.columns):
            best = -1
            places.clear()
            for at in range(theirs.by_column.start[i], theirs.by_column.start[i + 1]):
                row = theirs.by_column.items[at]
                for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
                    column = matrix.by_row.items[k]
                    places.push_back(column)
                    shared[column] += 1
                    best = column if best < 0 or shared[column] > shared[best] else best
            for column in places:
                shared[column] = 0
            if best >= 0:
                found.push_back(best)
    sort_distinct(found)
    return found


cdef vector[int] _places(const vector[int]& listed, const vector[int]& ids) except *:
    """Where each id stands in the list, or -1."""
    cdef vector[int] by_id, places
    cdef size_t i
    for i in range(listed.size()):
        by_id.resize(max(by_id.size(), <size_t>listed[i] + 1), -1)
        by_id[listed[i]] = <int>i
    places.assign(ids.size(), -1)
    for i in range(ids.size()):
        if <size_t>ids[i] < by_id.size():
            places[i] = by_id[ids[i]]
    return places
