"""A matrix with some columns fixed and some cuts added, and the relaxation of that."""

cimport cython
from libc.math cimport fabs
from libcpp.algorithm cimport nth_element, sort
from libcpp.utility cimport pair

from ejcore.setcover._matrix cimport FREE, ids_of, numbers_below
from ejcore.setcover._relaxation cimport relaxation_of
from ejcore.setcover.options cimport (
    DIVE_ITERATIONS, DIVE_STEPS, DIVE_TOLERANCE, ITERATIONS_BETWEEN_LOOKS, OUTLYING_COST,
)


cdef Subproblem subproblem_of(Matrix matrix):
    cdef Subproblem self = Subproblem.__new__(Subproblem)
    self.matrix, self.model_rows = matrix, matrix.rows
    self.columns = numbers_below(matrix.columns)
    self.relaxation = relaxation_of(matrix, vector[int64_t]())
    self.relaxation.balance = _usual_cost(matrix)
    return self


cdef double _usual_cost(Matrix matrix) except -1:
    """The mean cost, with outliers capped.

    A few huge costs or penalties, which stand for "never" or "always", would otherwise make the
    relaxation's dual steps far too long for all the other rows.
    """
    cdef vector[int64_t] costs
    cdef int64_t cost, total = 0
    for cost in matrix.costs:
        if cost:
            costs.push_back(cost)
    cdef size_t middle = costs.size() // 2
    nth_element(costs.begin(), costs.begin() + middle, costs.end())
    for cost in costs:
        total += min(cost, OUTLYING_COST * costs[middle])
    return (<double>total + 1) / (matrix.columns + 1)


@cython.final
cdef class Best:
    """The best cover that one branch and cut knows of."""


@cython.final
cdef class Subproblem:
    cdef Subproblem restricted(self, vector[int8_t]& fixed, Meter meter):
        """As `Matrix.restricted`."""
        cdef Matrix matrix = self.matrix.restricted(fixed, meter)
        cdef int column
        if matrix is None:
            return None
        cdef Subproblem left = self.succeeded_by(matrix)
        for column in range(self.matrix.columns):
            if fixed[column] == 1:
                left.taken.push_back(self.columns[column])
        return left

    cdef Subproblem succeeded_by(self, Matrix matrix):
        """The new relaxation carries on from this one's solution."""
        cdef Subproblem after = Subproblem.__new__(Subproblem)
        after.matrix, after.taken = matrix, self.taken
        after.columns = ids_of(self.columns, matrix.column_ids)
        for row in matrix.row_ids:
            after.model_rows += 0 <= row < self.model_rows
        after.relaxation = relaxation_of(matrix, vector[int64_t]())
        after.relaxation.balance = self.relaxation.balance
        after.relaxation.start_from(
            self.relaxation.primal.estimate.data(), self.relaxation.dual.estimate.data()
        )
        return after

    cdef bint is_solved(self, Best best) except -1:
        """Whether no row is left. The taken columns are then a cover, and `best` may keep it."""
        if self.matrix.rows == 0 and self.matrix.offset < best.cutoff:
            best.cutoff, best.cover, best.is_new = self.matrix.offset, self.taken, True
        return self.matrix.rows == 0

    cdef bint converge(
        self, int64_t cutoff, double tolerance, int64_t iterations, Meter meter
    ) except -1 nogil:
        """Iterate the relaxation, and return whether its bound seems to reach the cutoff.

        This also ends after so many iterations, or once the relaxation's primal and dual values
        differ by less than `tolerance` times the distance to the cutoff.
        """
        cdef double lower, room
        cdef int64_t stop = self.relaxation.iterations + iterations
        while True:
            self.relaxation.iterate(ITERATIONS_BETWEEN_LOOKS, meter)
            lower = self.relaxation.lower()
            room = cutoff - 1 - lower
            if room < -0.01:
                return True
            if self.relaxation.iterations >= stop:
                return False
            if fabs(self.relaxation.upper_estimate() - lower) < tolerance * room:
                return False

    cdef int dive(self, Best best, Meter meter) except -1:
        """Look for a cover by fixing the highest primal values to 1, a few at a time."""
        cdef vector[pair[double, int]] fractional
        cdef vector[int8_t] fixed
        cdef Subproblem here
        cdef double value
        cdef int column, i, count
        fixed.assign(self.matrix.columns, FREE)
        here = self.restricted(fixed, meter)
        while here is not None and not here.is_solved(best):
            with nogil:
                if here.converge(best.cutoff, DIVE_TOLERANCE, DIVE_ITERATIONS, meter):
                    break
            fixed.assign(here.matrix.columns, FREE)
            fractional.clear()
            count = 0
            for column in range(here.matrix.columns):
                value = here.relaxation.primal.estimate[column]
                if value > 0.99:
                    fixed[column] = 1
                else:
                    fractional.push_back(pair[double, int](-value, column))
                    count += value > 0.01
            sort(fractional.begin(), fractional.end())
            for i in range(min(<int>fractional.size(), 1 + count // DIVE_STEPS)):
                fixed[fractional[i].second] = fractional[i].first < -0.01
            here = here.restricted(fixed, meter)
        return 0
