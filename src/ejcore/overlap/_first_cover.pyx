"""Looks a cluster up in the table of covers and of least overlaps."""

from cpython.tuple cimport PyTuple_GetItem, PyTuple_Size
from libc.math cimport llround
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, hops
from ejcore.domains.hexagons._hexagon_problem cimport HexagonProblem
from ejcore.domains.hexagons._cluster_search cimport ClusterSearch
from ejcore.domains.hexagons._points cimport to_tuple
from ejcore.overlap.options cimport MOST_TABLED_CELLS
from ejcore.setcover._bits cimport bit, lowest_bit

from ejcore.overlap._table import COVERS, LEAST_OVERLAPS

# A shape is a word, in which cell (i, j) is bit ROW * i + j. Six cells have j from −5 to 5.
cdef int ROW = 2 * MOST_TABLED_CELLS - 1


def start_from_table(ClusterSearch search, bint mirrored):
    """Give a search on the perfect lattice the table's cover. Return whether it was valid.

    One that leaves gaps is completed, which mostly gives less overlap than starting afresh.
    """
    cdef vector[Point] cover
    cdef int64_t t = search.problem.t
    cdef int turns = 0, term
    cdef size_t i
    cdef int64_t terms[4]
    cdef Point p, anchor = Point(0, 0)
    entry = COVERS.get(_shape(search, mirrored, &turns, &anchor), ())
    cover.reserve(PyTuple_Size(entry) // 4)
    for i in range(<size_t>PyTuple_Size(entry) // 4):
        for term in range(4):
            terms[term] = <object>PyTuple_GetItem(entry, 4 * i + term)
        p = _turned(Point(terms[0] * t + terms[1], terms[2] * t + terms[3]), 6 - turns)
        p = _flipped(Point(anchor.x + p.x, anchor.y + p.y), mirrored)
        if search.problem.may_host(p):
            cover.push_back(p)
    if cover.empty():
        return False
    if 0 in search.multiplicities_under(cover):
        search.start_from(to_tuple(cover))
        return False
    search.replace(cover)
    return True


def least_in_table(ClusterSearch search, bint mirrored):
    """The overlap that a known rule proves the least for a cover of this size, if there is one.

    Barring hosts only takes covers away, so the bound still holds. Leaving nodes out voids it.
    """
    cdef int64_t t = search.problem.t
    cdef int turns
    cdef Point anchor
    shape = _shape(search, mirrored, &turns, &anchor)
    if shape not in LEAST_OVERLAPS:
        return None
    since, size, a, b, c = LEAST_OVERLAPS[shape]
    is_whole = sum(search.multiplicities().values()) == len(shape) * (3 * t * t + 3 * t + 1)
    return a * t * t + b * t + c if is_whole and t >= since and search.size == size else None


cdef tuple _shape(ClusterSearch search, bint mirrored, int* turns, Point* anchor):
    """The cluster's key in the table. It is empty if the table cannot hold the cluster."""
    cdef vector[Point] cells = search.problem.cells, shape
    cdef size_t i
    if not 0 < cells.size() <= <size_t>MOST_TABLED_CELLS or not search.problem.shifts.empty():
        return ()
    if not isinstance(search.problem, HexagonProblem):
        return ()
    for i in range(cells.size()):
        cells[i] = _flipped(cells[i], mirrored)
    turns[0] = _least_turn(cells, search.problem.t, shape, anchor)
    return to_tuple(shape)


cdef int _least_turn(
    const vector[Point]& resources, int64_t t, vector[Point]& least, Point* anchor
) except -1:
    """Fill `least` with the cells, turned and moved to sort first. Return the turns of 60°.

    `anchor` is the resource that becomes cell (0, 0). Cells too far apart leave `least` empty.
    """
    cdef double nodes = 3.0 * t * t + 3 * t + 1, x, y
    cdef Point cells[MOST_TABLED_CELLS]
    cdef size_t i, first, count = resources.size()
    cdef uint64_t shape, best_shape = 0
    cdef int turns, place, best = 0
    for i in range(count):
        x, y = resources[i].x - resources[0].x, resources[i].y - resources[0].y
        cells[i] = Point(
            llround((x * (2 * t + 1) + y * t) / nodes), llround((y + (y - x) * t) / nodes)
        )
        for first in range(i):
            if hops(cells[i].x - cells[first].x, cells[i].y - cells[first].y) >= MOST_TABLED_CELLS:
                return 0
    for turns in range(6):
        first = shape = 0
        for i in range(count):
            first = i if _place(cells[i]) < _place(cells[first]) else first
        for i in range(count):
            shape |= bit(_place(cells[i]) - _place(cells[first]))
        # Of two shapes, the one that sorts first has the first cell in which they differ.
        if shape != best_shape and shape & bit(lowest_bit(shape ^ best_shape)):
            best, best_shape, anchor[0] = turns, shape, resources[first]
        for i in range(count):
            cells[i] = _turned(cells[i], 1)
    least.resize(count)
    for i in range(count):
        place, best_shape = lowest_bit(best_shape) + ROW // 2, best_shape & best_shape - 1
        least[i] = Point(place // ROW, place % ROW - ROW // 2)
    return best


cdef inline int _place(Point cell) noexcept:
    return <int>(ROW * cell.x + cell.y)


cdef inline Point _turned(Point p, int turns) noexcept:
    for _ in range(turns):
        p = Point(-p.y, p.x + p.y)
    return p


cdef inline Point _flipped(Point p, bint mirrored) noexcept:
    return Point(p.y, p.x) if mirrored else p
