"""Quick moves: lay a first cover, finish a partial cover, and lower a cover's overlap."""

from ejcore._geometry._hexagon cimport area, ball_at, hops
from ejcore._geometry._tiling cimport Tiling, nearest_tile, tiling_at
from ejcore.solver.containers._points cimport drop_repeats


cdef int lay_tiles(Problem problem, Coverage coverage) except -1 nogil:
    """Balls that tile the plane, one step off the cells. Inside a large region none is wasted."""
    cdef int64_t half = area(ball_at(0, 0, problem.t)) // 2
    cdef vector[Point] tiles
    cdef Point p, first = Point(0, 0), last = Point(0, 0)
    if not problem.cells.empty():
        first, last = problem.cells.front(), problem.cells.back()
    p = nearest_tile(tiling_at(first, problem.t, False), last)
    cdef bint mirrored = hops(p.x - last.x, p.y - last.y) != 0
    cdef Tiling tiling = tiling_at(Point(first.x + 1, first.y), problem.t, mirrored)
    for p in problem.corners:
        tiles.push_back(nearest_tile(tiling, p))
    drop_repeats(tiles)
    for p in tiles:
        if problem.may_host(p) and coverage.served_by(p) > half:
            coverage.add(p)
    return 0


cdef int complete(Coverage coverage) except -1 nogil:
    """Add balls until nothing is bare, each the best for the first bare node."""
    cdef vector[Point] options
    cdef int64_t gain, most
    cdef Point best
    while coverage.next_bare(options):
        if options.empty():
            raise AssertionError("a fault in ejcore: no host reaches a node of the region")
        most = -1
        for option in options:
            gain = coverage.gain(option)
            if gain > most:
                best, most = option, gain
        coverage.add(best)
    return 0


cdef int slide(Coverage coverage, Reach pinned) except -1 nogil:
    """Drop each needless ball, and slide those not pinned as far out of the region as they go."""
    cdef int64_t served, least
    cdef vector[Point] options
    cdef Point best
    cdef int ball
    for ball in range(<int>coverage.centres.size() - 1, -1, -1):
        if not coverage.present[ball]:
            continue
        best = coverage.centres[ball]
        coverage.remove(ball)
        if not coverage.stand_ins(best, options):
            continue
        if not options.empty() and (pinned is None or pinned.number_of(best) < 0):
            least = coverage.served_by(best)
            for option in options:
                served = coverage.served_by(option)
                if served < least:
                    best, least = option, served
        coverage.add(best)
    return 0
