"""Shortest paths in a listed graph: breadth first where links have no lengths, or by Dijkstra."""

cimport cython
from libc.stdint cimport INT64_MAX
from libc.string cimport memcpy

from ejcore._searches._arrays cimport as_array, copy_array, data_of
from ejcore._support._interrupt cimport heed_interrupts

import numpy as np

from ejcore.errors import LimitError

FAR = INT64_MAX  # the distance of a node that is out of reach
MAX_ENTRIES = 30_000_000  # in the balls of one call, which is as many as the engine takes
MAX_STEPS = 10**10  # links that the searches of one call may follow


@cython.final
cdef class PathSearch:
    """Once it is set up, each run costs what it reaches. Only one thread may use it at a time.

    A run goes along the links from its sources, or `backward` against them.
    """

    def __init__(self, listing):
        self.order, self.end, self.other_end = len(listing.names), -1, -1
        queue, previous = np.empty(self.order, np.intc), np.empty(self.order, np.intc)
        distances = np.full(self.order, FAR, np.int64)
        self.arrays = [distances, previous, queue]
        self.queue, self.previous = <int*>data_of(queue), <int*>data_of(previous)
        self.distances = <int64_t*>data_of(distances)
        self.out = _links_of(listing, self.arrays)
        self.into = _links_of(listing.reverse, self.arrays)
        self.marks.resize(self.order)

    def suffer(self, damage):
        """Make these dead nodes and dead links the only ones."""
        cdef vector[int] ends
        cdef int node
        cdef int64_t key
        for node in self.marked:
            self.marks[node] = 0
        self.marked = _checked(damage.dead, self.order)
        for node in self.marked:
            self.marks[node] = DEAD
        self.dead_links.clear()
        if len(damage.dead_links):
            ends = _checked(damage.dead_links.ravel(), self.order)
            for node in ends:
                self.marks[node] |= AT_DEAD_LINK
                self.marked.push_back(node)
            for key in np.sort(np.sort(damage.dead_links) @ [self.order, 1]).tolist():
                self.dead_links.push_back(key)
        self.damage = damage

    cdef void strike(self, int end, int other_end) noexcept nogil:
        """Let one more node or link be dead, in place of the last such. −1 twice is none."""
        if self.end >= 0:
            self.marks[self.end] &= ~STRUCK
            self.marks[self.other_end] &= ~STRUCK
        self.end, self.other_end = end, other_end
        if end >= 0:
            self.marks[end] |= STRUCK
            self.marks[other_end] |= STRUCK

    cdef int run(self, const int* sources, size_t count, int64_t t, bint backward) except -1 nogil:
        """Forget the last run, and reach every node within t of the sources."""
        cdef const Arcs* links = &self.into if backward else &self.out
        cdef int node
        for node in self.queue[:self.reached]:
            self.distances[node] = INT64_MAX
        self.reached = 0
        for node in sources[:count]:
            if self.distances[node] and not (
                self.marks[node] & DEAD or node == self.end == self.other_end
            ):
                self.distances[node], self.previous[node] = 0, -1
                self.queue[self.reached] = node
                self.reached += 1
        return self._add_lengths(links, t) if links.lengths else self._count_hops(links, t)

    cdef int _count_hops(self, const Arcs* links, int64_t t) except -1 nogil:
        cdef int64_t* hops = self.distances
        cdef int* queue = self.queue
        cdef int node, other, place = 0, reached = self.reached
        cdef int64_t link, steps = 1
        while place < reached < self.order and hops[queue[place]] < t:
            node = queue[place]
            for link in range(links.starts[node], links.starts[node + 1]):
                other = links.ends[link]
                if hops[other] > hops[node] + 1 and not self.is_closed(node, other):
                    hops[other], self.previous[other] = hops[node] + 1, node
                    queue[reached] = other
                    reached += 1
            steps += links.starts[node + 1] - links.starts[node]
            place += 1
        self.reached = reached
        self.steps += steps
        return heed_interrupts(&self.unchecked, steps)

    cdef int _add_lengths(self, const Arcs* links, int64_t t) except -1 nogil:
        cdef int64_t* distances = self.distances
        cdef int node, other, place = 0
        cdef int64_t link, distance, steps = 1
        cdef Label nearest
        self.heap.clear()
        while place < self.reached or not self.heap.empty():
            if place == self.reached:
                nearest = pop(self.heap)
                if nearest.distance > distances[nearest.node]:
                    continue
                self.queue[place] = nearest.node
                self.reached += 1
            node = self.queue[place]
            for link in range(links.starts[node], links.starts[node + 1]):
                other, distance = links.ends[link], distances[node] + links.lengths[link]
                if distance < distances[other] and distance <= t:
                    if not self.is_closed(node, other):
                        distances[other], self.previous[other] = distance, node
                        push(self.heap, distance, other)
            steps += links.starts[node + 1] - links.starts[node]
            place += 1
        self.steps += steps
        return heed_interrupts(&self.unchecked, steps)

    cdef int run_from(self, sources, int64_t t, bint backward) except -1:
        """The same, for sources in a list or an array."""
        cdef vector[int] nodes = _checked(sources, self.order)
        with nogil:
            return self.run(nodes.data(), nodes.size(), t, backward)

    def within(self, sources, t, backward=False):
        """The nodes within t of the sources, nearest first."""
        self.run_from(sources, t, backward)
        return self.arrays[2][:self.reached].copy()

    def newly_within(self, source, int64_t t, known):
        """The nodes within t to which the source is nearer than `known` says, which is lowered."""
        cdef int64_t* own = self.distances
        if known.dtype != np.int64 or len(known) != self.order:
            raise IndexError("there must be a distance for each node")
        self.run(NULL, 0, 0, False)  # which leaves nothing to forget
        self.distances = <int64_t*>data_of(known)
        try:
            return self.within([source], t)
        finally:
            self.distances, self.reached = own, 0

    def distances_of(self, nodes):
        """How far the last run found these nodes to be. A slice will do."""
        return np.array(self.arrays[0][nodes])

    def routes(self, sources, int64_t t, bint nearest_only=False):
        """As `balls`, and for each entry its distance and the place in its ball of the node before.

        With `nearest_only`, a node is listed only for a source that is nearest to it.
        """
        cdef vector[int] centres = _checked(sources, self.order)
        cdef vector[int] starts, nodes, rests, ball_of, place_of, sizes
        cdef vector[int64_t] distances
        cdef size_t first = 0, k, most = MAX_ENTRIES
        cdef size_t count = centres.size() if nearest_only else 1  # of the sources in one run
        cdef int node, before, place
        ball_of.resize(self.order)
        place_of.resize(self.order)
        sizes.resize(centres.size())
        starts.push_back(0)
        while first < centres.size():
            with nogil:
                self.run(&centres[first], count, t, False)
                for k in range(first, first + count):
                    ball_of[centres[k]] = <int>k
                for node in self.queue[:self.reached]:
                    if self.previous[node] >= 0:
                        ball_of[node] = ball_of[self.previous[node]]
                    place_of[node] = sizes[ball_of[node]]
                    sizes[ball_of[node]] += 1
                for k in range(first, first + count):
                    starts.push_back(starts.back() + sizes[k])
            if <size_t>starts.back() > most:
                raise too_many_pairs()
            nodes.resize(starts.back())
            rests.resize(starts.back())
            distances.resize(starts.back())
            for node in self.queue[:self.reached]:
                place, before = starts[ball_of[node]] + place_of[node], self.previous[node]
                nodes[place], distances[place] = node, self.distances[node]
                rests[place] = <int>place_of[before] if before >= 0 else -1
            first += count
        lengths = np.empty(distances.size(), np.int64)
        if distances.size():
            memcpy(data_of(lengths), distances.data(), lengths.nbytes)
        return as_array(starts), as_array(nodes), lengths, as_array(rests)

    def balls(self, sources, int64_t t, bint backward=False, numbers=None):
        """The nodes within t of each source, nearest first, as (starts, members).

        With `numbers`, node i is listed as `numbers[i]`, or left out if that is negative.
        """
        cdef vector[int] centres = _checked(sources, self.order)
        cdef const int* number = NULL
        if numbers is not None:
            if len(numbers) != self.order:
                raise IndexError("there must be a number for each node")
            numbers = np.ascontiguousarray(numbers, np.intc)
            number = <int*>data_of(numbers)
        ends, members = np.zeros(centres.size() + 1, np.int64), np.empty(0, np.intc)
        cdef int64_t* end = <int64_t*>data_of(ends)
        cdef int* member
        cdef int node
        cdef size_t done = 0
        cdef bint has_run = False  # from the centre whose ball is to be listed next
        cdef int64_t count = 0, room = 0, most_steps = self.steps + MAX_STEPS
        while done < centres.size():
            room = min(count + count // 2 + 1024, MAX_ENTRIES) + has_run * self.reached
            members.resize(room, refcheck=False)
            member = <int*>data_of(members)
            with nogil:
                while done < centres.size() and self.steps <= most_steps:
                    if not has_run:
                        self.run(&centres[done], 1, t, backward)
                    has_run = count + self.reached > room
                    if has_run:
                        break
                    for node in self.queue[:self.reached]:
                        member[count] = number[node] if number else node
                        count += member[count] >= 0
                    done += 1
                    end[done] = count
            if count > MAX_ENTRIES:
                raise too_many_pairs()
            if self.steps > most_steps:
                raise LimitError(
                    f"finding who serves whom follows more links than the limit of {MAX_STEPS:,}"
                )
        members.resize(count, refcheck=False)
        return ends, members

    def components(self):
        """By node, the least node that a path joins it to. Links must carry both ways."""
        labels = np.full(self.order, -1, np.intc)
        cdef int* label = <int*>data_of(labels)
        cdef int least, node
        with nogil:
            for least in range(self.order):
                if label[least] < 0:
                    self.run(&least, 1, INT64_MAX, False)
                    for node in self.queue[:self.reached]:
                        label[node] = least
        return labels


def too_many_pairs():
    return LimitError(
        "the pairs of a site and a node that it serves are past the limit of "
        f"{MAX_ENTRIES:,}; a smaller radius, fewer spares or less demand may fit"
    )


cdef Arcs _links_of(listing, list owners) except *:
    cdef Arcs links
    links.starts = <int64_t*>_held(listing.starts, np.int64, owners)
    links.ends = <int*>_held(listing.neighbours, np.intc, owners)
    links.lengths = NULL
    if listing.lengths is not None:
        links.lengths = <int64_t*>_held(listing.lengths, np.int64, owners)
    return links


cdef void* _held(array, dtype, list owners) except? NULL:
    array = np.ascontiguousarray(array, dtype)
    owners.append(array)
    return data_of(array)


cdef vector[int] _checked(sources, int order) except *:
    cdef vector[int] nodes
    copy_array(np.asarray(sources), nodes)
    for node in nodes:
        if not 0 <= node < order:
            raise IndexError("a source is not the number of a node")
    return nodes
