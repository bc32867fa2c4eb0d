cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector


cdef extern from "<algorithm>" namespace "std" nogil:
    bint binary_search(const int64_t* first, const int64_t* last, int64_t value)


cdef enum:  # the marks of a node
    DEAD = 1
    AT_DEAD_LINK = 2
    STRUCK = 4  # the node, or an end of the link, that `strike` named


cdef struct Arcs:
    const int64_t* starts  # by node
    const int* ends
    const int64_t* lengths  # NULL if each is 1


cdef struct Label:
    int64_t distance
    int node


cdef inline int64_t length_of(const Arcs* links, int64_t link) noexcept nogil:
    return links.lengths[link] if links.lengths else 1


cdef inline int push(vector[Label]& heap, int64_t distance, int node) except -1 nogil:
    cdef size_t place = heap.size()
    heap.push_back(Label(distance, node))
    while place and heap[(place - 1) // 2].distance > distance:
        heap[place] = heap[(place - 1) // 2]
        place = (place - 1) // 2
    heap[place] = Label(distance, node)
    return 0


cdef inline Label pop(vector[Label]& heap) noexcept nogil:
    cdef Label least = heap[0], last = heap.back()
    cdef size_t place = 0, child = 1, size = heap.size() - 1
    while child < size:
        child += heap[child + 1].distance < heap[child].distance  # the last label is a sentinel
        if heap[child].distance >= last.distance:
            break
        heap[place] = heap[child]
        place, child = child, 2 * child + 1
    heap[place] = last
    heap.pop_back()
    return least


@cython.final
cdef class PathSearch:
    cdef Arcs out, into  # the same, unless links are one-way
    cdef int order

    cdef vector[char] marks  # by node
    cdef vector[int] marked
    cdef vector[int64_t] dead_links  # sorted, each as lesser end × order + other end
    cdef int end, other_end  # of the struck link, or the struck node twice, or else −1 twice
    cdef readonly object damage  # as it was last given

    # What the last run found.
    cdef int reached  # how many nodes
    cdef int* queue  # those nodes, nearest first
    cdef int64_t* distances  # by node, and FAR for one that was not reached
    cdef int* previous  # by node that was reached: the one before it, or −1 at a source

    cdef vector[Label] heap
    cdef object arrays  # these own what the pointers point to
    cdef int64_t steps, unchecked  # links followed in all runs, and since the last look for Ctrl-C

    cdef int run(self, const int* sources, size_t count, int64_t t, bint backward) except -1 nogil
    cdef int run_from(self, sources, int64_t t, bint backward) except -1
    cdef void strike(self, int end, int other_end) noexcept nogil
    cdef int _count_hops(self, const Arcs* links, int64_t t) except -1 nogil
    cdef int _add_lengths(self, const Arcs* links, int64_t t) except -1 nogil

    cdef inline bint is_closed(self, int node, int other) noexcept nogil:
        """Whether damage keeps a living node from stepping to this neighbour."""
        cdef char marks = self.marks[other]
        if not marks:
            return False
        if marks & DEAD:
            return True
        if marks & STRUCK and (self.end == self.other_end or node in (self.end, self.other_end)):
            return True
        return binary_search(
            self.dead_links.data(),
            self.dead_links.data() + self.dead_links.size(),
            <int64_t>min(node, other) * self.order + max(node, other),
        )
