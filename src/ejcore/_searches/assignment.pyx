"""Offers each client its routes to the servers, and keeps those that a `Balancer` chooses."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._searches._arrays cimport as_array, copy_array, data_of
from ejcore._searches.balancing cimport Balancer, Option

import numpy as np


@cython.final
cdef class Assignment:
    """Servers are numbered by their place among the `Routes`."""

    cdef object arrays  # these own what the pointers point to
    cdef const int64_t* first_route  # by server
    cdef const int* nodes  # by route, as are the next two
    cdef const int64_t* distances
    cdef const int* rests
    cdef int servers
    cdef vector[int] server_of  # by node, or -1

    def __init__(self, routes, is_client):
        cdef vector[int] needs
        cdef Balancer balancer = Balancer()
        kinds = np.int64, np.intc, np.int64, np.intc
        self.arrays = starts, nodes, distances, rests = list(
            map(np.ascontiguousarray, routes, kinds)
        )
        self.first_route, self.nodes = <int64_t*>data_of(starts), <int*>data_of(nodes)
        self.distances, self.rests = <int64_t*>data_of(distances), <int*>data_of(rests)
        self.servers = len(starts) - 1
        copy_array(is_client, needs)
        # A price may come to a distance for each server, and must still fit.
        excess = (self.servers * int(distances.max(initial=0))).bit_length() - 61
        self._list_options(balancer, needs, max(excess, 0))
        with nogil:
            balancer.take_nearest(self.servers)
            balancer.balance()
        self.server_of.swap(balancer.server_of)

    cdef int _list_options(self, Balancer balancer, vector[int]& needs, int shift) except -1:
        cdef int node, server
        cdef int64_t i
        cdef vector[int]* first = &balancer.first_option
        first.assign(needs.size() + 1, 0)
        for node in self.nodes[:self.first_route[self.servers]]:
            first[0][node] += needs[node]
        for node in range(<int>needs.size()):
            first[0][node + 1] += first[0][node]
        # Each entry now marks the end of its list, and moves to the start as the list fills.
        balancer.options.resize(first.back())
        for server in reversed(range(self.servers)):
            for i in range(self.first_route[server], self.first_route[server + 1]):
                node = self.nodes[i]
                if needs[node]:
                    first[0][node] -= 1
                    balancer.options[first[0][node]] = Option(self.distances[i] >> shift, server)
        return 0

    def forest(self):
        """The routes in use, which form a tree round each server, as six arrays.

        The first gives each node's route, or -1. The others give, by route: its place among all
        `Routes`, the rest of it (-1 at the end), its server, its hops, and its number of clients.
        """
        cdef vector[int] flow, number, taken, places, rests, servers, hops, flows
        cdef int server, first, place, rest
        taken.assign(self.server_of.size(), -1)
        for server in range(self.servers):
            first = <int>self.first_route[server]
            flow.assign(self.first_route[server + 1] - first, 0)
            number.resize(flow.size())
            for place in reversed(range(<int>flow.size())):
                flow[place] += self.server_of[self.nodes[first + place]] == server
                if self.rests[first + place] >= 0:
                    flow[self.rests[first + place]] += flow[place]
            for place in range(<int>flow.size()):
                if not flow[place]:
                    continue
                number[place], rest = <int>places.size(), self.rests[first + place]
                if self.server_of[self.nodes[first + place]] == server:
                    taken[self.nodes[first + place]] = number[place]
                places.push_back(first + place)
                hops.push_back(hops[number[rest]] + 1 if rest >= 0 else 0)
                rests.push_back(<int>number[rest] if rest >= 0 else -1)
                servers.push_back(server)
                flows.push_back(flow[place])
        return (
            as_array(taken), as_array(places), as_array(rests), as_array(servers), as_array(hops),
            as_array(flows),
        )
