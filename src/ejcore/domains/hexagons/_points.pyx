"""Lists of points, and an index that finds those inside a hexagon."""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport is_sorted, sort, unique
from libcpp.utility cimport pair

from ejcore._geometry._hexagon cimport ball_at, holds, meets, translated
from ejcore._geometry._pieces cimport hull, nowhere
from ejcore._geometry._point_table cimport PointTable, make_room, number_point
from ejcore.domains.hexagons.options cimport FEW_IMAGES, MOST_OPTIONS

# Under the stable ABI, Cython's own ways to build and unpack tuples take several times as long.
cdef extern from "Python.h":
    PyObject* PyLong_FromLongLong(long long) except NULL
    long long PyLong_AsLongLong(PyObject*) except? -1
    tuple PyTuple_New(Py_ssize_t)
    PyObject* PyTuple_GetItem(object, Py_ssize_t) except NULL
    int PyTuple_SetItem(object, Py_ssize_t, PyObject*) except -1  # takes the reference over
    PyObject* Py_NewRef(object)


@cython.final
cdef class PointIndex:
    """Finds each point, and its image under each shift by which the network wraps."""

    cdef int find(self, const Extent& h, vector[Image]& found) except -1 nogil:
        cdef size_t i, before
        found.clear()
        self._append(h, found)
        for shift in self.shifts:
            before = found.size()
            if meets(translated(h, -shift.x, -shift.y), self.hull):
                self._append(translated(h, -shift.x, -shift.y), found)
            for i in range(before, found.size()):
                found[i].x += shift.x
                found[i].y += shift.y
        return 0

    cdef int _append(self, const Extent& h, vector[Image]& found) except -1 nogil:
        cdef size_t i, count = self.images.size()
        cdef int64_t strip
        cdef int places[FEW_IMAGES]
        if count <= FEW_IMAGES:
            found.reserve(count)
            for i in range(self._scan(h, places)):
                found.push_back(self.images[places[i]])
            return 0
        for strip in range(h.x_min // self.strip_width, h.x_max // self.strip_width + 1):
            i = self._first_from(strip, h.y_min)
            while i < count and self.images[i].strip == strip and self.images[i].y <= h.y_max:
                if holds(h, self.images[i].x, self.images[i].y):
                    found.push_back(self.images[i])
                i += 1
        return 0

    cdef int find_ids(self, const Extent& h, vector[int]& found) except -1 nogil:
        """Each point with an image in h, once."""
        cdef size_t i
        cdef int places[FEW_IMAGES]
        if self.images.size() <= FEW_IMAGES and self.shifts.empty():
            i = self._scan(h, places)
            found.assign(&places[0], &places[0] + i)
            return 0
        self.find(h, self.scratch)
        found.resize(self.scratch.size())
        for i in range(found.size()):
            found[i] = self.scratch[i].id
        if not self.shifts.empty():
            sort(found.begin(), found.end())
            found.erase(unique(found.begin(), found.end()), found.end())
        return 0

    cdef int id_at(self, Point p) noexcept nogil:
        """The first point with an image at p, or -1."""
        cdef int other, first = self._id_at(p)
        for shift in self.shifts:
            if holds(self.hull, p.x - shift.x, p.y - shift.y):
                other = self._id_at(Point(p.x - shift.x, p.y - shift.y))
                first = other if first < 0 or 0 <= other < first else first
        return first

    cdef int _id_at(self, Point p) noexcept nogil:
        cdef size_t i = 0, count = self.images.size()
        if count > FEW_IMAGES:
            i = self._first_from(p.x // self.strip_width, p.y)
        while i < count and (count <= FEW_IMAGES or self.images[i].y == p.y):
            if self.images[i].x == p.x and self.images[i].y == p.y:
                return self.images[i].id
            i += 1
        return -1

    cdef size_t _scan(self, const Extent& h, int* places) noexcept nogil:
        """Fill `places` with those of the images in h, and count them. No branch can mispredict."""
        cdef Image* images = self.images.data()
        cdef uint64_t x_span = h.x_max - h.x_min, y_span = h.y_max - h.y_min
        cdef uint64_t s_span = h.s_max - h.s_min
        cdef size_t i, hits = 0
        for i in range(self.images.size()):
            places[hits] = <int>i
            hits += (
                (<uint64_t>(images[i].x - h.x_min) <= x_span)
                & (<uint64_t>(images[i].y - h.y_min) <= y_span)
                & (<uint64_t>(images[i].x + images[i].y - h.s_min) <= s_span)
            )
        return hits

    cdef size_t _first_from(self, int64_t strip, int64_t y) noexcept nogil:
        cdef Image wanted = Image(0, y, strip, -1)
        cdef size_t low = 0, high = self.images.size(), middle
        while low < high:
            middle = (low + high) // 2
            if _image_before(self.images[middle], wanted):
                low = middle + 1
            else:
                high = middle
        return low


cdef PointIndex index_of(const vector[Point]& points, const vector[Point]& shifts, int64_t t):
    """An index for queries about as wide as a ball. `shifts` leaves out (0, 0)."""
    cdef PointIndex index = PointIndex.__new__(PointIndex)
    cdef size_t i
    # Division rounds toward zero, which only makes strip 0 wider than the others.
    index.strip_width, index.shifts, index.hull = 2 * t + 1, shifts, nowhere()
    index.images.resize(points.size())
    for i in range(points.size()):
        index.images[i] = Image(points[i].x, points[i].y, 0, <int>i)
        index.hull = hull(index.hull, ball_at(points[i].x, points[i].y, 0))
    if index.images.size() > FEW_IMAGES:
        with nogil:
            for i in range(index.images.size()):
                index.images[i].strip = index.images[i].x // index.strip_width
            sort(index.images.begin(), index.images.end(), _image_before)
    return index


cdef inline bint _image_before(const Image& a, const Image& b) noexcept nogil:
    if a.strip != b.strip:
        return a.strip < b.strip
    if a.y != b.y:
        return a.y < b.y
    return a.id < b.id


cdef int drop_repeats(vector[Point]& points) except -1 nogil:
    """Keep the first of each point, in order."""
    cdef PointTable table
    make_room(table, points.size())
    for p in points:
        number_point(table, p)
    points.swap(table.points)
    return 0


cdef int add_translates(
    const vector[Point]& points, const vector[Point]& offsets, vector[Point]& moved
) except -1 nogil:
    cdef size_t i, k, at = moved.size()
    moved.resize(at + points.size() * offsets.size())
    for i in range(offsets.size()):
        for k in range(points.size()):
            moved[at] = Point(points[k].x + offsets[i].x, points[k].y + offsets[i].y)
            at += 1
    return 0


cdef int keep_even_sample(vector[Point]& points) except -1 nogil:
    """Keep an even sample, since thousands of hosts can be in reach."""
    cdef size_t i, count = points.size()
    if count > <size_t>MOST_OPTIONS:
        for i in range(<size_t>MOST_OPTIONS):
            points[i] = points[i * count // MOST_OPTIONS]
        points.resize(MOST_OPTIONS)
    return 0


cdef int drop_aliases(vector[Point]& points, const vector[Point]& shifts, int64_t t) except -1:
    """Of points that are one node of a network, keep the first."""
    if shifts.empty():
        return 0
    cdef PointIndex index = index_of(points, shifts, t)
    cdef int i, kept = 0
    for i in range(<int>points.size()):
        if index.id_at(points[i]) == i:
            points[kept] = points[i]
            kept += 1
    points.resize(kept)
    return 0


cdef vector[Point] to_points(nodes) except *:
    cdef vector[Point] points
    if type(nodes) is tuple or type(nodes) is list:
        points.reserve(len(nodes))
    for node in nodes:
        points.push_back(_to_point(node))
    return points


cdef inline Point _to_point(node) except *:
    return Point(
        PyLong_AsLongLong(PyTuple_GetItem(node, 0)), PyLong_AsLongLong(PyTuple_GetItem(node, 1))
    )


cdef inline tuple _to_node(Point p):
    node = PyTuple_New(2)
    PyTuple_SetItem(node, 0, PyLong_FromLongLong(p.x))
    PyTuple_SetItem(node, 1, PyLong_FromLongLong(p.y))
    return node


cdef list to_nodes(const vector[Point]& points):
    return [_to_node(points[i]) for i in range(points.size())]


cdef tuple to_tuple(const vector[Point]& points):
    cdef size_t i
    nodes = PyTuple_New(points.size())
    for i in range(points.size()):
        PyTuple_SetItem(nodes, i, Py_NewRef(_to_node(points[i])))
    return nodes


cdef tuple to_sorted_tuple(vector[Point]& points):
    """Each node once."""
    sort(points.begin(), points.end(), _point_before)
    points.erase(unique(points.begin(), points.end(), _same_point), points.end())
    return to_tuple(points)


def in_order(nodes):
    """The same nodes, sorted. Python's own sort takes many times as long over many pairs."""
    cdef tuple given = nodes if type(nodes) is tuple else tuple(nodes)
    cdef vector[pair[pair[int64_t, int64_t], size_t]] keys
    cdef size_t i
    keys.resize(len(given))
    for i in range(keys.size()):
        p = _to_point(given[i])
        keys[i].first.first, keys[i].first.second, keys[i].second = p.x, p.y, i
    if is_sorted(keys.begin(), keys.end()):
        return given
    sort(keys.begin(), keys.end())
    ordered = PyTuple_New(keys.size())
    for i in range(keys.size()):
        PyTuple_SetItem(ordered, i, Py_NewRef(given[keys[i].second]))
    return ordered


def relative(nodes, origin):
    """The nodes as seen from the origin, sorted."""
    cdef vector[Point] points = to_points(nodes)
    cdef int64_t x, y
    x, y = origin
    for i in range(points.size()):
        points[i] = Point(points[i].x - x, points[i].y - y)
    return to_sorted_tuple(points)


def translates(groups):
    """The nodes of each (nodes, offsets) pair, moved by each offset: distinct, and sorted."""
    cdef vector[Point] moved
    for nodes, offsets in groups:
        add_translates(to_points(nodes), to_points(offsets), moved)
    return to_sorted_tuple(moved)


cdef inline bint _point_before(const Point& a, const Point& b) noexcept nogil:
    return a.x < b.x or a.x == b.x and a.y < b.y


cdef inline bint _same_point(const Point& a, const Point& b) noexcept nogil:
    return a.x == b.x and a.y == b.y


def linked_groups(nodes, int64_t reach):
    """Each group of the sorted nodes that steps within `reach` connect, in the plane.

    A key is a group's nodes as seen from its least one, sorted. Its value lists that least node,
    for each group of this shape.
    """
    cdef vector[Point] points = to_points(nodes), no_shifts, shape
    cdef PointIndex index = index_of(points, no_shifts, reach // 2)
    cdef vector[char] seen
    cdef vector[int] group, near
    cdef size_t start, k
    cdef Point least
    cdef int i
    cdef dict groups = {}
    seen.resize(points.size())
    group.reserve(points.size())
    for start in range(points.size()):
        if seen[start]:
            continue
        seen[start], k = True, 0
        group.assign(1, <int>start)
        while k < group.size():
            index.find_ids(ball_at(points[group[k]].x, points[group[k]].y, reach), near)
            k += 1
            for i in near:
                if not seen[i]:
                    seen[i] = True
                    group.push_back(i)
        sort(group.begin(), group.end())
        least = points[start]
        shape.resize(group.size())
        for k in range(group.size()):
            shape[k] = Point(points[group[k]].x - least.x, points[group[k]].y - least.y)
        (<list>groups.setdefault(to_tuple(shape), [])).append(nodes[start])
    return groups
