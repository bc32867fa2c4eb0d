"""The nodes that need service, as disjoint hexagons."""

from ejcore._geometry._hexagon cimport (
    ball_at, corner, grown, holds, hops, middle_of_side, neighbour, remove_ball,
)
from ejcore._support._interrupt cimport spend
from ejcore._geometry._pieces cimport add_node, outermost
from ejcore.solver.containers._points cimport index_of, drop_repeats, to_points


cdef class Region:
    """One unrolled copy of a cluster.

    Where the cluster wraps, a ball also serves through its images under `shifts`. Those are all
    the images that matter as long as the ball itself touches this copy, so only such are used.
    """

    @staticmethod
    def of_cells(int64_t t, cells, survivors, shifts):
        """The balls around `cells`, less the balls around `survivors`."""
        cdef Region region = Region.__new__(Region)
        cdef vector[Point] centres = to_points(cells), no_shifts
        cdef vector[Hexagon] own
        cdef vector[Image] near
        cdef Hexagon piece
        cdef Image other
        cdef Point c
        cdef int i, side
        region.t, region.cells, region.shifts = t, centres, to_points(shifts)
        cdef PointIndex failed = index_of(centres, region.shifts, t)
        cdef PointIndex serving = index_of(to_points(survivors), no_shifts, t)
        for i in range(<int>centres.size()):
            spend(&region.work, 100)
            c = centres[i]
            own.assign(1, ball_at(c.x, c.y, t))
            serving.find(ball_at(c.x, c.y, 2 * t), near)
            for other in near:
                remove_ball(own, other.x, other.y, t)
            region.add_landmarks(own)
            for piece in own:
                if holds(piece, c.x, c.y):
                    region.landmarks.push_back(c)
                    for side in range(6):
                        region.likely_hosts.push_back(neighbour(c, side))
            # A node in several balls, or several images of one, stays in the first alone.
            failed.find(ball_at(c.x, c.y, 2 * t), near)
            for other in near:
                if other.id < i or other.id == i and (
                    other.x < c.x or other.x == c.x and other.y < c.y
                ):
                    remove_ball(own, other.x, other.y, t)
            region.pieces.insert(region.pieces.end(), own.begin(), own.end())
        region.build_index()
        return region

    @staticmethod
    def of_nodes(int64_t t, groups):
        """Distinct nodes of the plane, in sorted groups that are narrower than a ball."""
        cdef Region region = Region.__new__(Region)
        cdef vector[Hexagon] own
        region.t = t
        for group in groups:
            own.clear()
            for x, y in group:
                add_node(own, x, y)
            region.add_landmarks(own)
            region.pieces.insert(region.pieces.end(), own.begin(), own.end())
        region.build_index()
        return region

    cdef int add_landmarks(self, const vector[Hexagon]& group) except -1 nogil:
        """The outermost corner of a group of pieces in each of the six directions."""
        cdef Point best
        cdef int side, k
        for side in range(6 if group.size() else 0):
            best = outermost(group, side)
            self.landmarks.push_back(best)
            self.likely_hosts.push_back(best)
            for k in range(5, 8):
                self.likely_hosts.push_back(neighbour(best, (side + k) % 6))
            if group.size() == 1:
                self.probes.push_back(middle_of_side(group[0], side))
                continue
            for k in range(<int>group.size()):
                self.probes.push_back(corner(group[k], side))
        return 0

    cdef int build_index(self) except -1:
        cdef vector[Point] anchors
        cdef Hexagon piece
        for piece in self.pieces:
            anchors.push_back(Point(piece.x_min, piece.y_min))
        self.index = index_of(anchors, self.shifts, self.t)
        drop_repeats(self.probes)
        return drop_repeats(self.landmarks)

    cdef int contacts(self, Point centre, int64_t radius, vector[Contact]& found) except -1 nogil:
        """Each meeting of a piece with a ball around `centre` or an image of it."""
        cdef Hexagon piece, anchors = ball_at(centre.x, centre.y, radius)
        cdef Image anchor
        cdef Point shift
        anchors.x_min -= 2 * self.t
        anchors.y_min -= 2 * self.t
        anchors.s_min -= 4 * self.t
        self.index.find(anchors, self.scratch)
        spend(&self.work, 10 + 10 * self.scratch.size())
        found.clear()
        for anchor in self.scratch:
            piece = self.pieces[anchor.id]
            shift = Point(piece.x_min - anchor.x, piece.y_min - anchor.y)
            if holds(grown(piece, radius), centre.x + shift.x, centre.y + shift.y):
                found.push_back(Contact(anchor.id, shift))
        return 0

    cdef bint touches(self, Point centre) except -1 nogil:
        """Whether the ball at `centre` itself, not an image of it, meets a piece."""
        cdef vector[Contact] found
        cdef Contact contact
        self.contacts(centre, self.t, found)
        for contact in found:
            if hops(contact.shift.x, contact.shift.y) == 0:
                return True
        return False
