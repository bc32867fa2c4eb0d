# Each host's price and generated rows, laid out so that a hexagon of hosts is quick to scan.
# A host's price is the number of nodes of the region that it serves.

from libc.stdint cimport int32_t, int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Extent, Point, ball_at, grown, hops
from ejcore._geometry._pieces cimport area_within, hull, nowhere
from ejcore.domains.hexagons._hexagon_problem cimport HexagonProblem
from ejcore.setcover._meter cimport Meter, Lease
from ejcore.setcover.options cimport WORK_PER_LOOKUP

cdef enum:
    BARRED = 0x7FFFFFFF  # the price of a node that may not host


cdef struct PricedBall:
    Extent room       # holds its centre
    uint64_t banned    # the rows that it must not serve
    bint surveyed      # whether the next four, which describe the room's hosts, are up to date
    uint64_t may       # the rows that some host serves
    uint64_t must      # the rows that every host serves
    int64_t cheapest   # the lowest price
    int64_t dearest    # the highest price


cdef struct PriceMap:
    Extent frame            # holds every host
    int64_t height
    vector[int32_t] prices   # by place in the frame
    vector[uint64_t] serves  # by place in the frame: the generated rows


cdef inline size_t _place(const PriceMap& hosts, int64_t x, int64_t y) noexcept nogil:
    return (x - hosts.frame.x_min) * hosts.height + y - hosts.frame.y_min


cdef inline bint survey(const PriceMap& hosts, PricedBall& ball, int64_t most) noexcept nogil:
    """Fit the room to its hosts of at most this price. Return whether there are any."""
    cdef Extent room = ball.room, fitted = nowhere()
    cdef int64_t x, y, low, high, cheapest = BARRED, dearest = 0
    cdef uint64_t may = 0, must = ~0ULL
    cdef size_t place
    for x in range(room.x_min, room.x_max + 1):
        low, high = room.y_max + 1, room.y_min - 1
        for y in range(max(room.y_min, room.s_min - x), min(room.y_max, room.s_max - x) + 1):
            place = _place(hosts, x, y)
            if hosts.prices[place] <= most and not hosts.serves[place] & ball.banned:
                low, high = min(low, y), y
                may, must = may | hosts.serves[place], must & hosts.serves[place]
                cheapest = min(cheapest, hosts.prices[place])
                dearest = max(dearest, hosts.prices[place])
        if low <= high:
            fitted = hull(fitted, Extent(x, x, low, high, x + low, x + high))
    ball.room, ball.surveyed, ball.may, ball.must = fitted, True, may, must
    ball.cheapest, ball.dearest = cheapest, dearest
    return cheapest != BARRED


cdef inline int fill_prices(
    PriceMap& hosts, HexagonProblem problem, const vector[Point]& rows, Lease lease, Meter meter
) except -1:
    """There may be up to 64 rows."""
    cdef Extent frame = nowhere()
    cdef int64_t x, y, price, t = problem.t
    cdef uint64_t near
    cdef size_t i, place
    for i in range(problem.pieces.size()):
        frame = hull(frame, grown(problem.pieces[i], t))
    hosts.frame, hosts.height = frame, frame.y_max - frame.y_min + 1
    place = _place(hosts, frame.x_max, frame.y_max)
    lease.resize((sizeof(int32_t) + sizeof(uint64_t)) * (place + 1))
    hosts.prices.assign(place + 1, BARRED)
    hosts.serves.assign(place + 1, 0)
    with nogil:
        for x in range(frame.x_min, frame.x_max + 1):
            meter.spend(WORK_PER_LOOKUP * hosts.height)
            for y in range(frame.y_min, frame.y_max + 1):
                price, place = area_within(problem.pieces, ball_at(x, y, t)), _place(hosts, x, y)
                if price and problem.hosts.allows(Point(x, y)):
                    hosts.prices[place] = <int32_t>price
                    for i in range(rows.size()):
                        near = hops(x - rows[i].x, y - rows[i].y) <= t
                        hosts.serves[place] |= near << i
    return 0
