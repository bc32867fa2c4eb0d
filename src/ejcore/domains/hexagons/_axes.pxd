# Where points lie along the three axes of the lattice, which the sweeps follow.

from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point, extent


cdef inline int list_positions(
    const vector[Point]& points, vector[vector[int64_t]]& positions
) except -1 nogil:
    cdef size_t i
    cdef int side
    positions.resize(3)
    for side in range(3):
        positions[side].resize(points.size())
        for i in range(points.size()):
            positions[side][i] = extent(points[i], side)
    return 0


cdef inline int longest_way(const vector[Point]& points) noexcept nogil:
    """The direction, of the first three, in which the points stretch farthest."""
    cdef int64_t low, high, longest = -1
    cdef int side, best = 0
    cdef size_t i
    for side in range(3):
        low = high = extent(points[0], side)
        for i in range(points.size()):
            low, high = min(low, extent(points[i], side)), max(high, extent(points[i], side))
        if high - low > longest:
            best, longest = side, high - low
    return best


cdef inline int sort_along(vector[Point]& points, int side) except -1 nogil:
    cdef vector[pair[int64_t, int]] keys
    cdef vector[Point] given = points
    cdef int i
    keys.resize(points.size())
    for i in range(<int>points.size()):
        keys[i] = pair[int64_t, int](extent(points[i], side), i)
    sort(keys.begin(), keys.end())
    for i in range(<int>points.size()):
        points[i] = given[keys[i].second]
    return 0
