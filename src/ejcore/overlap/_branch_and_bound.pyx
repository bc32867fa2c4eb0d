"""The cheapest cover of a given size, by depth-first search in whole numbers.

Each ball must cover the first uncovered row. Paths that have covered the same rows with as many
balls can be finished in the same ways, so a lower bound on the cost of finishing is remembered.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport sort

from ejcore.domains.hexagons._problem cimport Coverage
from ejcore.overlap._lookahead cimport HOPELESS, UNKNOWN, Lookahead, lookahead_of
from ejcore.overlap.options cimport BITS_PER_WORK, MOST_BITS, MOST_STATE_WORDS
from ejcore.setcover._bit_table cimport BitTable, number_key
from ejcore.setcover._bits cimport bit, count_bits, lowest_bit
from ejcore.setcover._meter cimport Meter
from ejcore.setcover.options cimport WORK_PER_ENTRY, WORK_PER_LOOKUP, WORK_PER_VISIT, WORK_PER_WORD

cdef int64_t NEVER = 1LL << 62
cdef uint64_t FULL = ~0ULL


cdef struct Word:  # 64 rows of a column
    int at
    uint64_t bits


cdef struct PricedColumn:
    int64_t price  # UNKNOWN until it is needed
    size_t start   # of its rows in `words`
    size_t end     # 0 until they are needed


cdef struct Entry:  # a column in the list of a row, where the columns of one kind stand together
    int kind
    int column
    int end  # of its kind


cdef struct Move:
    int64_t cost
    int column
    int stage  # that it leads to


cdef int find_cheapest(
    Problem problem, const Swap& question, BallIndex running, vector[Point]* best
) except -1:
    """Keep in `best` the cheapest cover so far, so that it outlasts the end of the budget.

    The cost is the overlap or, if `running` is not None, the number of hosts that are not in it.
    """
    cdef BranchAndBound tree = BranchAndBound.__new__(BranchAndBound)
    cdef int64_t cutoff = question.ties_count
    cdef size_t i
    tree.load(problem, question, best)
    if running is None:
        cutoff -= question.rows.size()
        for i in range(question.balls.size()):
            cutoff += tree.region.served_by(question.balls[i])
    else:
        tree.rebate = 0
        for i in range(question.hosts.size()):
            tree.columns[i].price = running.number_of(question.hosts[i]) < 0
        for i in range(question.balls.size()):
            cutoff += running.number_of(question.balls[i]) < 0
    with nogil:
        return tree.run(<int>question.balls.size(), cutoff)


@cython.final
cdef class LazyMatrix:
    """Which hosts serve which rows. A small matrix is filled at once, a large one on demand."""

    cdef Problem problem
    cdef vector[Point] rows
    cdef vector[Point] hosts
    cdef vector[uint64_t] bits    # word by word, and in each by host; empty for a large matrix
    cdef BallIndex row_index          # only for a large matrix, as are the next three
    cdef BallIndex host_index
    cdef vector[uint64_t] blank
    cdef vector[int] found

    cdef int columns_of(self, int row, vector[int]& found) except -1 nogil:
        cdef size_t host, hits = 0, count = self.hosts.size()
        if self.bits.empty():
            return self.host_index.within(self.rows[row], self.problem.t, found)
        cdef uint64_t* words = &self.bits[(row >> 6) * count]
        found.resize(count)
        for host in range(count):
            found[hits] = <int>host
            hits += words[host] >> (row & 63) & 1
        found.resize(hits)
        return self.problem.meter.spend(count)

    cdef int add_rows_of(self, int host, vector[Word]& words) except -1 nogil:
        """Append the words in which the host serves any row, in order."""
        cdef int row, at, first = <int>self.blank.size(), last = 0
        if not self.bits.empty():
            for at in range(<int>(self.bits.size() // self.hosts.size())):
                if self.bits[at * self.hosts.size() + host]:
                    words.push_back(Word(at, self.bits[at * self.hosts.size() + host]))
            return 0
        self.row_index.within(self.hosts[host], self.problem.t, self.found)
        for row in self.found:
            self.blank[row >> 6] |= bit(row)
            first, last = min(first, row >> 6), max(last, row >> 6)
        for at in range(first, last + 1):
            if self.blank[at]:
                words.push_back(Word(at, self.blank[at]))
                self.blank[at] = 0
        return self.problem.meter.spend(WORK_PER_WORD * self.found.size() + last - first)


cdef LazyMatrix _matrix_of(Problem problem, const vector[Point]& rows, const vector[Point]& hosts):
    cdef LazyMatrix matrix = LazyMatrix.__new__(LazyMatrix)
    problem.meter.hold(3 * sizeof(Point) * (rows.size() + hosts.size()))  # with their indexes
    matrix.problem, matrix.rows, matrix.hosts = problem, rows, hosts
    cdef size_t bits = rows.size() * hosts.size()
    if 0 < bits <= <size_t>MOST_BITS and problem.served_rows(rows, hosts, matrix.bits):
        problem.meter.spend(bits // BITS_PER_WORK)
    else:
        matrix.row_index, matrix.host_index = problem.reach(rows), problem.reach(hosts)
        matrix.blank.resize(rows.size() // 64 + 1)
    return matrix


@cython.final
cdef class BranchAndBound:
    """A move costs its column's price, less a rebate for each row that it is the first to cover.

    For the overlap, the price is the number of nodes of the region that the column serves, and the
    rebate is 1. No move then has a negative cost, so the cost of a path never falls.
    """

    cdef Lookahead lookahead
    cdef Meter meter
    cdef LazyMatrix matrix
    cdef Coverage region                # counts the nodes that a column serves
    cdef int64_t rebate
    cdef vector[PricedColumn] columns
    cdef vector[Word] words
    cdef vector[vector[Entry]] entries  # by row; empty until they are needed

    cdef vector[uint64_t] covered       # the rows that the balls on the path cover
    cdef vector[int] path
    cdef vector[Move] moves             # a stack of lists, one for each ball on the path
    cdef vector[uint64_t] undo          # likewise, the words of `covered` that each has changed
    cdef BitTable states
    cdef vector[int64_t] bounds         # by state: the least that finishing from there can cost
    cdef vector[uint64_t] key           # scratch, as is the next
    cdef vector[int] found

    cdef int64_t best_cost
    cdef vector[Point]* best

    cdef int load(self, Problem problem, const Swap& question, vector[Point]* best) except -1:
        cdef size_t hosts = question.hosts.size(), rows = question.rows.size()
        cdef vector[Point] no_balls
        cdef int row
        self.meter, self.region, self.best = problem.meter, problem.coverage(no_balls), best
        self.meter.hold(sizeof(PricedColumn) * hosts + sizeof(vector[Entry]) * rows)
        self.matrix, self.rebate = _matrix_of(problem, question.rows, question.hosts), 1
        self.columns.assign(hosts, PricedColumn(UNKNOWN, 0, 0))
        self.entries.resize(rows)
        self.lookahead = lookahead_of(hosts, self.meter)
        cdef LazyMatrix generated = _matrix_of(problem, question.generated, question.hosts)
        with nogil:
            for row in range(<int>question.generated.size()):
                generated.columns_of(row, self.found)
                self.lookahead.add_row(self.found)
        return 0

    cdef int run(self, int size, int64_t cutoff) except -1 nogil:
        """Leave in `best` the cheapest cover of at most `size` balls that costs under `cutoff`."""
        cdef int stage = self.lookahead.start(size), rows = <int>self.entries.size()
        self.covered.assign(rows // 64 + 1, 0)
        self.covered[rows // 64] = ~(bit(rows) - 1)
        self.best_cost = cutoff
        if stage != HOPELESS:
            self._finish(stage, 0, 0, 0)
        return 0

    cdef int64_t _finish(self, int stage, int64_t paid, int first, int last) except -1 nogil:
        """Try each way to finish the path that could beat the best. Return a bound on their cost.

        The words of `covered` before `first` are full, and no ball has touched one after `last`.
        """
        cdef size_t i, k, start = self.moves.size()
        cdef int state, reach, column
        cdef int64_t bound
        cdef Move move
        cdef PricedColumn ball
        while self.covered[first] == FULL:
            first += 1
            if <size_t>first == self.covered.size():
                self.best_cost = paid
                self.best.clear()
                for column in self.path:
                    self.best.push_back(self.matrix.hosts[column])
                return 0
        bound = self._list_moves(
            stage, 64 * first + lowest_bit(~self.covered[first]), self.best_cost - paid
        )
        if self.moves.size() == start:
            return bound
        state = self._state(first, last)
        if state >= 0 and paid + self.bounds[state] >= self.best_cost:
            self.moves.resize(start)
            return self.bounds[state]

        sort(self.moves.begin() + start, self.moves.end(), _cheaper)
        for i in range(start, self.moves.size()):
            move = self.moves[i]
            if paid + move.cost >= self.best_cost:
                bound = min(bound, move.cost)
                break
            if not self.lookahead.is_hopeful(move.stage):
                continue
            ball = self.columns[move.column]
            for k in range(ball.start, ball.end):
                self.undo.push_back(self.covered[self.words[k].at])
                self.covered[self.words[k].at] |= self.words[k].bits
            reach = max(last, self.words[ball.end - 1].at)
            self.path.push_back(move.column)
            bound = min(bound, move.cost + self._finish(move.stage, paid + move.cost, first, reach))
            self.path.pop_back()
            for k in range(ball.end, ball.start, -1):
                self.covered[self.words[k - 1].at] = self.undo.back()
                self.undo.pop_back()
        self.moves.resize(start)
        if state >= 0:
            self.bounds[state] = bound
        return bound

    cdef int64_t _list_moves(self, int stage, int row, int64_t limit) except -1 nogil:
        """Stack the moves that cover the row for under `limit`. Return the others' least cost."""
        cdef uint64_t* covered = self.covered.data()
        cdef int64_t cost, fresh, least_dropped = NEVER, work = 0
        cdef vector[Entry]* entries = &self.entries[row]
        cdef int successor, i, start, end = 0
        cdef PricedColumn* column
        cdef size_t k
        if entries.empty():
            self._fill_row(row)
        while <size_t>end < entries.size():
            start, end = end, entries[0][end].end
            successor = self.lookahead.after(stage, entries[0][start].kind)
            work += WORK_PER_VISIT
            if successor == HOPELESS:
                continue
            for i in range(start, end):
                column, fresh = &self.columns[entries[0][i].column], 0
                if column.end == 0:
                    self._fill_column(entries[0][i].column)
                for k in range(column.start, column.end):
                    fresh += count_bits(self.words[k].bits & ~covered[self.words[k].at])
                cost = column.price - self.rebate * fresh
                work += WORK_PER_VISIT + WORK_PER_ENTRY * (column.end - column.start)
                if cost < limit:
                    self.moves.push_back(Move(cost, entries[0][i].column, successor))
                else:
                    least_dropped = min(least_dropped, cost)
        self.meter.spend(work)
        return least_dropped

    cdef int _state(self, int first, int last) except -2 nogil:
        """The number of the present state, or -1 if there is no room to remember it."""
        cdef int k, state
        if self.states.words.size() > MOST_STATE_WORDS:
            return -1
        self.key.assign(1, <uint64_t>first << 32 | self.path.size())
        for k in range(first, last + 1):
            self.key.push_back(self.covered[k])
        state = number_key(self.states, self.key.data(), self.key.size())
        if <size_t>state == self.bounds.size():
            self.meter.hold(sizeof(uint64_t) * (self.key.size() + 3))  # its start, slot and bound
            self.bounds.push_back(0)
        self.meter.spend(WORK_PER_LOOKUP + WORK_PER_ENTRY * self.key.size())
        return state

    cdef int _fill_row(self, int row) except -1 nogil:
        cdef vector[Entry]* entries = &self.entries[row]
        cdef int i, end
        self.matrix.columns_of(row, self.found)
        end = <int>self.found.size()
        self.meter.hold(sizeof(Entry) * end)
        entries.resize(end)
        for i in range(end):
            entries[0][i] = Entry(self.lookahead.kinds[self.found[i]], self.found[i], 0)
        sort(entries.begin(), entries.end(), _by_kind)
        for i in range(end - 1, -1, -1):
            end = end if entries[0][i].kind == entries[0][end - 1].kind else i + 1
            entries[0][i].end = end
        return self.meter.spend(WORK_PER_VISIT * self.found.size())

    cdef int _fill_column(self, int number) except -1 nogil:
        cdef PricedColumn* column = &self.columns[number]
        if column.price == UNKNOWN:
            column.price = self.region.served_by(self.matrix.hosts[number])
        column.start = self.words.size()
        self.matrix.add_rows_of(number, self.words)
        column.end = self.words.size()
        return self.meter.hold(2 * sizeof(Word) * (column.end - column.start))  # with room to grow


cdef bint _by_kind(const Entry& a, const Entry& b) noexcept nogil:
    return a.kind < b.kind


cdef bint _cheaper(const Move& a, const Move& b) noexcept nogil:
    return a.cost < b.cost or (a.cost == b.cost and a.column < b.column)
