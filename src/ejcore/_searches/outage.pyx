"""Finds what one dead node or link does to the service, at a cost that follows the harm it does.

A node gets farther from the sites only if the fault lies on every shortest path to them, that is,
if the fault dominates it. So distances are found again among the dominated nodes alone, and all
faults together visit a node at most twice for each link of its route, and once more.

A node's parents are the neighbours on its shortest paths that the search settled before it. So
links of length 0 make no cycle of nodes that would vouch for one another.
"""

cimport cython
from libc.stdint cimport INT64_MAX, int64_t
from libcpp.vector cimport vector

from ejcore._support._interrupt cimport heed_interrupts
from ejcore._searches._arrays cimport as_array, copy_array
from ejcore._searches.paths cimport Label, Arcs, PathSearch, length_of, pop, push

from ejcore._searches.paths import MAX_ENTRIES
from ejcore.errors import LimitError


cdef struct Served:
    int64_t distance      # from the nearest site, with no fault
    int64_t new_distance  # with the fault, if the node is dominated
    int rank              # its place in the search
    int parents, lost_parents
    bint is_dominated


cdef Served UNSERVED = Served(INT64_MAX, INT64_MAX, 0, 0, 0, False)


@cython.final
cdef class LinkOutage:
    """A network of numbered nodes with one further fault at a time, which `strike` sets."""

    cdef readonly PathSearch search  # which goes round the fault
    cdef int64_t t
    cdef vector[Served] nodes
    cdef vector[int] served, dominated
    cdef vector[int] is_client, is_host, column_of  # by node; the last is all zero between calls
    cdef vector[Label] heap
    cdef int64_t steps

    def __init__(self, listing):
        self.search = PathSearch(listing)
        self.nodes.assign(self.search.order, UNSERVED)

    def watch(self, int64_t t, servers, is_client, is_host):
        cdef vector[int] sites
        copy_array(servers, sites)
        copy_array(is_client, self.is_client)
        copy_array(is_host, self.is_host)
        self.column_of.resize(self.search.order)
        self.t = t
        self._serve_from(sites.data(), sites.size())

    cdef int _serve_from(self, const int* sites, size_t count) except -1:
        cdef const Arcs* out = &self.search.out
        cdef int node, rank
        cdef int64_t link
        for node in self.served:
            self.nodes[node] = UNSERVED
        self.search.strike(-1, -1)
        self.search.run(sites, count, self.t, False)
        self.served.assign(self.search.queue, self.search.queue + self.search.reached)
        for rank in range(self.search.reached):
            node = self.served[rank]
            self.nodes[node].distance = self.search.distances[node]
            self.nodes[node].rank = 0 if self.search.previous[node] < 0 else rank
        for node in self.served:
            for link in range(out.starts[node], out.starts[node + 1]):
                if self._is_parent(node, out.ends[link], length_of(out, link)):
                    self.nodes[out.ends[link]].parents += 1
        return 0

    cdef inline bint _is_parent(self, int node, int child, int64_t length) noexcept:
        return (
            self.nodes[node].rank < self.nodes[child].rank
            and self.nodes[child].distance - length == self.nodes[node].distance
            and not self.search.is_closed(node, child)
        )

    cdef vector[int] _suspects(self) except *:
        cdef const Arcs* out = &self.search.out
        cdef vector[int] ends
        cdef int node, child
        cdef int64_t link
        cdef bint has_child
        self.search.strike(-1, -1)
        for node in self.served:
            has_child = False
            for link in range(out.starts[node], out.starts[node + 1]):
                child = out.ends[link]
                if self._is_parent(node, child, length_of(out, link)):
                    has_child = True
                    if self.nodes[child].parents == 1:
                        ends.push_back(node)
                        ends.push_back(child)
            if has_child:
                ends.insert(ends.end(), 2, node)
        return ends

    def suspects(self):
        """The faults that may cost service: a node twice, or the two ends of a link."""
        cdef list ends = self._suspects()
        return list(zip(ends[::2], ends[1::2]))

    def strike(self, int end, int other_end):
        """Make one of the suspects the only fault, and list the clients that lose their service."""
        cdef vector[int] lost
        self._strike(end, other_end, lost)
        return [node for node in lost if self.is_client[node]]

    def cut_offs(self, int64_t t, sites):
        """Arrays (end, other end, node): each fault that parts a node from one of these sites."""
        cdef vector[int] centres, suspects, ends, other_ends, lost
        cdef size_t i
        cdef int site
        copy_array(sites, centres)
        self.t = t
        for site in centres:
            self._serve_from(&site, 1)
            suspects = self._suspects()
            for i in range(0, suspects.size(), 2):
                self._strike(suspects[i], suspects[i + 1], lost)
                ends.resize(lost.size(), min(suspects[i], suspects[i + 1]))
                other_ends.resize(lost.size(), max(suspects[i], suspects[i + 1]))
                if lost.size() > <size_t>MAX_ENTRIES:
                    raise LimitError(
                        "the nodes that single faults cut off from their sites are past the "
                        f"limit of {MAX_ENTRIES:,}"
                    )
        return as_array(ends), as_array(other_ends), as_array(lost)

    cdef int _strike(self, int end, int other_end, vector[int]& lost) except -1:
        cdef const Arcs* out = &self.search.out
        cdef int node
        cdef int64_t link
        self.search.strike(-1, -1)
        self._find_dominated(other_end)
        self.search.strike(end, other_end)
        self._measure_again()
        for node in self.dominated:
            if self.nodes[node].new_distance > self.t and node != end:
                lost.push_back(node)
            self.nodes[node].new_distance, self.nodes[node].is_dominated = INT64_MAX, False
            for link in range(out.starts[node], out.starts[node + 1]):
                self.nodes[out.ends[link]].lost_parents = 0
        return 0

    cdef int _find_dominated(self, int top) except -1:
        """List this node, and those whose parents are all listed."""
        cdef const Arcs* out = &self.search.out
        cdef int node, child
        cdef int64_t link
        cdef size_t done = 0
        self.dominated.assign(1, top)
        while done < self.dominated.size():
            node, done = self.dominated[done], done + 1
            self.nodes[node].is_dominated = True
            for link in range(out.starts[node], out.starts[node + 1]):
                child = out.ends[link]
                if self._is_parent(node, child, length_of(out, link)):
                    self.nodes[child].lost_parents += 1
                    if self.nodes[child].lost_parents == self.nodes[child].parents:
                        self.dominated.push_back(child)
            heed_interrupts(&self.steps, out.starts[node + 1] - out.starts[node])
        return 0

    cdef int _measure_again(self) except -1:
        """Dijkstra's method, from the ways in that the other nodes offer."""
        cdef const Arcs* out = &self.search.out
        cdef const Arcs* into = &self.search.into
        cdef int node, other
        cdef int64_t link
        cdef Label nearest
        for node in self.dominated:
            for link in range(into.starts[node], into.starts[node + 1]):
                other = into.ends[link]
                if not self.nodes[other].is_dominated:
                    self._offer(other, self.nodes[other].distance, node, length_of(into, link))
        while not self.heap.empty():
            nearest = pop(self.heap)
            node = nearest.node
            if nearest.distance == self.nodes[node].new_distance:
                for link in range(out.starts[node], out.starts[node + 1]):
                    if self.nodes[out.ends[link]].is_dominated:
                        self._offer(node, nearest.distance, out.ends[link], length_of(out, link))
        return 0

    cdef inline int _offer(self, int node, int64_t distance, int other, int64_t length) except -1:
        if distance <= self.t - length and distance + length < self.nodes[other].new_distance:
            if not self.search.is_closed(node, other):
                self.nodes[other].new_distance = distance + length
                push(self.heap, distance + length, other)
        return 0

    def unreached(self, list nodes, list hosts):
        """Those of the nodes that none of the hosts serves."""
        cdef vector[int] sources = hosts
        cdef int node
        self.search.run(sources.data(), sources.size(), self.t, False)
        return [node for node in nodes if self.search.distances[node] > self.t]

    def hosts_near(self, list nodes):
        """The hosts that serve any of these nodes."""
        cdef vector[int] sources = nodes
        self.search.run(sources.data(), sources.size(), self.t, True)
        return [node for node in self.search.queue[:self.search.reached] if self.is_host[node]]

    def hosts_of(self, list nodes, int64_t most_entries):
        """The hosts that serve each node, as arrays (starts, columns, hosts by column).

        Columns are numbered as they turn up, so equal surroundings give equal arrays.
        """
        cdef vector[int] starts, columns, hosts
        cdef int node, host
        starts.push_back(0)
        for node in nodes:
            self.search.run(&node, 1, self.t, True)
            for host in self.search.queue[:self.search.reached]:
                if self.is_host[host]:
                    if not self.column_of[host]:
                        hosts.push_back(host)
                        self.column_of[host] = <int>hosts.size()
                    columns.push_back(self.column_of[host] - 1)
            starts.push_back(<int>columns.size())
            if <int64_t>columns.size() > most_entries:
                raise LimitError(f"a repair's model is past the limit of {most_entries:,} entries")
        for host in hosts:
            self.column_of[host] = 0
        return as_array(starts), as_array(columns), as_array(hosts)
