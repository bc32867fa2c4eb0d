"""Where replacements may stand, and the few such nodes that matter to a set of witnesses."""

from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport find, includes, sort

from ejcore._geometry._hexagon cimport area, ball_at, holds, neighbour
from ejcore._support._interrupt cimport spend
from ejcore.solver.problem._incidence cimport Incidence, incidence_of
from ejcore.solver.containers._points cimport Image, index_of, drop_repeats, to_points

cdef enum:
    SMALL_PATCH = 64


cdef class Hosts:
    """Any node but the `listed`, or with `spares_only` those alone.

    The list need only be right for nodes within t hops of the region.
    """

    def __init__(self, int64_t t, listed, bint spares_only):
        cdef vector[Point] no_shifts, nodes = to_points(listed), shore
        self.listed = index_of(nodes, no_shifts, t)
        self.spares_only = spares_only
        self.reach_everywhere = not spares_only and <int64_t>nodes.size() < area(ball_at(0, 0, t))
        if not spares_only and (nodes.size() > SMALL_PATCH or not self.reach_everywhere):
            self.reach_everywhere |= not self._find_shore(nodes, shore) and t > 0
            self.shore = index_of(shore, no_shifts, t)

    cdef bint _find_shore(self, vector[Point]& barred, vector[Point]& shore) except -1:
        """List the hosts beside barred nodes that touch. Return whether one has none beside it."""
        cdef bint landlocked = False
        cdef int64_t work = 0
        cdef size_t before
        cdef Point p
        cdef int side
        for p in barred:
            before = shore.size()
            for side in range(6):
                if self.allows(neighbour(p, side)):
                    shore.push_back(neighbour(p, side))
            landlocked |= shore.size() == before
            if shore.size() == before + 6:
                shore.resize(before)
            spend(&work, 50)
        drop_repeats(shore)
        return landlocked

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
                        return _append_within(self.shore, within, found)
                    patch[size], places[size] = barred, q
                    size += 1
            visited += 1
        return 0

    cdef int near_landmarks(self, Region region, vector[Point]& found) except -1 nogil:
        """Append the hosts within a step of a landmark, which mostly suffice."""
        cdef Point p
        for p in region.likely_hosts:
            if self.allows(p):
                found.push_back(p)
        return 0

    cdef Incidence strongest(
        self, Region region, const vector[Point]& witnesses, vector[Point]& hosts, Budget budget
    ):
        """Fill `hosts` with one for each maximal set of witnesses that a host can serve."""
        cdef PointIndex index = index_of(witnesses, region.shifts, region.t)
        cdef vector[Point] crossings
        cdef vector[Image] near
        cdef Hexagon reach
        cdef Point w, p
        cdef size_t i, before
        with nogil:
            hosts.clear()
            for i in range(witnesses.size()):
                w, before = witnesses[i], hosts.size()
                reach = ball_at(w.x, w.y, region.t)
                if self.spares_only:
                    self.all_in(reach, hosts)
                else:
                    index.find(ball_at(w.x, w.y, 2 * region.t), near)
                    crossings.clear()
                    _crossings(w, near, region.t, crossings)
                    for p in crossings:
                        self.around(p, reach, hosts)
                budget.spend(100 * (near.size() + hosts.size() - before))
            drop_repeats(hosts)
        cdef Incidence matrix = incidence_of(region, witnesses, hosts, budget)
        with nogil:
            _keep_maximal(hosts, matrix, budget)
        return incidence_of(region, witnesses, hosts, budget)


cdef int _append_within(PointIndex index, Hexagon h, vector[Point]& found) except -1 nogil:
    cdef Image image
    index.find(h, index.scratch)
    for image in index.scratch:
        found.push_back(Point(image.x, image.y))
    return 0


cdef int _crossings(
    Point w, const vector[Image]& near, int64_t t, vector[Point]& found
) except -1 nogil:
    """Append the centres on the two left edges of w's ball that serve locally most of `near`.

    The centres that serve a set of witnesses form a hexagon. Its leftmost corner lies on such an
    edge for one witness of the set, so no set is missed.
    """
    cdef vector[int64_t] events  # twice a position along the edge, plus 1 where service ends
    cdef int64_t dx, dy, across, along, first, last
    cdef size_t i
    cdef int edge
    events.reserve(2 * near.size())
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


cdef int _keep_maximal(vector[Point]& hosts, Incidence matrix, Budget budget) except -1 nogil:
    """Drop each host whose witnesses another host serves too."""
    cdef int* start = matrix.column_start.data()
    cdef int* served = matrix.column_items.data()
    cdef vector[uint64_t] sketches  # a host's witnesses modulo 64, which rules most pairs out
    cdef vector[Point] kept
    cdef int host, rival, witness, k, surplus
    sketches.resize(hosts.size())
    for host in range(matrix.columns):
        for k in range(start[host], start[host + 1]):
            sketches[host] |= <uint64_t>1 << (served[k] & 63)
    for host in range(matrix.columns):
        witness = served[start[host]]
        budget.spend(50 + matrix.row_start[witness + 1] - matrix.row_start[witness])
        for k in range(matrix.row_start[witness], matrix.row_start[witness + 1]):
            rival = matrix.row_items[k]
            if sketches[host] & ~sketches[rival]:
                continue
            surplus = (start[rival + 1] - start[rival]) - (start[host + 1] - start[host])
            if (surplus > 0 or surplus == 0 and rival < host) and includes(
                served + start[rival], served + start[rival + 1],
                served + start[host], served + start[host + 1],
            ):
                break
        else:
            kept.push_back(hosts[host])
    hosts.swap(kept)
    return 0
