"""The nodes that need service, as disjoint hexagons."""

from ejcore._geometry._hexagon cimport (
    area, ball_at, corner, grown, holds, hops, middle_of_side, neighbour, remove_ball,
)
from ejcore._geometry._pieces cimport add_node, outermost
from ejcore._geometry._point_table cimport PointTable, number_point
from ejcore.domains.hexagons._points cimport index_of, drop_repeats
from ejcore.domains.hexagons.options cimport FEW_CELLS, SQUARES_PER_RADIUS, WORK_PER_HEXAGON
from ejcore.setcover.options cimport WORK_PER_LOOKUP


cdef class Region(Problem):
    """One unrolled copy of a cluster.

    Where the cluster wraps, a ball also serves through its images under `shifts`. Those are all
    the images that matter as long as the ball itself touches this copy, so only such are used.
    """

    cdef int fill_cells(self, const vector[Point]& survivors) except -1:
        """The balls around the cells, less the balls around the survivors."""
        cdef vector[Point] no_shifts
        cdef vector[Extent] own
        cdef vector[Image] near
        cdef int64_t t = self.t
        cdef Point c
        cdef int i, side
        cdef PointIndex failed = index_of(self.cells, self.shifts, t)
        cdef PointIndex serving = None if survivors.empty() else index_of(survivors, no_shifts, t)
        cdef bint is_small = self.cells.size() <= <size_t>FEW_CELLS and self.shifts.empty()
        cdef vector[Point]* centres = &self.samples if is_small else &self.corners
        self.pieces.reserve(self.cells.size())
        self.corners.reserve(7 * self.cells.size())
        self.samples.reserve(7 * self.cells.size())
        self.likely_hosts.reserve(30 * self.cells.size())
        for i in range(<int>self.cells.size()):
            c = self.cells[i]
            own.assign(1, ball_at(c.x, c.y, t))
            if serving is not None:
                serving.find(ball_at(c.x, c.y, 2 * t), near)
                for other in near:
                    remove_ball(own, other.x, other.y, t)
            self.add_corners(own)
            for piece in own:
                if holds(piece, c.x, c.y):
                    centres.push_back(c)
                    for side in range(6):
                        self.likely_hosts.push_back(neighbour(c, side))
            # A node in several balls, or several images of one, stays in the first alone.
            failed.find(ball_at(c.x, c.y, 2 * t), near)
            for other in near:
                if not own.empty() and (other.id < i or other.id == i and (
                    other.x < c.x or other.x == c.x and other.y < c.y
                )):
                    remove_ball(own, other.x, other.y, t)
            self.pieces.insert(self.pieces.end(), own.begin(), own.end())
            self.meter.spend(WORK_PER_HEXAGON * (near.size() + 1) * (own.size() + 1))
        return self.build_index()

    cdef int fill_nodes(self, groups) except -1:
        """Distinct nodes of the plane, in sorted groups that are narrower than a ball."""
        cdef vector[Extent] own
        for group in groups:
            own.clear()
            for x, y in group:
                add_node(own, x, y)
            self.add_corners(own)
            self.pieces.insert(self.pieces.end(), own.begin(), own.end())
        return self.build_index()

    cdef int add_corners(self, const vector[Extent]& group) except -1 nogil:
        """The outermost corner of a group of pieces in each of the six directions."""
        cdef Point best
        cdef int side, k
        cdef size_t at = self.likely_hosts.size()
        if group.empty():
            return 0
        self.likely_hosts.resize(at + 6 * 4)
        for side in range(6):
            best = self.likely_hosts[at + 4 * side] = outermost(group, side)
            self.corners.push_back(best)
            for k in range(1, 4):
                self.likely_hosts[at + 4 * side + k] = neighbour(best, (side + k + 4) % 6)
            if group.size() == 1:
                self.samples.push_back(middle_of_side(group[0], side))
                continue
            for k in range(<int>group.size()):
                self.samples.push_back(corner(group[k], side))
        return 0

    cdef int build_index(self) except -1:
        cdef vector[Point] anchors
        cdef Extent piece
        anchors.reserve(self.pieces.size())
        for piece in self.pieces:
            anchors.push_back(Point(piece.x_min, piece.y_min))
        self.index = index_of(anchors, self.shifts, self.t)
        drop_repeats(self.samples)
        return drop_repeats(self.corners)

    cdef int replace_pieces(self, const vector[vector[Extent]]& parts) except -1:
        """Keep of each piece only these parts of it."""
        cdef vector[Extent] pieces
        cdef size_t i
        pieces.swap(self.pieces)
        for i in range(pieces.size()):
            if parts[i].size() != 1 or area(parts[i][0]) < area(pieces[i]):
                self.add_corners(parts[i])
            self.pieces.insert(self.pieces.end(), parts[i].const_begin(), parts[i].const_end())
        self.build_index()
        self.keep_touching(self.corners, 0)
        return self.keep_touching(self.samples, 0)

    cdef int keep_touching(self, vector[Point]& nodes, int64_t radius) except -1 nogil:
        cdef size_t kept = 0
        for node in nodes:
            nodes[kept] = node
            kept += self.touches(node, radius)
        nodes.resize(kept)
        return 0

    cdef int thin_out(self, vector[Point]& nodes) except -1 nogil:
        """In a crowded problem keep one node in each square of a grid: on the rim, if any.

        The hosts that matter to n nodes of one ball, and their matrix, grow as n² and n³.
        """
        cdef int64_t side = self.t // SQUARES_PER_RADIUS + 1
        cdef vector[Point] kept
        cdef PointTable squares
        cdef bint on_rim
        cdef int inner, k
        if not self.is_crowded:
            return 0
        for inner in range(2):
            for p in nodes:
                on_rim = False
                for k in range(0 if inner else 6):
                    on_rim = on_rim or not self.touches(neighbour(p, k), 0)
                if on_rim or inner:
                    if <size_t>number_point(
                        squares, Point(p.x // side, p.y // side)
                    ) == kept.size():
                        kept.push_back(p)
        nodes.swap(kept)
        return 0

    cdef int contacts(self, Point centre, int64_t radius, vector[Contact]& found) except -1 nogil:
        """Each meeting of a piece with a ball around `centre` or an image of it."""
        cdef Extent piece, anchors = ball_at(centre.x, centre.y, radius)
        cdef Image anchor
        cdef Point shift
        found.clear()
        anchors.x_min -= 2 * self.t
        anchors.y_min -= 2 * self.t
        anchors.s_min -= 4 * self.t
        self.index.find(anchors, self.scratch)
        self.meter.spend(
            WORK_PER_LOOKUP + WORK_PER_HEXAGON * (self.scratch.size() + self.shifts.size())
        )
        for anchor in self.scratch:
            piece = self.pieces[anchor.id]
            shift = Point(piece.x_min - anchor.x, piece.y_min - anchor.y)
            if holds(grown(piece, radius), centre.x + shift.x, centre.y + shift.y):
                found.push_back(Contact(anchor.id, shift))
        return 0

    cdef bint touches(self, Point centre, int64_t radius) except -1 nogil:
        """Whether the ball at `centre` itself, not an image of it, meets a piece."""
        cdef Contact contact
        self.contacts(centre, radius, self.touching)
        for contact in self.touching:
            if hops(contact.shift.x, contact.shift.y) == 0:
                return True
        return False
