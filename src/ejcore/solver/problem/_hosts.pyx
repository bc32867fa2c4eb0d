"""Where replacements may stand, and the few such nodes that matter to a set of witnesses."""

from libc.stdint cimport int64_t
from libcpp.algorithm cimport find, sort

from ejcore._geometry._hexagon cimport area, ball_at, holds, neighbour
from ejcore._support._interrupt cimport spend
from ejcore.solver.containers._budget cimport Lease, lease_of
from ejcore.solver.containers._points cimport Image, index_of, drop_repeats, to_points
from ejcore.solver.tuning cimport WORK_PER_LOOKUP

cdef enum:
    SMALL_PATCH = 64


cdef class Hosts:
    """Any node but the `listed`, or with `spares_only` those alone.

    The list need only be right for nodes within t hops of the region.
    """

    def __init__(self, int64_t t, listed, bint spares_only):
        cdef vector[Point] no_shifts, nodes = to_points(listed), border
        self.listed = index_of(nodes, no_shifts, t)
        self.t, self.spares_only = t, spares_only
        self.reach_everywhere = not spares_only and <int64_t>nodes.size() < area(ball_at(0, 0, t))
        if not spares_only and (nodes.size() > SMALL_PATCH or not self.reach_everywhere):
            self.reach_everywhere |= not self._find_border(nodes, border) and t > 0
            self.border = index_of(border, no_shifts, t)

    cdef bint _find_border(self, vector[Point]& barred, vector[Point]& border) except -1:
        """List the hosts beside barred nodes that touch. Return whether one has none beside it."""
        cdef bint enclosed = False
        cdef int64_t work = 0
        cdef size_t before
        cdef Point p
        cdef int side
        for p in barred:
            before = border.size()
            for side in range(6):
                if self.allows(neighbour(p, side)):
                    border.push_back(neighbour(p, side))
            enclosed |= border.size() == before
            if border.size() == before + 6:
                border.resize(before)
            spend(&work, WORK_PER_LOOKUP)
        drop_repeats(border)
        return enclosed

    cdef bint allows(self, Point p) noexcept nogil:
        return (self.listed.id_at(p) >= 0) == self.spares_only

    cdef int all_in(self, Hexagon h, vector[Point]& found) except -1 nogil:
        """Append every host in h."""
        cdef int64_t x, y
        if self.spares_only:
            return _append_within(self.listed, h, found)
        for x in range(h.x_min, h.x_max + 1):
            for y in range(max(h.y_min, h.s_min - x), min(h.y_max, h.s_max - x) + 1):
                if self.allows(Point(x, y)):
                    found.push_back(Point(x, y))
        return 0

    cdef int around(self, Point p, Hexagon within, vector[Point]& found) except -1 nogil:
        """Append hosts such that any hexagon in `within` that holds p and a host holds one of them.

        That is p itself, or else the hosts that border the barred patch around it, or every
        patch if that one is large.
        """
        if self.spares_only:
            return self.all_in(within, found)
        cdef int barred = self.listed.id_at(p), side
        if barred < 0:
            found.push_back(p)
            return 0
        cdef int patch[SMALL_PATCH]
        cdef Point places[SMALL_PATCH]
        cdef int size = 1, visited = 0
        cdef size_t before = found.size()
        cdef Point q
        patch[0], places[0] = barred, p
        while visited < size:
            for side in range(6):
                q = neighbour(places[visited], side)
                if not holds(within, q.x, q.y):
                    continue
                barred = self.listed.id_at(q)
                if barred < 0:
                    found.push_back(q)
                elif find(&patch[0], &patch[0] + size, barred) == &patch[0] + size:
                    if size == SMALL_PATCH:
                        found.resize(before)
                        return _append_within(self.border, within, found)
                    patch[size], places[size] = barred, q
                    size += 1
            visited += 1
        return 0

    cdef int candidates(
        self, const vector[Point]& witnesses, const vector[Point]& shifts, vector[Point]& hosts,
        Budget budget,
    ) except -1:
        """Fill `hosts` with at least one for each maximal set of witnesses that a host serves."""
        cdef PointIndex index = index_of(witnesses, shifts, self.t)
        cdef Lease lease = lease_of(budget.crew)
        cdef vector[Point] crossings
        cdef vector[Image] near
        cdef vector[int64_t] events
        cdef Hexagon reach
        cdef Point w, p
        cdef size_t i, before
        with nogil:
            hosts.clear()
            for i in range(witnesses.size()):
                w, before = witnesses[i], hosts.size()
                reach = ball_at(w.x, w.y, self.t)
                if self.spares_only:
                    self.all_in(reach, hosts)
                else:
                    index.find(ball_at(w.x, w.y, 2 * self.t), near)
                    crossings.clear()
                    _crossings(w, near, self.t, events, crossings)
                    for p in crossings:
                        self.around(p, reach, hosts)
                lease.resize(4 * sizeof(Point) * hosts.size())
                budget.spend(WORK_PER_LOOKUP * (near.size() + hosts.size() - before))
            return drop_repeats(hosts)


cdef int _append_within(PointIndex index, Hexagon h, vector[Point]& found) except -1 nogil:
    cdef Image image
    index.find(h, index.scratch)
    for image in index.scratch:
        found.push_back(Point(image.x, image.y))
    return 0


cdef int _crossings(
    Point w, const vector[Image]& near, int64_t t, vector[int64_t]& events, vector[Point]& found
) except -1 nogil:
    """Append the centres on the two left edges of w's ball that serve locally most of `near`.

    The centres that serve a set of witnesses form a hexagon. Its leftmost corner lies on such an
    edge for one witness of the set, so no set is missed. `events` is scratch, for twice each
    position along the edge, plus 1 where service ends.
    """
    cdef int64_t dx, dy, across, along, first, last
    cdef size_t i
    cdef int edge
    for edge in range(2):
        # From the corner w + (-t, 0), edge 0 runs along (0, 1) and edge 1 along (1, -1).
        events.clear()
        for i in range(near.size()):
            dx, dy = near[i].x - (w.x - t), near[i].y - w.y
            across, along = (dx + dy, -dy) if edge else (dx, dy)
            first = max(0, along - t, along + across - t)
            last = min(t, along + t, along + across + t)
            if -t <= across <= t and first <= last:
                events.push_back(2 * first)
                events.push_back(2 * last + 1)
        sort(events.begin(), events.end())
        for i in range(events.size() - 1):
            if events[i] % 2 == 0 and events[i + 1] % 2 == 1:
                along = events[i] // 2
                found.push_back(
                    Point(w.x - t + along, w.y - along) if edge else Point(w.x - t, w.y + along)
                )
    return 0
