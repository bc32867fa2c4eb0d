"""Finds what one dead node or link does to the service, at a cost that follows the harm it does.

A node gets farther from the resources only if the fault lies on every shortest path to them, that
is, if the fault dominates it. A node has at most t such nodes and t such links. So the hops are
counted again among the dominated nodes alone, and all faults together visit a node 2t + 1 times
at most.
"""

cimport cython
from libc.stdint cimport int64_t
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._support._interrupt cimport heed_interrupts
from ejcore._kernels._arrays cimport as_array, copy_array
from ejcore._kernels.breadth_first cimport BreadthFirst

from ejcore.errors import LimitError


@cython.final
cdef class Outage:
    """A network of numbered nodes with one fault at a time, which `strike` sets."""

    cdef BreadthFirst search  # which goes round the fault
    cdef const int64_t* first
    cdef const int* adjacent
    cdef vector[int] is_client, is_host
    cdef int t
    cdef vector[int] hops  # to the nearest resource, with no fault; t + 1 stands for any more
    cdef vector[int] parents  # how many neighbours are a hop nearer to a resource
    cdef vector[int] lost_parents, new_hops, column_of  # by node, and all zero between calls
    cdef int64_t steps

    def __init__(self, starts, neighbours, int t, resources, is_client, is_host):
        cdef int node, link
        self.search, self.t = BreadthFirst(starts, neighbours), t
        self.first, self.adjacent = self.search.starts, self.search.neighbours
        copy_array(is_client, self.is_client)
        copy_array(is_host, self.is_host)
        self.parents.resize(self.search.order)
        self.lost_parents = self.new_hops = self.column_of = self.parents
        self.hops.assign(self.search.order, t + 1)
        self.search.run_from(resources, t)
        for node in self.search.queue[:self.search.reached]:
            self.hops[node] = self.search.hops[node]
            for link in range(self.first[node], self.first[node + 1]):
                self.parents[node] += self.hops[self.adjacent[link]] == self.hops[node] - 1

    def suspects(self):
        """The faults that may cost service: a node twice, or the two ends of a link."""
        cdef int node, link
        faults = []
        for node in range(<int>self.hops.size()):
            if self.hops[node] < self.t:
                faults.append((node, node))
            if self.parents[node] == 1:
                for link in range(self.first[node], self.first[node + 1]):
                    if self.hops[self.adjacent[link]] == self.hops[node] - 1:
                        faults.append((self.adjacent[link], node))
        return faults

    def strike(self, int end, int other_end):
        """Make one of the suspects the only fault, and list the clients that lose their service."""
        cdef vector[int] dominated
        cdef int node, link
        self.search.end, self.search.other_end = end, other_end
        self._find_dominated(other_end, dominated)
        self._count_hops_again(dominated)
        lost = []
        for node in dominated:
            if self.new_hops[node] > self.t and node != end and self.is_client[node]:
                lost.append(node)
            self.new_hops[node] = 0
            for link in range(self.first[node], self.first[node + 1]):
                self.lost_parents[self.adjacent[link]] = 0
        return lost

    cdef int _find_dominated(self, int top, vector[int]& dominated) except -1:
        """List this node and those whose parents are all listed, and put them out of reach."""
        cdef int node, child, link
        cdef size_t done = 0
        dominated.push_back(top)
        while done < dominated.size():
            node, done = dominated[done], done + 1
            self.new_hops[node] = self.t + 1
            for link in range(self.first[node], self.first[node + 1]):
                child = self.adjacent[link]
                if self.hops[child] == self.hops[node] + 1 <= self.t:
                    self.lost_parents[child] += 1
                    if self.lost_parents[child] == self.parents[child]:
                        dominated.push_back(child)
            heed_interrupts(&self.steps, self.first[node + 1] - self.first[node])
        return 0

    cdef int _count_hops_again(self, vector[int]& dominated) except -1:
        """Dijkstra's method, from the ways in that the other nodes offer."""
        cdef priority_queue[pair[int, int]] waiting  # the hops that are left of t, and a node
        cdef int node, other, link, hops
        for node in dominated:
            hops = self.t + 1
            for link in range(self.first[node], self.first[node + 1]):
                other = self.adjacent[link]
                if not self.new_hops[other] and node != self.search.cut_off_from(other):
                    hops = min(hops, self.hops[other] + 1)
            if hops <= self.t:
                waiting.push(pair[int, int](self.t - hops, node))
        while not waiting.empty():
            hops, node = self.t - waiting.top().first, waiting.top().second
            waiting.pop()
            if hops < self.new_hops[node]:
                self.new_hops[node] = hops
                for link in range(self.first[node], self.first[node + 1]):
                    other = self.adjacent[link]
                    if hops + 1 < self.new_hops[other] and other != self.search.cut_off_from(node):
                        waiting.push(pair[int, int](self.t - hops - 1, other))
        return 0

    def unreached(self, list nodes, list hosts):
        """Those of the nodes that lie more than t hops from every one of the hosts."""
        cdef vector[int] sources = hosts
        cdef int node
        self.search.run(sources.data(), sources.size(), self.t)
        return [node for node in nodes if self.search.hops[node] < 0]

    def hosts_near(self, list nodes):
        """The hosts within t hops of any of these nodes."""
        cdef vector[int] sources = nodes
        self.search.run(sources.data(), sources.size(), self.t)
        return [node for node in self.search.queue[:self.search.reached] if self.is_host[node]]

    def hosts_of(self, list nodes, int64_t most_entries):
        """The hosts within t hops of each node, as arrays (starts, columns, hosts by column).

        Columns are numbered as they turn up, so equal surroundings give equal arrays.
        """
        cdef vector[int] starts, columns, hosts
        cdef int node, host
        starts.push_back(0)
        for node in nodes:
            self.search.run(&node, 1, self.t)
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
