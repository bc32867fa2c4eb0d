"""Where replacements may stand, and the few such nodes that matter to some rows."""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint32_t
from libcpp.algorithm cimport find

from ejcore._geometry._hexagon cimport area, ball_at, holds, neighbour
from ejcore._geometry._point_table cimport find_point, make_room, number_point
from ejcore.setcover._meter cimport Lease, lease_of
from ejcore.domains.hexagons._points cimport Image, drop_repeats, index_of
from ejcore.domains.hexagons.options cimport PAIRS_PER_WORK, SMALL_PATCH
from ejcore.setcover.options cimport WORK_PER_LOOKUP

cdef enum:
    LANES = 4  # numbers that the compiler is to work on together


cdef Hosts hosts_of(int64_t t, const vector[Point]& listed, bint spares_only, Meter meter):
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
        self.reach_everywhere |= not self._find_border(border, meter) and t > 0
        self.index = index_of(border, no_shifts, t)
    return self


@cython.final
cdef class Hosts:
    cdef bint _find_border(self, vector[Point]& border, Meter meter) except -1:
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
            meter.spend(WORK_PER_LOOKUP)
        drop_repeats(border)
        return enclosed

    cdef bint allows(self, Point p) noexcept nogil:
        return (find_point(self.listed, p) >= 0) == self.spares_only

    cdef int keep_allowed(self, vector[Point]& points) except -1 nogil:
        cdef size_t i, kept = 0
        for i in range(points.size()):
            points[kept] = points[i]
            kept += self.allows(points[i])
        points.resize(kept)
        return 0

    cdef int all_in(self, Extent h, vector[Point]& found) except -1 nogil:
        """Append every host in h."""
        cdef int64_t x, y
        if self.spares_only:
            return _append_within(self.index, h, found)
        for x in range(h.x_min, h.x_max + 1):
            for y in range(max(h.y_min, h.s_min - x), min(h.y_max, h.s_max - x) + 1):
                if self.allows(Point(x, y)):
                    found.push_back(Point(x, y))
        return 0

    cdef int around(
        self, Point p, const Extent& within, vector[Point]& found
    ) except -1 nogil:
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
        self, const vector[Point]& rows, const vector[Point]& shifts, vector[Point]& hosts,
        Meter meter,
    ) except -1:
        """Fill `hosts` with at least one for each maximal set of rows that a host serves."""
        cdef PointIndex index = index_of(rows, shifts, self.t)
        cdef Lease lease = lease_of(meter.crew)
        cdef vector[Point] crossings
        cdef vector[Image] near
        cdef vector[int32_t] scratch
        cdef Extent reach, served_from_edges
        cdef Point w
        cdef size_t i, k, before
        with nogil:
            hosts.clear()
            hosts.reserve(8 * rows.size())
            for i in range(rows.size()):
                w, before = rows[i], hosts.size()
                reach = ball_at(w.x, w.y, self.t)
                if self.spares_only:
                    self.all_in(reach, hosts)
                else:
                    served_from_edges = ball_at(w.x, w.y, 2 * self.t)
                    served_from_edges.x_max, served_from_edges.s_max = reach.x_max, reach.s_max
                    index.find(served_from_edges, near)
                    for k in range(_crossings(w, near, <int32_t>self.t, scratch, crossings)):
                        if find_point(self.listed, crossings[k]) < 0:
                            hosts.push_back(crossings[k])
                        elif _is_first(crossings, k):
                            self.around(crossings[k], reach, hosts)
                    meter.spend(near.size() * near.size() // PAIRS_PER_WORK)
                lease.resize(4 * sizeof(Point) * hosts.size())
                meter.spend(WORK_PER_LOOKUP * (near.size() + hosts.size() - before))
            return drop_repeats(hosts)


cdef inline bint _is_first(const vector[Point]& points, size_t k) noexcept nogil:
    cdef size_t i
    for i in range(k):
        if points[i].x == points[k].x and points[i].y == points[k].y:
            return False
    return True


cdef int _append_within(PointIndex index, Extent h, vector[Point]& found) except -1 nogil:
    cdef Image image
    index.find(h, index.scratch)
    for image in index.scratch:
        found.push_back(Point(image.x, image.y))
    return 0


cdef size_t _crossings(
    Point w, const vector[Image]& near, int32_t t, vector[int32_t]& scratch, vector[Point]& found
) except? 0 nogil:
    """Write the centres on the two left edges of w's ball that serve locally most. Count them.

    The centres that serve a set of rows form a hexagon. Its leftmost corner lies on such an
    edge for one row of the set, so no set is missed. Each row is served from a stretch of
    an edge, and the best centres are the starts that an end follows. So that these sort together,
    a start at a is 2a and an end is 2a + 1. The loops are written to need no branch.
    """
    cdef size_t i, block, starting, marked, count = 0, room = near.size() + LANES + 1
    if scratch.size() < 3 * room:
        scratch.resize(6 * room)
        found.resize(4 * room)
    cdef int32_t* starts = scratch.data()
    cdef int32_t* marks = starts + room  # the starts and the ends, and then a 0
    cdef int32_t* other
    cdef int32_t dx, dy, across, along, first, last, edge
    cdef int32_t own[LANES]
    cdef int32_t gaps[LANES]
    cdef bint served
    for edge in range(2):
        # From the corner w + (-t, 0), edge 0 runs along (0, 1) and edge 1 along (1, -1).
        starts[0], starting, marks[0], marked = 0, 1, 2 * t + 1, 1
        for i in range(near.size()):
            dx, dy = <int32_t>(near[i].x - w.x), <int32_t>(near[i].y - w.y)
            across, along = (dx + dy, -dy) if edge else (dx, dy)
            first, last = along + max(across, -t), along + t + min(across + t, 0)
            served = (across <= 0) & (first <= t) & (last >= 0)
            starts[starting] = marks[marked] = 2 * first
            starting += served & (first > 0)
            marked += served & (first > 0)
            marks[marked] = 2 * last + 1
            marked += served & (last < t)
        marks[marked] = 0
        for block in range((starting + LANES - 1) // LANES):
            for i in range(<size_t>LANES):
                own[i], gaps[i] = starts[LANES * block + i], INT32_MAX
            other = marks
            while other[0]:
                for i in range(<size_t>LANES):
                    gaps[i] = min(gaps[i], _gap(own[i], other[0]))
                other += 1
            for i in range(min(starting - LANES * block, <size_t>LANES)):
                along = own[i] >> 1
                found[count].x = w.x - t + edge * along
                found[count].y = w.y + (1 - 2 * edge) * along
                count += 1 - (gaps[i] & 1)
    return count


cdef inline int32_t _gap(int32_t start, int32_t other) noexcept nogil:
    """How many numbers lie between. If the other is no greater, this wraps round to a huge gap."""
    return <int32_t>((<uint32_t>other - <uint32_t>start - 1) & <uint32_t>INT32_MAX)
