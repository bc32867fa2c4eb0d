# Numbers points in the order that they are first seen.

from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point


cdef struct PointTable:
    vector[Point] points  # by number
    vector[int] slots     # open hashing of the numbers


cdef inline int find_point(const PointTable& table, Point p) noexcept nogil:
    """Its number, or -1."""
    return -1 if table.slots.empty() else table.slots[_slot_of(table, p)]


cdef inline int number_point(PointTable& table, Point p) except -1 nogil:
    if 2 * table.points.size() >= table.slots.size():
        make_room(table, 2 * table.points.size())
    cdef size_t slot = _slot_of(table, p)
    if table.slots[slot] < 0:
        table.slots[slot] = <int>table.points.size()
        table.points.push_back(p)
    return table.slots[slot]


cdef inline int make_room(PointTable& table, size_t points) except -1 nogil:
    cdef size_t i, size = 64
    while size <= 2 * points:
        size *= 2
    table.points.reserve(points)
    table.slots.assign(size, -1)
    for i in range(table.points.size()):
        table.slots[_slot_of(table, table.points[i])] = <int>i
    return 0


cdef inline size_t _slot_of(const PointTable& table, Point p) noexcept nogil:
    """The points of a 4 by 4 square share a cache line, as searches come to them together."""
    cdef uint64_t mixed = <uint64_t>(p.x >> 2) * 0x9E3779B97F4A7C15ULL + <uint64_t>(p.y >> 2)
    mixed = (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9ULL >> 32
    cdef size_t slot = mixed ^ <size_t>((p.x & 3) << 2 | p.y & 3)
    cdef int number
    while True:
        slot &= table.slots.size() - 1
        number = table.slots[slot]
        if number < 0 or table.points[number].x == p.x and table.points[number].y == p.y:
            return slot
        slot += 17
