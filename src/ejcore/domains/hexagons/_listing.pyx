"""Lists a cluster node by node, for the tasks that need its whole matrix."""

from libc.stdint cimport int64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, area, ball_at
from ejcore.domains.hexagons._hexagon_problem cimport HexagonProblem
from ejcore.domains.hexagons._points cimport to_nodes
from ejcore.domains.hexagons._problem cimport Problem, BallIndex
from ejcore.setcover._meter cimport meter_of

import numpy as np

from ejcore.errors import LimitError

MAX_LISTED_NODES = 10**6


def corners_of(Problem problem):
    """The corners and centres of the region's parts, which are the hardest nodes to serve."""
    return to_nodes(problem.corners)


def whole_matrix(Problem problem, int64_t most, crew=None):
    """The nodes, the hosts, and for each node the hosts that serve it, as `starts` and `columns`.

    This returns None if there are more than `most` entries, or may be more hosts than that.
    """
    cdef vector[Point] nodes, hosts
    cdef vector[int] starts, columns, found
    cdef size_t row
    if max(problem.node_count * _fewest_hosts_of_a_node(problem), problem.host_count) > most:
        return None
    if problem.node_count > MAX_LISTED_NODES:
        raise LimitError(
            f"a cluster has {int(problem.node_count):,} nodes to serve, past the limit of "
            f"{MAX_LISTED_NODES:,} for listing them"
        )
    problem.meter = meter_of(crew)
    problem.list_nodes(nodes)
    problem.list_hosts(hosts)
    cdef BallIndex index = problem.reach(hosts)
    starts.push_back(0)
    with nogil:
        for row in range(nodes.size()):
            index.within(nodes[row], problem.t, found)
            columns.insert(columns.end(), found.begin(), found.end())
            starts.push_back(<int>columns.size())
            if starts.back() > most:
                break
    if starts.back() > most:
        return None
    return to_nodes(nodes), to_nodes(hosts), _as_array(starts), _as_array(columns)


cdef int64_t _fewest_hosts_of_a_node(Problem problem) except -1:
    """A lower bound, by which most matrices that are too large are known at once."""
    if not isinstance(problem, HexagonProblem) or not problem.shifts.empty():
        return 1
    hosts = (<HexagonProblem>problem).hosts
    if hosts.spares_only:
        return 1
    return max(1, area(ball_at(0, 0, problem.t)) - <int64_t>hosts.listed.points.size())


cdef object _as_array(const vector[int]& numbers):
    array = np.empty(numbers.size(), np.intc)
    cdef int[::1] view = array
    if numbers.size():
        memcpy(&view[0], numbers.const_data(), sizeof(int) * numbers.size())
    return array
