"""Nodes so far apart that no two share a ball. Each needs a replacement of its own."""

from math import gcd

from libc.stdint cimport int64_t

from ejcore._geometry._hexagon cimport area, ball_at
from ejcore._geometry._tiling cimport Tiling, nearest_tile, tiling_at
from ejcore.domains.hexagons._damaged_problem cimport DamagedProblem
from ejcore.domains.hexagons._points cimport drop_repeats
from ejcore.domains.hexagons._problem cimport BallIndex, is_hurried
from ejcore.domains.hexagons.options cimport PACKINGS


cdef int pack(Problem problem, vector[Point]& packing) except -1:
    """Corners suit a thin region. In a solid one, the centres of a tiling lie closest.

    The tilings' centres share the region's nodes among them, so one of them has at least the
    nodes over a ball's size.
    """
    cdef int64_t t = problem.t, size = area(ball_at(0, 0, t)), shift = 0
    cdef int64_t stride = _stride(size)
    cdef vector[Point] rival, spread = problem.spread_nodes()
    cdef Tiling tiling
    packing = problem.corners
    _keep_apart(problem, packing)
    for _ in range(min(size, <int64_t>PACKINGS) if problem.shifts.empty() else 1):
        if packing.size() * <double>size >= problem.node_count:
            break
        if isinstance(problem, DamagedProblem) and is_hurried(problem.meter):  # a try lists balls
            break
        shift = (shift + stride) % size
        tiling = tiling_at(Point(shift, 0), t, False)
        tiling.origin = nearest_tile(tiling, problem.corners[0])
        rival.clear()
        for p in spread:
            rival.push_back(nearest_tile(tiling, p))
        drop_repeats(rival)
        problem.keep_needed(rival)
        rival.insert(rival.end(), problem.corners.begin(), problem.corners.end())
        _keep_apart(problem, rival)
        if rival.size() > packing.size():
            packing.swap(rival)
    return 0


cdef int64_t _stride(int64_t size) except -1:
    """Steps along x lead through all the tilings, and these ones spread evenly over them."""
    stride = <int64_t>(0.618 * size)
    while gcd(stride, size) != 1:
        stride += 1
    return stride


cdef int _keep_apart(Problem problem, vector[Point]& nodes) except -1:
    """Keep each node that shares no ball with one kept before it."""
    drop_repeats(nodes)
    cdef BallIndex index = problem.reach(nodes)
    cdef vector[char] crowded
    cdef vector[int] near
    cdef size_t i, kept = 0
    crowded.resize(nodes.size())
    for i in range(nodes.size()):
        if not crowded[i]:
            index.within(nodes[i], 2 * problem.t, near)
            for other in near:
                crowded[other] = True
            nodes[kept] = nodes[i]
            kept += 1
    nodes.resize(kept)
    return 0
