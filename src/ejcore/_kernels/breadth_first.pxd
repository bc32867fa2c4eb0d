cimport cython
from libc.stdint cimport int64_t


@cython.final
cdef class BreadthFirst:
    cdef const int64_t* starts
    cdef const int* neighbours
    cdef int order
    # The ends of one link that carries nothing, or one dead node twice, or else −1 twice.
    cdef int end, other_end

    # What the last run found.
    cdef int reached  # how many nodes
    cdef int* queue  # those nodes, nearest first
    cdef int* came_from  # by place in the queue: the place of the node before, or −1 at a source
    cdef int* hops  # by node, and −1 for a node that was not reached

    cdef object hops_array, other_arrays  # these own what the pointers point to
    cdef int64_t steps, unchecked  # links followed in all runs, and since the last look for Ctrl-C

    cdef int run(self, const int* sources, size_t count, int64_t t) except -1 nogil
    cdef int run_from(self, sources, int64_t t) except -1
    cdef int cut_off_from(self, int node) noexcept nogil
