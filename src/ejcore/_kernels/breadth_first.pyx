"""Breadth-first search in a graph whose nodes are numbered.

The neighbours of node i are `neighbours[starts[i]:starts[i + 1]]`.
"""

cimport cython
from libcpp.vector cimport vector

from ejcore._kernels._arrays cimport as_array, copy_array, data_of
from ejcore._support._interrupt cimport heed_interrupts

import numpy as np

from ejcore.errors import LimitError

MAX_ENTRIES = 30_000_000  # in the balls of one call, which is as many as the engine takes
MAX_STEPS = 10**10  # links that the searches of one call may follow


@cython.final
cdef class BreadthFirst:
    """Once it is set up, each run costs what it reaches. Only one thread may use it at a time."""

    def __init__(self, starts, neighbours):
        self.order, self.end, self.other_end = len(starts) - 1, -1, -1
        starts = np.ascontiguousarray(starts, np.int64)
        neighbours = np.ascontiguousarray(neighbours, np.intc)
        queue, came_from = np.empty(self.order, np.intc), np.empty(self.order, np.intc)
        self.hops_array = np.full(self.order, -1, np.intc)
        self.other_arrays = starts, neighbours, queue, came_from
        self.starts, self.neighbours = <int64_t*>data_of(starts), <int*>data_of(neighbours)
        self.queue, self.came_from = <int*>data_of(queue), <int*>data_of(came_from)
        self.hops = <int*>data_of(self.hops_array)

    cdef int run(self, const int* sources, size_t count, int64_t t) except -1 nogil:
        """Forget the last run, and reach every node within t hops of the sources."""
        cdef int* hops = self.hops
        cdef int* queue = self.queue
        cdef int node, other, cut_off, place, reached = 0
        cdef int64_t link, steps = 1
        for place in range(self.reached):
            hops[queue[place]] = -1
        for node in sources[:count]:
            if hops[node] < 0:
                hops[node], queue[reached], self.came_from[reached] = 0, node, -1
                reached += 1
        place = 0
        while place < reached < self.order and hops[queue[place]] < t:
            node = queue[place]
            cut_off = self.cut_off_from(node)
            for link in range(self.starts[node], self.starts[node + 1]):
                other = self.neighbours[link]
                if hops[other] < 0 and other != cut_off:
                    hops[other] = hops[node] + 1
                    queue[reached], self.came_from[reached] = other, place
                    reached += 1
            steps += self.starts[node + 1] - self.starts[node]
            place += 1
        self.reached = reached
        self.steps += steps
        return heed_interrupts(&self.unchecked, steps)

    cdef int run_from(self, sources, int64_t t) except -1:
        """The same, for sources in a list or an array."""
        cdef vector[int] nodes = _checked(sources, self.order)
        with nogil:
            return self.run(nodes.data(), nodes.size(), t)

    cdef int cut_off_from(self, int node) noexcept nogil:
        """The one node that the fault keeps this one from stepping to, or −1."""
        if node == self.other_end:
            return self.end
        return self.other_end if node == self.end or self.end == self.other_end else -1

    def within(self, sources, t):
        """The nodes within t hops of the sources, nearest first."""
        cdef vector[int] nodes
        self.run_from(sources, t)
        nodes.assign(self.queue, self.queue + self.reached)
        return as_array(nodes)

    def subgraph(self, sources, t):
        """Those nodes, sorted, and the links between their places: (nodes, starts, neighbours)."""
        cdef vector[int] nodes, starts, neighbours
        cdef int64_t link
        window = np.sort(self.within(sources, t))
        copy_array(window, nodes)
        starts.push_back(0)
        for node in nodes:
            for link in range(self.starts[node], self.starts[node + 1]):
                if self.hops[self.neighbours[link]] >= 0:
                    neighbours.push_back(self.neighbours[link])
            starts.push_back(<int>neighbours.size())
        return window, as_array(starts), window.searchsorted(as_array(neighbours))


cdef vector[int] _checked(sources, int order) except *:
    cdef vector[int] nodes
    copy_array(np.asarray(sources), nodes)
    for node in nodes:
        if not 0 <= node < order:
            raise IndexError("a source is not the number of a node")
    return nodes


def hops_from(starts, neighbours, sources, t=None):
    """By node, the hops to the nearest source, or −1 if there is none within t hops."""
    cdef BreadthFirst search = BreadthFirst(starts, neighbours)
    search.run_from(sources, search.order if t is None else t)
    return search.hops_array


def components(starts, neighbours):
    """By node, the least node that a path joins it to."""
    cdef BreadthFirst search = BreadthFirst(starts, neighbours)
    labels = np.full(search.order, -1, np.intc)
    cdef int* label = <int*>data_of(labels)
    cdef int least, node
    with nogil:
        for least in range(search.order):
            if label[least] < 0:
                search.run(&least, 1, search.order)
                for node in search.queue[:search.reached]:
                    label[node] = least
    return labels


def balls(starts, neighbours, int64_t t, sources, numbers=None):
    """The nodes within t hops of each source, nearest first, as (starts, members).

    With `numbers`, node i is listed as `numbers[i]`, or left out if that is negative.
    """
    cdef BreadthFirst search = BreadthFirst(starts, neighbours)
    cdef vector[int] centres = _checked(sources, search.order)
    numbers = np.ascontiguousarray(np.arange(search.order) if numbers is None else numbers, np.intc)
    if len(numbers) != search.order:
        raise IndexError("there must be a number for each node")
    ends, members = np.zeros(centres.size() + 1, np.int64), np.empty(0, np.intc)
    cdef int* number = <int*>data_of(numbers)
    cdef int64_t* end = <int64_t*>data_of(ends)
    cdef int* member
    cdef int node
    cdef size_t done = 0
    cdef int64_t count = 0, room, most_steps = MAX_STEPS
    while done < centres.size():
        room = min(count + count // 2 + 4096, MAX_ENTRIES)
        members.resize(room + search.order, refcheck=False)  # the last ball may overrun the room
        member = <int*>data_of(members)
        with nogil:
            while done < centres.size() and count <= room and search.steps <= most_steps:
                search.run(&centres[done], 1, t)
                for node in search.queue[:search.reached]:
                    member[count] = number[node]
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
