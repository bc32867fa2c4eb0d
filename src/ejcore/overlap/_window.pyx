"""A window is some balls of a cover. This exchanges them for as many that cost less."""

cimport cython
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from ejcore._geometry._hexagon cimport ball_at, hops
from ejcore.domains.hexagons._axes cimport list_positions, longest_way, sort_along
from ejcore.domains.hexagons._points cimport Image, PointIndex, drop_aliases, drop_repeats, index_of
from ejcore.domains.hexagons._problem cimport Problem
from ejcore.overlap._branch_and_bound cimport find_cheapest
from ejcore.setcover._meter cimport Meter, meter_of
from ejcore.setcover._sweep_order cimport best_walk
from ejcore.setcover.options cimport WORK_PER_LOOKUP

from ejcore.setcover import Exhausted, OutOfMemory


@cython.final
cdef class Window:
    """If the rows are only samples, more are generated until a cover serves the whole region."""

    cdef object exchange(self, str phase, crew, int64_t work):
        """Leave the best cover found in the search. Return why there may be a better one, if so."""
        cdef Problem problem = self.search.problem
        cdef vector[Point] best
        cdef Meter meter
        stopped = None
        while stopped is None:
            best.clear()
            meter = problem.meter = meter_of(crew, work - self.spent)
            try:
                with crew.phase("overlap: " + phase, meter):
                    self._prepare()
                    find_cheapest(problem, self.question, self.running, &best)
            except Exhausted as error:
                stopped = "memory" if isinstance(error, OutOfMemory) else "time"
            self.spent += meter.spent
            problem.meter = meter_of(None)
            if best.empty() or self._take(best):
                break
            if crew.expired():
                stopped = "time"
        return stopped

    cdef int _prepare(self) except -1:
        """Drop repeats, and order the rows. Only a long search repays a careful order."""
        cdef Problem problem = self.search.problem
        cdef Swap* question = &self.question
        cdef CellOrder order
        cdef int side
        with nogil:
            if not self.listed:
                extend(question.rows, question.generated)
                drop_repeats(question.rows)
            drop_repeats(question.generated)
            drop_repeats(question.hosts)
        drop_aliases(question.hosts, problem.shifts, problem.t)
        if self.thorough:
            order = CellOrder.__new__(CellOrder)
            order.load(problem, self.search.hosts())
            with nogil:
                order.arrange(question.generated, problem.meter)
                return order.arrange(question.rows, problem.meter)
        side = longest_way(question.balls)
        sort_along(question.generated, side)
        return sort_along(question.rows, side)

    cdef bint _take(self, vector[Point] cover) except -1:
        """Make this the search's cover if it serves the region. Otherwise generate more rows."""
        extend(cover, self.kept)
        self.improved = self.listed or self.search.domain.check_hosts(cover, self.question.rows)
        if self.improved:
            self.search.replace(cover)
        return self.improved


cdef struct Heading:  # a direction, as how far a step in x and a step in y lead along it
    double per_x
    double per_y


@cython.final
cdef class CellOrder:
    """An order of nodes in which the covered part of the region keeps a short edge.

    It takes the region cell by cell, and crosses each cell toward its neighbours that come later.
    The shorter the edge is, the more paths of the search arrive at the same state.
    """

    cdef int64_t t
    cdef PointIndex index          # of the cells, in order
    cdef vector[Heading] headings  # by cell

    cdef int load(self, Problem problem, const vector[Point]& cover) except -1:
        """If the cells do not hold the whole region, the balls of a cover are used as cells."""
        cdef vector[Point] given = cover
        if problem.is_its_cells:
            given = problem.cells
        cdef Meter meter = problem.meter
        cdef PointIndex index = index_of(given, problem.shifts, problem.t)
        cdef vector[vector[int]] partners
        cdef vector[int] order
        cdef vector[Point] cells
        cdef Point cell
        cdef int i
        self.t = problem.t
        partners.resize(given.size())
        for i in range(<int>partners.size()):
            cell = given[i]
            index.find_ids(ball_at(cell.x, cell.y, 2 * self.t + 1), partners[i])
        cdef vector[vector[int64_t]] positions
        list_positions(given, positions)
        best_walk(partners, positions, order, meter)
        for i in order:
            cells.push_back(given[i])
        self.index = index_of(cells, problem.shifts, self.t)
        for i in range(<int>cells.size()):
            self.headings.push_back(self._heading(cells[i], i))
        return 0

    cdef Heading _heading(self, Point cell, int number) except *:
        cdef vector[Image] near
        cdef Image other
        cdef double apart, pull, x = 0, y = 0
        self.index.find(ball_at(cell.x, cell.y, 4 * self.t), near)
        for other in near:
            if other.id != number:
                apart = hops(other.x - cell.x, other.y - cell.y)
                pull = (1 if other.id > number else -1) / (apart * apart * apart)
                x, y = x + pull * (other.x - cell.x), y + pull * (other.y - cell.y)
        return Heading(2 * x + y, x + 2 * y) if x or y else Heading(2, 1)

    cdef int arrange(self, vector[Point]& nodes, Meter meter) except -1 nogil:
        cdef vector[pair[pair[int, double], int]] keys
        cdef vector[Point] given = nodes
        cdef vector[Image] near
        cdef Image owner, other
        cdef Heading heading
        cdef double along
        cdef int i
        for i in range(<int>nodes.size()):
            self.index.find(ball_at(nodes[i].x, nodes[i].y, self.t), near)
            owner = Image(0, 0, 0, <int>self.headings.size() - 1) if near.empty() else near[0]
            for other in near:
                if other.id < owner.id:
                    owner = other
            heading = self.headings[owner.id]
            along = heading.per_x * (nodes[i].x - owner.x) + heading.per_y * (nodes[i].y - owner.y)
            keys.push_back(pair[pair[int, double], int](pair[int, double](owner.id, along), i))
            meter.spend(WORK_PER_LOOKUP)
        sort(keys.begin(), keys.end())
        for i in range(<int>nodes.size()):
            nodes[i] = given[keys[i].second]
        return 0
