"""Finds all the best covers of a matrix, as a decision diagram for each of its parts.

No column is dropped for being dominated, since the covers that have it count too.
"""

from libc.math cimport fabs
from libc.stdint cimport int64_t
from libc.stdlib cimport llabs
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter, meter_of
from ejcore.setcover._diagram cimport Diagram, diagram_of
from ejcore.setcover._listed cimport Listed
from ejcore.setcover._matrix cimport Matrix, numbers_below
from ejcore.setcover._presolve cimport DOMINATED_COLUMNS, DOMINATED_ROWS, components_of, undominated
from ejcore.setcover._relaxation cimport (
    CAPACITY, DualBound, Relaxation, relaxation_of, total_of,
)
from ejcore.setcover._sweep_order cimport sweep_order
from ejcore.setcover.options cimport FIRST_ITERATIONS, SETTLED_SHARE


def best_covers(model, crew, telling_rows=()):
    """A diagram for each independent part of a model in which every row needs one column.

    The best covers have the fewest columns, and among those the least cost. Each is the union of
    one cover from every diagram. This raises `Exhausted` if the time or the memory runs out.

    The duals of a few `telling_rows` can rule most columns out before the other rows are used.
    """
    cdef Meter meter = meter_of(crew)
    cdef Matrix matrix = Matrix(model.starts, model.columns, model.column_count)
    cdef vector[int] labels
    if not (telling := set(telling_rows)):
        matrix = undominated(matrix, DOMINATED_ROWS, meter)  # This often splits it further.
    parts = components_of(matrix, labels, meter)
    return [_smallest_covers(part, telling, model.costs, meter) for part in parts]


def cheapest_covers(model, cheapest, crew):
    """A diagram for each part of any model without a budget, given one cover of the least cost.

    Where columns cost nothing, some of the covers may have one that they do not need.
    """
    cdef Meter meter = meter_of(crew)
    cdef Matrix matrix = Matrix(
        model.starts, model.columns, model.column_count, model.needs, model.costs
    )
    cdef vector[int] labels
    chosen = set(cheapest)
    parts = components_of(undominated(matrix, DOMINATED_ROWS, meter), labels, meter)
    return [_covers_like(part, chosen, model.costs, meter) for part in parts]


cdef Diagram _covers_like(Matrix matrix, set chosen, const int64_t[::1] costs, Meter meter):
    cdef int64_t total = sum([costs[column] for column in matrix.column_ids if column in chosen])
    cdef Relaxation relaxation = relaxation_of(matrix, vector[int64_t]())
    cdef DualBound bound
    cdef vector[int] columns
    cdef double before = -1
    cdef int column
    relaxation.balance = <double>(total_of(matrix.costs) + 1) / matrix.columns
    with nogil:
        while SETTLED_SHARE * fabs(relaxation.lower() - before) > max(before, 1.0):
            before = relaxation.lower()
            relaxation.iterate(max(relaxation.iterations, <int64_t>FIRST_ITERATIONS), meter)
        relaxation.exact_bound(bound)
    for column in range(matrix.columns):
        if bound.reduced_costs[column] <= total * bound.scale - bound.total:
            columns.push_back(column)
    matrix = matrix.part(numbers_below(matrix.rows), columns, meter)
    return _diagram(matrix, total, bound.duals, bound.scale, costs, meter)


cdef Diagram _smallest_covers(Matrix matrix, set telling, const int64_t[::1] costs, Meter meter):
    """Try each size from a linear bound up, until there are covers of that size."""
    cdef vector[int] rows = [row for row in range(matrix.rows) if matrix.row_ids[row] in telling]
    cdef vector[int64_t] duals, their_duals
    cdef int size
    if rows.empty():
        duals = _duals_of(matrix, meter)
    else:
        few = matrix.part(rows, numbers_below(matrix.columns), meter)
        their_duals = _duals_of(undominated(few, DOMINATED_COLUMNS, meter), meter)
        duals.resize(matrix.rows)
        for i in range(rows.size()):
            duals[rows[i]] = their_duals[i]
    size = (total_of(duals) + CAPACITY - 1) // CAPACITY
    while (diagram := _covers_of_size(matrix, duals, size, costs, meter)) is None:
        size += 1
    return diagram


cdef Diagram _covers_of_size(
    Matrix matrix, vector[int64_t] duals, int size, const int64_t[::1] costs, Meter meter
):
    """None if there are none. There must be no smaller cover."""
    for _ in range(2):  # Fewer columns leave more rows dominated, and give better duals.
        matrix = matrix.part(numbers_below(matrix.rows), _affordable(matrix, duals, size), meter)
        if matrix.has_empty_row():
            return None
        matrix = undominated(matrix, DOMINATED_ROWS, meter)
        duals = _duals_of(matrix, meter)
    return _diagram(matrix, size, duals, CAPACITY, costs, meter)


cdef Diagram _diagram(
    Matrix matrix, int64_t total, const vector[int64_t]& duals, int64_t scale,
    const int64_t[::1] ties, Meter meter,
):
    cdef vector[vector[int64_t]] positions
    cdef vector[int] order, column_ids = matrix.column_ids
    cdef Listed domain = Listed(matrix)  # This numbers the rows and columns afresh.
    domain.positions(matrix.row_ids, positions)
    matrix.column_ids = column_ids
    with nogil:
        sweep_order(matrix, positions, order, meter)
    return diagram_of(matrix, total, order, duals, scale, ties, meter)


cdef vector[int] _affordable(Matrix matrix, const vector[int64_t]& duals, int size) except *:
    """The columns whose reduced costs allow them in a cover of this size."""
    cdef int64_t reduced_cost, slack = <int64_t>size * CAPACITY - total_of(duals)
    cdef vector[int] columns
    cdef int column, k
    for column in range(matrix.columns):
        reduced_cost = CAPACITY
        for k in range(matrix.by_column.start[column], matrix.by_column.start[column + 1]):
            reduced_cost -= duals[matrix.by_column.items[k]]
        if reduced_cost <= slack:
            columns.push_back(column)
    return columns


cdef vector[int64_t] _duals_of(Matrix matrix, Meter meter) except *:
    """Double the iterations of the relaxation until its bound has settled."""
    cdef vector[int64_t] duals
    cdef Relaxation relaxation = relaxation_of(matrix, duals)
    cdef int64_t before = -CAPACITY
    with nogil:
        while SETTLED_SHARE * llabs(total_of(duals) - before) > before:
            before = total_of(duals)
            relaxation.iterate(max(relaxation.iterations, <int64_t>FIRST_ITERATIONS), meter)
            relaxation.feasible_duals(duals)
    return duals
