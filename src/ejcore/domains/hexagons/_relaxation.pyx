"""Weights on witnesses that no single ball can serve much of. Their total bounds any cover.

The best such weights solve the dual of the cover's linear relaxation. This approaches them by the
primal-dual hybrid gradient method with restarted Halpern iteration (Lu and Yang, 2024). Floating
point only steers: the weights are then rounded, and made to fit in integers.
"""

cimport cython
from libc.math cimport fabsf

from ejcore.domains.hexagons._incidence cimport Lists
from ejcore.setcover.options cimport FIRST_RESTART, WORK_PER_ENTRY, WORK_PER_WORD


cdef Relaxation relaxation_of(Incidence matrix, const vector[int64_t]& weights):
    """Starts from these weights, on as many of the first rows."""
    cdef Relaxation self = Relaxation.__new__(Relaxation)
    cdef size_t row
    self.matrix = matrix
    self.primal.resize(matrix.columns)
    self.dual.resize(matrix.rows)
    self.totals.resize(max(matrix.rows, matrix.columns))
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
        cdef float* totals = self.totals.data()
        cdef float* anchor
        cdef int* start
        cdef float pull, stepped
        cdef int i, rows = self.matrix.rows, columns = self.matrix.columns
        cdef int64_t since
        for _ in range(iterations):
            self.iterations += 1
            since = self.iterations - self.restarted_at
            pull = 1 / <float>(since + 1)  # toward the anchor
            _add_up(self.matrix.by_column, dual, totals)
            start, anchor = self.matrix.by_column.start.data(), self.primal_anchor.data()
            for i in range(columns):
                stepped = _positive(primal[i] + (totals[i] - 1) / (start[i + 1] - start[i]))
                reflected[i] = stepped = 2 * stepped - primal[i]
                primal[i] = stepped + pull * (anchor[i] - stepped)
            _add_up(self.matrix.by_row, reflected, totals)
            start, anchor = self.matrix.by_row.start.data(), self.dual_anchor.data()
            for i in range(rows):
                stepped = _positive(dual[i] + (1 - totals[i]) / (start[i + 1] - start[i]))
                estimate[i], stepped = stepped, 2 * stepped - dual[i]
                dual[i] = stepped + pull * (anchor[i] - stepped)
            if since >= max(<int64_t>FIRST_RESTART, self.restarted_at // 2):
                for i in range(columns):
                    self.primal_anchor[i] = primal[i] = _positive(primal[i])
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


cdef inline float _positive(float value) noexcept nogil:
    """Compilers do this for several values at once, where they would not take a maximum."""
    return (value + fabsf(value)) * <float>0.5


cdef inline void _add_up(const Lists& lists, const float* values, float* totals) noexcept nogil:
    """Each list has two sums, so that an addition need not wait for the last."""
    cdef const int* start = lists.start.const_data()
    cdef const int* at = lists.items.const_data()
    cdef const int* end
    cdef float even, odd
    cdef size_t i
    for i in range(lists.start.size() - 1):
        end, even, odd = at + start[i + 1] - start[i], 0, 0
        while at + 1 < end:
            even += values[at[0]]
            odd += values[at[1]]
            at += 2
        totals[i] = even + odd + values[at[0]] if at < end else even + odd
        at = end
