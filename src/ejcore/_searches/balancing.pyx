"""Gives clients servers with the least peak load, and at that peak the least distance in all.

Both are flow problems. A client starts at its nearest server. An overloaded server sheds clients
along augmenting paths, on which each server hands one client to the next (Dinic's method).

In the search for the peak, when no path is left, the servers that were reached can hand no client
to any other. Their mean load is then a lower bound on the peak, and becomes the new capacity. In
the search for the least distance, a client moves only if distance plus price stays the same. When
no such path is left, each full server's price rises by the cost of its cheapest path to one that
has room (the primal-dual method).

The searches visit servers, not clients. An arc between two servers keeps the clients that could
take it in a heap, whose order no price changes. A client that leaves stays in its heaps until it
comes to the top.
"""

cimport cython
from libc.stdint cimport INT64_MAX, int64_t
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._support._interrupt cimport heed_interrupts

cdef int64_t NO_MOVE = INT64_MAX


cdef struct Inlet:  # an arc, as seen from its head
    int64_t cost
    int tail
    int next


cdef inline int merged(Move* moves, int old, int new) noexcept nogil:
    """The root of two heaps made one. With equal detours, a heap is a stack."""
    if old < 0:
        return new
    if moves[old].detour < moves[new].detour:
        old, new = new, old
    moves[old].sibling = moves[new].child
    moves[new].child = old
    return new


cdef int without_root(Move* moves, int root) noexcept nogil:
    """Merge the root's children in pairs, and then the pairs from the last to the first."""
    cdef int first = moves[root].child, pairs = -1, second, rest
    while first >= 0:
        second = moves[first].sibling
        rest = moves[second].sibling if second >= 0 else -1
        first = merged(moves, second, first)
        moves[first].sibling = pairs
        pairs, first = first, rest
    root = -1
    while pairs >= 0:
        rest = moves[pairs].sibling
        root, pairs = merged(moves, root, pairs), rest
    return root


