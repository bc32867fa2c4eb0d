"""Distances between points in whole units, and a k-d tree that finds the near ones.

Only the operations that IEEE 754 rounds exactly are used, so every platform gets the same numbers.
Each of them is monotone too, so comparing squared chords is comparing distances.
"""

cimport cython
from libc.math cimport INFINITY, sqrt
from libc.stdint cimport int64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._searches._arrays cimport data_of
from ejcore._support._interrupt cimport heed_interrupts

import numpy as np

from ejcore._searches.paths import MAX_ENTRIES, too_many_pairs

cdef extern from "<algorithm>" namespace "std" nogil:
    void nth_element(pair[double, int]* first, pair[double, int]* nth, pair[double, int]* last)

cdef enum:
    LEAF = 32  # points, at most
    SPARSEST_SORTED = 32  # a ball with one point in so many is sorted, which saves cache misses
    HALVINGS = 3  # of an angle, after which a few terms of its series are enough
    TERMS = 11

cdef double NUDGE = 1.0 / 128  # of a unit, which is more than the error of any step


cdef struct Box:
    double low[3]
    double high[3]
    int first, end  # its points, in the tree's order
    int second_half  # the first half is the next box; 0 in a leaf


cdef inline double _ratio(double k) noexcept nogil:
    """Of a coefficient in the series of the arcsine to the one before it."""
    return (2 * k - 1) * (2 * k - 1) / (2 * k * (2 * k + 1))


cdef inline double _square(double x, double y, double z) noexcept nogil:
    return x * x + y * y + z * z


cdef inline int64_t whole_of(double squared, double diameter) noexcept nogil:
    """A straight line if `diameter` is 0, or else the arc over a chord of the unit sphere."""
    if not diameter:
        return <int64_t>(sqrt(squared) + NUDGE)
    cdef double sine = min(sqrt(squared) / 2, 1.0), series = 1
    cdef int k
    for _ in range(HALVINGS):
        sine = sine / sqrt(2 + 2 * sqrt(1 - sine * sine))
    for k in range(TERMS, 0, -1):
        series = 1 + series * (sine * sine) * _ratio(k)
    return <int64_t>(sine * series * (1 << HALVINGS) * diameter + NUDGE)


cdef double _greatest_square(int64_t radius, double diameter) noexcept:
    cdef double low = 0, high = 4 if diameter else _square(radius + 2.0, 0, 0), middle = high / 2
    if whole_of(high, diameter) <= radius:
        return INFINITY
    while low < middle < high:
        if whole_of(middle, diameter) <= radius:
            low = middle
        else:
            high = middle
        middle = (low + high) / 2
    return low


cdef inline double _apart(const double* p, const double* q) noexcept nogil:
    return _square(p[0] - q[0], p[1] - q[1], p[2] - q[2])


cdef inline double _to_box(const double* p, const Box* box) noexcept nogil:
    return _square(
        max(box.low[0] - p[0], p[0] - box.high[0], 0.0),
        max(box.low[1] - p[1], p[1] - box.high[1], 0.0),
        max(box.low[2] - p[2], p[2] - box.high[2], 0.0),
    )


cdef inline double _across_box(const double* p, const Box* box) noexcept nogil:
    return _square(
        max(p[0] - box.low[0], box.high[0] - p[0]),
        max(p[1] - box.low[1], box.high[1] - p[1]),
        max(p[2] - box.low[2], box.high[2] - p[2]),
    )


cdef int _sort_dense(int* numbers, int64_t count, size_t limit) except -1 nogil:
    cdef vector[unsigned char] is_in
    cdef int64_t done = 0
    cdef int number
    is_in.resize(limit)
    for number in numbers[:count]:
        is_in[number] = True
    number = 0
    while done < count:
        numbers[done] = number
        done, number = done + is_in[number], number + 1
    return 0


