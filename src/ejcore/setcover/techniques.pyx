"""Each technique of the engine by itself, on a bare matrix, for tests and experiments."""

from libc.stdint cimport int8_t, int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._annealing cimport annealing_of
from ejcore.setcover._bit_matrix cimport maximal_columns
from ejcore.setcover._branch_and_cut cimport branch_and_cut
from ejcore.setcover._meter cimport meter_of
from ejcore.setcover._core_search cimport core_search
from ejcore.setcover._cost_search cimport cost_search
from ejcore.setcover._cuts cimport add_cuts
from ejcore.setcover._listed cimport Budgeted, Listed
from ejcore.setcover._matrix cimport Matrix, empty_matrix, value_at
from ejcore.setcover._neighbourhoods cimport Neighbourhoods
from ejcore.setcover._ordered_search cimport ordered_search
from ejcore.setcover._outcome cimport FOUND, UNDECIDED
from ejcore.setcover._relaxation cimport DualBound, feasible_duals_of
from ejcore.setcover._shared_search cimport shared_search
from ejcore.setcover._subproblem cimport subproblem_of
from ejcore.setcover._sweep cimport sweep_of
from ejcore.setcover._sweep_order cimport band_order, sweep_order
from ejcore.setcover._weighting_search cimport weighting_search


def rows_of(Matrix matrix):
    """Each row as its need, and its entries by the ids of their columns."""
    cdef int row, k
    rows = []
    for row in range(matrix.rows):
        entries = {}
        for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
            entries[matrix.column_ids[matrix.by_row.items[k]]] = value_at(matrix.by_row, k)
        rows.append((matrix.needs[row], entries))
    return rows


def restricted(Matrix matrix, vector[int8_t] fixed):
    """What is left, or None, and the columns as they end up fixed."""
    return matrix.restricted(fixed, meter_of(None)), fixed


def maximal(vector[uint64_t] columns, int rows):
    """The places of the undominated columns. Each is given as the bits of up to 64 rows."""
    cdef vector[int] ids = range(rows)
    return maximal_columns(ids, columns.size(), columns.data(), meter_of(None)).column_ids


def relax(Matrix matrix, int iterations):
    """The primal values, and the exact bound as a numerator and a denominator."""
    cdef DualBound bound
    relaxation = subproblem_of(matrix).relaxation
    relaxation.iterate(iterations, meter_of(None))
    relaxation.exact_bound(bound)
    return relaxation.primal.estimate, bound.total, bound.scale


def feasible_duals(Matrix matrix, int iterations):
    cdef vector[int64_t] duals
    feasible_duals_of(matrix, iterations, duals, meter_of(None))
    return duals


def cuts(Matrix matrix, vector[double] primal):
    cdef Matrix found = empty_matrix(meter_of(None))
    cdef vector[int] log
    found.column_ids = matrix.column_ids
    add_cuts(matrix, primal, 0, found, log, meter_of(None))
    found.finish()
    return rows_of(found)


def branch(Matrix matrix, int64_t cutoff, int64_t work):
    """The bound, the best cover below the cutoff if any was found, and the proof."""
    exact = branch_and_cut(matrix, cutoff)
    exact.advance(work, meter_of(None))
    return exact.lower_bound(), list(exact.best.cover) if exact.best.is_new else None, exact.steps()


def search_in_order(Matrix matrix, int size, duals):
    """A cover of at most that size, or None if there is none."""
    search = ordered_search(matrix)
    search.duals = duals
    return list(search.cover) if search.solve(size, 1 << 40) == FOUND else None


def search_bitsets(Matrix matrix, int size, duals, crew, int64_t work):
    """The same. It is resumed each time that it has had so much work."""
    search = shared_search(matrix, size, duals, meter_of(crew))
    while search.advance(work, meter_of(crew)) == UNDECIDED:
        pass
    return list(search.cover) if search.outcome == FOUND else None


def sweep(Matrix matrix, int size, duals, order, bint with_pilot):
    """The same."""
    cdef int outcome = UNDECIDED
    search = sweep_of(matrix, order, meter_of(None))
    search.begin(size, duals)
    search.spent = 1 << 40 if with_pilot else 0
    while outcome == UNDECIDED:
        outcome = search.advance(1000, meter_of(None))
    return list(search.cover) if outcome == FOUND else None


def orders(Matrix matrix):
    """The narrowest order for a sweep, and one in bands."""
    cdef vector[vector[int64_t]] positions
    cdef vector[int] narrowest, bands
    cdef Listed domain = Listed(matrix)
    domain.positions(matrix.row_ids, positions)
    sweep_order(matrix, positions, narrowest, meter_of(None))
    band_order(matrix, narrowest, bands, meter_of(None))
    return narrowest, bands


def complete(Listed domain, vector[int] columns):
    domain.complete(columns)
    return columns


def search_by_weighting(Matrix matrix, int64_t work):
    search = weighting_search(matrix, vector[int](), 0, meter_of(None))
    search.shrink(0, work, meter_of(None))
    return search.best


def search_by_cost(Matrix matrix, cover, int64_t work):
    search = cost_search(matrix, cover, 0, meter_of(None))
    search.improve(0, work, meter_of(None))
    return search.best


def search_by_areas(Matrix matrix, cover, int64_t work):
    cdef Neighbourhoods search = Neighbourhoods(matrix)
    search.best, search.size = cover, matrix.columns / 2.0
    search.best_cost = matrix.cost_of(search.best)
    search.improve(0, work, meter_of(None))
    return search.best


def anneal(Budgeted domain, cover, uint64_t seed, int64_t work):
    search = annealing_of(domain, cover, seed)
    search.anneal(work, meter_of(None))
    return complete(domain, search.chosen)


def find_cores(Matrix matrix, cover, int64_t work, crew=None):
    """The bound, a best cover if it came to one, and the step. The given cover only guides it."""
    meter = meter_of(crew)
    search = core_search(matrix, cover, meter)
    with nogil:
        search.advance(work, meter)
    step = search.derivations.step(search.lower_bound)
    return search.lower_bound, list(search.cover) or None, step
