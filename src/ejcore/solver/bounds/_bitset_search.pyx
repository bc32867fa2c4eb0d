"""Branch and bound on bitsets, for up to 128 nodes."""

cimport cython

from ejcore.solver.containers._bits cimport bit, count_bits, hash_of_two, lowest_bit
from ejcore.solver.bounds._outcome cimport FOUND, IMPOSSIBLE, UNDECIDED
from ejcore.solver.bounds._relaxation cimport CAPACITY
from ejcore.solver.tuning cimport MERIT_PER_ROW


@cython.final
cdef class SmallProblem:
    """Rows are served in their order, so near ones should stand together."""

    cdef bint load(
        self, Problem problem, const vector[Point]& rows, const vector[Point]& hosts
    ) except -1 nogil:
        """Return whether the rows are few and near enough."""
        cdef vector[Rows] served
        cdef vector[int] following
        cdef int first_of_size[MOST_ROWS + 1]
        cdef int host, size
        cdef Rows larger
        if rows.size() > MOST_ROWS or not problem.served_rows(rows, hosts, served):
            return False
        following.resize(hosts.size())
        for size in range(MOST_ROWS + 1):
            first_of_size[size] = -1
        for host in range(<int>hosts.size() - 1, -1, -1):
            size = _count(served[host])
            following[host], first_of_size[size] = first_of_size[size], host
        self.rows = rows
        self.hosts.clear()
        self.served.clear()
        self.hosts.reserve(hosts.size())
        self.served.reserve(hosts.size())
        for size in range(MOST_ROWS, 0, -1):
            host = first_of_size[size]
            while host >= 0:
                for larger in self.served:
                    if _is_empty(_without(served[host], larger)):
                        break
                else:
                    self.hosts.push_back(hosts[host])
                    self.served.push_back(served[host])
                host = following[host]
        return True

    cdef Incidence matrix(self):
        cdef Incidence matrix = Incidence.__new__(Incidence)
        cdef int row, column, count = 0
        matrix.nodes, matrix.hosts = self.rows, self.hosts
        matrix.rows, matrix.columns = <int>self.rows.size(), <int>self.hosts.size()
        matrix.by_row.start.resize(matrix.rows + 1)
        matrix.by_row.items.resize(matrix.rows * matrix.columns + 1)
        for row in range(matrix.rows):
            for column in range(matrix.columns):
                matrix.by_row.items[count] = column
                count += _holds(self.served[column], row)
            matrix.by_row.start[row + 1] = count
        matrix.by_row.items.resize(count)
        matrix.transpose()
        return matrix

    cdef int solve(self, int size, int steps) except -1 nogil:
        """Look for a `cover` of at most `size` hosts. None may serve over CAPACITY in weight."""
        cdef Rows everything = Rows(0, 0)
        cdef int row
        self.weighted = everything
        self.steps_left = steps
        for row in range(<int>self.rows.size()):
            _add(&everything, row)
            if self.weights[row]:
                _add(&self.weighted, row)
        for row in range(REMEMBERED):
            self.dead_ends[row].balls = 0
        self.cover.clear()
        self.options.resize((size + 1) * self.hosts.size())
        return self._descend(everything, size, size * CAPACITY - self._weight_of(everything))

    cdef int _descend(self, Rows bare, int balls, int spare) except -1 nogil:
        """`spare` is how much of the balls' capacity may go to waste."""
        if _is_empty(bare):
            return FOUND
        cdef DeadEnd* known = &self.dead_ends[hash_of_two(bare.low, bare.high) % REMEMBERED]
        if balls == 0 or known.balls >= balls and _equal(known.bare, bare):
            return IMPOSSIBLE
        self.steps_left -= 1
        if self.steps_left < 0:
            return UNDECIDED
        cdef int row = lowest_bit(bare.low) if bare.low else 64 + lowest_bit(bare.high)
        cdef Option* options = self.options.data() + balls * self.hosts.size()
        cdef Option option
        cdef int column, i, k, outcome, count = 0, serving = 0
        for column in range(<int>self.hosts.size()):
            options[serving].column = column
            serving += _holds(self.served[column], row)
        for i in range(serving):
            option.column = options[i].column
            option.served = _within(self.served[option.column], bare)
            option.weight = self._weight_of(option.served)
            if option.weight >= CAPACITY - spare:
                option.merit = option.weight + MERIT_PER_ROW * _count(option.served)
                k, count = count, count + 1
                while k and options[k - 1].merit < option.merit:
                    options[k], k = options[k - 1], k - 1
                options[k] = option
        for i in range(count):
            option = options[i]
            for k in range(i):
                if _is_empty(_without(option.served, options[k].served)):
                    break
            else:
                outcome = self._descend(
                    _without(bare, option.served), balls - 1, spare - CAPACITY + option.weight
                )
                if outcome == FOUND:
                    self.cover.push_back(self.hosts[option.column])
                if outcome != IMPOSSIBLE:
                    return outcome
        known[0] = DeadEnd(bare, balls)
        return IMPOSSIBLE

    cdef int _weight_of(self, Rows rows) noexcept nogil:
        cdef int weight = 0
        rows = _within(rows, self.weighted)
        while rows.low:
            weight += self.weights[lowest_bit(rows.low)]
            rows.low &= rows.low - 1
        while rows.high:
            weight += self.weights[64 + lowest_bit(rows.high)]
            rows.high &= rows.high - 1
        return weight


cdef inline int _holds(Rows rows, int row) noexcept nogil:
    return (rows.low if row < 64 else rows.high) >> (row & 63) & 1


cdef inline void _add(Rows* rows, int row) noexcept nogil:
    if row < 64:
        rows.low |= bit(row)
    else:
        rows.high |= bit(row)


cdef inline int _count(Rows rows) noexcept nogil:
    return count_bits(rows.low) + count_bits(rows.high)


cdef inline Rows _within(Rows a, Rows b) noexcept nogil:
    return Rows(a.low & b.low, a.high & b.high)


cdef inline Rows _without(Rows a, Rows b) noexcept nogil:
    return Rows(a.low & ~b.low, a.high & ~b.high)


cdef inline bint _is_empty(Rows rows) noexcept nogil:
    return not (rows.low | rows.high)


cdef inline bint _equal(Rows a, Rows b) noexcept nogil:
    return a.low == b.low and a.high == b.high
