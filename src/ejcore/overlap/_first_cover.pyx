"""Looks a cluster up in the table of covers."""

from cpython.tuple cimport PyTuple_GetItem, PyTuple_Size
from libc.math cimport llround
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._hexagon_problem cimport HexagonProblem
from ejcore.domains.hexagons._incumbent cimport Incumbent
from ejcore.overlap.options cimport MOST_TABLED_CELLS

from ejcore.overlap._table import COVERS

ctypedef pair[int64_t, int64_t] Cell


def start_from_table(Incumbent search, bint mirrored):
    """Give a search on the perfect lattice the table's cover, if it is valid. Return whether so."""
    cdef vector[Point] cells = search.problem.cells, cover, options
    cdef vector[Cell] shape
    cdef int64_t t = search.problem.t
    cdef int turns, term
    cdef int64_t terms[4]
    cdef Point p, anchor = Point(0, 0)
    if not 0 < cells.size() <= <size_t>MOST_TABLED_CELLS or not search.problem.shifts.empty():
        return False
    if not isinstance(search.problem, HexagonProblem):
        return False
    for i in range(cells.size()):
        cells[i] = _flipped(cells[i], mirrored)
    turns = _least_turn(cells, t, shape, &anchor)
    entry = COVERS.get(tuple([(cell.first, cell.second) for cell in shape]), ())
    for i in range(<size_t>PyTuple_Size(entry) // 4):
        for term in range(4):
            terms[term] = <object>PyTuple_GetItem(entry, 4 * i + term)
        p = _turned(Point(terms[0] * t + terms[1], terms[2] * t + terms[3]), 6 - turns)
        cover.push_back(_flipped(Point(anchor.x + p.x, anchor.y + p.y), mirrored))
        if not search.problem.may_host(cover.back()):
            return False
    if cover.empty() or search.problem.coverage(cover).next_bare(options):
        return False
    search.best.swap(cover)
    return True


cdef int _least_turn(
    const vector[Point]& resources, int64_t t, vector[Cell]& least, Point* anchor
) except -1:
    """Fill `least` with the cells, turned and moved to sort first. Return the turns of 60°.

    `anchor` is the resource that becomes cell (0, 0).
    """
    cdef double nodes = 3.0 * t * t + 3 * t + 1, x, y
    cdef vector[Point] cells
    cdef vector[Cell] shape
    cdef size_t i, first
    cdef int turns, best = 0
    for i in range(resources.size()):
        x, y = resources[i].x - resources[0].x, resources[i].y - resources[0].y
        cells.push_back(
            Point(llround((x * (2 * t + 1) + y * t) / nodes), llround((y + (y - x) * t) / nodes))
        )
    shape.resize(cells.size())
    for turns in range(6):
        first = 0
        for i in range(cells.size()):
            if Cell(cells[i].x, cells[i].y) < Cell(cells[first].x, cells[first].y):
                first = i
        for i in range(cells.size()):
            shape[i] = Cell(cells[i].x - cells[first].x, cells[i].y - cells[first].y)
        sort(shape.begin(), shape.end())
        if turns == 0 or shape < least:
            least.assign(shape.begin(), shape.end())
            best, anchor[0] = turns, resources[first]
        for i in range(cells.size()):
            cells[i] = _turned(cells[i], 1)
    return best


cdef inline Point _turned(Point p, int turns) noexcept:
    for _ in range(turns):
        p = Point(-p.y, p.x + p.y)
    return p


cdef inline Point _flipped(Point p, bint mirrored) noexcept:
    return Point(p.y, p.x) if mirrored else p
