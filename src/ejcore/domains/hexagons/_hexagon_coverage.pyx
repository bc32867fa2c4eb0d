"""Balls laid over a region: what they leave uncovered, and how often they serve the rest."""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t

from ejcore._geometry._hexagon cimport (
    area, ball_at, centres_serving, corner, holds, intersection, is_empty, meets, middle_of_side,
    neighbour, remove_ball, subtract, translated,
)
from ejcore.domains.hexagons._points cimport keep_even_sample
from ejcore.domains.hexagons.options cimport WORK_PER_HEXAGON
from ejcore.setcover.options cimport WORK_PER_WORD


@cython.final
cdef class HexagonCoverage(Coverage):
    cdef int add(self, Point centre) except -1 nogil:
        cdef int ball = <int>self.centres.size()
        cdef Contact contact
        self.centres.push_back(centre)
        self.present.push_back(True)
        self.region.contacts(centre, self.region.t, self.contacts)
        for contact in self.contacts:
            self.layers[contact.piece].push_back(
                CoverageLayer(Point(centre.x + contact.shift.x, centre.y + contact.shift.y), ball)
            )
        return 0

    cdef int remove(self, int ball) except -1 nogil:
        cdef Contact contact
        cdef size_t i
        self.present[ball], self.served = False, 0
        self.region.contacts(self.centres[ball], self.region.t, self.contacts)
        for contact in self.contacts:
            i = 0
            while self.layers[contact.piece][i].ball != ball:
                i += 1
            self.layers[contact.piece].erase(self.layers[contact.piece].begin() + i)
        return 0

    cdef int split(
        self, int piece, const Extent& within, int cap, vector[CoveredPart]& parts
    ) except -1 nogil:
        """Cut `within`, which lies in a piece, along the balls. Append parts served under `cap`."""
        cdef vector[CoverageLayer]* layers = &self.layers[piece]
        cdef CoveredPart part
        cdef CoverageLayer layer
        cdef Extent ball, rest
        cdef size_t first, work = 0
        self.pending.assign(1, CoveredPart(within, 0, 0))
        while not self.pending.empty():
            part = self.pending.back()
            self.pending.pop_back()
            first = part.layer
            while part.times < cap and part.layer < layers.size():
                layer = layers[0][part.layer]
                ball = ball_at(layer.centre.x, layer.centre.y, self.region.t)
                part.layer += 1
                if not meets(part.nodes, ball):
                    continue
                self.outside.clear()
                subtract(part.nodes, ball, self.outside)
                for rest in self.outside:
                    self.pending.push_back(CoveredPart(rest, part.times, part.layer))
                part.nodes = intersection(part.nodes, ball)
                part.times += 1
                # A ball that reaches a node both ways round the network serves it once.
                while part.layer < layers.size() and layers[0][part.layer].ball == layer.ball:
                    part.layer += 1
            work += WORK_PER_HEXAGON + WORK_PER_WORD * (part.layer - first)
            if part.times < cap:
                parts.push_back(part)
        return self.region.meter.spend(work)

    cdef int _gaps_under(self, Point centre) except -1 nogil:
        """Fill `gaps` with what a ball at `centre` would newly serve, as seen from that centre."""
        cdef Extent ball = ball_at(centre.x, centre.y, self.region.t), within
        self.gaps.clear()
        self.region.contacts(centre, self.region.t, self.contacts)
        for contact in self.contacts:
            within = translated(ball, contact.shift.x, contact.shift.y)
            within = intersection(within, self.region.pieces[contact.piece])
            self.parts.clear()
            self.split(contact.piece, within, 1, self.parts)
            for part in self.parts:
                self.gaps.push_back(translated(part.nodes, -contact.shift.x, -contact.shift.y))
        return 0

    cdef int64_t gain(self, Point centre) except -1 nogil:
        cdef int64_t gain = 0
        self._gaps_under(centre)
        for nodes in self.gaps:
            gain += area(nodes)
        return gain

    cdef bint next_gap(self, vector[Point]& hosts) except -1 nogil:
        """The hosts serve as many of a piece's gaps as they can. There may be none."""
        cdef Extent reach, joint, nodes
        cdef Point target
        cdef int side
        self.parts.clear()
        while self.parts.empty():
            if <size_t>self.served == self.layers.size():
                return False
            self.split(self.served, self.region.pieces[self.served], 1, self.parts)
            self.served += self.parts.empty()
        target = corner(self.parts[0].nodes, 3)
        reach = joint = ball_at(target.x, target.y, self.region.t)
        for part in self.parts:
            nodes = intersection(joint, centres_serving(part.nodes, self.region.t))
            joint = joint if is_empty(nodes) else nodes
        hosts.clear()
        for side in range(1 if self.hosts.spares_only else 6):
            self.hosts.around(corner(joint, side), reach, hosts)
        keep_even_sample(hosts)
        return True

    cdef bint stand_ins(self, Point centre, vector[Point]& hosts) except -1 nogil:
        cdef int side
        hosts.clear()
        self._gaps_under(centre)
        if self.gaps.empty():
            return False
        cdef Extent room = centres_serving(self.gaps[0], self.region.t)
        for nodes in self.gaps:
            room = intersection(room, centres_serving(nodes, self.region.t))
        if area(room) > 1:
            for side in range(1 if self.hosts.spares_only else 6):
                self.hosts.around(corner(room, side), room, hosts)
            keep_even_sample(hosts)
        if not self.region.shifts.empty():
            self.region.keep_touching(hosts, self.region.t)
        return True

    cdef int add_gaps(self, vector[Point]& spots) except -1 nogil:
        """A cover of the corners mostly misses a node next to one, and those nodes are enough."""
        cdef vector[CoveredPart] parts
        cdef CoveredPart part, widest
        cdef int piece
        cdef size_t before
        for piece in range(<int>self.layers.size()):
            parts.clear()
            before = spots.size()
            self.split(piece, self.region.pieces[piece], 1, parts)
            for part in parts:
                _add_beside_corners(self.region.pieces[piece], part.nodes, spots)
            if spots.size() > before or parts.empty():
                continue
            widest = parts[0]
            for part in parts:
                self._add_on_rim(part.nodes, spots)
                if area(part.nodes) > area(widest.nodes):
                    widest = part
            spots.push_back(_middle(widest.nodes))
        return self.region.thin_out(spots)

    cdef int _add_on_rim(self, Extent gap, vector[Point]& spots) except -1 nogil:
        cdef Point p
        cdef int side, outward
        for side in range(6):
            p = middle_of_side(gap, side)
            for outward in range(side, side + 2):
                self.region.contacts(neighbour(p, outward % 6), 0, self.contacts)
                if self.contacts.empty():
                    spots.push_back(p)
                    return 0
        return 0

    cdef int64_t served_by(self, Point centre) except -1 nogil:
        cdef vector[Extent] fresh
        cdef Extent nodes
        cdef Contact contact, earlier
        cdef int64_t total = 0, t = self.region.t
        cdef size_t i, k
        self.region.contacts(centre, self.region.t, self.contacts)
        for i in range(self.contacts.size()):
            contact = self.contacts[i]
            nodes = ball_at(centre.x + contact.shift.x, centre.y + contact.shift.y, t)
            nodes = intersection(nodes, self.region.pieces[contact.piece])
            if self.region.shifts.empty():
                total += area(nodes)
                continue
            fresh.assign(1, nodes)
            for k in range(i):
                earlier = self.contacts[k]
                if earlier.piece == contact.piece:
                    remove_ball(fresh, centre.x + earlier.shift.x, centre.y + earlier.shift.y, t)
            self.region.meter.spend(WORK_PER_HEXAGON * i * fresh.size())
            for nodes in fresh:
                total += area(nodes)
        return total

    cdef dict multiplicities(self):
        cdef vector[int64_t] counts
        cdef CoveredPart part
        cdef size_t piece, times, pieces = self.region.pieces.size()
        cdef dict histogram = {}
        for piece in range(pieces):
            self.parts.clear()
            self.split(<int>piece, self.region.pieces[piece], INT_MAX, self.parts)
            counts.resize(max(counts.size(), self.layers[piece].size() + 1))
            for part in self.parts:
                counts[part.times] += area(part.nodes)
            # The totals are Python ints: a few hundred large cells already pass 64 bits.
            if piece % 128 == 127 or piece == pieces - 1:
                for times in range(counts.size()):
                    if counts[times]:
                        histogram[times] = histogram.get(times, 0) + counts[times]
                counts.clear()
        return histogram


