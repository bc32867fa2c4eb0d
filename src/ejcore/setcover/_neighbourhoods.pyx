"""Large neighbourhood search: free the columns in one area of a cover, and solve that exactly."""

cimport cython

from ejcore.setcover._bits cimport random_below
from ejcore.setcover._branch_and_cut cimport BranchAndCut, branch_and_cut
from ejcore.setcover._knobs cimport K
from ejcore.setcover._matrix cimport FREE, ids_of


cdef Neighbourhoods neighbourhoods_of(Matrix matrix, uint64_t seed):
    cdef Neighbourhoods self = Neighbourhoods.__new__(Neighbourhoods)
    self.matrix, self.seed, self.size = matrix, seed, K(50, 200)
    return self


@cython.final
cdef class Neighbourhoods:
    cdef int improve(self, int64_t target, int64_t work, Budget budget) except -1:
        """The areas grow while they are solved within their allowance, and shrink if not."""
        cdef int64_t stop = budget.spent + work
        cdef vector[int8_t] fixed
        cdef BranchAndCut exact
        cdef Matrix area
        cdef int column, areas
        while self.best_cost > target and budget.spent < stop:
            fixed.assign(self.matrix.columns, 0)
            for column in self.best:
                fixed[column] = 1
            # Under a budget, what one area saves can be spent in another.
            areas = 1 if self.matrix.by_row.values.empty() else <int>K(51, 4)
            for _ in range(areas):
                column = random_below(&self.seed, self.matrix.columns)
                self._free_around(column, <int>(self.size / areas), fixed)
            area = self.matrix.restricted(fixed, budget)
            exact = branch_and_cut(area, self.best_cost + <int>K(52, 0))
            exact.advance(<int64_t>K(53, 3e7), budget)
            self.size *= 1.1 if exact.is_done() else 0.8
            self.size = min(max(self.size, 20.0), <double>self.matrix.columns)
            if exact.best.is_new:
                if K(98, 0): print("lns", self.size, exact.best.cutoff)
                self.best = ids_of(area.column_ids, exact.best.cover)
                for column in range(self.matrix.columns):
                    if fixed[column] == 1:
                        self.best.push_back(column)
                self.best_cost = exact.best.cutoff
        return 0

    cdef int _free_around(self, int column, int count, vector[int8_t]& fixed) except -1:
        """Breadth first, through every row but a budget's."""
        cdef Matrix matrix = self.matrix
        cdef vector[int] reached
        cdef int k, at, row
        cdef size_t i = 0
        reached.push_back(column)
        fixed[column] = FREE
        while i < reached.size() and <int>reached.size() < count:
            column, i = reached[i], i + 1
            for k in range(matrix.by_column.start[column], matrix.by_column.start[column + 1]):
                row = matrix.by_column.items[k]
                if matrix.needs[row] <= 0:
                    continue
                for at in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
                    if fixed[matrix.by_row.items[at]] != FREE:
                        fixed[matrix.by_row.items[at]] = FREE
                        reached.push_back(matrix.by_row.items[at])
        return 0
