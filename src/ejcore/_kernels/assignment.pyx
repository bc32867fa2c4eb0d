"""Finds the routes from clients to servers, and keeps those that a `Balancer` chooses."""

cimport cython
from libcpp.vector cimport vector

from ejcore._kernels._arrays cimport as_array, copy_array
from ejcore._kernels.balancing cimport Balancer, Option
from ejcore._kernels.breadth_first cimport BreadthFirst

from ejcore.errors import LimitError

MAX_ROUTES = 30_000_000  # which take up to 1.4 GB


cdef struct Route:  # a shortest path from a node to a server within t hops
    int node
    int hops
    int rest  # among its server's routes: that of the next node on the path, or -1 at the server


@cython.final
cdef class Assignment:
    """Nodes are numbered as in the adjacency lists, and servers by their place in `servers`."""

    cdef vector[Route] routes  # server by server, the nearest first
    cdef vector[int] first_route  # by server
    cdef vector[int] server_of  # by node, or -1

    def __init__(self, starts, neighbours, int t, servers, is_client):
        cdef vector[int] sources, needs
        cdef Balancer balancer = Balancer()
        copy_array(servers, sources)
        copy_array(is_client, needs)
        self._find_routes(BreadthFirst(starts, neighbours), sources, t)
        self._list_options(balancer, needs)
        with nogil:
            balancer.take_nearest(<int>sources.size())
            balancer.balance()
        self.server_of.swap(balancer.server_of)

    cdef int _find_routes(self, BreadthFirst search, vector[int]& sources, int t) except -1:
        cdef int server, place, node
        self.first_route.push_back(0)
        for server in range(<int>sources.size()):
            search.run(&sources[server], 1, t)
            if self.routes.size() + search.reached > <size_t>MAX_ROUTES:
                raise LimitError(
                    "the pairs of a resource and a node within t hops of it are past the limit of "
                    f"{MAX_ROUTES:,}"
                )
            for place in range(search.reached):
                node = search.queue[place]
                self.routes.push_back(Route(node, search.hops[node], search.came_from[place]))
            self.first_route.push_back(<int>self.routes.size())
        return 0

    cdef int _list_options(self, Balancer balancer, vector[int]& needs) except -1:
        cdef int i, node, server
        cdef vector[int]* first = &balancer.first_option
        first.assign(needs.size() + 1, 0)
        for i in range(<int>self.routes.size()):
            first[0][self.routes[i].node] += needs[self.routes[i].node]
        for node in range(<int>needs.size()):
            first[0][node + 1] += first[0][node]
        # Each entry now marks the end of its list, and moves to the start as the list fills.
        balancer.options.resize(first.back())
        for server in reversed(range(<int>self.first_route.size() - 1)):
            for i in range(self.first_route[server], self.first_route[server + 1]):
                node = self.routes[i].node
                if needs[node]:
                    first[0][node] -= 1
                    balancer.options[first[0][node]] = Option(self.routes[i].hops, server)
        return 0

    def servers_in_reach(self):
        """How many lie within t hops of each node."""
        cdef vector[int] counts
        cdef Route route
        counts.resize(self.server_of.size())
        for route in self.routes:
            counts[route.node] += 1
        return as_array(counts)

    def forest(self):
        """The routes in use, which form a tree round each server, as six arrays.

        The first gives each node's route, or -1. The others give, by route: its first node, the
        rest of it (-1 at the server), its last node, its hops, and how many clients follow it.
        """
        cdef vector[int] flow, number, taken, nodes, rests, ends, hops, flows
        cdef int server, first, place
        cdef Route* routes
        taken.assign(self.server_of.size(), -1)
        for server in range(<int>self.first_route.size() - 1):
            first = self.first_route[server]
            routes = &self.routes[first]
            flow.assign(self.first_route[server + 1] - first, 0)
            number.resize(flow.size())
            for place in reversed(range(<int>flow.size())):
                flow[place] += self.server_of[routes[place].node] == server
                if place:
                    flow[routes[place].rest] += flow[place]
            for place in range(<int>flow.size()):
                if not flow[place]:
                    continue
                number[place] = <int>nodes.size()
                if self.server_of[routes[place].node] == server:
                    taken[routes[place].node] = number[place]
                nodes.push_back(routes[place].node)
                hops.push_back(routes[place].hops)
                rests.push_back(<int>number[routes[place].rest] if place else -1)
                ends.push_back(routes[0].node)
                flows.push_back(flow[place])
        return (
            as_array(taken), as_array(nodes), as_array(rests), as_array(ends), as_array(hops),
            as_array(flows),
        )