@cython.final
cdef class PointTree:
    """Points are rows (x, y, z). The tree never changes, so threads may share it."""

    cdef vector[Box] boxes
    cdef vector[double] points  # in the tree's order
    cdef vector[int] numbers  # of those
    cdef double diameter

    def __init__(self, points, double diameter):
        """`diameter` is that of the globe in whole units, or 0 in the plane."""
        points = np.ascontiguousarray(points, float)
        cdef const double* given = <double*>data_of(points)
        cdef vector[pair[double, int]] keyed
        cdef int i, count = len(points)
        self.diameter = diameter
        with nogil:
            keyed.resize(count)
            for i in range(count):
                keyed[i].second = i
            self._split(given, keyed.data(), 0, count)
            self.points.reserve(3 * count)
            for i in range(count):
                self.numbers.push_back(keyed[i].second)
                self.points.push_back(given[3 * keyed[i].second])
                self.points.push_back(given[3 * keyed[i].second + 1])
                self.points.push_back(given[3 * keyed[i].second + 2])

    cdef int _split(
        self, const double* given, pair[double, int]* keyed, int first, int end
    ) except -1 nogil:
        cdef Box box
        cdef int i, axis, longest = 0, place = <int>self.boxes.size(), middle = (first + end) // 2
        box.first, box.end, box.second_half = first, end, 0
        for axis in range(3):
            box.low[axis], box.high[axis] = INFINITY, -INFINITY
        for i in range(first, end):
            for axis in range(3):
                box.low[axis] = min(box.low[axis], given[3 * keyed[i].second + axis])
                box.high[axis] = max(box.high[axis], given[3 * keyed[i].second + axis])
        self.boxes.push_back(box)
        if end - first <= LEAF:
            return 0
        for axis in range(3):
            if box.high[axis] - box.low[axis] > box.high[longest] - box.low[longest]:
                longest = axis
        for i in range(first, end):
            keyed[i].first = given[3 * keyed[i].second + longest]
        nth_element(keyed + first, keyed + middle, keyed + end)
        self._split(given, keyed, first, middle)
        self.boxes[place].second_half = <int>self.boxes.size()
        return self._split(given, keyed, middle, end)

    def balls(self, centres, int64_t radius):
        """The points within the radius of each centre, as (starts, numbers)."""
        centres = np.ascontiguousarray(centres, float)
        starts = np.zeros(len(centres) + 1, np.int64)
        cdef const double* centre = <double*>data_of(centres)
        cdef int64_t* start = <int64_t*>data_of(starts)
        cdef double limit = _greatest_square(radius, self.diameter)
        cdef vector[int] found
        cdef int64_t i, count = len(centres), most = MAX_ENTRIES, unchecked = 0
        with nogil:
            for i in range(count):
                self._collect(0, centre + 3 * i, limit, found)
                start[i + 1] = found.size()
                if SPARSEST_SORTED * (start[i + 1] - start[i]) > <int64_t>self.numbers.size():
                    _sort_dense(&found[start[i]], start[i + 1] - start[i], self.numbers.size())
                if start[i + 1] > most:
                    raise too_many_pairs()
                heed_interrupts(&unchecked, LEAF + start[i + 1] - start[i])
        numbers = np.empty(found.size(), np.intc)
        cdef int* number = <int*>data_of(numbers)
        for i in range(<int64_t>found.size()):
            number[i] = found[i]
        return starts, numbers

    cdef int _collect(
        self, int place, const double* centre, double limit, vector[int]& found
    ) except -1 nogil:
        cdef const Box* box = &self.boxes[place]
        cdef int i
        if _to_box(centre, box) > limit:
            return 0
        if _across_box(centre, box) <= limit:
            found.insert(
                found.end(), self.numbers.begin() + box.first, self.numbers.begin() + box.end
            )
        elif box.second_half:
            self._collect(place + 1, centre, limit, found)
            self._collect(box.second_half, centre, limit, found)
        else:
            for i in range(box.first, box.end):
                if _apart(centre, &self.points[3 * i]) <= limit:
                    found.push_back(self.numbers[i])
        return 0

    def nearest(self, centres, picked):
        """For each picked centre, the distance and the number of the nearest point."""
        centres = np.ascontiguousarray(centres, float)
        picked = np.ascontiguousarray(picked, np.int64)
        distances, numbers = np.empty(len(picked), np.int64), np.empty(len(picked), np.intc)
        cdef const int64_t* row = <int64_t*>data_of(picked)
        cdef const double* centre = <double*>data_of(centres)
        cdef int64_t* distance = <int64_t*>data_of(distances)
        cdef int* number = <int*>data_of(numbers)
        cdef int64_t i, count = len(picked), unchecked = 0
        cdef pair[double, int] best
        with nogil:
            for i in range(count):
                best.first = INFINITY
                self._approach(0, centre + 3 * row[i], best)
                distance[i], number[i] = whole_of(best.first, self.diameter), best.second
                heed_interrupts(&unchecked, LEAF)
        return distances, numbers

    cdef void _approach(
        self, int place, const double* centre, pair[double, int]& best
    ) noexcept nogil:
        cdef const Box* box = &self.boxes[place]
        cdef double apart, least = best.first, to_near, to_far
        cdef int i, near = place + 1, far = box.second_half, number = best.second
        if far:
            to_near, to_far = _to_box(centre, &self.boxes[near]), _to_box(centre, &self.boxes[far])
            if to_far < to_near:
                near, far, to_near, to_far = far, near, to_far, to_near
            if to_near < best.first:
                self._approach(near, centre, best)
            if to_far < best.first:
                self._approach(far, centre, best)
            return
        for i in range(box.first, box.end):
            apart = _apart(centre, &self.points[3 * i])
            number = self.numbers[i] if apart < least else number
            least = min(least, apart)
        best.first, best.second = least, number


def between(points, others, double diameter):
    """The distance from each point to the other in the same row."""
    points, others = np.ascontiguousarray(points, float), np.ascontiguousarray(others, float)
    if points.shape != others.shape:
        raise IndexError("there must be as many points as others")
    distances = np.empty(len(points), np.int64)
    cdef const double* p = <double*>data_of(points)
    cdef const double* q = <double*>data_of(others)
    cdef int64_t* distance = <int64_t*>data_of(distances)
    cdef int64_t i
    for i in range(<int64_t>len(points)):
        distance[i] = whole_of(_apart(p + 3 * i, q + 3 * i), diameter)
    return distances
