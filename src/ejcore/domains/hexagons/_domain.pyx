"""A hexagonal cluster as the engine sees it: its nodes are rows, and its hosts are columns."""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from ejcore._geometry._hexagon cimport area, ball_at, neighbour
from ejcore._geometry._point_table cimport make_room, number_point
from ejcore.domains.hexagons._axes cimport list_positions
from ejcore.domains.hexagons._greedy cimport complete as complete_greedily, list_tiles, slide
from ejcore.domains.hexagons._packing cimport pack
from ejcore.domains.hexagons._points cimport drop_repeats
from ejcore.domains.hexagons.options cimport CORNER_RINGS, MOST_LISTED_ENTRIES, WORK_TO_LIST_ENTRY
from ejcore.setcover._bit_matrix cimport maximal_columns
from ejcore.setcover._meter cimport Meter
from ejcore.setcover._matrix cimport empty_matrix, numbers_below
from ejcore.setcover._presolve cimport DOMINATED_COLUMNS, DOMINATED_ROWS, undominated
from ejcore.setcover.options cimport SMALL_ROWS, WORK_PER_VISIT


cdef Matrix matrix_of(Problem problem, const vector[Point]& nodes, const vector[Point]& hosts):
    """The ids are places in the two lists. Whichever list is shorter is looked up in the other."""
    cdef bint by_host = hosts.size() < nodes.size()
    cdef const vector[Point]* looked_up = &hosts if by_host else &nodes
    cdef BallIndex index = problem.reach(nodes) if by_host else problem.reach(hosts)
    cdef Matrix matrix = empty_matrix(problem.meter)
    cdef vector[int] near
    cdef int i
    matrix.column_ids = numbers_below(<int>(nodes.size() if by_host else hosts.size()))
    with nogil:
        for i in range(<int>looked_up.size()):
            index.within(looked_up[0][i], problem.t, near)
            matrix.by_row.items.insert(matrix.by_row.items.end(), near.begin(), near.end())
            matrix.end_row(i)
        matrix.finish()
        if by_host:
            matrix.transpose()
    return matrix


