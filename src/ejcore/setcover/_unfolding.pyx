"""Finds covers for a matrix with entries of 2, in a plain matrix that has the same covers.

A row that needs 2 is met exactly if it is still covered without any one of its entries of 1. So it
unfolds into a plain row for each of those. The relaxation of these rows is far weaker, but the
local search for plain matrices is far stronger.
"""

cimport cython
from libc.stdint cimport int64_t

from ejcore.setcover._incumbent cimport Incumbent, Pool
from ejcore.setcover._listed cimport Budgeted, Listed
from ejcore.setcover._matrix cimport Matrix, empty_matrix, length, numbers_below
from ejcore.setcover._meter cimport Meter, meter_of
from ejcore.setcover._presolve cimport DOMINATED_ROWS, undominated
from ejcore.setcover._relaxation cimport feasible_duals_of
from ejcore.setcover._technique cimport Round, Technique
from ejcore.setcover.options cimport SEARCHES_PER_ROUND, WORK_WORTH_RESTARTS

from ejcore.setcover._multistart import Multistart

cdef enum:
    MOST_ENTRIES = 10_000_000  # of the plain matrix
    WORK_PER_UNFOLDED_ENTRY = 20  # that a round must have, before unfolding is worth it
    DUAL_ITERATIONS = 100


@cython.final
cdef class Unfolding(Technique):
    cdef int64_t entries  # of the plain matrix
    cdef Technique plain_search
    cdef Round plain_round

    cdef bint applies(self) except -1:
        if not isinstance(self.domain, Listed) or isinstance(self.domain, Budgeted):
            return False
        cdef Matrix matrix = (<Listed>self.domain).matrix
        cdef int row
        if matrix.by_row.values.empty() or set(matrix.costs) != {1} or max(matrix.needs) > 2:
            return False
        for row in range(matrix.rows):
            self.entries += <int64_t>length(matrix.by_row, row) ** <int>matrix.needs[row]
        return self.entries <= MOST_ENTRIES

    cdef int plan(self, Round round) except -1:
        if self.plain_search is None:
            if round.spent < WORK_PER_UNFOLDED_ENTRY * self.entries:
                return 0
            self.plain_search = _search_of(_unfolded(round.whole, self.domain.meter), self)
        cdef Incumbent found = self.plain_search.incumbent
        cdef Round own = Round.__new__(Round)
        self.plain_search.domain.charge_to(self.domain.meter)
        if self.incumbent.cost < found.cost:
            found.offer(self.incumbent.cover)
        found.lower_bound = self.incumbent.lower_bound
        own.whole, own.jobs = (<Listed>self.plain_search.domain).matrix, round.jobs
        own.searches = SEARCHES_PER_ROUND if round.work > WORK_WORTH_RESTARTS else 1
        own.work = own.searches * round.work
        self.plain_round = own
        round.charged += own.work
        return self.plain_search.plan(own)

    cdef int collect(self, Round round) except -1:
        if self.plain_round is not None:
            self.plain_search.collect(self.plain_round)
        return self._hand_over()

    cdef int salvage(self, Round round) except -1:
        if self.plain_round is not None:
            self.plain_search.domain.charge_to(meter_of(None))
            self.plain_search.salvage(self.plain_round)
        return self._hand_over()

    cdef int _hand_over(self) except -1:
        if self.plain_round is not None and self.plain_search.incumbent.cost < self.incumbent.cost:
            self.incumbent.offer(self.plain_search.incumbent.cover)
        return 0


cdef Matrix _unfolded(Matrix matrix, Meter meter):
    cdef Matrix plain = empty_matrix(meter)
    cdef int row, left_out, k, start, end
    plain.column_ids = numbers_below(matrix.columns)
    for row in range(matrix.rows):
        start, end = matrix.by_row.start[row], matrix.by_row.start[row + 1]
        plain.copy_row(matrix, row, row, False)
        for left_out in range(start, end if matrix.needs[row] == 2 else start):
            if matrix.by_row.values[left_out] == 1:
                for k in range(start, end):
                    if k != left_out:
                        plain.by_row.items.push_back(matrix.by_row.items[k])
                plain.end_row(row)
    plain.needs.assign(plain.needs.size(), 1)
    plain.finish()
    return undominated(plain, DOMINATED_ROWS, meter)


cdef Technique _search_of(Matrix plain, Technique outer):
    cdef Technique search = Multistart()
    search.domain = Listed(plain)
    search.incumbent, search.pool = Incumbent(search.domain), Pool.__new__(Pool)
    search.pool.rows = plain.row_ids
    feasible_duals_of(plain, DUAL_ITERATIONS, search.pool.duals, outer.domain.meter)
    return search
