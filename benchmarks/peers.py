"""General solvers set to the same job: HiGHS and CP-SAT, with rows added as they are violated.

highspy and ortools cannot always share a process, so each is imported only when it is called.
"""

import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
# (rows by columns, costs, the exact size or None, a lower bound on the cost, seconds) -> columns
Solver = Callable[[Bools, Ints, int | None, int, float], Ints | None]

CORNERS_AND_CENTRE = np.array([(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1), (0, 0)])
ROWS_PER_CELL = 1  # that a round adds; 2, 4 and 12 were slower


class Answer(NamedTuple):
    size: int | None  # None if the time ran out
    overlap: int | None
    seconds: float


def solve(
    solver: Solver,
    t: int,
    failed: Sequence[tuple[int, int]],
    *,
    lattice: str = "perfect",
    objective: str = "size",
    cap: float = 60.0,
) -> Answer:
    """Build the model of a repair in the plane and solve it, within `cap` seconds."""
    started = time.perf_counter()
    cells = np.array(failed, dtype=np.int64)
    region, hosts = _around(cells, t), _around(cells, 2 * t)
    x, y = hosts.T
    nodes_per_resource = (3 if lattice == "perfect" else 1) * t * (t + 1) + 1
    hosts = hosts[(t * x - (t + 1) * y) % nodes_per_resource != 0]
    rows = np.unique((cells[:, None] + t * CORNERS_AND_CENTRE).reshape(-1, 2), axis=0)

    def cheapest(costs: Ints, size: int | None) -> int | None:
        nonlocal rows
        bound = 0
        while (seconds := started + cap - time.perf_counter()) > 0:
            matrix = _serves(rows, hosts, t)
            columns = _distinct_columns(matrix, costs)
            chosen = solver(matrix[:, columns], costs[columns], size, bound, seconds)
            if chosen is None:
                break
            bound = int(costs[columns[chosen]].sum())
            bare = region[~_serves(region, hosts[columns[chosen]], t).any(axis=1)]
            if not len(bare):
                return bound
            rows = np.vstack([rows, bare[:: -(-len(bare) // (ROWS_PER_CELL * len(cells)))]])
        return None

    size, overlap = cheapest(np.ones(len(hosts), dtype=np.int64), None), None
    if size is not None and objective == "overlap":
        rows = region  # for this objective, adding rows one by one was slower
        served = cheapest(_serves(region, hosts, t).sum(axis=0), size)
        size, overlap = (None, None) if served is None else (size, served - len(region))
    return Answer(size, overlap, time.perf_counter() - started)


def highs(matrix: Bools, costs: Ints, size: int | None, bound: int, seconds: float) -> Ints | None:
    import highspy

    rows, count = matrix.shape
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("time_limit", seconds)
    model.setOptionValue("mip_rel_gap", 0.0)
    everything = np.arange(count, dtype=np.int32)
    model.addVars(count, np.zeros(count), np.ones(count))
    model.changeColsCost(count, everything, costs.astype(float))
    model.changeColsIntegrality(count, everything, np.ones(count, dtype=np.uint8))
    row_of, column_of = np.nonzero(matrix)
    starts = np.searchsorted(row_of, np.arange(rows))
    ones = np.ones(len(column_of))
    model.addRows(rows, np.ones(rows), np.full(rows, np.inf), len(ones), starts, column_of, ones)
    if size is not None:
        model.addRow(size, size, count, everything, np.ones(count))
    model.setOptionValue("objective_target", bound + 0.5)  # the last round's optimum cannot fall
    model.run()
    status = highspy.HighsModelStatus
    if model.getModelStatus() not in (status.kOptimal, status.kObjectiveTarget):
        return None
    return np.flatnonzero(np.array(model.getSolution().col_value) > 0.5)


def cp_sat(matrix: Bools, costs: Ints, size: int | None, bound: int, seconds: float) -> Ints | None:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    used = [model.new_bool_var("") for _ in costs]
    for row in matrix:
        model.add_bool_or([used[column] for column in np.flatnonzero(row)])
    if size is not None:
        model.add(cp_model.LinearExpr.sum(used) == size)
    cost = cp_model.LinearExpr.weighted_sum(used, costs.tolist())
    model.add(cost >= bound)
    model.minimize(cost)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.linearization_level = 2  # without the clauses in its LP it is far slower
    if solver.solve(model) != cp_model.OPTIMAL:
        return None
    return np.flatnonzero([solver.value(variable) for variable in used])


def _around(cells: Ints, radius: int) -> Ints:
    x, y = np.mgrid[-radius : radius + 1, -radius : radius + 1].reshape(2, -1)
    ball = np.column_stack([x, y])[abs(x + y) <= radius]
    nodes = (cells[:, None] + ball).reshape(-1, 2)
    return nodes[np.unique(nodes[:, 0] * 2**32 + nodes[:, 1], return_index=True)[1]]


def _serves(nodes: Ints, hosts: Ints, t: int) -> Bools:
    dx, dy = nodes[:, None, 0] - hosts[:, 0], nodes[:, None, 1] - hosts[:, 1]
    return (abs(dx) <= t) & (abs(dy) <= t) & (abs(dx + dy) <= t)


def _distinct_columns(matrix: Bools, costs: Ints) -> Ints:
    """Of each set of equal columns, the cheapest."""
    order = np.argsort(costs, kind="stable")
    packed = np.ascontiguousarray(np.packbits(matrix, axis=0).T[order])
    return order[np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_index=True)[1]]
