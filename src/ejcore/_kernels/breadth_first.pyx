"""Breadth-first search in a graph whose nodes are numbered.

The neighbours of node i are `neighbours[starts[i]:starts[i + 1]]`.
"""

from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from ejcore._support._interrupt cimport heed_interrupts

import numpy as np

from ejcore.errors import LimitError

MAX_ENTRIES = 50_000_000  # in the balls of one call, at four bytes each
MAX_STEPS = 10**10  # links that the searches of one call may follow


cdef struct Search:
    const int64_t* starts
    const int32_t* neighbours
    int64_t order
    int32_t* hops  # by node, and −1 for a node that has not been reached
    int32_t* queue  # the nodes that have been reached, nearest first
    int64_t reached
    int64_t steps
    int64_t unchecked


cdef class _Workspace:
    """Owns the memory that a `Search` points to."""

    cdef Search search
    cdef const int64_t[::1] starts
    cdef const int32_t[::1] neighbours
    cdef vector[int32_t] queue
    cdef object hops

    def __init__(self, starts, neighbours):
        self.starts = np.ascontiguousarray(starts, np.int64)
        self.neighbours = np.ascontiguousarray(neighbours if len(neighbours) else [0], np.int32)
        cdef int64_t order = len(starts) - 1
        self.hops = np.full(order + 1, -1, np.int32)
        cdef int32_t[::1] hops = self.hops
        self.queue.resize(order)
        self.search = Search(
            &self.starts[0], &self.neighbours[0], order, &hops[0], self.queue.data(), 0, 0, 0
        )

    cdef const int32_t[::1] checked(self, sources):
        sources = np.ascontiguousarray(sources, np.int32)
        if len(sources) and not 0 <= sources.min() <= sources.max() < self.search.order:
            raise IndexError("a source is not the number of a node")
        return sources


cdef inline void _reach(Search* search, int32_t node, int32_t hops) noexcept nogil:
    if search.hops[node] < 0:
        search.hops[node] = hops
        search.queue[search.reached] = node
        search.reached += 1


cdef int _spread(Search* search, int64_t t) except -1 nogil:
    """Reach every node within t hops of those in the queue."""
    cdef int64_t link, place = 0, steps = 1
    cdef int32_t node
    while place < search.reached < search.order and search.hops[search.queue[place]] < t:
        node = search.queue[place]
        for link in range(search.starts[node], search.starts[node + 1]):
            _reach(search, search.neighbours[link], search.hops[node] + 1)
        steps += search.starts[node + 1] - search.starts[node]
        place += 1
    search.steps += steps
    return heed_interrupts(&search.unchecked, steps)


def hops_from(starts, neighbours, sources, t=None):
    """By node, the hops to the nearest source, or −1 if there is none within t hops."""
    cdef _Workspace space = _Workspace(starts, neighbours)
    cdef const int32_t[::1] first = space.checked(sources)
    cdef int64_t i, most = space.search.order if t is None else t
    with nogil:
        for i in range(first.shape[0]):
            _reach(&space.search, first[i], 0)
        _spread(&space.search, most)
    return space.hops[:space.search.order]


def balls(starts, neighbours, int64_t t, sources, numbers=None):
    """The nodes within t hops of each source, nearest first, as (starts, members).

    With `numbers`, node i is listed as `numbers[i]`, or left out if that is negative.
    """
    cdef _Workspace space = _Workspace(starts, neighbours)
    cdef Search* search = &space.search
    cdef const int32_t[::1] centres = space.checked(sources)
    if numbers is None:
        numbers = np.arange(search.order, dtype=np.int32)
    elif len(numbers) != search.order:
        raise IndexError("there must be a number for each node")
    cdef const int32_t[::1] renamed = np.ascontiguousarray(numbers, np.int32)
    ends, members = np.zeros(centres.shape[0] + 1, np.int64), np.empty(0, np.int32)
    cdef int64_t[::1] end = ends
    cdef int32_t[::1] member
    cdef int64_t i, done = 0, count = 0, room, most_steps = MAX_STEPS
    while done < centres.shape[0]:
        room = min(count + count // 2 + 4096, MAX_ENTRIES)
        member = None  # an array cannot be resized under a view of it
        members.resize(room + search.order, refcheck=False)
        member = members
        with nogil:
            while done < centres.shape[0] and count <= room and search.steps <= most_steps:
                search.reached = 0
                _reach(search, centres[done], 0)
                _spread(search, t)
                for i in range(search.reached):
                    search.hops[search.queue[i]] = -1
                    member[count] = renamed[search.queue[i]]
                    count += member[count] >= 0
                done += 1
                end[done] = count
        if count > MAX_ENTRIES:
            raise LimitError(
                f"at radius {t:,}, the pairs of a site and a node that it serves are past the "
                f"limit of {MAX_ENTRIES:,}; a smaller radius, fewer spares or less demand may fit"
            )
        if search.steps > most_steps:
            raise LimitError(
                f"at radius {t:,}, finding who serves whom follows more links than the limit of "
                f"{MAX_STEPS:,}"
            )
    member = None
    members.resize(count, refcheck=False)
    return ends, members
