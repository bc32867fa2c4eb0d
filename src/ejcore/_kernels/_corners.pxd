# A cover of a region covers its six corners. That smaller problem is solved in full beforehand,
# for every set of corners, so that one look-up can rule out a branch of the search.

from libc.stdint cimport int64_t, uint8_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Extent, Point, hops
from ejcore._support._interrupt cimport heed_interrupts
from ejcore._geometry._pieces cimport outermost


cdef enum:
    CORNERS = 6
    CORNER_SETS = 1 << CORNERS  # a set of corners is a bit mask


cdef struct CornerFilter:
    int all_corners  # none, if the region is empty
    vector[uint8_t] served  # by candidate: the corners within its reach
    # latest[n][corners] is the highest index such that n candidates or fewer, none of them of a
    # lower index, serve those corners. It is -1 if there is no such index.
    Py_ssize_t latest[CORNERS + 1][CORNER_SETS]


cdef inline Py_ssize_t* latest_starts(CornerFilter& table, Py_ssize_t balls) noexcept nogil:
    return table.latest[min(balls, <Py_ssize_t>CORNERS)]


cdef inline int build_filter(
    CornerFilter& table, vector[Extent]& region, vector[Point]& candidates, int64_t t
) except -1 nogil:
    cdef Point corners[CORNERS]
    cdef Py_ssize_t last_to_serve[CORNER_SETS]  # exactly this set
    cdef Py_ssize_t i, start, count = candidates.size()
    cdef int64_t steps = 0
    cdef int corner, balls, needed, served
    table.all_corners = 0 if region.empty() else CORNER_SETS - 1
    table.served.resize(count)
    for corner in range(CORNERS if table.all_corners else 0):
        corners[corner] = outermost(region, corner)
    for served in range(CORNER_SETS):
        last_to_serve[served] = -1
    for i in range(count):
        for corner in range(CORNERS if table.all_corners else 0):
            if hops(candidates[i].x - corners[corner].x, candidates[i].y - corners[corner].y) <= t:
                table.served[i] |= 1 << corner
        last_to_serve[table.served[i]] = i
        heed_interrupts(&steps, CORNERS)

    for balls in range(CORNERS + 1):
        for needed in range(CORNER_SETS):
            table.latest[balls][needed] = -1 if needed else count
            for served in range(CORNER_SETS if balls else 0):
                start = min(last_to_serve[served], table.latest[balls - 1][needed & ~served])
                table.latest[balls][needed] = max(table.latest[balls][needed], start)
    return 0
