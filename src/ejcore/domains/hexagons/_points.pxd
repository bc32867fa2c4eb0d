cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Extent, Point


cdef struct Image:
    int64_t x
    int64_t y
    int64_t strip  # the vertical strip of the plane that it lies in
    int id         # the position of its point in the indexed list


@cython.final
cdef class PointIndex:
    # Hexagons go by reference, since copying one that was just written stalls the processor.
    cdef vector[Image] images  # sorted by (strip, y), unless there are few
    cdef int64_t strip_width
    cdef vector[Point] shifts
    cdef Extent hull          # of the points
    cdef vector[Image] scratch

    cdef int find(self, const Extent& h, vector[Image]& found) except -1 nogil
    cdef int find_ids(self, const Extent& h, vector[int]& found) except -1 nogil
    cdef int id_at(self, Point p) noexcept nogil
    cdef int _append(self, const Extent& h, vector[Image]& found) except -1 nogil
    cdef int _id_at(self, Point p) noexcept nogil
    cdef size_t _scan(self, const Extent& h, int* places) noexcept nogil
    cdef size_t _first_from(self, int64_t strip, int64_t y) noexcept nogil


cdef PointIndex index_of(const vector[Point]& points, const vector[Point]& shifts, int64_t t)
cdef int drop_repeats(vector[Point]& points) except -1 nogil
cdef int add_translates(
    const vector[Point]& points, const vector[Point]& offsets, vector[Point]& moved
) except -1 nogil
cdef int keep_even_sample(vector[Point]& points) except -1 nogil
cdef int drop_aliases(vector[Point]& points, const vector[Point]& shifts, int64_t t) except -1
cdef vector[Point] to_points(nodes) except *
cdef list to_nodes(const vector[Point]& points)
cdef tuple to_tuple(const vector[Point]& points)
cdef tuple to_sorted_tuple(vector[Point]& points)