@cython.final
cdef class Balancer:
    cdef int take_nearest(self, int servers) except -1 nogil:
        cdef int client, best, i
        self.server_of.assign(self.first_option.size() - 1, -1)
        self.load.assign(servers, 0)
        for client in range(<int>self.server_of.size()):
            best = self.first_option[client]
            for i in range(best + 1, self.first_option[client + 1]):
                if self.options[i].distance < self.options[best].distance:
                    best = i
            if best < self.first_option[client + 1]:
                self.server_of[client] = self.options[best].server
                self.load[self.options[best].server] += 1
        return 0

    cdef int balance(self) except -1 nogil:
        """Go on from `take_nearest`."""
        cdef int servers = <int>self.load.size(), server, clients
        self.price.assign(servers, 0)
        self.level.assign(servers, -1)
        self.arc_to.assign(servers, -1)
        self.cursor.resize(servers)
        self.arcs.resize(servers)
        for server in range(servers):
            self.reached.push_back(server)
        self.overloaded = self.reached
        self._forget_moves()
        while not self.overloaded.empty():
            clients = 0
            for server in self.reached:
                clients += self.load[server]
            self.capacity = (clients + <int>self.reached.size() - 1) // <int>self.reached.size()
            self._shed()

        self.priced = True
        self.take_nearest(servers)
        self._forget_moves()
        for server in range(servers):
            self.overloaded.push_back(server)
        while not self._shed():
            self._raise_prices()
        return 0

    cdef bint _shed(self) except -1 nogil:
        """Bring every load within the capacity. If that fails, `reached` is what blocks it."""
        cdef int server
        while self._find_levels(True):
            for server in self.overloaded:
                self._augment_from(server)
            # The clients that have left may take up a third of the heaps.
            if self.promised > <int64_t>(self.options.size() + self.options.size() // 2):
                self._forget_moves()
        return self.overloaded.empty()

    cdef bint _find_levels(self, bint only_free) except -1 nogil:
        """Search breadth first from the overloaded servers. Return whether it found any room."""
        cdef int server, i
        cdef int64_t cost
        cdef Arc* arc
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
            if self.load[server] < self.capacity:
                has_room, self.cursor[server] = True, 0
                continue
            self._file_arrivals(server)
            self.cursor[server] = <int>self.arcs[server].size()
            for i in range(self.cursor[server]):
                arc = &self.arcs[server][i]
                if self.level[arc.head] < 0:
                    cost = self._cost(server, arc)
                    if cost == 0 if only_free else cost != NO_MOVE:
                        self.level[arc.head] = self.level[server] + 1
                        self.reached.push_back(arc.head)
            heed_interrupts(&self.steps, self.cursor[server] + 1)
        return has_room

    cdef int _augment_from(self, int source) except -1 nogil:
        """Search depth first down the levels, until the source is relieved or has no path left.

        A server's cursor counts the arcs that it has yet to try.
        """
        cdef vector[Arc*] path
        cdef Arc* arc
        cdef int server
        while self.load[source] > self.capacity and self.cursor[source]:
            heed_interrupts(&self.steps, 1)
            server = source if path.empty() else path.back().head
            if self.load[server] < self.capacity:
                for arc in path:
                    self._arrive(self.moves[arc.cheapest].client, arc.head)
                self.load[source] -= 1
                self.load[server] += 1
                path.clear()
            elif not self.cursor[server]:
                self.level[server] = -1  # a dead end
                path.pop_back()
            else:
                arc = &self.arcs[server][self.cursor[server] - 1]
                if self.level[arc.head] == self.level[server] + 1 and self._cost(server, arc) == 0:
                    path.push_back(arc)
                else:
                    self.cursor[server] -= 1
        return 0

    cdef int _raise_prices(self) except -1 nogil:
        """Dijkstra's search back from the servers with room, until every overloaded one is found.

        Only the servers that a client could be passed on to take part. Here, they are numbered by
        their places in `reached`, which starts with the overloaded ones.
        """
        cdef vector[Inlet] inlets
        cdef vector[int] last_inlet
        cdef vector[int64_t] rise
        cdef priority_queue[pair[int64_t, int]] queue  # of negated rises
        cdef int place, server, head, i, waiting
        cdef int64_t cost, most = 0
        self._find_levels(False)
        last_inlet.assign(self.reached.size(), -1)
        rise.assign(self.reached.size(), NO_MOVE)
        for place in range(<int>self.reached.size()):
            self.level[self.reached[place]] = place
        for place in range(<int>self.reached.size()):
            server = self.reached[place]
            if self.load[server] < self.capacity:
                rise[place] = 0
                queue.push(pair[int64_t, int](0, place))
            for i in range(self.cursor[server]):
                cost = self._cost(server, &self.arcs[server][i])
                if cost != NO_MOVE:
                    head = self.level[self.arcs[server][i].head]
                    inlets.push_back(Inlet(cost, place, last_inlet[head]))
                    last_inlet[head] = <int>inlets.size() - 1
        waiting = <int>self.overloaded.size()
        while waiting:
            most, place = -queue.top().first, queue.top().second
            queue.pop()
            if most > rise[place]:
                continue
            waiting -= place < <int>self.overloaded.size()
            i = last_inlet[place]
            while i >= 0:
                heed_interrupts(&self.steps, 1)
                if most + inlets[i].cost < rise[inlets[i].tail]:
                    rise[inlets[i].tail] = most + inlets[i].cost
                    queue.push(pair[int64_t, int](-most - inlets[i].cost, inlets[i].tail))
                i = inlets[i].next
        for place in range(<int>self.reached.size()):
            self.price[self.reached[place]] += min(rise[place], most)
        return 0

    cdef int _forget_moves(self) except -1 nogil:
        """Empty the heaps. They are filled again as searches reach their servers."""
        cdef int client, server
        for server in range(<int>self.arcs.size()):
            self.arcs[server].clear()
        self.moves.clear()
        self.arrivals.clear()
        self.last_arrival.assign(self.arcs.size(), -1)
        self.promised = 0
        for client in range(<int>self.server_of.size()):
            if self.server_of[client] >= 0:
                self._arrive(client, self.server_of[client])
        return 0

    cdef int _arrive(self, int client, int server) except -1 nogil:
        cdef int others = self.first_option[client + 1] - self.first_option[client] - 1
        self.server_of[client] = server
        if others:
            self.arrivals.push_back(Arrival(client, self.last_arrival[server]))
            self.last_arrival[server] = <int>self.arrivals.size() - 1
            self.promised += others
        return 0

    cdef int _file_arrivals(self, int server) except -1 nogil:
        """Put the moves of the server's new clients in its heaps."""
        cdef vector[Arc]* arcs = &self.arcs[server]
        cdef Arc* arc
        cdef Option* option
        cdef int client, own, i
        cdef int64_t detour
        if self.last_arrival[server] < 0:
            return 0
        # Growing by steps would for a moment hold the heaps three times over.
        self.moves.reserve(self.options.size() + self.options.size() // 2)
        for i in range(<int>arcs.size()):
            self.arc_to[arcs[0][i].head] = i
        while self.last_arrival[server] >= 0:
            client = self.arrivals[self.last_arrival[server]].client
            self.last_arrival[server] = self.arrivals[self.last_arrival[server]].next
            own = self.first_option[client]
            while self.options[own].server != server:
                own += 1
            for i in range(self.first_option[client], self.first_option[client + 1]):
                if i == own:
                    continue
                option = &self.options[i]
                if self.arc_to[option.server] < 0:
                    self.arc_to[option.server] = <int>arcs.size()
                    arcs.push_back(Arc(option.server, -1))
                arc = &arcs[0][self.arc_to[option.server]]
                detour = option.distance - self.options[own].distance if self.priced else 0
                self.moves.push_back(Move(detour, client, -1, -1))
                arc.cheapest = merged(self.moves.data(), arc.cheapest, <int>self.moves.size() - 1)
            heed_interrupts(&self.steps, self.first_option[client + 1] - self.first_option[client])
        for i in range(<int>arcs.size()):
            self.arc_to[arcs[0][i].head] = -1
        return 0

    cdef int64_t _cost(self, int server, Arc* arc) noexcept nogil:
        """Of the arc's cheapest move, at the present prices. That move is left at the root."""
        while arc.cheapest >= 0 and self.server_of[self.moves[arc.cheapest].client] != server:
            arc.cheapest = without_root(self.moves.data(), arc.cheapest)
        if arc.cheapest < 0:
            return NO_MOVE
        return self.moves[arc.cheapest].detour + self.price[arc.head] - self.price[server]
