# The perfect tilings of the plane by balls.

from libc.math cimport floor
from libc.stdint cimport int64_t

from ejcore._geometry._hexagon cimport Point, hops


cdef struct Tiling:  # the origin plus the lattice of (a, b) and (−b, a + b)
    Point origin
    int64_t a
    int64_t b


cdef inline Tiling tiling_at(Point origin, int64_t t, bint mirrored) noexcept nogil:
    return Tiling(origin, t + 1 - mirrored, t + mirrored)


cdef inline Point nearest_tile(Tiling tiling, Point p) noexcept nogil:
    """A centre of the tiling: the nearest, unless p is so far out that doubles blur it."""
    cdef int64_t a = tiling.a, b = tiling.b, di, dj
    cdef double x = p.x - tiling.origin.x, y = p.y - tiling.origin.y, nodes = a * a + a * b + b * b
    cdef int64_t i = <int64_t>floor((x * (a + b) + y * b) / nodes)
    cdef int64_t j = <int64_t>floor((y * a - x * b) / nodes)
    cdef Point tile, best = tiling.origin
    for di in range(i, i + 2):
        for dj in range(j, j + 2):
            tile.x = tiling.origin.x + di * a - dj * b
            tile.y = tiling.origin.y + di * b + dj * (a + b)
            if hops(tile.x - p.x, tile.y - p.y) < hops(best.x - p.x, best.y - p.y):
                best = tile
    return best
