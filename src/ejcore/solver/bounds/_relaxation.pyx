"""Weights on witnesses that no single ball can serve much of. Their total bounds any cover.

The best such weights solve the dual of the cover's linear relaxation. This approaches them by the
primal-dual hybrid gradient method with restarted Halpern iteration (Lu and Yang, 2024). Floating
point only steers: the weights are then rounded, and made to fit in integers.
"""

cimport cython
from ejcore.solver.tuning cimport FIRST_RESTART, WORK_PER_ENTRY, WORK_PER_WORD


cdef Relaxation relaxation_of(Incidence matrix, const vector[int64_t]& weights):
    """Starts from these weights, on as many of the first rows."""
    cdef Relaxation self = Relaxation.__new__(Relaxation)
    cdef size_t row
    self.matrix = matrix
    self.primal.resize(matrix.columns)
    self.dual.resize(matrix.rows)
    for row in range(weights.size()):
        self.dual[row] = <float>weights[row] / CAPACITY
    self.primal_anchor = self.reflected = self.primal
    self.dual_anchor = self.estimate = self.dual
    return self


cdef int weigh(Incidence matrix, int iterations, vector[int64_t]& weights, Budget budget) except -1:
    cdef Relaxation relaxation = relaxation_of(matrix, vector[int64_t]())
    relaxation.iterate(iterations, budget)
    return relaxation.list_weights(weights)


@cython.final
cdef class Relaxation:
    cdef int iterate(self, int64_t iterations, Budget budget) except -1 nogil:
        """Each variable's step is one over the length of its line."""
        cdef float* primal = self.primal.data()
        cdef float* dual = self.dual.data()
        cdef float* reflected = self.reflected.data()
        cdef float* estimate = self.estimate.data()
        cdef int* start
        cdef int* items
        cdef float pull, total, stepped
        cdef int i, rows = self.matrix.rows, columns = self.matrix.columns
        cdef int64_t since
        for _ in range(iterations):
            self.iterations += 1
            since = self.iterations - self.restarted_at
            pull = 1 / <float>(since + 1)  # toward the anchor
            start, items = self.matrix.by_column.start.data(), self.matrix.by_column.items.data()
            for i in range(columns):
                total = _sum(dual, items + start[i], start[i + 1] - start[i])
                stepped = max(<float>0, primal[i] + (total - 1) / (start[i + 1] - start[i]))
                reflected[i] = 2 * stepped - primal[i]
                primal[i] = reflected[i] + pull * (self.primal_anchor[i] - reflected[i])
            start, items = self.matrix.by_row.start.data(), self.matrix.by_row.items.data()
            for i in range(rows):
                total = _sum(reflected, items + start[i], start[i + 1] - start[i])
                estimate[i] = max(<float>0, dual[i] + (1 - total) / (start[i + 1] - start[i]))
                stepped = 2 * estimate[i] - dual[i]
                dual[i] = stepped + pull * (self.dual_anchor[i] - stepped)
            if since >= max(<int64_t>FIRST_RESTART, self.restarted_at // 2):
                for i in range(columns):
                    self.primal_anchor[i] = primal[i] = max(<float>0, primal[i])
                for i in range(rows):
                    self.dual_anchor[i] = dual[i] = estimate[i]
                self.restarted_at = self.iterations
            budget.spend(WORK_PER_ENTRY * <int64_t>start[rows] + WORK_PER_WORD * (rows + columns))
        return 0

    cdef int list_weights(self, vector[int64_t]& weights) except -1 nogil:
        """In integers, raise or lower each weight until a column of its row is exactly full."""
        cdef int* start = self.matrix.by_row.start.data()
        cdef int* columns = self.matrix.by_row.items.data()
        cdef vector[int64_t] load
        cdef int64_t fullest, change
        cdef int row, k
        weights.resize(self.matrix.rows)
        load.resize(self.matrix.columns)
        for row in range(self.matrix.rows):
            weights[row] = <int64_t>(min(self.estimate[row], <float>1) * CAPACITY)
            for k in range(start[row], start[row + 1]):
                load[columns[k]] += weights[row]
        for _ in range(2):  # the first time round leaves no column overfull
            for row in range(self.matrix.rows):
                fullest = 0
                for k in range(start[row], start[row + 1]):
                    fullest = max(fullest, load[columns[k]])
                change = max(CAPACITY - fullest, -weights[row])
                weights[row] += change
                for k in range(start[row], start[row + 1] if change else start[row]):
                    load[columns[k]] += change
        return 0


cdef inline float _sum(const float* values, const int* places, int count) noexcept nogil:
    """Two sums, so that each addition need not wait for the last."""
    cdef float even = values[places[count - 1]] if count & 1 else 0, odd = 0
    cdef int k
    for k in range(0, count - 1, 2):
        even += values[places[k]]
        odd += values[places[k + 1]]
    return even + odd
