"""Quick moves: lay a first cover, finish a partial cover, and lower a cover's overlap."""

from libc.math cimport floor
from libc.stdint cimport int64_t

from ejcore._geometry._hexagon cimport (
    Hexagon, area, ball_at, centres_serving, corner, hops, intersection, is_empty,
)
from ejcore.solver.problem._coverage cimport Part
from ejcore.solver.containers._points cimport drop_repeats

cdef size_t MOST_OPTIONS = 100


cdef int lay_tiles(Coverage coverage, Hosts hosts) except -1 nogil:
    """Balls that tile the plane, one step off the cells. Inside a large region none is wasted."""
    cdef int64_t t = coverage.region.t, half = area(ball_at(0, 0, t)) // 2
    cdef vector[Point] tiles
    cdef Point p, last = Point(1, 0)
    if not coverage.region.cells.empty():
        last = Point(coverage.region.cells.back().x + 1, coverage.region.cells.back().y)
    p = _tile_of(last, t + 1, t)
    cdef int64_t mirrored = hops(p.x - last.x, p.y - last.y) != 0
    for p in coverage.region.landmarks:
        tiles.push_back(_tile_of(p, t + 1 - mirrored, t + mirrored))
    drop_repeats(tiles)
    for p in tiles:
        if coverage.served_by(p) > half and coverage.region.touches(p) and hosts.allows(p):
            coverage.add(p)
    return 0


cdef Point _tile_of(Point p, int64_t a, int64_t b) noexcept nogil:
    """About the nearest point of (1, 0) plus the lattice of (a, b) and (−b, a + b)."""
    cdef double x = p.x - 1, y = p.y, nodes = a * a + a * b + b * b
    cdef int64_t i = <int64_t>floor((x * (a + b) + y * b) / nodes)
    cdef int64_t j = <int64_t>floor((y * a - x * b) / nodes), di, dj
    cdef Point tile, best = Point(1 + i * a - j * b, i * b + j * (a + b))
    for di in range(2):
        for dj in range(2):
            tile = Point(1 + (i + di) * a - (j + dj) * b, (i + di) * b + (j + dj) * (a + b))
            if hops(tile.x - p.x, tile.y - p.y) < hops(best.x - p.x, best.y - p.y):
                best = tile
    return best


cdef int complete(Coverage coverage, Hosts hosts, vector[Point]& unservable) except -1 nogil:
    """Greedily add balls until nothing is bare, but for a node of each piece that none reaches."""
    cdef int64_t t = coverage.region.t, gain, most
    cdef vector[Part] parts
    cdef vector[Point] options
    cdef vector[Hexagon] bare
    cdef Hexagon reach, joint, nodes
    cdef Point target, option, best
    cdef Part part
    cdef int piece, side
    for piece in range(<int>coverage.region.pieces.size()):
        while True:
            parts.clear()
            coverage.split(piece, coverage.region.pieces[piece], 1, parts)
            if parts.empty():
                break
            target = corner(parts[0].nodes, 3)
            reach = joint = ball_at(target.x, target.y, t)
            for part in parts:
                nodes = intersection(joint, centres_serving(part.nodes, t))
                joint = joint if is_empty(nodes) else nodes
            options.clear()
            for side in range(1 if hosts.spares_only else 6):
                hosts.around(corner(joint, side), reach, options)
            if options.empty():
                unservable.push_back(target)
                break
            _thin_out(options)
            most = -1
            for option in options:
                coverage.bare_under(option, bare)
                gain = 0
                for nodes in bare:
                    gain += area(nodes)
                if gain > most:
                    best, most = option, gain
            coverage.add(best)
    return 0


cdef int tidy(Coverage coverage, Hosts hosts, PointIndex pinned) except -1 nogil:
    """Drop each needless ball, and slide those not pinned as far out of the region as they go."""
    cdef int64_t t = coverage.region.t, served, least
    cdef vector[Point] options
    cdef vector[Hexagon] alone
    cdef Hexagon room, nodes
    cdef Point best, option
    cdef int ball, side
    for ball in range(<int>coverage.centres.size() - 1, -1, -1):
        if not coverage.present[ball]:
            continue
        best = coverage.centres[ball]
        coverage.remove(ball)
        coverage.bare_under(best, alone)
        if alone.empty():
            continue
        room = centres_serving(alone[0], t)
        for nodes in alone:
            room = intersection(room, centres_serving(nodes, t))
        if area(room) > 1 and (pinned is None or pinned.id_at(best) < 0):
            options.clear()
            for side in range(1 if hosts.spares_only else 6):
                hosts.around(corner(room, side), room, options)
            _thin_out(options)
            least = coverage.served_by(best)
            for option in options:
                served = coverage.served_by(option)
                if served < least and coverage.region.touches(option):
                    best, least = option, served
        coverage.add(best)
    return 0


cdef int _thin_out(vector[Point]& options) except -1 nogil:
    """Keep an even sample, since thousands of spares can be in reach."""
    cdef size_t i, count = options.size()
    if count > MOST_OPTIONS:
        for i in range(MOST_OPTIONS):
            options[i] = options[i * count // MOST_OPTIONS]
        options.resize(MOST_OPTIONS)
    return 0
