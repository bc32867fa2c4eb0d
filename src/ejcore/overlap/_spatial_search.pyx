"""Spatial branch and bound: the least overlap of a few balls, each with a hexagon of centres.

That hexagon is the ball's room. The search first shares the generated rows out among the balls, and
then halves the rooms. A ball must serve the nodes that no other can reach, which shrinks its room.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport (
    Extent, Point, area, ball_at, centres_serving, grown, intersection, is_empty, meets, subtract,
    tightened,
)
from ejcore._geometry._pieces cimport area_within, encloses
from ejcore.domains.hexagons._hexagon_problem cimport HexagonProblem
from ejcore.domains.hexagons._cluster_search cimport ClusterSearch
from ejcore.domains.hexagons._points cimport drop_repeats
from ejcore.domains.hexagons.options cimport WORK_PER_HEXAGON
from ejcore.overlap._price_map cimport BARRED, PricedBall, PriceMap, fill_prices, survey
from ejcore.overlap.options cimport MOST_SPATIAL_BALLS, WORK_PER_BRANCH
from ejcore.setcover._bits cimport bit, lowest_bit
from ejcore.setcover._meter cimport Meter, Lease, meter_of, lease_of
from ejcore.setcover.options cimport WORK_PER_ENTRY

from ejcore.setcover import Exhausted, OutOfMemory

cdef enum:
    MOST_ROWS = 64  # generated rows, so that a set of them fits in one word

cdef int NOBODY = -1


cdef struct Branch:
    int placed  # how many balls have a room; the others may still stand anywhere
    PricedBall balls[MOST_SPATIAL_BALLS]
    bint assigned  # whether `_assign_nodes` has run on this branch or on one above it
    Extent reaches[MOST_SPATIAL_BALLS]  # the nodes that each ball could reach when it last ran


cdef struct SpatialPart:
    Extent nodes
    int layer  # the first ball not yet laid over them
    int owner  # the one ball so far that is known to reach them


@cython.final
cdef class SpatialSearch:
    """The prices of a cover add up to its overlap plus the nodes of the region."""

    cdef ClusterSearch search
    cdef HexagonProblem problem
    cdef Meter meter
    cdef PriceMap hosts
    cdef Lease lease               # for the price map; None until that is filled
    cdef int64_t t
    cdef int size
    cdef vector[Point] rows        # the generated rows
    cdef int64_t cutoff            # the price of the best cover
    cdef vector[Branch] branches   # still to be searched
    cdef vector[Extent] rest      # scratch, as is the next
    cdef vector[SpatialPart] parts

    @staticmethod
    def takes(ClusterSearch search):
        """Whether the cluster is small, lies in a plane of hosts, and has its size proved."""
        return (
            isinstance(search.problem, HexagonProblem) and search.problem.shifts.empty()
            and not (<HexagonProblem>search.problem).hosts.spares_only
            and search.proved and search.size <= MOST_SPATIAL_BALLS
            and search.proof_rows().size() <= MOST_ROWS
        )

    def __init__(self, ClusterSearch search):
        self.search, self.problem, self.t = search, search.problem, search.problem.t
        self.size, self.rows = search.size, search.proof_rows()
        for p in self.problem.corners:
            self.rows.push_back(p)
        for p in self.problem.samples:
            self.rows.push_back(p)
        drop_repeats(self.rows)
        self.rows.resize(min(self.rows.size(), <size_t>MOST_ROWS))
        self.branches.resize(1)

    def prove(self, crew, int64_t work):
        """Go on searching. Return None if the overlap is now the least, and else why not."""
        self.meter, self.cutoff = meter_of(crew, work), 0
        for p in self.search.hosts():
            self.cutoff += area_within(self.problem.pieces, ball_at(p.x, p.y, self.t))
        try:
            with crew.phase("overlap: hexagons", self.meter):
                if self.lease is None:
                    lease = lease_of(crew)
                    fill_prices(self.hosts, self.problem, self.rows, lease, self.meter)
                    self.lease = lease
                with nogil:
                    self._search()
        except Exhausted as error:
            return "memory" if isinstance(error, OutOfMemory) else "time"
        return None

    cdef int _search(self) except -1 nogil:
        cdef Branch branch
        while not self.branches.empty():
            # The budget can end only here, so a later call goes on with no branch lost.
            self.meter.spend(WORK_PER_BRANCH)
            branch = self.branches.back()
            self.branches.pop_back()
            if self._propagate(branch) and not self._share_a_row(branch):
                self._halve(branch)
        return 0

    cdef bint _propagate(self, Branch& branch) except -1 nogil:
        """Shrink the rooms to a fixed point. Return whether a better cover may remain."""
        cdef bint shrunk = True
        while shrunk:
            shrunk = False
            if not self._fit_prices(branch):
                return False
            if branch.placed == self.size and not self._assign_nodes(branch, &shrunk):
                return False
        return True

    cdef bint _fit_prices(self, Branch& branch) noexcept nogil:
        """Drop the hosts that are too costly even if each other ball takes its cheapest."""
        cdef int64_t gap = self.cutoff - 1
        cdef int i
        for i in range(branch.placed):
            if not branch.balls[i].surveyed and not self._survey(branch.balls[i], BARRED - 1):
                return False
            gap -= branch.balls[i].cheapest
        for i in range(branch.placed if gap >= 0 else 0):
            if branch.balls[i].dearest > branch.balls[i].cheapest + gap:
                self._survey(branch.balls[i], branch.balls[i].cheapest + gap)
        return gap >= 0

    cdef inline bint _survey(self, PricedBall& ball, int64_t most) noexcept nogil:
        self.meter.spent += WORK_PER_ENTRY * area(ball.room)
        return survey(self.hosts, ball, most)

    cdef int _list_changes(self, Branch& branch) except -1 nogil:
        """Fill `parts` with the nodes that some ball no longer reaches, or at first with all."""
        cdef Extent reach, nodes, piece
        cdef int i
        self.parts.clear()
        self.rest.clear()
        for i in range(self.size):
            reach = grown(branch.balls[i].room, self.t)
            if branch.assigned and not encloses(reach, branch.reaches[i]):
                subtract(branch.reaches[i], reach, self.rest)
            branch.reaches[i] = reach
        if not branch.assigned:
            self.rest.push_back(self.hosts.frame)
        branch.assigned = True
        for nodes in self.rest:
            for piece in self.problem.pieces:
                if meets(nodes, piece):
                    self.parts.push_back(SpatialPart(intersection(nodes, piece), 0, NOBODY))
        return 0

    cdef bint _assign_nodes(self, Branch& branch, bint* shrunk) except -1 nogil:
        """Make each ball serve what it alone can reach. Return whether all can be served."""
        cdef Extent room, nodes
        cdef Extent* reach
        cdef PricedBall* owner
        cdef SpatialPart part
        self._list_changes(branch)
        while not self.parts.empty():
            part = self.parts.back()
            self.parts.pop_back()
            self.meter.spent += WORK_PER_HEXAGON
            while part.layer < self.size:
                reach = &branch.reaches[part.layer]
                part.layer += 1
                if not meets(part.nodes, reach[0]):
                    continue
                self.rest.clear()
                subtract(part.nodes, reach[0], self.rest)
                for nodes in self.rest:
                    self.parts.push_back(SpatialPart(nodes, part.layer, part.owner))
                if part.owner != NOBODY:
                    break
                part.nodes, part.owner = intersection(part.nodes, reach[0]), part.layer - 1
            else:
                if part.owner == NOBODY:
                    return False
                owner, room = &branch.balls[part.owner], centres_serving(part.nodes, self.t)
                if is_empty(room) or not meets(room, owner.room):
                    return False
                if not encloses(room, owner.room):
                    owner.room, owner.surveyed = intersection(room, owner.room), False
                    shrunk[0] = True
        return True

    cdef bint _share_a_row(self, Branch& branch) except -1 nogil:
        """Branch on which ball is the first to serve a row, unless all are sure to be served."""
        cdef uint64_t doubtful = ~0ULL >> (MOST_ROWS - self.rows.size())
        cdef int i, row = NOBODY, servers, fewest = MOST_SPATIAL_BALLS + 1
        cdef PricedBall* ball
        for i in range(branch.placed):
            doubtful &= ~branch.balls[i].must
        while doubtful:
            servers = 0
            for i in range(branch.placed):
                servers += branch.balls[i].may >> lowest_bit(doubtful) & 1
            if servers < fewest:
                row, fewest = lowest_bit(doubtful), servers
            doubtful &= doubtful - 1
        if row == NOBODY:
            return False
        cdef Extent near = ball_at(self.rows[row].x, self.rows[row].y, self.t)
        for i in range(branch.placed):
            if branch.balls[i].may & bit(row):
                self.branches.push_back(branch)
                ball = &self.branches[self.branches.size() - 1].balls[i]
                ball.room, ball.surveyed = intersection(ball.room, near), False
                branch.balls[i].surveyed = False
            branch.balls[i].banned |= bit(row)
        if branch.placed < self.size:
            branch.balls[branch.placed] = PricedBall(near, 0, False, 0, 0, 0, 0)
            branch.placed += 1
            self.branches.push_back(branch)
        return True

    cdef int _halve(self, Branch& branch) except -1 nogil:
        """Branch on the halves of a room. If each is one host, they are a better cover."""
        cdef int64_t width, widest = 0
        cdef double urgency, most = 0
        cdef int i, ball = NOBODY, axis, along = 0
        cdef int64_t* bounds
        cdef vector[Point] cover
        if branch.placed < self.size:
            raise AssertionError("a fault in ejcore: a cover is smaller than its lower bound")
        for i in range(self.size):
            bounds = <int64_t*>&branch.balls[i].room
            for axis in range(3):
                width = bounds[2 * axis + 1] - bounds[2 * axis]
                # Balls deep in the region confine their neighbours, so they go first.
                urgency = <double>branch.balls[i].cheapest * branch.balls[i].cheapest
                urgency *= urgency * width
                if urgency > most:
                    most, widest, ball, along = urgency, width, i, axis
        if ball == NOBODY:
            self.cutoff = 0
            for i in range(self.size):
                cover.push_back(Point(branch.balls[i].room.x_min, branch.balls[i].room.y_min))
                self.cutoff += branch.balls[i].cheapest
            with gil:
                return self.search.replace(cover)
        cdef Extent room = branch.balls[ball].room, half
        for i in range(2):
            half, bounds = room, <int64_t*>&half
            bounds[2 * along + i] = bounds[2 * along] + widest // 2 + 1 - i
            branch.balls[ball].room, branch.balls[ball].surveyed = tightened(half), False
            self.branches.push_back(branch)
        return 0
