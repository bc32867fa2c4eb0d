"""Quick local moves: finish a partial cover, and lower a cover's overlap."""

from libc.stdint cimport int64_t

from ejcore._hexagon cimport (
    Hexagon, area, ball_at, centres_serving, corner, intersection, is_empty,
)
from ejcore.solver._coverage cimport Part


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
            least = coverage.served_by(best)
            for option in options:
                served = coverage.served_by(option)
                if served < least and coverage.region.touches(option):
                    best, least = option, served
        coverage.add(best)
    return 0
