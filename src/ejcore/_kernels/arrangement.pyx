"""Measures how often balls cover a union of other balls, without listing a node.

A ball cuts a hexagon into at most seven hexagons, and each of them inherits only the balls whose
edges cross it. Where no edge is left, all nodes are served equally often. Picking the ball at
random keeps the recursion shallow, as a random pivot does in quicksort.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Extent, area, ball_at, intersection, meets, subtract
from ejcore._support._interrupt cimport SIDES, heed_interrupts
from ejcore._geometry._pieces cimport encloses, plane


cdef struct Disc:
    int64_t x
    int64_t y
    bint failed  # a failed cell, or else a replacement


cdef struct Total:  # 128 bits: some 600 of the largest cells overflow 64
    uint64_t high
    uint64_t low


def served_areas(int64_t t, list failed, list replacements):
    """{times served: nodes of the failed region}, given lists of distinct, checked nodes."""
    return Arrangement(t, failed, replacements).measure()


@cython.final
@cython.internal
cdef class Arrangement:
    cdef int64_t t
    cdef vector[Disc] balls  # a stack of lists, one for each open call; failed cells lead in each
    cdef vector[Extent] parts  # likewise, the parts that each open call has cut
    cdef vector[Total] totals  # by times served
    cdef uint64_t random_state
    cdef int64_t steps  # since the last look for Ctrl-C

    def __cinit__(self, int64_t t, list failed, list replacements):
        self.t = t
        for x, y in failed:
            self.balls.push_back(Disc(x, y, True))
        for x, y in replacements:
            self.balls.push_back(Disc(x, y, False))
        self.totals.resize(len(replacements) + 1)

    cdef dict measure(self):
        with nogil:
            self.visit(plane(), 0, False, 0)
        cdef size_t served
        cdef Total total
        areas = {}
        for served in range(self.totals.size()):
            total = self.totals[served]
            if total.high or total.low:
                areas[served] = (<object>total.high << 64) + total.low
        return areas

    cdef int visit(self, Extent part, size_t first, bint in_region, size_t served) except -1 nogil:
        """Measure `part`. The balls from `first` on are those not yet accounted for."""
        cdef size_t i, end = self.balls.size()
        cdef Disc ball
        cdef Extent reach
        heed_interrupts(&self.steps, SIDES + end - first)
        for i in range(first, end):
            ball = self.balls[i]
            reach = ball_at(ball.x, ball.y, self.t)
            if (ball.failed and in_region) or not meets(reach, part):
                continue
            if not encloses(reach, part):
                self.balls.push_back(ball)
            elif ball.failed:
                in_region = True
                self.balls.resize(end)  # the other failed cells no longer matter here
            else:
                served += 1

        if self.balls.size() == end:
            if in_region:
                self.add(served, area(part))
        elif in_region or self.balls[end].failed:
            self.split(part, end, in_region, served)
        self.balls.resize(end)
        return 0

    cdef int split(self, Extent part, size_t first, bint in_region, size_t served) except -1 nogil:
        cdef Disc pivot = self.balls[first + self.random_below(self.balls.size() - first)]
        cdef Extent reach = ball_at(pivot.x, pivot.y, self.t)
        cdef size_t i, start = self.parts.size()
        self.parts.push_back(intersection(part, reach))
        subtract(part, reach, self.parts)
        for i in range(start, self.parts.size()):
            self.visit(self.parts[i], first, in_region, served)
        self.parts.resize(start)
        return 0

    cdef void add(self, size_t served, uint64_t nodes) noexcept nogil:
        cdef Total* total = &self.totals[served]
        total.low += nodes
        total.high += total.low < nodes

    cdef size_t random_below(self, size_t bound) noexcept nogil:
        # Knuth's MMIX generator, so that every platform cuts alike.
        self.random_state = self.random_state * 6364136223846793005ULL + 1442695040888963407ULL
        return <size_t>(self.random_state >> 32) % bound
