"""Which hosts serve which nodes, as a sparse matrix that reads both ways, and its reductions."""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport includes

from ejcore.setcover._budget cimport lease_of
from ejcore.domains.hexagons._problem cimport Reach
from ejcore.setcover.options cimport WORK_PER_ENTRY, WORK_PER_LOOKUP, WORK_PER_VISIT


@cython.final
cdef class Incidence:
    cdef int add_rows(self, Problem problem, const vector[Point]& nodes) except -1:
        """If this is interrupted, the matrix is of no more use."""
        cdef Reach hosts = problem.reach(self.hosts)
        cdef vector[int] serving
        cdef size_t i
        self.nodes.insert(self.nodes.end(), nodes.const_begin(), nodes.const_end())
        with nogil:
            for i in range(nodes.size()):
                hosts.within(nodes[i], problem.t, serving)
                self.lease.resize(size_in_bytes(self.by_row.items.size() + serving.size()))
                self.by_row.items.insert(self.by_row.items.end(), serving.begin(), serving.end())
                self.by_row.start.push_back(<int>self.by_row.items.size())
            return self.transpose()

    cdef int transpose(self) except -1 nogil:
        cdef vector[int] filled
        cdef int row, column, k
        self.rows, self.columns = <int>self.nodes.size(), <int>self.hosts.size()
        self.by_column.start.assign(self.columns + 1, 0)
        for column in self.by_row.items:
            self.by_column.start[column + 1] += 1
        for column in range(self.columns):
            self.by_column.start[column + 1] += self.by_column.start[column]
        filled = self.by_column.start
        self.by_column.items.resize(self.by_row.items.size())
        for row in range(self.rows):
            for k in range(self.by_row.start[row], self.by_row.start[row + 1]):
                column = self.by_row.items[k]
                self.by_column.items[filled[column]] = row
                filled[column] += 1
        return 0

    cdef Incidence part(self, const vector[int]& rows, const vector[int]& columns, Budget budget):
        """These rows and columns, in this order. Each row lists its columns in rising order."""
        cdef Incidence part = _empty(budget)
        cdef vector[int] place, filled
        cdef int* start = self.by_column.start.data()
        cdef int i, k, row
        with nogil:
            place.assign(self.rows, -1)
            for i in range(<int>rows.size()):
                place[rows[i]] = i
                part.nodes.push_back(self.nodes[rows[i]])
            part.by_row.start.assign(rows.size() + 2, 0)  # the last is for the rows left out
            for i in range(<int>columns.size()):
                part.hosts.push_back(self.hosts[columns[i]])
                for k in range(start[columns[i]], start[columns[i] + 1]):
                    row = place[self.by_column.items[k]]
                    part.by_row.start[row + 1 if row >= 0 else <int>rows.size() + 1] += 1
            part.by_row.start.pop_back()
            for i in range(<int>rows.size()):
                part.by_row.start[i + 1] += part.by_row.start[i]
            filled = part.by_row.start
            part.lease.resize(size_in_bytes(filled.back()))
            part.by_row.items.resize(filled.back())
            for i in range(<int>columns.size()):
                for k in range(start[columns[i]], start[columns[i] + 1]):
                    row = place[self.by_column.items[k]]
                    if row >= 0:
                        part.by_row.items[filled[row]] = i
                        filled[row] += 1
            part.transpose()
            budget.spend(self.rows + WORK_PER_VISIT * part.by_row.items.size())
        return part

    cdef bint has_empty_row(self) noexcept nogil:
        cdef int row
        for row in range(self.rows):
            if length(self.by_row, row) == 0:
                return True
        return False


cdef Incidence _empty(Budget budget):
    cdef Incidence matrix = Incidence.__new__(Incidence)
    matrix.lease = lease_of(budget.crew)
    matrix.by_row.start.push_back(0)
    return matrix


