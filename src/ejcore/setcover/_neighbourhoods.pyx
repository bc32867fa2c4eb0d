"""Large neighbourhood search: free the columns in one area of a cover, and solve that exactly.

It mends the few poor spots of a cover that is nearly the best, where a swap at a time cannot.
"""

cimport cython
from libc.stdint cimport INT64_MAX

from ejcore.setcover._bits cimport random_below
from ejcore.setcover._branch_and_cut cimport BranchAndCut, branch_and_cut
from ejcore.setcover._flood cimport Flood, flood_from
from ejcore.setcover._listed cimport Budgeted
from ejcore.setcover._matrix cimport FREE, ids_of
from ejcore.setcover._technique cimport Round, Technique
from ejcore.setcover.options cimport AREA_SHARE, FIRST_AREA, WORK_PER_AREA


@cython.final
cdef class AreaSolving(Technique):
    cdef Neighbourhoods areas  # None until the cuts stall

    cdef bint applies(self) except -1:
        return not self.domain.is_plain and not isinstance(self.domain, Budgeted)

    cdef int plan(self, Round round) except -1:
        if round.is_cutting:
            return 0
        self.areas = self.areas or Neighbourhoods(round.whole)
        if self.incumbent.cost < self.areas.best_cost:
            self.areas.best, self.areas.best_cost = self.incumbent.cover, self.incumbent.cost
        return self.enter(round, "neighbourhoods", round.work * AREA_SHARE // 100)

    cdef int advance(self, int64_t work, Meter meter) except -1:
        return self.areas.improve(self.incumbent.lower_bound, work, meter)

    cdef int collect(self, Round round) except -1:
        self.credit = 0
        if self.areas is not None and self.areas.best_cost < self.incumbent.cost:
            self.incumbent.offer(self.areas.best)
        return 0


@cython.final
cdef class Neighbourhoods:
    def __init__(self, Matrix matrix):
        self.matrix, self.size, self.best_cost = matrix, FIRST_AREA, INT64_MAX

    cdef int improve(self, int64_t target, int64_t work, Meter meter) except -1:
        """The areas grow while they are solved within their work, and shrink when they are not."""
        cdef int64_t stop = meter.spent + work
        cdef vector[int8_t] fixed
        cdef BranchAndCut exact
        cdef Matrix area
        cdef int column
        while self.best_cost > target and meter.spent < stop:
            fixed.assign(self.matrix.columns, 0)
            for column in self.best:
                fixed[column] = 1
            self._free_around(random_below(&self.seed, self.matrix.columns), fixed)
            meter.spend(WORK_PER_AREA // 1000)  # to set up even the smallest
            area = self.matrix.restricted(fixed, meter)
            # A cover that is only as good is taken too, so that the search drifts.
            exact = branch_and_cut(area, self.best_cost + 1)
            exact.advance(WORK_PER_AREA, meter)
            self.size = min(self.size * (1.1 if exact.is_done() else 0.8), <double>fixed.size())
            if exact.best.is_new:
                self.best = ids_of(area.column_ids, exact.best.cover)
                self.best_cost = exact.best.cutoff
                for column in range(self.matrix.columns):
                    if fixed[column] == 1:
                        self.best.push_back(column)
        return 0

    cdef int _free_around(self, int column, vector[int8_t]& fixed) except -1:
        cdef Flood flood
        flood_from(flood, column, self.matrix.by_column, self.matrix.by_row, <size_t>self.size + 1)
        for column in flood.reached:
            fixed[column] = FREE
        return 0