cdef int _add_beside_corners(Extent piece, Extent gap, vector[Point]& spots) except -1 nogil:
    cdef Point p
    cdef int side, turn
    for side in range(6):
        for turn in range(2, 5, 2):
            p = neighbour(corner(piece, side), (side + turn) % 6)
            if holds(gap, p.x, p.y):
                spots.push_back(p)
    return 0


cdef inline Point _middle(Extent h) noexcept nogil:
    """A corner would let the next cover dodge by one step; the middle halves what is left."""
    cdef int64_t x = h.x_min + (h.x_max - h.x_min) // 2
    cdef int64_t low = max(h.y_min, h.s_min - x), high = min(h.y_max, h.s_max - x)
    return Point(x, low + (high - low) // 2)


cdef HexagonCoverage coverage_of(Region region, Hosts hosts, const vector[Point]& centres):
    cdef HexagonCoverage coverage = HexagonCoverage.__new__(HexagonCoverage)
    cdef size_t i
    coverage.region, coverage.hosts = region, hosts
    coverage.layers.resize(region.pieces.size())
    # Growing these a step at a time would take a third of a small coverage's time.
    coverage.centres.reserve(centres.size())
    coverage.present.reserve(centres.size())
    coverage.contacts.reserve(8)
    coverage.outside.reserve(6)
    coverage.pending.reserve(12)
    coverage.parts.reserve(16)
    for i in range(0 if centres.empty() else region.pieces.size()):
        coverage.layers[i].reserve(8)
    for i in range(centres.size()):
        coverage.add(centres[i])
    return coverage