cdef Incidence incidence_of(
    Problem problem, const vector[Point]& nodes, const vector[Point]& hosts
):
    cdef Incidence matrix = _empty(problem.budget)
    matrix.hosts = hosts
    matrix.add_rows(problem, nodes)
    return matrix


cdef Incidence maximal_incidence(Problem problem, const vector[Point]& witnesses):
    """One column for each maximal set of witnesses that a host can serve."""
    cdef vector[Point] hosts
    problem.candidate_hosts(witnesses, hosts)
    return _without_dominated_columns(incidence_of(problem, witnesses, hosts), problem.budget)


cdef Incidence undominated(Incidence matrix, Budget budget):
    """A smaller matrix, whose smallest covers are as small and also cover the one given.

    A column goes if another serves all its rows, and a row if serving another row serves it.
    """
    cdef vector[int] rows, columns
    cdef int column
    matrix = _without_dominated_columns(matrix, budget)
    while True:
        with nogil:
            _undominated(matrix.by_row, matrix.by_column, False, rows, budget)
        if <int>rows.size() == matrix.rows:
            return matrix
        columns.clear()
        for column in range(matrix.columns):
            columns.push_back(column)
        matrix = _without_dominated_columns(matrix.part(rows, columns, budget), budget)
        if 20 * matrix.columns > 19 * <int64_t>columns.size():
            return matrix


cdef Incidence _without_dominated_columns(Incidence matrix, Budget budget):
    cdef vector[int] rows, columns
    cdef int row
    with nogil:
        _undominated(matrix.by_column, matrix.by_row, True, columns, budget)
        for row in range(matrix.rows):
            rows.push_back(row)
    return matrix.part(rows, columns, budget)


cdef int _undominated(
    Lists& sets, Lists& holders, bint keep_larger, vector[int]& kept, Budget budget
) except -1 nogil:
    """Of two sets where one includes the other, drop one: of equal sets, the later.

    The sets are in rising order, and `holders` lists the sets that hold each member.
    """
    cdef int* start = sets.start.data()
    cdef int* members = sets.items.data()
    cdef int i, k, other, rarest, surplus, count = <int>sets.start.size() - 1
    cdef vector[uint64_t] sketches  # a set's members, hashed to 64 bits, rule most pairs out
    cdef vector[uint64_t] sums      # and their sum most pairs of equal length
    cdef vector[char] dropped
    cdef int64_t work
    sketches.resize(count)
    sums.resize(count)
    dropped.resize(count)
    for i in range(count):
        for k in range(start[i], start[i + 1]):
            sketches[i] |= <uint64_t>1 << (members[k] * 0x9E3779B97F4A7C15ULL >> 58)
            sums[i] += <uint64_t>members[k] * members[k] * members[k]
    for i in range(count):
        if start[i] == start[i + 1] or dropped[i]:
            dropped[i] |= keep_larger
            continue
        rarest = members[start[i]]
        for k in range(start[i], start[i + 1]):
            if length(holders, members[k]) < length(holders, rarest):
                rarest = members[k]
        work = WORK_PER_LOOKUP + WORK_PER_ENTRY * (2 * length(sets, i) + length(holders, rarest))
        for k in range(holders.start[rarest], holders.start[rarest + 1]):
            other = holders.items[k]
            if sketches[i] & ~sketches[other] or other == i or dropped[other]:
                continue
            surplus = length(sets, other) - length(sets, i)
            if surplus < 0 or surplus == 0 and sums[i] != sums[other]:
                continue
            if surplus == 0 and (other > i) == keep_larger:
                continue
            work += WORK_PER_VISIT + length(sets, i) // 2
            if members[start[other + 1] - 1] >= members[start[i + 1] - 1] and includes(
                members + start[other], members + start[other + 1],
                members + start[i], members + start[i + 1],
            ):
                dropped[i if keep_larger else other] = True
                if keep_larger:
                    break
        budget.spend(work)
    kept.clear()
    for i in range(count):
        if not dropped[i]:
            kept.push_back(i)
    return 0
