"""Finds the region where nodes and links are dead, and splits it into clusters.

Each step is one breadth-first search from many nodes at once, so the cost follows the number of
nodes within two radii of the damage.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libcpp.algorithm cimport sort, unique
from libcpp.vector cimport vector

from ejcore._geometry._graph cimport DEAD, UNLISTED, MeshGraph
from ejcore._geometry._hexagon cimport Point, neighbour
from ejcore._geometry._point_table cimport find_point, make_room, number_point
from ejcore.domains.hexagons._points cimport to_points
from ejcore.domains.hexagons._damaged_problem cimport HOST, NEEDY, DamagedProblem

cdef enum:  # more roles
    RESOURCE = 16
    LOST = 32  # a resource that serves nothing
    RUNNING = 64
    BARRED = 128


@cython.final
cdef class Damage:
    """All nodes given are names. `faults` must hold all the damage near the region."""

    cdef MeshGraph graph
    cdef int64_t t
    cdef vector[int] listed  # every node whose links are known
    cdef vector[uint8_t] roles
    cdef vector[int] region
    cdef readonly list unserved

    @staticmethod
    def to_repair(layout, int64_t t, faults, running):
        """The living nodes that some resource reaches in the whole lattice, and none does now."""
        cdef Damage self = Damage.__new__(Damage)
        cdef vector[int] suspects, promised, served
        cdef vector[char] is_promised, is_served
        cdef int node
        self.graph, self.t = MeshGraph(layout.mesh, faults.dead, faults.dead_links), t
        # A node loses its service only within t hops of a failed resource or of damage.
        for name in to_points([*faults.failed, *faults.dead, *[p for p, _ in faults.dead_links]]):
            suspects.push_back(self.graph.number(name))
        sort(suspects.begin(), suspects.end())
        suspects.erase(unique(suspects.begin(), suspects.end()), suspects.end())
        self.graph.list_around(suspects, t)
        self.listed = suspects
        self.graph.list_around(self.listed, t)
        self.roles.resize(self.graph.faults.size())
        self._mark_resources(layout)
        self._mark(faults.failed, LOST)
        for node in self.listed:
            if self.roles[node] & RESOURCE:
                promised.push_back(node)
                self.roles[node] |= LOST if self.graph.faults[node] & DEAD else 0
                if not self.roles[node] & LOST:
                    served.push_back(node)
        self.graph.spread(promised, t, False, is_promised)
        if layout.kind == "paper":  # whose region is the failed balls, whatever else serves them
            served.clear()
        self.graph.spread(served, t, True, is_served)
        patch = layout.mesh.patch
        for node in suspects:
            if is_promised[node] and not is_served[node] and not self.graph.faults[node] & DEAD:
                if patch is None or self._name_of(node) in patch:
                    self.region.push_back(node)
        self._mark(running, RUNNING)
        self._find_hosts(faults.unavailable, faults.spares)
        return self

    @staticmethod
    def to_place(mesh, int64_t t, unavailable, spares):
        """Every node of a finite mesh."""
        cdef Damage self = Damage.__new__(Damage)
        self.graph, self.t = MeshGraph(mesh, mesh.missing, mesh.cuts), t
        self.graph.list_all(self.listed)
        self.region = self.listed
        self.roles.resize(self.graph.faults.size())
        self._find_hosts(unavailable, spares)
        return self

    cdef tuple _name_of(self, int node):
        return self.graph.nodes.points[node].x, self.graph.nodes.points[node].y

    cdef int _mark(self, names, uint8_t role) except -1:
        """Goes through the names or the nodes, whichever are fewer."""
        cdef int node
        if isinstance(names, (set, frozenset)) and len(names) > <Py_ssize_t>self.listed.size():
            for node in self.listed:
                self.roles[node] |= role if self._name_of(node) in names else 0
            return 0
        for name in to_points(names):
            node = find_point(self.graph.nodes, name)
            if node >= 0:
                self.roles[node] |= role
        return 0

    cdef int _mark_resources(self, layout) except -1:
        if layout.lattice is None:
            return self._mark(layout.resources, RESOURCE)
        # The lattice is the nodes whose a·x − b·y is that of the origin, modulo its area.
        cdef int64_t area = layout.lattice.area, a = layout.t + layout.mirrored
        cdef int64_t b = 2 * layout.t + 1 - a
        cdef Point p, origin = to_points([layout.origin])[0]
        cdef int node
        for node in self.listed:
            p = self.graph.nodes.points[node]
            if (a * ((p.x - origin.x) % area) - b * ((p.y - origin.y) % area)) % area == 0:
                self.roles[node] |= RESOURCE
        return 0

    cdef int _find_hosts(self, unavailable, spares) except -1:
        """Mark the hosts, and move the nodes that none of them reaches out of the region."""
        cdef vector[int] near = self.region, hosts, region
        cdef vector[char] seen
        cdef int node
        self._mark(unavailable, BARRED)
        if spares is not None:
            self._mark(spares, HOST)
        self.graph.spread(near, self.t, True, seen)
        for node in near:
            if self.roles[node] & (RESOURCE | BARRED):
                self.roles[node] &= ~HOST
            elif spares is None or self.roles[node] & HOST:
                self.roles[node] |= HOST
                hosts.push_back(node)
        self.graph.spread(hosts, self.t, True, seen)
        self.unserved = []
        for node in self.region:
            if seen[node]:
                self.roles[node] |= NEEDY
                region.push_back(node)
            else:
                self.unserved.append(self._name_of(node))
        self.region.swap(region)
        return 0

    def clusters(self, spots=None):
        """A problem for each cluster, and whether changes at these spots can have touched it."""
        cdef vector[int] leader, reached, place
        cdef vector[vector[int]] windows
        cdef vector[char] near
        cdef int node
        self._link(leader, reached)
        place.assign(self.roles.size(), -1)
        for node in reached:
            if place[_root(leader, node)] < 0:
                place[_root(leader, node)] = <int>windows.size()
                windows.resize(windows.size() + 1)
            windows[place[_root(leader, node)]].push_back(node)
        if spots is not None:
            reached.clear()
            for name in to_points(spots):
                reached.push_back(self.graph.number(name))
            # A change reaches t hops, and a cluster that it splits has ends 2t hops farther.
            self.graph.list_around(reached, 3 * self.t)
            near.resize(self.graph.faults.size())
            for node in reached:
                near[node] = True
        found = []
        for i in range(windows.size()):
            touched = spots is None
            for node in windows[i]:
                touched = touched or self.roles[node] & NEEDY and near[node]
            found.append((self._problem(windows[i], place), bool(touched)))
        return found

    cdef int _link(self, vector[int]& leader, vector[int]& reached) except -1:
        """Join nodes of the region within 2t hops, and each other node in reach to its nearest."""
        cdef vector[int] hops
        cdef int node, other, side
        cdef size_t i = 0
        hops.assign(self.roles.size(), -1)
        leader.resize(self.roles.size())
        reached = self.region
        for node in reached:
            hops[node], leader[node] = 0, node
        while i < reached.size():
            node, i = reached[i], i + 1
            for side in range(6 if hops[node] < self.t else 0):
                other = self.graph.adjacent[6 * node + side]
                if self.graph.faults[node] >> side & 1:
                    continue
                if hops[other] < 0:
                    hops[other], leader[other] = hops[node] + 1, leader[node]
                    reached.push_back(other)
                elif leader[other] != leader[node]:
                    leader[_root(leader, other)] = _root(leader, node)
        return 0

    cdef DamagedProblem _problem(self, vector[int]& window, vector[int]& place):
        """`place` is scratch, by node."""
        cdef DamagedProblem problem = DamagedProblem.__new__(DamagedProblem)
        cdef vector[Point] points
        cdef int i, node, other, side, count = <int>window.size()
        for i in range(count):
            place[window[i]] = i
        problem.t = self.t
        problem.adjacent.resize(6 * count)
        for i in range(count):
            node = window[i]
            problem.roles.push_back(self.roles[node] & (NEEDY | HOST))
            for side in range(6):
                other = self.graph.adjacent[6 * node + side]
                problem.adjacent[6 * i + side] = i
                if other != UNLISTED and not self.graph.faults[node] >> side & 1:
                    if 0 <= place[other] < count and window[place[other]] == other:
                        problem.adjacent[6 * i + side] = place[other]
        if not _unroll(problem.adjacent, self.graph.nodes.points[window[0]], points):
            for i in range(count):
                points[i] = self.graph.nodes.points[window[i]]
        make_room(problem.window, count)
        for i in range(count):
            number_point(problem.window, points[i])
            if self.roles[window[i]] & LOST:
                problem.cells.push_back(points[i])
            if self.roles[window[i]] & RUNNING and self.roles[window[i]] & HOST:
                problem.running.push_back(points[i])
            for side in range(6 if self.graph.faults[window[i]] else 0):
                other = self.graph.adjacent[6 * window[i] + side]
                if self.graph.faults[other] & DEAD and self.roles[other] & LOST:
                    problem.cells.push_back(neighbour(points[i], side))
        problem.prepare()
        return problem


cdef int _root(vector[int]& leader, int node) noexcept:
    while leader[node] != node:
        leader[node] = leader[leader[node]]
        node = leader[node]
    return node


cdef bint _unroll(vector[int]& adjacent, Point first, vector[Point]& points) except -1:
    """Lay a connected window in the plane. Return whether it lies flat, or else wraps."""
    cdef vector[int] pending
    cdef vector[char] laid
    cdef int node, other, side
    cdef Point p
    points.assign(adjacent.size() // 6, first)
    laid.resize(points.size())
    pending.push_back(0)
    laid[0] = True
    while not pending.empty():
        node = pending.back()
        pending.pop_back()
        for side in range(6):
            other, p = adjacent[6 * node + side], neighbour(points[node], side)
            if not laid[other]:
                laid[other], points[other] = True, p
                pending.push_back(other)
            elif other != node and (points[other].x != p.x or points[other].y != p.y):
                return False
    return True
