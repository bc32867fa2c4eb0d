# The order in which to serve a region's nodes, so that few states tell the paths apart.

cimport cython
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, ball_at, hops
from ejcore.domains.hexagons._sweep_order cimport best_walk
from ejcore.setcover._budget cimport Budget
from ejcore.domains.hexagons._points cimport Image, PointIndex, index_of
from ejcore.domains.hexagons._problem cimport Problem
from ejcore.setcover.options cimport WORK_PER_LOOKUP


cdef struct Heading:  # how far along a step in x, or in y, leads
    double per_x
    double per_y


@cython.final
cdef class CellOrder:
    """Takes a region cell by cell, and crosses each cell toward its neighbours that come later."""

    cdef int64_t t
    cdef PointIndex index          # of the cells, in order
    cdef vector[Heading] headings  # by cell

    cdef int load(self, Problem problem, const vector[Point]& cover) except -1:
        """Where the region is more than its cells, the balls of a cover stand in for them."""
        cdef vector[Point] given = cover
        if problem.is_its_cells:
            given = problem.cells
        cdef Budget budget = problem.budget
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
        best_walk(partners, given, order, budget)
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

    cdef int arrange(self, vector[Point]& nodes, Budget budget) except -1 nogil:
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
            budget.spend(WORK_PER_LOOKUP)
        sort(keys.begin(), keys.end())
        for i in range(<int>nodes.size()):
            nodes[i] = given[keys[i].second]
        return 0
