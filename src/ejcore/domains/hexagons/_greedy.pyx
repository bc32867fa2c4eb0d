"""Quick moves: lay a first cover, finish a partial cover, and lower a cover's overlap."""

from ejcore._geometry._hexagon cimport area, ball_at, corner
from ejcore._geometry._tiling cimport Tiling, nearest_tile, tiling_at
from ejcore.domains.hexagons._points cimport drop_repeats
from ejcore.domains.hexagons.options cimport MANY_SHIFTS


cdef int list_tiles(Problem problem, uint64_t variant, vector[Point]& tiles) except -1:
    """Hosts whose balls tile the plane, so that inside a large region none is wasted.

    On a lattice of cells, the variants lie a step or a radius off the cells, along each axis.
    Elsewhere they lie anywhere, and may be mirrored.
    """
    cdef int64_t t = problem.t, half = area(ball_at(0, 0, t)) // 2
    cdef uint64_t choice = variant * 0x9E3779B97F4A7C15ULL >> 24
    cdef Point first = problem.corners[0] if problem.cells.empty() else problem.cells[0]
    cdef Point origin = corner(
        ball_at(first.x, first.y, t if choice // 6 % 4 == 3 else 1), choice % 6
    )
    cdef bint mirrored = not _lie_on(problem.cells, tiling_at(first, t, False))
    if problem.cells.size() < 2 or not _lie_on(problem.cells, tiling_at(first, t, mirrored)):
        mirrored = choice // 24 % 2
        origin = Point(first.x + choice // 48 % (2 * t + 1), first.y + choice // 4801 % (2 * t + 1))
    tiles.clear()
    if problem.shifts.size() > MANY_SHIFTS:  # no ball is whole
        return 0
    cdef Coverage coverage = problem.coverage(vector[Point]())
    cdef vector[Point] centres
    for p in problem.spread_nodes():
        centres.push_back(nearest_tile(tiling_at(origin, t, mirrored), p))
    drop_repeats(centres)
    for p in centres:
        if problem.may_host(p) and coverage.served_by(p) > half:
            tiles.push_back(p)
    return 0


cdef bint _lie_on(const vector[Point]& cells, Tiling tiling) noexcept:
    cdef size_t i
    for i in range(cells.size()):
        tile = nearest_tile(tiling, cells[i])
        if tile.x != cells[i].x or tile.y != cells[i].y:
            return False
    return True


cdef int complete(Coverage coverage) except -1 nogil:
    """Add balls until no gap is left, each the best for the first uncovered node."""
    cdef vector[Point] options
    cdef int64_t gain, most
    cdef Point best
    while coverage.next_gap(options):
        if options.empty():
            raise AssertionError("a fault in ejcore: no host reaches a node of the region")
        most = -1
        for option in options:
            gain = coverage.gain(option)
            if gain > most:
                best, most = option, gain
        coverage.add(best)
    return 0


cdef int slide(Coverage coverage, BallIndex pinned) except -1 nogil:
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
