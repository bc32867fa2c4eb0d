# Each host's price and witnesses, laid out so that a hexagon of hosts is quick to scan.

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Hexagon, Point, ball_at, grown, hops
from ejcore._geometry._pieces cimport area_within, hull, nowhere
from ejcore.setcover._budget cimport Budget, Lease, lease_of
from ejcore.domains.hexagons._hexagon_problem cimport HexagonProblem
from ejcore.setcover.options cimport WORK_PER_LOOKUP

cdef enum:
    BARRED = 0x7FFFFFFF  # for the price of a node that may not host


cdef struct Ball:
    Hexagon room       # holds its centre
    uint64_t banned    # witnesses that it does not serve
    bint surveyed      # the rest is up to date, and is about the hosts that the room still has:
    uint64_t may       # the witnesses that any serves
    uint64_t must      # and that all do
    int64_t cheapest   # their least price
    int64_t dearest


@cython.final
cdef class PriceMap:
    """A host's price is how many nodes of the region it serves."""

    cdef Hexagon frame            # holds every host
    cdef int64_t height
    cdef vector[int32_t] prices   # by place in the frame
    cdef vector[uint64_t] serves  # likewise: the witnesses
    cdef Lease lease

    cdef inline size_t place(self, int64_t x, int64_t y) noexcept nogil:
        return (x - self.frame.x_min) * self.height + y - self.frame.y_min

    cdef bint survey(self, Ball& ball, int64_t most) noexcept nogil:
        """Fit the room to its hosts of at most this price. Return whether there are any."""
        cdef Hexagon room = ball.room, fitted = nowhere()
        cdef int64_t x, y, low, high, cheapest = BARRED, dearest = 0
        cdef uint64_t may = 0, must = ~0ULL
        cdef size_t place
        for x in range(room.x_min, room.x_max + 1):
            low, high = room.y_max + 1, room.y_min - 1
            for y in range(max(room.y_min, room.s_min - x), min(room.y_max, room.s_max - x) + 1):
                place = self.place(x, y)
                if self.prices[place] <= most and not self.serves[place] & ball.banned:
                    low, high = min(low, y), y
                    may, must = may | self.serves[place], must & self.serves[place]
                    cheapest = min(cheapest, self.prices[place])
                    dearest = max(dearest, self.prices[place])
            if low <= high:
                fitted = hull(fitted, Hexagon(x, x, low, high, x + low, x + high))
        ball.room, ball.surveyed, ball.may, ball.must = fitted, True, may, must
        ball.cheapest, ball.dearest = cheapest, dearest
        return cheapest != BARRED


cdef PriceMap price_map(HexagonProblem problem, const vector[Point]& witnesses, Budget budget):
    """For up to 64 witnesses."""
    cdef PriceMap hosts = PriceMap.__new__(PriceMap)
    cdef Hexagon frame = nowhere()
    cdef int64_t x, y, price, t = problem.t
    cdef uint64_t near
    cdef size_t i, place
    for piece in problem.pieces:
        frame = hull(frame, grown(piece, t))
    hosts.frame, hosts.height = frame, frame.y_max - frame.y_min + 1
    hosts.lease, place = lease_of(budget.crew), hosts.place(frame.x_max, frame.y_max)
    hosts.lease.resize((sizeof(int32_t) + sizeof(uint64_t)) * (place + 1))
    hosts.prices.assign(place + 1, BARRED)
    hosts.serves.assign(place + 1, 0)
    with nogil:
        for x in range(frame.x_min, frame.x_max + 1):
            budget.spend(WORK_PER_LOOKUP * hosts.height)
            for y in range(frame.y_min, frame.y_max + 1):
                price, place = area_within(problem.pieces, ball_at(x, y, t)), hosts.place(x, y)
                if price and problem.hosts.allows(Point(x, y)):
                    hosts.prices[place] = <int32_t>price
                    for i in range(witnesses.size()):
                        near = hops(x - witnesses[i].x, y - witnesses[i].y) <= t
                        hosts.serves[place] |= near << i
    return hosts
