"""Who serves whom, by breadth-first search along the links that work."""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from ejcore._geometry._hexagon cimport (
    Extent, ball_at, centres_serving, corner, extent, holds, middle_of_side,
)
from ejcore._geometry._pieces cimport hull, nowhere
from ejcore._geometry._point_table cimport find_point
from ejcore.setcover._bits cimport bit
from ejcore.setcover._meter cimport Lease, meter_of, lease_of
from ejcore.setcover._partition cimport ColumnClass, Partition, refine, start_partition
from ejcore.domains.hexagons._points cimport drop_repeats, keep_even_sample
from ejcore.domains.hexagons._problem cimport Coverage, BallIndex, is_hurried
from ejcore.domains.hexagons.options cimport HURRIED_OPTIONS
from ejcore.setcover.options cimport WORK_PER_ENTRY, WORK_PER_VISIT

ctypedef pair[int64_t, int64_t] Pair


@cython.final
cdef class DamagedProblem(Problem):
    cdef int prepare(self) except -1:
        """Derive the rest from `t`, `window`, `adjacent`, `cells`, and who is NEEDY or a HOST."""
        cdef vector[pair[Pair, int]] order
        cdef int node, other, side, beside, count = <int>self.roles.size()
        cdef Point p
        self.meter = meter_of(None)
        drop_repeats(self.cells)
        self.seen.resize(count)
        self.ball.resize(count + 1)
        for node in range(count):
            self.host_count += self.roles[node] & HOST != 0
            if self.roles[node] & NEEDY:
                p = self.window.points[node]
                order.push_back(pair[Pair, int](Pair(p.x, p.y), node))
        sort(order.begin(), order.end())
        for i in range(order.size()):
            node, beside = order[i].second, 0
            self.region.push_back(node)
            for side in range(6):
                other = self.adjacent[6 * node + side]
                beside += self.roles[other] & NEEDY & (other != node)
            self.roles[node] |= RIM if beside < 6 else 0
            if beside <= 3:
                self._add_near(self.window.points[node])
        self.node_count = self.region.size()
        for p in self.cells:
            self._add_near(p)
            for side in range(6):
                self._add_near(corner(ball_at(p.x, p.y, self.t), side))
                if self.needs(middle_of_side(ball_at(p.x, p.y, self.t), side)):
                    self.samples.push_back(middle_of_side(ball_at(p.x, p.y, self.t), side))
        if self.corners.empty():
            self._add_near(self.window.points[self.region[0]])
        drop_repeats(self.likely_hosts)
        drop_repeats(self.samples)
        return drop_repeats(self.corners)

    cdef int _add_near(self, Point p) except -1:
        """Take a corner or a centre for a row, and the hosts beside it for likely ones."""
        cdef int side
        if self.needs(p):
            self.corners.push_back(p)
        for side in range(7):
            near = corner(ball_at(p.x, p.y, side < 6), side)
            if self.may_host(near):
                self.likely_hosts.push_back(near)
        return 0

    cdef int search(self, int start, int64_t hops) except -1 nogil:
        """List in `ball` the nodes within so many hops, and count them."""
        cdef int* ball = self.ball.data()
        cdef int* adjacent = self.adjacent.data()
        cdef uint32_t* seen = self.seen.data()
        cdef int i, side, other, first = 0, last, end = 1
        self.searches += 1
        if self.searches == 0:
            self.seen.assign(self.seen.size(), 0)
            self.searches = 1
        cdef uint32_t now = self.searches
        ball[0], seen[start] = start, now
        while hops and first < end:
            last = end
            for i in range(first, last):
                for side in range(6):  # with no branch to mispredict
                    ball[end] = other = adjacent[6 * ball[i] + side]
                    end += seen[other] != now
                    seen[other] = now
            first, hops = last, hops - 1
        self.meter.spend(WORK_PER_VISIT * <int64_t>(end + 2))
        return end

    cdef int search_from(self, Point p) except -1 nogil:
        cdef int start = find_point(self.window, p)
        return 0 if start < 0 else self.search(start, self.t)

    cdef int single_host(self, vector[Point]& hosts, vector[Point]& rows) except -1:
        """Find a host that serves the whole region, or else nodes that no one host serves.

        A ball that wraps round a small network may miss only a few nodes. Each row then rules
        out only a few hosts, so hundreds are needed: too many to solve for after each new one.
        """
        cdef vector[int] left
        cdef int node, missed
        cdef size_t kept
        for node in range(<int>self.roles.size()):
            if self.roles[node] & HOST:
                left.push_back(node)
        while not left.empty():
            self.search(left.back(), self.t)
            for missed in self.region:
                if self.seen[missed] != self.searches:
                    break
            else:
                hosts.assign(1, self.window.points[left.back()])
                return 0
            rows.push_back(self.window.points[missed])
            self.search(missed, self.t)
            kept = 0
            for node in left:
                left[kept] = node
                kept += self.seen[node] == self.searches
            left.resize(kept)
        return 0

    cdef BallIndex reach(self, const vector[Point]& points):
        cdef GraphReach reach = GraphReach.__new__(GraphReach)
        cdef int i
        reach.problem = self
        reach.numbers.assign(self.roles.size(), -1)
        for i in range(<int>points.size() - 1, -1, -1):
            reach.numbers[find_point(self.window, points[i])] = i
        return reach

    cdef Coverage coverage(self, const vector[Point]& centres):
        cdef GraphCoverage coverage = GraphCoverage.__new__(GraphCoverage)
        cdef size_t i
        coverage.problem = self
        coverage.times.resize(self.roles.size())
        for i in range(centres.size()):
            coverage.add(centres[i])
        return coverage

    cdef bint needs(self, Point node) except -1 nogil:
        cdef int number = find_point(self.window, node)
        return number >= 0 and self.roles[number] & NEEDY != 0

    cdef bint may_host(self, Point centre) except -1 nogil:
        cdef int number = find_point(self.window, centre)
        return number >= 0 and self.roles[number] & HOST != 0

    cdef int candidate_hosts(self, const vector[Point]& rows, vector[Point]& hosts) except -1:
        """Of the hosts that serve the same rows, take the first."""
        cdef Partition partition
        cdef vector[char] has_host  # by kind
        cdef Lease lease = lease_of(self.meter.crew)
        cdef int row, i, node, kind
        start_partition(partition, self.roles.size())
        for row in range(<int>rows.size()):
            for i in range(self.search_from(rows[row])):
                refine(partition, row, self.ball[i])
            lease.resize(2 * sizeof(ColumnClass) * partition.kinds.size())
        has_host.resize(partition.kinds.size())
        hosts.clear()
        for node in range(<int>self.roles.size()):
            kind = partition.kind_of[node]
            if kind and self.roles[node] & HOST and not has_host[kind]:
                has_host[kind] = True
                hosts.push_back(self.window.points[node])
        return 0

    cdef bint served_rows(
        self, const vector[Point]& rows, const vector[Point]& hosts, vector[uint64_t]& served
    ) except -1 nogil:
        cdef vector[uint64_t] by_node
        cdef vector[int] places
        cdef int row, i, place
        for i in range(<int>hosts.size()):
            places.push_back(find_point(self.window, hosts[i]))
        by_node.resize(self.roles.size())
        served.clear()
        for row in range(<int>rows.size()):
            for i in range(self.search_from(rows[row])):
                by_node[self.ball[i]] |= bit(row)
            if row % 64 == 63 or row + 1 == <int>rows.size():
                for place in places:
                    served.push_back(by_node[place])
                for place in places:
                    by_node[place] = 0
        return True

    cdef vector[Point] spread_nodes(self) except *:
        cdef vector[Point] nodes
        for node in self.region:
            p = self.window.points[node]
            if p.x % (self.t // 2 + 1) == 0 and p.y % (self.t // 2 + 1) == 0:
                nodes.push_back(p)
        return nodes

    cdef int list_nodes(self, vector[Point]& nodes) except -1:
        cdef int node
        nodes.clear()
        for node in self.region:
            nodes.push_back(self.window.points[node])
        return 0

    cdef int list_hosts(self, vector[Point]& hosts) except -1:
        cdef size_t node
        for node in range(self.roles.size()):
            if self.roles[node] & HOST:
                hosts.push_back(self.window.points[node])
        return drop_repeats(hosts)


@cython.final
cdef class GraphReach(BallIndex):
    cdef DamagedProblem problem
    cdef vector[int] numbers  # by node

    cdef int within(self, Point p, int64_t hops, vector[int]& found) except -1 nogil:
        cdef int i, hits = 0, count = self.problem.search(find_point(self.problem.window, p), hops)
        found.resize(count)
        for i in range(count):
            found[hits] = self.numbers[self.problem.ball[i]]
            hits += found[hits] >= 0
        found.resize(hits)
        return 0

    cdef int number_of(self, Point p) noexcept nogil:
        cdef int node = find_point(self.problem.window, p)
        return -1 if node < 0 else self.numbers[node]


@cython.final
cdef class GraphCoverage(Coverage):
    cdef DamagedProblem problem
    cdef vector[int] times  # by node
    cdef size_t served      # so many nodes at the start of the region are covered

    cdef int add(self, Point centre) except -1 nogil:
        cdef int i
        self.centres.push_back(centre)
        self.present.push_back(True)
        for i in range(self.problem.search_from(centre)):
            self.times[self.problem.ball[i]] += 1
        return 0

    cdef int remove(self, int ball) except -1 nogil:
        cdef int i
        self.present[ball], self.served = False, 0
        for i in range(self.problem.search_from(self.centres[ball])):
            self.times[self.problem.ball[i]] -= 1
        return 0

    cdef bint is_uncovered(self, int node) noexcept nogil:
        return self.problem.roles[node] & NEEDY & (self.times[node] == 0)

    cdef bint next_gap(self, vector[Point]& hosts) except -1 nogil:
        cdef int i, node
        while self.served < self.problem.region.size():
            node = self.problem.region[self.served]
            if self.is_uncovered(node):
                hosts.clear()
                for i in range(self.problem.search(node, self.problem.t) - 1, -1, -1):
                    if self.problem.roles[self.problem.ball[i]] & HOST:
                        hosts.push_back(self.problem.window.points[self.problem.ball[i]])
                keep_even_sample(hosts)
                if is_hurried(self.problem.meter):
                    self._keep_promising(hosts)
                return True
            self.served += 1
        return False

    cdef int _keep_promising(self, vector[Point]& hosts) except -1 nogil:
        """Keep the hosts that have the most uncovered nodes in a sample of their balls."""
        cdef vector[pair[int, int]] ranked
        cdef vector[Point] kept
        cdef int i, side, third, node, uncovered
        cdef Point p
        for i in range(<int>hosts.size()):
            uncovered = 0
            for third in range(1, 4):
                for side in range(6):
                    p = corner(ball_at(hosts[i].x, hosts[i].y, self.problem.t * third // 3), side)
                    node = find_point(self.problem.window, p)
                    uncovered += third * (node >= 0 and self.is_uncovered(node))
            ranked.push_back(pair[int, int](-uncovered, i))
        sort(ranked.begin(), ranked.end())
        for i in range(min(<int>ranked.size(), <int>HURRIED_OPTIONS)):
            kept.push_back(hosts[ranked[i].second])
        hosts.swap(kept)
        return 0

    cdef bint stand_ins(self, Point centre, vector[Point]& hosts) except -1 nogil:
        """The outermost hosts that would do in a whole lattice, if they do in this one."""
        cdef Extent alone = nowhere()
        cdef vector[int] uncovered
        cdef Point p
        cdef Point outermost[6]
        cdef int i, side, node
        hosts.clear()
        for i in range(self.problem.search_from(centre)):
            if self.is_uncovered(self.problem.ball[i]):
                uncovered.push_back(self.problem.ball[i])
                p = self.problem.window.points[uncovered.back()]
                alone = hull(alone, ball_at(p.x, p.y, 0))
        if uncovered.empty() or is_hurried(self.problem.meter):
            return not uncovered.empty()
        cdef Extent room = centres_serving(alone, self.problem.t)
        for side in range(6):
            outermost[side] = centre
        for i in range(self.problem.search(uncovered.back(), self.problem.t)):
            p = self.problem.window.points[self.problem.ball[i]]
            if holds(room, p.x, p.y) and self.problem.roles[self.problem.ball[i]] & HOST:
                for side in range(6):
                    if extent(p, side) > extent(outermost[side], side):
                        outermost[side] = p
        for side in range(6):
            p = outermost[side]
            if p.x != centre.x or p.y != centre.y:
                self.problem.search_from(p)
                for node in uncovered:
                    if self.problem.seen[node] != self.problem.searches:
                        break
                else:
                    hosts.push_back(p)
        return True

    cdef int64_t gain(self, Point centre) except -1 nogil:
        cdef int i, nodes = 0
        for i in range(self.problem.search_from(centre)):
            nodes += self.is_uncovered(self.problem.ball[i])
        return nodes

    cdef int64_t served_by(self, Point centre) except -1 nogil:
        cdef int i, nodes = 0
        for i in range(self.problem.search_from(centre)):
            nodes += self.problem.roles[self.problem.ball[i]] & NEEDY
        return nodes

    cdef int add_gaps(self, vector[Point]& nodes) except -1 nogil:
        cdef vector[int] patch, rim, taken = self.times
        cdef int start, node, other, side
        cdef size_t i
        for start in self.problem.region:
            if taken[start]:
                continue
            patch.assign(1, start)
            taken[start], i = True, 0
            rim.clear()
            while i < patch.size():
                node, i = patch[i], i + 1
                if self.problem.roles[node] & RIM:
                    rim.push_back(node)
                for side in range(6):
                    other = self.problem.adjacent[6 * node + side]
                    if self.problem.roles[other] & NEEDY and not taken[other]:
                        taken[other] = True
                        patch.push_back(other)
            # An end would let the next cover dodge by one step; the middle halves what is left.
            if not rim.empty():
                nodes.push_back(self.problem.window.points[rim[rim.size() // 2]])
            nodes.push_back(self.problem.window.points[patch[patch.size() // 2]])
        return self.problem.meter.spend(WORK_PER_ENTRY * taken.size())

    cdef dict multiplicities(self):
        cdef vector[int] counts
        cdef int node
        counts.resize(self.centres.size() + 1)
        for node in self.problem.region:
            counts[self.times[node]] += 1
        return {times: counts[times] for times in range(counts.size()) if counts[times]}
