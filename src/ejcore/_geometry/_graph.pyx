"""A mesh as a graph, whose nodes are listed only as searches come to them."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ejcore._geometry._hexagon cimport hops, neighbour
from ejcore._geometry._point_table cimport PointTable, number_point
from ejcore._support._interrupt cimport SIDES, heed_interrupts

from ejcore.errors import LimitError

MAX_LISTED = 4_000_000  # nodes, which take about 300 MB


@cython.final
cdef class MeshGraph:
    def __init__(self, mesh, dead, dead_links):
        """Only the nodes and links given are dead, so they must include what the mesh lacks."""
        cdef int node, other, side
        self.mesh = mesh
        if mesh.is_torus:
            self.width, self.height = mesh.sides
        elif mesh.sides:
            for x, y in mesh.periods.within(2 * mesh.whole_diameter + 1):
                self.periods.push_back(Point(x, y))
        for x, y in dead:
            self._kill(self.number(Point(x, y)))
        for (x, y), (u, v) in dead_links:
            node, other = self.number(Point(x, y)), self.number(Point(u, v))
            self._link(node)
            for side in range(6):
                if self.adjacent[6 * node + side] == other:
                    self.faults[node] |= 1 << side
                    self.faults[other] |= 1 << (side + 3) % 6

    cdef Point name(self, Point p) noexcept nogil:
        """The name of a node that lies at most a step from a name."""
        cdef Point period, image, best = p
        cdef int64_t nearer
        if self.width:
            best.x = p.x + self.width * ((p.x < 0) - (p.x >= self.width))
            best.y = p.y + self.height * ((p.y < 0) - (p.y >= self.height))
        for period in self.periods:
            image = Point(p.x + period.x, p.y + period.y)
            nearer = hops(best.x, best.y) - hops(image.x, image.y)
            if nearer > 0 or nearer == 0 and (
                image.x < best.x or image.x == best.x and image.y < best.y
            ):
                best = image
        return best

    cdef int number(self, Point name) except -1:
        cdef int node = number_point(self.nodes, name)
        if <size_t>node == self.faults.size():
            self.faults.push_back(0)
            if self.adjacent.size() < 6 * self.faults.size():
                self.adjacent.resize(12 * self.faults.size(), UNLISTED)
            if node % 1024 == 0 and node >= MAX_LISTED:
                raise LimitError(
                    f"the nodes within two radii of the damage are past the limit of {MAX_LISTED:,}"
                )
        return node

    cdef int _link(self, int node) except -1:
        cdef int side, other
        for side in range(6):
            if self.adjacent[6 * node + side] == UNLISTED:
                other = self.number(self.name(neighbour(self.nodes.points[node], side)))
                self.adjacent[6 * node + side] = other
                self.adjacent[6 * other + (side + 3) % 6] = node
        return heed_interrupts(&self.steps, SIDES)

    cdef int _kill(self, int node) except -1:
        cdef int side
        self._link(node)
        self.faults[node] = 2 * DEAD - 1
        for side in range(6):
            self.faults[self.adjacent[6 * node + side]] |= 1 << (side + 3) % 6
        return 0

    cdef int list_around(self, vector[int]& nodes, int64_t depth) except -1:
        """Extend distinct nodes by all within so many hops in the whole lattice, nearest first."""
        cdef vector[char] seen
        cdef size_t i, start = 0, end
        cdef int node, side
        seen.resize(self.faults.size())
        for node in nodes:
            seen[node] = True
        while start < nodes.size():
            end = nodes.size()
            for i in range(start, end):
                self._link(nodes[i])  # those at the last hop too, so that their links are known
            seen.resize(self.faults.size())
            for i in range(start, end if depth else start):
                for side in range(6):
                    node = self.adjacent[6 * nodes[i] + side]
                    if not seen[node]:
                        seen[node] = True
                        nodes.push_back(node)
            start, depth = end, depth - 1
        return 0

    cdef int list_all(self, vector[int]& nodes) except -1:
        """The living nodes of a finite mesh, whose damage the graph must have been given."""
        cdef vector[int] everything
        cdef int node
        if self.mesh.patch is None:
            everything.push_back(self.number(Point(0, 0)))
            self.list_around(everything, MAX_LISTED)
        else:
            for x, y in sorted(self.mesh.patch):
                everything.push_back(self.number(Point(x, y)))
            self.list_around(everything, 0)
        for node in everything:
            if not self.faults[node] & DEAD:
                nodes.push_back(node)
        return 0

    cdef int spread(
        self, vector[int]& nodes, int64_t depth, bint working, vector[char]& seen
    ) except -1 nogil:
        """Mark the listed nodes within so many hops of these, by `working` links or by all."""
        cdef size_t i, start = 0, end
        cdef int node, other, side, faults
        seen.assign(self.faults.size(), False)
        for node in nodes:
            seen[node] = True
        while depth and start < nodes.size():
            end = nodes.size()
            for i in range(start, end):
                node = nodes[i]
                faults = self.faults[node] if working else 0
                for side in range(6):
                    other = self.adjacent[6 * node + side]
                    if other != UNLISTED and not faults >> side & 1 and not seen[other]:
                        seen[other] = True
                        nodes.push_back(other)
            heed_interrupts(&self.steps, SIDES * (end - start))
            start, depth = end, depth - 1
        return 0

    def diameter(self):
        """The most hops between two living nodes of a finite mesh, or infinity."""
        cdef vector[int] nodes, reached
        cdef vector[char] seen
        cdef int start, most = 0
        self.list_all(nodes)
        reached.push_back(nodes[0])
        self.spread(reached, nodes.size(), True, seen)
        if reached.size() < nodes.size():
            return INFINITY
        # Sources that lie close together reach a node at nearly the same hop, and share the work.
        nodes = sorted(
            nodes, key=lambda i: (self.nodes.points[i].x // 8, self.nodes.points[i].y // 8)
        )
        with nogil:
            for start in range(0, <int>nodes.size(), 64):
                most = max(most, self._farthest(&nodes[start], min(64, <int>nodes.size() - start)))
        return most

    cdef int _farthest(self, const int* sources, int count) except -2 nogil:
        """Search from up to 64 sources at once, each a bit of a word."""
        cdef vector[uint64_t] reached, fresh, arriving
        cdef vector[int] front, following
        cdef int i, node, other, side, levels = -1
        cdef uint64_t new
        reached.resize(self.faults.size())
        fresh, arriving = reached, reached
        for i in range(count):
            reached[sources[i]] = fresh[sources[i]] = <uint64_t>1 << i
            front.push_back(sources[i])
        while not front.empty():
            following.clear()
            for node in front:
                for side in range(6):
                    other = self.adjacent[6 * node + side]
                    new = 0 if self.faults[node] >> side & 1 else fresh[node] & ~reached[other]
                    if new and not arriving[other]:
                        following.push_back(other)
                    arriving[other] |= new
                    reached[other] |= new
                fresh[node] = 0
            heed_interrupts(&self.steps, SIDES * front.size())
            front.swap(following)
            fresh.swap(arriving)
            levels += 1
        return levels


def rim(patch):
    """The nodes of the plane that border a patch."""
    cdef PointTable table
    for x, y in patch:
        number_point(table, Point(x, y))
    cdef size_t i, inside = table.points.size()
    for i in range(inside):
        for side in range(6):
            number_point(table, neighbour(table.points[i], side))
    return [(table.points[i].x, table.points[i].y) for i in range(inside, table.points.size())]


def count_within(mesh, names, int64_t depth):
    """How many nodes of a finite mesh, absent or not, lie so near these in the whole lattice."""
    cdef MeshGraph graph = MeshGraph(mesh, (), ())
    cdef vector[int] nodes
    for x, y in names:
        nodes.push_back(graph.number(Point(x, y)))
    graph.list_around(nodes, depth)
    if mesh.patch is None:
        return nodes.size()
    return sum([(graph.nodes.points[i].x, graph.nodes.points[i].y) in mesh.patch for i in nodes])
