# Hexagon arithmetic for the extensions. A hexagon is the set of nodes whose x, y and s = x + y
# each lie in a closed interval. Every function takes and returns tight hexagons, whose six
# bounds are all attained, or empty ones.

from libc.stdint cimport int64_t
from libcpp.vector cimport vector


cdef struct Point:
    int64_t x
    int64_t y


cdef struct Extent:  # a hexagon, by its bounds on the three axes
    int64_t x_min
    int64_t x_max
    int64_t y_min
    int64_t y_max
    int64_t s_min
    int64_t s_max


cdef inline int64_t hops(int64_t dx, int64_t dy) noexcept nogil:
    return max(max(dx, -dx), max(dy, -dy), max(dx + dy, -dx - dy))


cdef inline Extent ball_at(int64_t x, int64_t y, int64_t t) noexcept nogil:
    return Extent(x - t, x + t, y - t, y + t, x + y - t, x + y + t)


cdef inline Extent grown(Extent h, int64_t t) noexcept nogil:
    """The nodes within t hops of h."""
    return Extent(h.x_min - t, h.x_max + t, h.y_min - t, h.y_max + t, h.s_min - t, h.s_max + t)


cdef inline Extent tightened(Extent h) noexcept nogil:
    return Extent(
        max(h.x_min, h.s_min - h.y_max), min(h.x_max, h.s_max - h.y_min),
        max(h.y_min, h.s_min - h.x_max), min(h.y_max, h.s_max - h.x_min),
        max(h.s_min, h.x_min + h.y_min), min(h.s_max, h.x_max + h.y_max),
    )


cdef inline bint is_empty(Extent h) noexcept nogil:
    return h.x_min > h.x_max or h.y_min > h.y_max or h.s_min > h.s_max


cdef inline bint holds(Extent h, int64_t x, int64_t y) noexcept nogil:
    return h.x_min <= x <= h.x_max and h.y_min <= y <= h.y_max and h.s_min <= x + y <= h.s_max


cdef inline bint meets(Extent a, Extent b) noexcept nogil:
    """Tight hexagons are disjoint only if one of the three axes parts them."""
    return (
        a.x_min <= b.x_max and b.x_min <= a.x_max
        and a.y_min <= b.y_max and b.y_min <= a.y_max
        and a.s_min <= b.s_max and b.s_min <= a.s_max
    )


cdef inline Extent intersection(Extent a, Extent b) noexcept nogil:
    return tightened(Extent(
        max(a.x_min, b.x_min), min(a.x_max, b.x_max),
        max(a.y_min, b.y_min), min(a.y_max, b.y_max),
        max(a.s_min, b.s_min), min(a.s_max, b.s_max),
    ))


cdef inline int64_t area(Extent h) noexcept nogil:
    """The x-by-y parallelogram, less the two triangles that the bounds on s cut off."""
    if is_empty(h):
        return 0
    cdef int64_t low = h.s_min - (h.x_min + h.y_min)
    cdef int64_t high = (h.x_max + h.y_max) - h.s_max
    return (
        (h.x_max - h.x_min + 1) * (h.y_max - h.y_min + 1)
        - (low * (low + 1) + high * (high + 1)) // 2
    )


cdef inline int subtract(Extent h, Extent cut, vector[Extent]& pieces) except -1 nogil:
    """Append to `pieces` what `cut` leaves of h, as up to six disjoint hexagons."""
    if not meets(h, cut):
        pieces.push_back(h)
        return 0
    cdef Extent beyond
    if h.x_min < cut.x_min:
        beyond, beyond.x_max, h.x_min = h, cut.x_min - 1, cut.x_min
        _keep(beyond, pieces)
    if h.x_max > cut.x_max:
        beyond, beyond.x_min, h.x_max = h, cut.x_max + 1, cut.x_max
        _keep(beyond, pieces)
    if h.y_min < cut.y_min:
        beyond, beyond.y_max, h.y_min = h, cut.y_min - 1, cut.y_min
        _keep(beyond, pieces)
    if h.y_max > cut.y_max:
        beyond, beyond.y_min, h.y_max = h, cut.y_max + 1, cut.y_max
        _keep(beyond, pieces)
    if h.s_min < cut.s_min:
        beyond, beyond.s_max, h.s_min = h, cut.s_min - 1, cut.s_min
        _keep(beyond, pieces)
    if h.s_max > cut.s_max:
        beyond, beyond.s_min = h, cut.s_max + 1
        _keep(beyond, pieces)
    return 0


cdef inline int _keep(Extent loose, vector[Extent]& pieces) except -1 nogil:
    cdef Extent piece = tightened(loose)
    if not is_empty(piece):
        pieces.push_back(piece)
    return 0


cdef inline int remove_ball(
    vector[Extent]& pieces, int64_t x, int64_t y, int64_t t
) except -1 nogil:
    cdef vector[Extent] rest
    cdef size_t i
    for i in range(pieces.size()):
        subtract(pieces[i], ball_at(x, y, t), rest)
    pieces.swap(rest)
    return 0


cdef inline Point corner(Extent h, int side) noexcept nogil:
    """Corner 0 to 5, anticlockwise from the one in direction (1, 0)."""
    if side == 0:
        return Point(h.x_max, h.s_max - h.x_max)
    if side == 1:
        return Point(h.s_max - h.y_max, h.y_max)
    if side == 2:
        return Point(h.x_min, h.y_max)
    if side == 3:
        return Point(h.x_min, h.s_min - h.x_min)
    if side == 4:
        return Point(h.s_min - h.y_min, h.y_min)
    return Point(h.x_max, h.y_min)


cdef inline Point middle_of_side(Extent h, int side) noexcept nogil:
    """Halfway from a corner to the next. Division rounds toward zero, so this is on the side."""
    cdef Point a = corner(h, side), b = corner(h, (side + 1) % 6)
    return Point(a.x + (b.x - a.x) // 2, a.y + (b.y - a.y) // 2)


cdef inline int64_t extent(Point p, int side) noexcept nogil:
    """How far p lies in the direction of corner `side`, in half steps."""
    cdef int64_t along = 2 * p.x + p.y
    if side % 3 == 1:
        along = p.x + 2 * p.y
    elif side % 3 == 2:
        along = p.y - p.x
    return along if side < 3 else -along


cdef inline Extent translated(Extent h, int64_t dx, int64_t dy) noexcept nogil:
    return Extent(
        h.x_min + dx, h.x_max + dx, h.y_min + dy, h.y_max + dy, h.s_min + dx + dy, h.s_max + dx + dy
    )


cdef inline Point neighbour(Point p, int side) noexcept nogil:
    return corner(ball_at(p.x, p.y, 1), side)


cdef inline Extent centres_serving(Extent h, int64_t t) noexcept nogil:
    """The centres whose ball holds all of h."""
    return tightened(Extent(
        h.x_max - t, h.x_min + t, h.y_max - t, h.y_min + t, h.s_max - t, h.s_min + t
    ))
