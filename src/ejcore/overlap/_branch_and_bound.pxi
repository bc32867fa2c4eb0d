# The cheapest cover of a given size, by depth-first search in whole numbers.
#
# Each ball must serve the first bare row. Paths that have served the same rows with as many balls
# share their future, so what it costs at least is remembered.

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.setcover._bit_table cimport BitTable, number_key
from ejcore.setcover._bits cimport bit, count_bits, lowest_bit
from ejcore.setcover._budget cimport Budget
from ejcore.domains.hexagons._problem cimport Coverage, Problem
from ejcore.overlap.options cimport MOST_STATE_WORDS
from ejcore.setcover.options cimport WORK_PER_ENTRY, WORK_PER_LOOKUP, WORK_PER_VISIT

cdef int64_t NEVER = 1LL << 62
cdef uint64_t FULL = ~0ULL


cdef struct Column:
    int64_t price  # UNKNOWN until it is needed
    size_t start   # of its rows in `words`
    size_t end     # 0 until they are needed


cdef struct Server:  # a column that serves a row; those of one kind stand together
    int kind
    int column
    int end  # of its kind


cdef struct Move:
    int64_t cost
    int column
    int stage  # that it leads to


@cython.final
cdef class BranchAndBound:
    """A move costs its column's price, less a rebate for each row that it is the first to serve.

    If the price is the nodes of the region that the column serves and the rebate is 1, a cover
    costs its overlap plus the nodes that are no rows. Then no move costs less than nothing.
    """

    cdef Lookahead lookahead
    cdef Budget budget
    cdef Service service                 # its rows are in the order to serve them
    cdef Coverage region                 # counts the nodes that a column serves
    cdef int64_t rebate
    cdef vector[Column] columns
    cdef vector[Word] words
    cdef vector[vector[Server]] servers  # by row; empty until they are needed

    cdef vector[uint64_t] served        # the rows that the balls on the path serve
    cdef vector[int] path
    cdef vector[Move] moves             # a stack of lists, one for each ball on the path
    cdef vector[uint64_t] undo          # likewise, the words of `served` that each has changed
    cdef BitTable states
    cdef vector[int64_t] floors         # by state: what finishing from there costs at least
    cdef vector[uint64_t] key           # scratch, as is the next
    cdef vector[int] found

    cdef int64_t best_cost
    cdef vector[Point] best             # empty until a cover is found

    cdef int load(
        self, Problem problem, const vector[Point]& witnesses, const vector[Point]& rows,
        const vector[Point]& columns,
    ) except -1:
        """Price by overlap. The rows must include the witnesses."""
        cdef vector[Point] no_balls
        self.budget, self.region = problem.budget, problem.coverage(no_balls)
        self.budget.hold(sizeof(Column) * columns.size() + sizeof(vector[Server]) * rows.size())
        self.service, self.rebate = service_of(problem, rows, columns), 1
        self.columns.assign(columns.size(), Column(UNKNOWN, 0, 0))
        self.servers.resize(rows.size())
        self.lookahead = Lookahead.__new__(Lookahead)
        return self.lookahead.load(problem, witnesses, columns)

    cdef int run(self, int size, int64_t cutoff) except -1 nogil:
        """Leave in `best` the cheapest cover of at most `size` balls that costs under `cutoff`."""
        cdef int stage = self.lookahead.start(size), rows = <int>self.servers.size()
        self.served.assign(rows // 64 + 1, 0)
        self.served[rows // 64] = ~(bit(rows) - 1)
        self.best_cost = cutoff
        if stage != HOPELESS:
            self._finish(stage, 0, 0, 0)
        return 0

    cdef int64_t _finish(self, int stage, int64_t paid, int first, int last) except -1 nogil:
        """Try every way to finish the path that could beat the best. Return a floor on its cost.

        The words of `served` before `first` are full, and no ball has touched one after `last`.
        """
        cdef size_t i, k, start = self.moves.size()
        cdef int state, reach, column
        cdef int64_t floor
        cdef Move move
        cdef Column ball
        while self.served[first] == FULL:
            first += 1
            if <size_t>first == self.served.size():
                self.best_cost = paid
                self.best.clear()
                for column in self.path:
                    self.best.push_back(self.service.hosts[column])
                return 0
        floor = self._list_moves(
            stage, 64 * first + lowest_bit(~self.served[first]), self.best_cost - paid
        )
        if self.moves.size() == start:
            return floor
        state = self._state(first, last)
        if state >= 0 and paid + self.floors[state] >= self.best_cost:
            self.moves.resize(start)
            return self.floors[state]

        sort(self.moves.begin() + start, self.moves.end(), _cheaper)
        for i in range(start, self.moves.size()):
            move = self.moves[i]
            if paid + move.cost >= self.best_cost:
                floor = min(floor, move.cost)
                break
            if not self.lookahead.is_hopeful(move.stage):
                continue
            ball = self.columns[move.column]
            for k in range(ball.start, ball.end):
                self.undo.push_back(self.served[self.words[k].at])
                self.served[self.words[k].at] |= self.words[k].bits
            reach = max(last, self.words[ball.end - 1].at)
            self.path.push_back(move.column)
            floor = min(floor, move.cost + self._finish(move.stage, paid + move.cost, first, reach))
            self.path.pop_back()
            for k in range(ball.end, ball.start, -1):
                self.served[self.words[k - 1].at] = self.undo.back()
                self.undo.pop_back()
        self.moves.resize(start)
        if state >= 0:
            self.floors[state] = floor
        return floor

    cdef int64_t _list_moves(self, int stage, int row, int64_t limit) except -1 nogil:
        """Stack the moves that serve the row for under `limit`. Return the least other cost."""
        cdef uint64_t* served = self.served.data()
        cdef int64_t cost, fresh, least_dropped = NEVER, work = 0
        cdef vector[Server]* servers = &self.servers[row]
        cdef int sequel, i, start, end = 0
        cdef Column* column
        cdef size_t k
        if servers.empty():
            self._list_servers(row)
        while <size_t>end < servers.size():
            start, end = end, servers[0][end].end
            sequel = self.lookahead.after(stage, servers[0][start].kind)
            work += WORK_PER_VISIT
            if sequel == HOPELESS:
                continue
            for i in range(start, end):
                column, fresh = &self.columns[servers[0][i].column], 0
                if column.end == 0:
                    self._fill_column(servers[0][i].column)
                for k in range(column.start, column.end):
                    fresh += count_bits(self.words[k].bits & ~served[self.words[k].at])
                cost = column.price - self.rebate * fresh
                work += WORK_PER_VISIT + WORK_PER_ENTRY * (column.end - column.start)
                if cost < limit:
                    self.moves.push_back(Move(cost, servers[0][i].column, sequel))
                else:
                    least_dropped = min(least_dropped, cost)
        self.budget.spend(work)
        return least_dropped

    cdef int _state(self, int first, int last) except -2 nogil:
        """The number of the present state, or -1 if there is no room to remember it."""
        cdef int k, state
        if self.states.words.size() > MOST_STATE_WORDS:
            return -1
        self.key.assign(1, <uint64_t>first << 32 | self.path.size())
        for k in range(first, last + 1):
            self.key.push_back(self.served[k])
        state = number_key(self.states, self.key.data(), self.key.size())
        if <size_t>state == self.floors.size():
            self.budget.hold(sizeof(uint64_t) * (self.key.size() + 3))  # its start, slot and floor
            self.floors.push_back(0)
        self.budget.spend(WORK_PER_LOOKUP + WORK_PER_ENTRY * self.key.size())
        return state

    cdef int _list_servers(self, int row) except -1 nogil:
        cdef vector[Server]* servers = &self.servers[row]
        cdef int i, end
        self.service.hosts_of(row, self.found)
        end = <int>self.found.size()
        self.budget.hold(sizeof(Server) * end)
        servers.resize(end)
        for i in range(end):
            servers[0][i] = Server(self.lookahead.kinds[self.found[i]], self.found[i], 0)
        sort(servers.begin(), servers.end(), _by_kind)
        for i in range(end - 1, -1, -1):
            end = end if servers[0][i].kind == servers[0][end - 1].kind else i + 1
            servers[0][i].end = end
        return self.budget.spend(WORK_PER_VISIT * self.found.size())

    cdef int _fill_column(self, int number) except -1 nogil:
        cdef Column* column = &self.columns[number]
        if column.price == UNKNOWN:
            column.price = self.region.served_by(self.service.hosts[number])
        column.start = self.words.size()
        self.service.add_rows_of(number, self.words)
        column.end = self.words.size()
        return self.budget.hold(2 * sizeof(Word) * (column.end - column.start))  # with room to grow


cdef bint _by_kind(const Server& a, const Server& b) noexcept nogil:
    return a.kind < b.kind


cdef bint _cheaper(const Move& a, const Move& b) noexcept nogil:
    return a.cost < b.cost or (a.cost == b.cost and a.column < b.column)