@cython.final
cdef class HexagonDomain(Domain):
    def __init__(self, Problem problem):
        cdef double ball = area(ball_at(0, 0, problem.t))
        self.problem, self.meter, self.is_plain = problem, problem.meter, True
        # A cell brings about four rows that matter.
        self.may_be_small = problem.shifts.empty() and problem.node_count <= ball * SMALL_ROWS / 4
        if not problem.running.empty():
            self.pinned = problem.reach(problem.running)

    cdef vector[int] ids_of(self, const vector[Point]& points) except *:
        cdef vector[int] ids
        cdef size_t i
        ids.resize(points.size())
        for i in range(points.size()):
            ids[i] = number_point(self.numbers, points[i])
        return ids

    cdef vector[Point] points_of(self, const vector[int]& ids) except *:
        cdef vector[Point] points
        cdef size_t i
        points.resize(ids.size())
        for i in range(ids.size()):
            points[i] = self.numbers.points[ids[i]]
        return points

    cdef int charge_to(self, Meter meter) except -1:
        self.meter = self.problem.meter = meter
        return 0

    cdef int first_rows(self, vector[int]& rows, vector[int]& samples) except -1:
        make_room(self.numbers, self.numbers.points.size() + 3 * self.problem.corners.size())
        # Cython assigns to a reference only through a pointer to it.
        (&rows)[0] = self.ids_of(self.problem.corners)
        (&samples)[0] = self.ids_of(self.problem.samples)
        return 0

    cdef Matrix maximal(self, const vector[int]& rows):
        cdef vector[Point] hosts
        self.problem.candidate_hosts(self.points_of(rows), hosts)
        return self._undominated(rows, hosts)

    cdef Matrix core(self, const vector[int]& rows, const vector[int]& columns):
        """On a lattice of any radius, the edges of balls near corners cross near corners."""
        cdef vector[Point] hosts = self.problem.likely_hosts, given = self.points_of(columns)
        hosts.insert(hosts.end(), given.begin(), given.end())
        drop_repeats(hosts)
        return self._undominated(rows, hosts)

    cdef Matrix _undominated(self, const vector[int]& rows, const vector[Point]& hosts):
        """Only the hosts that are kept get ids."""
        cdef vector[Point] nodes = self.points_of(rows)
        cdef vector[uint64_t] by_word
        cdef Matrix matrix
        cdef int column
        if rows.size() <= <size_t>SMALL_ROWS and self.problem.served_rows(nodes, hosts, by_word):
            matrix = maximal_columns(rows, hosts.size(), by_word.data(), self.meter)
        else:
            matrix = matrix_of(self.problem, nodes, hosts)
            matrix = undominated(matrix, DOMINATED_COLUMNS, self.meter)
            matrix.row_ids = rows
        for column in range(matrix.columns):
            matrix.column_ids[column] = number_point(self.numbers, hosts[matrix.column_ids[column]])
        return matrix

    cdef Matrix entries(self, const vector[int]& rows, const vector[int]& columns):
        cdef Matrix matrix = matrix_of(self.problem, self.points_of(rows), self.points_of(columns))
        matrix.row_ids, matrix.column_ids = rows, columns
        return matrix

    cdef Matrix whole(self, int64_t spent, int64_t next_work):
        """Where the region is whole cells, a core mostly does as well, at less cost.

        The columns are sorted by their rows, so that the checker can number them alike.
        """
        cdef Problem problem = self.problem
        cdef double ball = min(<double>area(ball_at(0, 0, problem.t)), problem.host_count)
        cdef double entries = problem.node_count * ball
        cdef vector[Point] nodes, hosts
        cdef int i
        if entries > MOST_LISTED_ENTRIES:
            return None
        if problem.is_its_cells and WORK_TO_LIST_ENTRY * entries >= spent:
            return None
        if not problem.cells.empty() and WORK_PER_VISIT * entries >= spent + next_work:
            return None
        problem.list_nodes(nodes)
        problem.list_hosts(hosts)
        cdef Matrix matrix = undominated(
            matrix_of(problem, nodes, hosts), DOMINATED_COLUMNS | DOMINATED_ROWS, self.meter
        ).with_sorted_columns(self.meter)
        for i in range(matrix.rows):
            matrix.row_ids[i] = number_point(self.numbers, nodes[matrix.row_ids[i]])
        for i in range(matrix.columns):
            matrix.column_ids[i] = number_point(self.numbers, hosts[matrix.column_ids[i]])
        return matrix

    cdef bint check(self, vector[int]& cover, vector[int]& missed) except -1:
        cdef vector[Point] hosts = self.points_of(cover), nodes
        if self.check_hosts(hosts, nodes):
            (&cover)[0] = self.ids_of(hosts)
            return True
        for node in nodes:
            missed.push_back(number_point(self.numbers, node))
        return False

    cdef bint check_hosts(self, vector[Point]& cover, vector[Point]& missed) except -1:
        cdef Coverage coverage = self.problem.coverage(cover)
        cdef vector[Point] gaps
        with nogil:
            coverage.add_gaps(gaps)
        if not gaps.empty():
            missed.insert(missed.end(), gaps.begin(), gaps.end())
            return False
        self._tidy(coverage, cover)
        return True

    cdef int complete(self, vector[int]& cover) except -1:
        cdef vector[Point] hosts = self.points_of(cover)
        cdef Coverage coverage = self.problem.coverage(hosts)
        with nogil:
            complete_greedily(coverage)
        self._tidy(coverage, hosts)
        (&cover)[0] = self.ids_of(hosts)
        return 0

    cdef int _tidy(self, Coverage coverage, vector[Point]& cover) except -1:
        with nogil:
            slide(coverage, self.pinned)
            cover.clear()
            return coverage.list_standing(cover)

    cdef int positions(self, const vector[int]& rows, vector[vector[int64_t]]& found) except -1:
        return list_positions(self.points_of(rows), found)

    cdef int start(self, int64_t variant, vector[int]& columns) except -1:
        cdef vector[Point] tiles
        list_tiles(self.problem, variant, tiles)
        (&columns)[0] = self.ids_of(tiles)
        return 0

    cdef int packing(self, vector[int]& rows) except -1:
        cdef vector[Point] nodes
        pack(self.problem, nodes)
        (&rows)[0] = self.ids_of(nodes)
        return 0

    cdef int add_near_rows(self, vector[int]& rows) except -1:
        cdef vector[Point] nodes = self.points_of(rows)
        for _ in range(0 if self.problem.is_crowded else CORNER_RINGS):
            _add_neighbours(nodes)
        self.problem.keep_needed(nodes)
        (&rows)[0] = self.ids_of(nodes)
        return 0


cdef int _add_neighbours(vector[Point]& points) except -1:
    cdef size_t i
    for i in range(points.size()):
        for side in range(6):
            points.push_back(neighbour(points[i], side))
    return drop_repeats(points)
