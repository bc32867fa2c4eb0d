"""Where replacements may stand, and the few such nodes that matter to a set of witnesses."""

cimport cython
from libcpp.algorithm cimport find

from ejcore._geometry._hexagon cimport area, ball_at, holds, neighbour
from ejcore._geometry._point_table cimport find_point, make_room, number_point
from ejcore.setcover._budget cimport Lease, lease_of
from ejcore.domains.hexagons._points cimport Image, drop_repeats, index_of
from ejcore.domains.hexagons.options cimport PAIRS_PER_WORK, SMALL_PATCH
from ejcore.setcover.options cimport WORK_PER_LOOKUP


cdef Hosts hosts_of(int64_t t, const vector[Point]& listed, bint spares_only, Budget budget):
    """Any node but the `listed`, or with `spares_only` those alone.

    The list need only be right for nodes within t hops of the region.
    """
    cdef Hosts self = Hosts.__new__(Hosts)
    cdef vector[Point] no_shifts, border
    cdef size_t i
    make_room(self.listed, listed.size())
    for i in range(listed.size()):
        number_point(self.listed, listed[i])
    cdef int64_t count = self.listed.points.size()
    self.t, self.spares_only = t, spares_only
    self.reach_everywhere = not spares_only and count < area(ball_at(0, 0, t))
    if spares_only:
        self.index = index_of(self.listed.points, no_shifts, t)
    elif count > SMALL_PATCH or not self.reach_everywhere:
        self.reach_everywhere |= not self._find_border(border, budget) and t > 0
        self.index = index_of(border, no_shifts, t)
    return self


@cython.final
cdef class Hosts:
    cdef bint _find_border(self, vector[Point]& border, Budget budget) except -1:
        """List the hosts beside barred nodes that touch. Return whether one has none beside it."""
        cdef bint enclosed = False
        cdef size_t before
        cdef Point p
        cdef int side
        for p in self.listed.points:
            before = border.size()
            for side in range(6):
                if self.allows(neighbour(p, side)):
                    border.push_back(neighbour(p, side))
            enclosed |= border.size() == before
            if border.size() == before + 6:
                border.resize(before)
            budget.spend(WORK_PER_LOOKUP)
        drop_repeats(border)
        return enclosed

    cdef bint allows(self, Point p) noexcept nogil:
        return (find_point(self.listed, p) >= 0) == self.spares_only

    cdef int all_in(self, Hexagon h, vector[Point]& found) except -1 nogil:
        """Append every host in h."""
        cdef int64_t x, y
        if self.spares_only:
            return _append_within(self.index, h, found)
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
        cdef int barred = find_point(self.listed, p), side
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
                barred = find_point(self.listed, q)
                if barred < 0:
                    found.push_back(q)
                elif find(&patch[0], &patch[0] + size, barred) == &patch[0] + size:
                    if size == SMALL_PATCH:
                        found.resize(before)
                        return _append_within(self.index, within, found)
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
        cdef vector[int64_t] scratch
        cdef Hexagon reach
        cdef Point w, p
        cdef size_t i, before
        with nogil:
            hosts.clear()
            hosts.reserve(4 * witnesses.size())
            for i in range(witnesses.size()):
                w, before = witnesses[i], hosts.size()
                reach = ball_at(w.x, w.y, self.t)
                if self.spares_only:
                    self.all_in(reach, hosts)
                else:
                    index.find(ball_at(w.x, w.y, 2 * self.t), near)
                    crossings.clear()
                    _crossings(w, near, self.t, scratch, crossings)
                    for p in crossings:
                        self.around(p, reach, hosts)
                    budget.spend(near.size() * near.size() // PAIRS_PER_WORK)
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
    Point w, const vector[Image]& near, int64_t t, vector[int64_t]& scratch, vector[Point]& found
) except -1 nogil:
    """Append the centres on the two left edges of w's ball that serve locally most of `near`.

    The centres that serve a set of witnesses form a hexagon. Its leftmost corner lies on such an
    edge for one witness of the set, so no set is missed. The loops are written to need no branch.
    """
    cdef int64_t dx, dy, across, along, first, last, next_start, next_end
    cdef size_t i, k, starting, ending
    cdef bint served
    scratch.resize(max(scratch.size(), 2 * near.size() + 2))
    cdef int64_t* starts = scratch.data()  # of the stretches of the edge that serve a witness
    cdef int64_t* ends = starts + near.size() + 1
    for edge in range(2):
        # From the corner w + (-t, 0), edge 0 runs along (0, 1) and edge 1 along (1, -1).
        starts[0], starting, ending = 0, 1, 0
        for i in range(near.size()):
            dx, dy = near[i].x - (w.x - t), near[i].y - w.y
            across, along = (dx + dy, -dy) if edge else (dx, dy)
            first, last = along - t + max(across, 0), along + t + min(across, 0)
            served = (-t <= across) & (across <= t) & (first <= t) & (last >= 0)
            starts[starting], ends[ending] = first, last
            starting += served & (first > 0)
            ending += served & (last < t)
        for i in range(starting):
            along, next_start, next_end = starts[i], t + 1, t
            for k in range(starting):  # of equal starts, all but the first are passed over
                next_start = min(next_start, starts[k] if starts[k] + (k < i) > along else t + 1)
            for k in range(ending):
                next_end = min(next_end, ends[k] if ends[k] >= along else t)
            if next_end < next_start:
                found.push_back(
                    Point(w.x - t + along, w.y - along) if edge else Point(w.x - t, w.y + along)
                )
    return 0
