"""Breadth-first search in a graph whose nodes are numbered.

The neighbours of node i are `neighbours[starts[i]:starts[i + 1]]`. Arrays are reached through
their buffers, since typed memoryviews would double the time that this module takes to build.
"""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int32_t, int64_t

from ejcore._support._interrupt cimport heed_interrupts

import numpy as np

from ejcore.errors import LimitError

MAX_ENTRIES = 30_000_000  # in the balls of one call, which is as many as the engine takes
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


cdef void* _data(array) except? NULL:
    """The pointer is good while the array lives and keeps its size."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS)
    cdef void* data = view.buf
    PyBuffer_Release(&view)
    return data


cdef class _Workspace:
    """Owns the arrays that a `Search` points to."""

    cdef Search search
    cdef object starts, neighbours, hops, queue

    def __init__(self, starts, neighbours):
        cdef int64_t order = len(starts) - 1
        self.starts = np.ascontiguousarray(starts, np.int64)
        self.neighbours = np.ascontiguousarray(neighbours, np.int32)
        self.hops, self.queue = np.full(order, -1, np.int32), np.empty(order, np.int32)
        self.search.starts = <int64_t*>_data(self.starts)
        self.search.neighbours = <int32_t*>_data(self.neighbours)
        self.search.hops = <int32_t*>_data(self.hops)
        self.search.queue = <int32_t*>_data(self.queue)
        self.search.order = order

    cdef object checked(self, sources):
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
    sources = space.checked(sources)
    cdef int32_t* source = <int32_t*>_data(sources)
    cdef int64_t i, count = len(sources), most = space.search.order if t is None else t
    with nogil:
        for i in range(count):
            _reach(&space.search, source[i], 0)
        _spread(&space.search, most)
    return space.hops


def components(starts, neighbours):
    """By node, the least node that a path joins it to."""
    cdef _Workspace space = _Workspace(starts, neighbours)
    cdef Search* search = &space.search
    labels = np.empty(search.order, np.int32)
    cdef int32_t* label = <int32_t*>_data(labels)
    cdef int32_t node, i
    with nogil:
        for node in range(search.order):
            search.reached = 0
            _reach(search, node, 0)
            _spread(search, search.order)
            for i in range(search.reached):
                label[search.queue[i]] = node
    return labels


def balls(starts, neighbours, int64_t t, sources, numbers=None):
    """The nodes within t hops of each source, nearest first, as (starts, members).

    With `numbers`, node i is listed as `numbers[i]`, or left out if that is negative.
    """
    cdef _Workspace space = _Workspace(starts, neighbours)
    cdef Search* search = &space.search
    sources = space.checked(sources)
    numbers = np.ascontiguousarray(np.arange(search.order) if numbers is None else numbers, "i4")
    if len(numbers) != search.order:
        raise IndexError("there must be a number for each node")
    ends, members = np.zeros(len(sources) + 1, np.int64), np.empty(0, np.int32)
    cdef int32_t* source = <int32_t*>_data(sources)
    cdef int32_t* number = <int32_t*>_data(numbers)
    cdef int64_t* end = <int64_t*>_data(ends)
    cdef int32_t* member
    cdef int64_t i, done = 0, total = len(sources), count = 0, room, most_steps = MAX_STEPS
    while done < total:
        room = min(count + count // 2 + 4096, MAX_ENTRIES)
        members.resize(room + search.order, refcheck=False)  # the last ball may overrun the room
        member = <int32_t*>_data(members)
        with nogil:
            while done < total and count <= room and search.steps <= most_steps:
                search.reached = 0
                _reach(search, source[done], 0)
                _spread(search, t)
                for i in range(search.reached):
                    search.hops[search.queue[i]] = -1
                    member[count] = number[search.queue[i]]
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
    members.resize(count, refcheck=False)
    return ends, members
