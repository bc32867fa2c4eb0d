cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector


cdef packed struct Option:  # a server that a client may take
    int64_t distance
    int server


cdef packed struct Move:  # a node of a pairing heap
    int64_t detour  # how much farther the client would be from its server
    int client
    int child
    int sibling


cdef struct Arc:  # the moves from one server to another
    int head  # the other server
    int cheapest  # the root of their heap, or -1


cdef struct Arrival:  # a link in the list of a server's clients whose moves are in no heap yet
    int client
    int next


@cython.final
cdef class Balancer:
    # The question, which the caller fills in.
    cdef vector[Option] options  # client by client
    cdef vector[int] first_option  # by client, and then the end

    cdef vector[int] server_of  # the answer: by client, with -1 for one that has no option

    cdef int capacity
    cdef bint priced  # whether distances count yet
    cdef vector[int] load, level, cursor  # by server
    cdef vector[int64_t] price  # by server
    cdef vector[int] overloaded, reached

    cdef vector[vector[Arc]] arcs  # by the server that they leave
    cdef vector[int] arc_to  # by server: its place among the arcs that are being filed, or -1
    cdef vector[Move] moves
    cdef vector[Arrival] arrivals
    cdef vector[int] last_arrival  # by server, or -1
    cdef int64_t promised  # the moves that there will be once every arrival is filed
    cdef int64_t steps

    cdef int take_nearest(self, int servers) except -1 nogil
    cdef int balance(self) except -1 nogil
    cdef bint _shed(self) except -1 nogil
    cdef bint _find_levels(self, bint only_free) except -1 nogil
    cdef int _augment_from(self, int source) except -1 nogil
    cdef int _raise_prices(self) except -1 nogil
    cdef int _forget_moves(self) except -1 nogil
    cdef int _arrive(self, int client, int server) except -1 nogil
    cdef int _file_arrivals(self, int server) except -1 nogil
    cdef int64_t _cost(self, int server, Arc* arc) noexcept nogil
