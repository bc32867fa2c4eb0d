"""Assigns clients to servers with the least peak load, and at that peak the fewest hops in all.

Both are flow problems. A client starts at its nearest server. An overloaded server sheds clients
along augmenting paths, on which each server hands one client to the next (Dinic's method).

When no path is left, the servers that were reached can hand no client to any other. In the search
for the peak, their mean load is then a lower bound on it, and becomes the new capacity. In the
search for the fewest hops, their prices rise until some client is as well off at another server
(the Hungarian method).
"""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._support._interrupt cimport heed_interrupts
from ejcore._kernels._arrays cimport as_array, copy_array
from ejcore._kernels.breadth_first cimport BreadthFirst

from ejcore.errors import LimitError

MAX_ROUTES = 30_000_000  # which take 600 MB


cdef struct Route:  # a shortest path from a node to a server within t hops
    int node
    int server
    int hops
    int rest  # the route from the next node on the path, or -1 at the server


@cython.final
cdef class Assignment:
    """Nodes are numbered as in the adjacency lists, and servers by their place in `servers`."""

    cdef vector[Route] routes  # server by server, the nearest first
    cdef vector[int] first_route  # by server
    cdef vector[int] options, first_option  # each client's routes
    cdef vector[int] taken  # by node: its route, or -1
    cdef vector[int] load, price, level, cursor  # by server
    cdef vector[int] overloaded, reached
    cdef int capacity
    cdef bint priced  # whether a client moves only where hops plus price stay the same
    cdef int64_t steps

    def __init__(self, starts, neighbours, int t, servers, is_client):
        cdef vector[int] sources, needs
        copy_array(servers, sources)
        copy_array(is_client, needs)
        self._find_routes(BreadthFirst(starts, neighbours), sources, t)
        self._list_options(needs)
        self.price.assign(sources.size(), 0)
        self.level.assign(sources.size(), -1)
        self.cursor.resize(sources.size())
        with nogil:
            self._find_least_peak()
            self._find_fewest_hops()

    cdef int _find_routes(self, BreadthFirst search, vector[int]& sources, int t) except -1:
        cdef int server, place, node, rest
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
                rest = self.first_route[server] + search.came_from[place] if place else -1
                self.routes.push_back(Route(node, server, search.hops[node], rest))
            self.first_route.push_back(<int>self.routes.size())
        return 0

    cdef int _list_options(self, vector[int]& needs) except -1:
        cdef int i, node
        self.first_option.assign(needs.size() + 1, 0)
        for i in range(<int>self.routes.size()):
            self.first_option[self.routes[i].node] += needs[self.routes[i].node]
        for node in range(<int>needs.size()):
            self.first_option[node + 1] += self.first_option[node]
        # Each entry now marks the end of its list, and moves to the start as the list fills.
        self.options.resize(self.first_option.back())
        for i in reversed(range(<int>self.routes.size())):
            node = self.routes[i].node
            if needs[node]:
                self.first_option[node] -= 1
                self.options[self.first_option[node]] = i
        return 0

    cdef int _find_least_peak(self) except -1 nogil:
        cdef int server, clients
        self.capacity, self.priced = 0, False
        self._take_nearest()
        while not self._shed():
            clients = 0
            for server in self.reached:
                clients += self.load[server]
            self.capacity = (clients - 1) // <int>self.reached.size() + 1
        return 0

    cdef int _find_fewest_hops(self) except -1 nogil:
        cdef int server, rise
        self.priced = True
        self._take_nearest()
        while not self._shed():
            rise = self._least_cost_of_leaving()
            for server in self.reached:
                self.price[server] += rise
        return 0

    cdef int _take_nearest(self) except -1 nogil:
        cdef int node, i, best, server
        self.taken.assign(self.first_option.size() - 1, -1)
        self.load.assign(self.price.size(), 0)
        for node in range(<int>self.taken.size()):
            best = -1
            for i in range(self.first_option[node], self.first_option[node + 1]):
                if best < 0 or self.routes[self.options[i]].hops < self.routes[best].hops:
                    best = self.options[i]
            if best >= 0:
                self.taken[node] = best
                self.load[self.routes[best].server] += 1
        self.overloaded.clear()
        for server in range(<int>self.load.size()):
            self.overloaded.push_back(server)
        return 0

    cdef bint _shed(self) except -1 nogil:
        """Bring every load within the capacity. If that fails, `reached` is what blocks it."""
        cdef int server
        while self._find_levels():
            for server in self.overloaded:
                self._augment_from(server)
        return self.overloaded.empty()

    cdef int _cost_of_moving(self, int old, int new) noexcept nogil:
        if not self.priced:
            return 0
        return (
            self.routes[new].hops + self.price[self.routes[new].server]
            - self.routes[old].hops - self.price[self.routes[old].server]
        )

    cdef bint _find_levels(self) except -1 nogil:
        """Search breadth first from the overloaded servers. Return whether it found any room."""
        cdef int server, other, old, node, i
        cdef size_t done = 0
        cdef bint has_room = False
        for server in self.reached:
            self.level[server] = -1
        self.reached.clear()
        for server in self.overloaded:
            if self.load[server] > self.capacity:
                self.level[server] = 0
                self.reached.push_back(server)
        self.overloaded = self.reached
        while done < self.reached.size():
            server, done = self.reached[done], done + 1
            self.cursor[server] = self.first_route[server]
            if self.load[server] < self.capacity:
                has_room = True
                continue
            for old in range(self.first_route[server], self.first_route[server + 1]):
                node = self.routes[old].node
                if self.taken[node] != old:
                    continue
                for i in range(self.first_option[node], self.first_option[node + 1]):
                    other = self.routes[self.options[i]].server
                    if self.level[other] < 0 and self._cost_of_moving(old, self.options[i]) == 0:
                        self.level[other] = self.level[server] + 1
                        self.reached.push_back(other)
            heed_interrupts(&self.steps, self.first_route[server + 1] - self.first_route[server])
        return has_room

    cdef int _augment_from(self, int source) except -1 nogil:
        """Search depth first down the levels, until the source is relieved or has no path left."""
        cdef vector[int] path  # the new routes of the clients that are to move
        cdef int server, new
        while self.load[source] > self.capacity and self.level[source] == 0:
            server = source if path.empty() else self.routes[path.back()].server
            if self.load[server] < self.capacity:
                for new in path:
                    self.taken[self.routes[new].node] = new
                self.load[source] -= 1
                self.load[server] += 1
                path.clear()
                continue
            new = self._next_move(server)
            if new >= 0:
                path.push_back(new)
            else:
                self.level[server] = -1  # a dead end
                if not path.empty():
                    path.pop_back()
        return 0

    cdef int _next_move(self, int server) except -2 nogil:
        """A route by which one of its clients can go to a server of the next level, or -1."""
        cdef int old, new, node, i
        while self.cursor[server] < self.first_route[server + 1]:
            old = self.cursor[server]
            node = self.routes[old].node
            if self.taken[node] == old:
                heed_interrupts(&self.steps, self.first_option[node + 1] - self.first_option[node])
                for i in range(self.first_option[node], self.first_option[node + 1]):
                    new = self.options[i]
                    if self.level[self.routes[new].server] == self.level[server] + 1:
                        if self._cost_of_moving(old, new) == 0:
                            return new
            self.cursor[server] += 1
        return -1

    cdef int _least_cost_of_leaving(self) noexcept nogil:
        """For any client of the servers reached, to go to one that was not."""
        cdef int server, old, node, i, least = INT_MAX
        for server in self.reached:
            for old in range(self.first_route[server], self.first_route[server + 1]):
                node = self.routes[old].node
                if self.taken[node] != old:
                    continue
                for i in range(self.first_option[node], self.first_option[node + 1]):
                    if self.level[self.routes[self.options[i]].server] < 0:
                        least = min(least, self._cost_of_moving(old, self.options[i]))
        return least

    def servers_in_reach(self):
        """How many lie within t hops of each node."""
        cdef vector[int] counts
        cdef Route route
        counts.resize(self.taken.size())
        for route in self.routes:
            counts[route.node] += 1
        return as_array(counts)

    def forest(self):
        """The routes in use, which form a tree round each server, as six arrays.

        The first gives each node's route, or -1. The others give, by route: its first node, the
        rest of it (-1 at the server), its last node, its hops, and how many clients follow it.
        """
        cdef vector[int] flow, number, taken, nodes, rests, ends, hops, flows
        cdef int i
        flow.resize(self.routes.size())
        for i in reversed(range(<int>self.routes.size())):
            flow[i] += self.taken[self.routes[i].node] == i
            if self.routes[i].rest >= 0:
                flow[self.routes[i].rest] += flow[i]
        number.assign(self.routes.size() + 1, -1)  # shifted by one, so that -1 stays -1
        for i in range(<int>self.routes.size()):
            if flow[i]:
                number[i + 1] = <int>nodes.size()
                nodes.push_back(self.routes[i].node)
                hops.push_back(self.routes[i].hops)
                rests.push_back(number[self.routes[i].rest + 1])
                ends.push_back(self.routes[self.first_route[self.routes[i].server]].node)
                flows.push_back(flow[i])
        for i in self.taken:
            taken.push_back(number[i + 1])
        return (
            as_array(taken), as_array(nodes), as_array(rests), as_array(ends), as_array(hops),
            as_array(flows),
        )
