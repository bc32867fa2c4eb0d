# Which hosts serve which rows: from a matrix of bits if that is small, and else from an index.

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.setcover._bits cimport bit
from ejcore.domains.hexagons._problem cimport Problem, Reach
from ejcore.overlap.options cimport BITS_PER_WORK, MOST_BITS
from ejcore.setcover.options cimport WORK_PER_WORD


cdef struct Word:  # 64 rows
    int at
    uint64_t bits


@cython.final
cdef class Service:
    cdef Problem problem
    cdef vector[Point] rows
    cdef vector[Point] hosts
    cdef vector[uint64_t] matrix  # word by word, and in each by host; or empty
    cdef Reach row_index          # if there is no matrix, as are the next three
    cdef Reach host_index
    cdef vector[uint64_t] blank
    cdef vector[int] found

    cdef int hosts_of(self, int row, vector[int]& found) except -1 nogil:
        cdef size_t host, hits = 0, count = self.hosts.size()
        if self.matrix.empty():
            return self.host_index.within(self.rows[row], self.problem.t, found)
        cdef uint64_t* words = &self.matrix[(row >> 6) * count]
        found.resize(count)
        for host in range(count):
            found[hits] = <int>host
            hits += words[host] >> (row & 63) & 1
        found.resize(hits)
        return self.problem.budget.spend(count)

    cdef int add_rows_of(self, int host, vector[Word]& words) except -1 nogil:
        """Append the words in which the host serves any row, in order."""
        cdef int row, at, first = <int>self.blank.size(), last = 0
        if not self.matrix.empty():
            for at in range(<int>(self.matrix.size() // self.hosts.size())):
                if self.matrix[at * self.hosts.size() + host]:
                    words.push_back(Word(at, self.matrix[at * self.hosts.size() + host]))
            return 0
        self.row_index.within(self.hosts[host], self.problem.t, self.found)
        for row in self.found:
            self.blank[row >> 6] |= bit(row)
            first, last = min(first, row >> 6), max(last, row >> 6)
        for at in range(first, last + 1):
            if self.blank[at]:
                words.push_back(Word(at, self.blank[at]))
                self.blank[at] = 0
        return self.problem.budget.spend(WORK_PER_WORD * self.found.size() + last - first)


cdef Service service_of(Problem problem, const vector[Point]& rows, const vector[Point]& hosts):
    cdef Service service = Service.__new__(Service)
    problem.budget.hold(3 * sizeof(Point) * (rows.size() + hosts.size()))  # with their indexes
    service.problem, service.rows, service.hosts = problem, rows, hosts
    cdef size_t bits = rows.size() * hosts.size()
    if 0 < bits <= <size_t>MOST_BITS and problem.served_rows(rows, hosts, service.matrix):
        problem.budget.spend(bits // BITS_PER_WORK)
    else:
        service.row_index, service.host_index = problem.reach(rows), problem.reach(hosts)
        service.blank.resize(rows.size() // 64 + 1)
    return service
