"""Who serves whom in a whole lattice, by hexagon arithmetic, at a cost that does not follow t."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport (
    Extent, Point, area, ball_at, grown, hops, intersection, meets, subtract,
)
from ejcore._geometry._pieces cimport list_nodes as write_nodes
from ejcore.setcover._meter cimport Meter, meter_of
from ejcore.domains.hexagons._points cimport (
    PointIndex, add_translates, drop_aliases, drop_repeats, index_of, to_points,
)
from ejcore.domains.hexagons._hexagon_coverage cimport coverage_of
from ejcore.domains.hexagons._hosts cimport hosts_of
from ejcore.domains.hexagons._problem cimport Coverage, Problem, BallIndex
from ejcore.domains.hexagons.options cimport MANY_CORNERS, WORK_PER_HEXAGON
from ejcore.setcover.options cimport WORK_PER_LOOKUP

cdef int64_t FARTHEST = 1 << 29  # so that coordinates and their differences fit in 32 bits


@cython.final
cdef class HexagonProblem(Region):
    """`listed` is the nodes that may not host, or that alone may, as far as the region matters."""

    @staticmethod
    def of_cells(
        int64_t t, cells, survivors=(), shifts=(), listed=(), bint spares_only=False, running=(),
        barred_steps=(),
    ):
        """`barred_steps` lead from each cell to more nodes that may not host."""
        cdef HexagonProblem self = HexagonProblem.__new__(HexagonProblem)
        cdef vector[Point] nodes = to_points(listed)
        self.t, self.cells, self.shifts = t, to_points(cells), to_points(shifts)
        if not spares_only:
            add_translates(to_points(barred_steps), self.cells, nodes)
        self.meter = meter_of(None)
        self.hosts = hosts_of(t, nodes, spares_only, self.meter)
        self.is_its_cells = True
        self.fill_cells(to_points(survivors))
        self._survey()
        for host in to_points(running):
            if self.may_host(host):
                self.running.push_back(host)
        drop_aliases(self.running, self.shifts, t)
        return self

    @staticmethod
    def of_nodes(int64_t t, groups, listed, bint spares_only):
        cdef HexagonProblem self = HexagonProblem.__new__(HexagonProblem)
        self.t, self.meter = t, meter_of(None)
        self.hosts = hosts_of(t, to_points(listed), spares_only, self.meter)
        self.fill_nodes(groups)
        self._survey()
        return self

    cdef int _survey(self) except -1:
        cdef Extent piece
        self.node_count = self.host_count = 0
        for piece in self.pieces:
            self.node_count += area(piece)
            self.host_count += area(grown(piece, self.t))
        if not self.cells.empty():
            self.host_count = <double>self.cells.size() * area(ball_at(0, 0, 2 * self.t))
        if self.hosts.spares_only:
            self.host_count = self.hosts.listed.points.size()
        self.hosts.keep_allowed(self.likely_hosts)
        self.is_crowded = self.corners.size() > MANY_CORNERS and _crowding(self) > MANY_CORNERS
        self.thin_out(self.corners)
        self.thin_out(self.samples)
        if self.is_crowded:
            self.likely_hosts.clear()
        return 0

    @property
    def reaches_everywhere(self):
        """Unless hosts are spares: whether every ball is sure to hold one."""
        return self.hosts.reach_everywhere

    def drop_unserved(self):
        """Take the nodes that no spare reaches out of the region. Return them as hexagons."""
        cdef vector[Point] hosts
        cdef vector[vector[Extent]] kept
        cdef vector[Extent] holes
        cdef size_t piece, before
        kept.resize(self.pieces.size())
        with nogil:
            for piece in range(self.pieces.size()):
                hosts.clear()
                before = holes.size()
                self.hosts.all_in(grown(self.pieces[piece], self.t), hosts)
                _divide(self.pieces[piece], hosts, self.t, kept[piece], holes, self.meter)
                if holes.size() == before:
                    kept[piece].assign(1, self.pieces[piece])
        if not holes.empty():
            self.replace_pieces(kept)
            self._survey()
        return [(h.x_min, h.x_max, h.y_min, h.y_max, h.s_min, h.s_max) for h in holes]

    cdef BallIndex reach(self, const vector[Point]& points):
        cdef HexagonReach reach = HexagonReach.__new__(HexagonReach)
        reach.problem = self
        reach.index = index_of(points, self.shifts, self.t)
        self.meter.spend(WORK_PER_LOOKUP * points.size())
        return reach

    cdef Coverage coverage(self, const vector[Point]& centres):
        return coverage_of(self, self.hosts, centres)

    cdef bint needs(self, Point node) except -1 nogil:
        return self.touches(node, 0)

    cdef bint may_host(self, Point centre) except -1 nogil:
        return self.touches(centre, self.t) and self.hosts.allows(centre)

    cdef int candidate_hosts(self, const vector[Point]& rows, vector[Point]& hosts) except -1:
        return self.hosts.candidates(rows, self.shifts, hosts, self.meter)

    cdef bint served_rows(
        self, const vector[Point]& rows, const vector[Point]& hosts, vector[uint64_t]& served
    ) except -1 nogil:
        """Laid out by host and in 32 bits, so that the compiler tests several hosts at once."""
        cdef size_t i, word, count = hosts.size(), words = (rows.size() + 63) // 64
        cdef vector[int32_t] storage
        storage.resize((2 + 2 * words) * count + 1)
        cdef int32_t* xs = storage.data()
        cdef int32_t* ys = xs + count
        cdef uint32_t* halves = <uint32_t*>(ys + count)
        cdef uint32_t* half
        cdef int32_t x, y, dx, dy, outside, t = <int32_t>self.t
        cdef uint32_t own
        cdef int row
        for row in range(<int>rows.size()):
            if hops(rows[row].x, rows[row].y) + 8 * self.t > FARTHEST or not self.shifts.empty():
                return False
        for i in range(count):
            xs[i], ys[i] = <int32_t>hosts[i].x, <int32_t>hosts[i].y
        for row in range(<int>rows.size()):
            x, y = <int32_t>rows[row].x, <int32_t>rows[row].y
            half, own = halves + (row >> 5) * count, <uint32_t>1 << (row & 31)
            for i in range(count):
                dx, dy = xs[i] - x, ys[i] - y
                outside = (t - dx) | (t + dx) | (t - dy) | (t + dy) | (t - dx - dy) | (t + dx + dy)
                half[i] |= own & ~<uint32_t>(outside >> 31)
        served.resize(words * count)
        for word in range(words):
            half = halves + 2 * word * count
            for i in range(count):
                served[word * count + i] = half[i] | <uint64_t>half[count + i] << 32
        return True

    cdef int list_nodes(self, vector[Point]& nodes) except -1:
        cdef Extent piece
        nodes.clear()
        for piece in self.pieces:
            nodes.resize(nodes.size() + area(piece))
            write_nodes(piece, &nodes[nodes.size() - area(piece)])
        return 0

    cdef int list_hosts(self, vector[Point]& hosts) except -1:
        cdef size_t before, distinct = 0
        cdef Extent piece
        with nogil:
            for piece in self.pieces:
                before = hosts.size()
                self.hosts.all_in(grown(piece, self.t), hosts)
                self.meter.spend(WORK_PER_LOOKUP * (hosts.size() - before))
                if hosts.size() > 2 * distinct:
                    drop_repeats(hosts)
                    distinct = hosts.size()
            drop_repeats(hosts)
        return drop_aliases(hosts, self.shifts, self.t)


cdef int _divide(
    Extent nodes, const vector[Point]& centres, int64_t t, vector[Extent]& served,
    vector[Extent]& holes, Meter meter,
) except -1 nogil:
    """Cut the nodes into parts that lie in one of the balls, and holes that lie in none.

    The ball that holds most is cut out first, and each of the parts that are left is compared only
    with the balls that met the whole. As in quicksort, n balls take about n log n steps.
    """
    cdef vector[Point] meeting
    cdef vector[Extent] rest
    cdef Extent ball, largest = nodes
    cdef int64_t held, most = 0
    cdef size_t i
    for i in range(centres.size()):
        ball = ball_at(centres[i].x, centres[i].y, t)
        if meets(nodes, ball):
            meeting.push_back(centres[i])
            held = area(intersection(nodes, ball))
            if held > most:
                largest, most = ball, held
    meter.spend(WORK_PER_HEXAGON * centres.size())
    if meeting.empty():
        holes.push_back(nodes)
        return 0
    served.push_back(intersection(nodes, largest))
    subtract(nodes, largest, rest)
    for i in range(rest.size()):
        _divide(rest[i], meeting, t, served, holes, meter)
    return 0


cdef size_t _crowding(HexagonProblem problem) except? 0:
    """The most corners in one ball, of those around a few of them."""
    cdef PointIndex index = index_of(problem.corners, problem.shifts, problem.t)
    cdef size_t i, most = 0
    for i in range(0, problem.corners.size(), 1 + problem.corners.size() // 16):
        index.find(ball_at(problem.corners[i].x, problem.corners[i].y, problem.t), index.scratch)
        most = max(most, index.scratch.size())
    return most


@cython.final
cdef class HexagonReach(BallIndex):
    cdef Problem problem
    cdef PointIndex index

    cdef int within(self, Point p, int64_t radius, vector[int]& found) except -1 nogil:
        self.index.find_ids(ball_at(p.x, p.y, radius), found)
        cdef size_t images = max(found.size(), self.index.scratch.size()) + self.index.shifts.size()
        return self.problem.meter.spend(WORK_PER_LOOKUP + WORK_PER_HEXAGON * images)

    cdef int number_of(self, Point p) noexcept nogil:
        return self.index.id_at(p)
