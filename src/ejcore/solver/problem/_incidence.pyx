"""Which centres serve which witnesses, as a sparse matrix that reads both ways."""

from ejcore._geometry._hexagon cimport ball_at
from ejcore.solver.containers._points cimport index_of


cdef class Incidence:
    cdef int add_rows(self, const vector[Point]& witnesses, Budget budget) except -1 nogil:
        cdef vector[int] serving, filled
        cdef int row, column, k
        cdef size_t i
        for i in range(witnesses.size()):
            self.index.find_ids(ball_at(witnesses[i].x, witnesses[i].y, self.t), serving)
            self.row_items.insert(self.row_items.end(), serving.begin(), serving.end())
            self.row_start.push_back(<int>self.row_items.size())
            budget.spend(100 + 10 * serving.size())
        self.rows += <int>witnesses.size()

        self.column_start.assign(self.columns + 1, 0)
        for column in self.row_items:
            self.column_start[column + 1] += 1
        for column in range(self.columns):
            self.column_start[column + 1] += self.column_start[column]
        filled = self.column_start
        self.column_items.resize(self.row_items.size())
        for row in range(self.rows):
            for k in range(self.row_start[row], self.row_start[row + 1]):
                column = self.row_items[k]
                self.column_items[filled[column]] = row
                filled[column] += 1
        return 0

    cdef bint has_empty_row(self) noexcept nogil:
        cdef int row
        for row in range(self.rows):
            if self.row_start[row] == self.row_start[row + 1]:
                return True
        return False


cdef Incidence incidence_of(
    Region region, const vector[Point]& witnesses, const vector[Point]& centres, Budget budget
):
    cdef Incidence matrix = Incidence.__new__(Incidence)
    matrix.t, matrix.columns = region.t, <int>centres.size()
    matrix.index = index_of(centres, region.shifts, region.t)
    matrix.row_start.push_back(0)
    with nogil:
        matrix.add_rows(witnesses, budget)
    return matrix
