"""A matrix that gains rows, and gives the few of its many columns that a cheapest cover needs."""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._searches._arrays cimport as_array, data_of
from ejcore._support._interrupt cimport heed_interrupts
from ejcore.setcover._bits cimport bit
from ejcore.setcover._partition cimport Partition, refine, start_partition

import numpy as np


cdef struct Sketch:  # of a column's rows, folded onto two words; it rules most supersets out
    uint64_t low, high
    int place  # among the kept columns


@cython.final
cdef class GrowingMatrix:
    """Adding a row costs its length. The entries are not held, but only which columns are equal."""

    cdef Partition partition
    cdef vector[int] sizes  # by kind: how many rows it covers
    cdef int rows

    # The columns that `undominated` has kept so far.
    cdef vector[int] starts, members
    cdef vector[vector[Sketch]] by_row
    cdef vector[int] stamps  # by row: the last candidate that covers it
    cdef int64_t unchecked

    def __init__(self, size_t columns):
        start_partition(self.partition, columns)
        self.sizes.push_back(0)

    def add(self, starts, columns):
        """Further rows, as a `Model` takes them."""
        starts = np.ascontiguousarray(starts, np.int64)
        columns = np.ascontiguousarray(columns, np.intc)
        cdef const int64_t* start = <int64_t*>data_of(starts)
        cdef const int* column = <int*>data_of(columns)
        cdef int64_t i, k, count = len(starts) - 1
        with nogil:
            for i in range(count):
                for k in range(start[i], start[i + 1]):
                    refine(self.partition, self.rows, column[k])
                self.rows += 1
            for k in range(<int64_t>self.sizes.size(), <int64_t>self.partition.kinds.size()):
                self.sizes.push_back(self.sizes[self.partition.kinds[k].parent] + 1)

    def undominated(self, costs, int need):
        """Arrays (columns, starts, rows of each column). `costs` is None if they are all equal.

        A column is left out if `need` kept ones each cover all its rows and cost no more. If no row
        needs more than that, a cover can exchange it for one of those, or else do without it.
        """
        cdef vector[int] kept
        cdef vector[pair[pair[int64_t, int], int]] candidates
        cdef size_t i
        self._list_candidates(costs, need, candidates)
        with nogil:
            sort(candidates.begin(), candidates.end())
            self.starts.assign(1, 0)
            self.members.clear()
            self.by_row.assign(self.rows, vector[Sketch]())
            self.stamps.assign(self.rows, -1)
            for i in range(candidates.size()):
                if self._keep(candidates[i].second, need):
                    kept.push_back(candidates[i].second)
        return as_array(kept), as_array(self.starts), as_array(self.members)

    cdef int _list_candidates(
        self, costs, int need, vector[pair[pair[int64_t, int], int]]& candidates
    ) except -1:
        """Each comes with a key by which it sorts after all that dominate it."""
        cdef const int64_t* cost = NULL
        cdef vector[int] room  # by kind: how many more of its columns may be of use
        cdef pair[pair[int64_t, int], int] candidate
        cdef int column, kind
        if costs is not None:
            costs = np.ascontiguousarray(costs, np.int64)
            cost = <int64_t*>data_of(costs)
        room.assign(self.sizes.size(), need)
        room[0] = 0
        for column in range(<int>self.partition.kind_of.size()):
            kind = self.partition.kind_of[column]
            if room[kind]:
                room[kind] -= cost == NULL
                candidate.first.first = cost[column] if cost else 0
                candidate.first.second, candidate.second = -self.sizes[kind], column
                candidates.push_back(candidate)
        return 0

    cdef bint _keep(self, int column, int need) except -1 nogil:
        cdef Sketch own = Sketch(0, 0, <int>self.starts.size() - 1)
        cdef const Sketch* other
        cdef int k, row, shared, kind = self.partition.kind_of[column], size = self.sizes[kind]
        cdef int rarest = self.partition.kinds[kind].row
        cdef size_t i
        while kind:
            row, kind = self.partition.kinds[kind].row, self.partition.kinds[kind].parent
            self.members.push_back(row)
            self.stamps[row] = column
            own.low |= 0 if row & 64 else bit(row)
            own.high |= bit(row) if row & 64 else 0
            if self.by_row[row].size() < self.by_row[rarest].size():
                rarest = row
        heed_interrupts(&self.unchecked, size + self.by_row[rarest].size())
        for i in range(self.by_row[rarest].size()):
            other = &self.by_row[rarest][i]
            if own.low & ~other.low | own.high & ~other.high:
                continue
            shared = 0
            for k in range(self.starts[other.place], self.starts[other.place + 1]):
                shared += self.stamps[self.members[k]] == column
            need -= shared == size
            if not need:
                self.members.resize(self.starts.back())
                return False
        for k in range(self.starts.back(), <int>self.members.size()):
            self.by_row[self.members[k]].push_back(own)
        self.starts.push_back(<int>self.members.size())
        return True
