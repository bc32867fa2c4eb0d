# Sets of nodes held as disjoint hexagons.

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport (
    Extent, Point, area, ball_at, corner, extent, grown, intersection, meets,
)


cdef inline Extent plane() noexcept nogil:
    """Holds every node within the limit on coordinates. Its area does not fit in 64 bits."""
    return ball_at(0, 0, (<int64_t>1) << 60)


cdef inline Extent nowhere() noexcept nogil:
    """The plane inside out: it adds nothing to a hull, and every centre covers it."""
    return ball_at(0, 0, -plane().x_max)


cdef inline Extent hull(Extent a, Extent b) noexcept nogil:
    """The least hexagon that holds two others, each either tight or nowhere()."""
    return Extent(
        min(a.x_min, b.x_min), max(a.x_max, b.x_max),
        min(a.y_min, b.y_min), max(a.y_max, b.y_max),
        min(a.s_min, b.s_min), max(a.s_max, b.s_max),
    )


cdef inline bint encloses(Extent outer, Extent inner) noexcept nogil:
    return (
        outer.x_min <= inner.x_min and inner.x_max <= outer.x_max
        and outer.y_min <= inner.y_min and inner.y_max <= outer.y_max
        and outer.s_min <= inner.s_min and inner.s_max <= outer.s_max
    )


cdef inline void list_nodes(Extent h, Point* nodes) noexcept nogil:
    """Write the area(h) nodes of h, sorted."""
    cdef int64_t x, y
    for x in range(h.x_min, h.x_max + 1):
        for y in range(max(h.y_min, h.s_min - x), min(h.y_max, h.s_max - x) + 1):
            nodes[0] = Point(x, y)
            nodes += 1


cdef inline int add_node(vector[Extent]& region, int64_t x, int64_t y) except -1 nogil:
    """Add a new node, fusing pieces that fill their hull. Sorted nodes fuse best."""
    cdef Extent both, piece = ball_at(x, y, 0)
    while not region.empty() and meets(region.back(), grown(piece, 1)):
        both = hull(region.back(), piece)
        if area(both) != area(region.back()) + area(piece):
            break
        piece = both
        region.pop_back()
    region.push_back(piece)
    return 0


cdef inline int64_t area_within(vector[Extent]& region, Extent window) noexcept nogil:
    cdef int64_t nodes = 0
    cdef size_t i
    for i in range(region.size()):
        if meets(region[i], window):
            nodes += area(intersection(region[i], window))
    return nodes


cdef inline Point outermost(const vector[Extent]& region, int side) noexcept nogil:
    """The node of a non-empty region that lies farthest in the direction of a corner."""
    cdef Point rival, best = corner(region[0], side)
    cdef size_t i
    for i in range(1, region.size()):
        rival = corner(region[i], side)
        if extent(rival, side) > extent(best, side):
            best = rival
    return best
