# The cheapest cover of a given size, by depth-first search in whole numbers.
#
# Each ball must serve the first bare row. Paths that have served the same rows with as many balls
# share their future, so what it costs at least is remembered.

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.containers._bits cimport bit, count_bits, lowest_bit
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.containers._table cimport Table
from ejcore.solver.problem._problem cimport Coverage, Problem, Reach

cdef enum:
    MOST_WORDS = 1 << 24  # of remembered states, so 128 MiB; later ones are searched each time
    LARGE_GROUP = 4       # columns; pricing more takes longer than judging their stage first

    # Work, in units of about a nanosecond.
    WORK_PER_STATE = 100  # to look one up
    WORK_PER_MOVE = 10    # to consider a group, or a column
    WORK_PER_WORD = 3     # of a state or of a ball
    WORK_PER_ENTRY = 4    # to file a row under a column, or a column under a row

cdef int64_t NEVER = 1LL << 62
cdef uint64_t FULL = ~0ULL


cdef struct Word:  # 64 rows
    int at
    uint64_t bits


cdef struct Group:  # the columns of one kind that serve a row
    int kind
    vector[int] columns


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

    cdef int64_t t
    cdef Lookahead lookahead
    cdef Budget budget
    cdef Coverage region                # counts the nodes that a column serves
    cdef vector[Point] rows             # the nodes to serve, in the order to serve them
    cdef vector[Point] columns          # the hosts
    cdef Reach row_index
    cdef Reach column_index
    cdef int64_t rebate
    cdef vector[int64_t] prices         # by column. This and the next two are filled as needed.
    cdef vector[vector[Word]] balls     # by column: the rows that it serves
    cdef vector[vector[Group]] groups   # by row

    cdef vector[uint64_t] served        # the rows that the balls on the path serve
    cdef vector[int] path
    cdef vector[Move] moves             # a stack of lists, one for each ball on the path
    cdef vector[uint64_t] undo          # likewise, the words of `served` that each has changed
    cdef Table states
    cdef vector[int64_t] floors         # by state: what finishing from there costs at least
    cdef vector[uint64_t] key           # scratch, as are the next two
    cdef vector[uint64_t] blank
    cdef vector[int] found

    cdef int64_t best_cost
    cdef vector[Point] best             # empty until a cover is found

    cdef int load(
        self, Problem problem, const vector[Point]& witnesses, const vector[Point]& rows,
        const vector[Point]& columns, int passes,
    ) except -1:
        """Price by overlap. The rows must include the witnesses, which get so many `passes`."""
        cdef vector[Point] no_balls
        self.t, self.budget, self.region = problem.t, problem.budget, problem.coverage(no_balls)
        self.budget.hold(
            (sizeof(Point) + sizeof(vector[Word])) * (rows.size() + columns.size())
        )
        self.rows, self.columns, self.states, self.rebate = rows, columns, Table(), 1
        self.row_index, self.column_index = problem.reach(rows), problem.reach(columns)
        self.prices.assign(columns.size(), UNKNOWN)
        self.balls.resize(columns.size())
        self.groups.resize(rows.size())
        self.blank.resize(rows.size() // 64 + 1)
        self.lookahead = Lookahead.__new__(Lookahead)
        return self.lookahead.load(problem, witnesses, columns, self.column_index, passes)

    cdef int run(self, int size, int64_t cutoff) except -1 nogil:
        """Leave in `best` the cheapest cover of at most `size` balls that costs under `cutoff`."""
        cdef int stage = self.lookahead.start(size), rows = <int>self.rows.size()
        self.served = self.blank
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
        cdef Word* ball
        while self.served[first] == FULL:
            first += 1
            if <size_t>first == self.served.size():
                self.best_cost = paid
                self.best.clear()
                for column in self.path:
                    self.best.push_back(self.columns[column])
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
            ball = self.balls[move.column].data()
            for k in range(self.balls[move.column].size()):
                self.undo.push_back(self.served[ball[k].at])
                self.served[ball[k].at] |= ball[k].bits
            reach = max(last, self.balls[move.column].back().at)
            self.path.push_back(move.column)
            floor = min(floor, move.cost + self._finish(move.stage, paid + move.cost, first, reach))
            self.path.pop_back()
            for k in range(self.balls[move.column].size(), 0, -1):
                self.served[ball[k - 1].at] = self.undo.back()
                self.undo.pop_back()
        self.moves.resize(start)
        if state >= 0:
            self.floors[state] = floor
        return floor

    cdef int64_t _list_moves(self, int stage, int row, int64_t limit) except -1 nogil:
        """Stack the moves that serve the row for under `limit`. Return the least other cost."""
        cdef uint64_t* served = self.served.data()
        cdef int64_t cost, fresh, least_dropped = NEVER, work = 0
        cdef int sequel, column
        cdef Group* group
        cdef size_t i
        cdef Word word
        if self.groups[row].empty():
            self._group_columns(row)
        for i in range(self.groups[row].size()):
            group = &self.groups[row][i]
            sequel = self.lookahead.after(stage, group.kind)
            work += WORK_PER_MOVE
            if sequel == HOPELESS:
                continue
            if group.columns.size() > LARGE_GROUP and not self.lookahead.is_hopeful(sequel):
                continue
            for column in group.columns:
                if self.balls[column].empty():
                    self._pack_ball(column)
                fresh = 0
                for word in self.balls[column]:
                    fresh += count_bits(word.bits & ~served[word.at])
                cost = self.prices[column] - self.rebate * fresh
                work += WORK_PER_MOVE + WORK_PER_WORD * self.balls[column].size()
                if cost < limit:
                    self.moves.push_back(Move(cost, column, sequel))
                else:
                    least_dropped = min(least_dropped, cost)
        self.budget.spend(work)
        return least_dropped

    cdef int _state(self, int first, int last) except -2 nogil:
        """The number of the present state, or -1 if there is no room to remember it."""
        cdef int k, state
        if self.states.words.size() > MOST_WORDS:
            return -1
        self.key.assign(1, <uint64_t>first << 32 | self.path.size())
        for k in range(first, last + 1):
            self.key.push_back(self.served[k])
        state = self.states.number_of(self.key.data(), self.key.size())
        if <size_t>state == self.floors.size():
            self.budget.hold(sizeof(uint64_t) * (self.key.size() + 3))  # its start, slot and floor
            self.floors.push_back(0)
        self.budget.spend(WORK_PER_STATE + WORK_PER_WORD * self.key.size())
        return state

    cdef int _group_columns(self, int row) except -1 nogil:
        cdef vector[Group]* groups = &self.groups[row]
        cdef size_t i
        cdef int column
        self.column_index.within(self.rows[row], self.t, self.found)
        self.budget.hold(2 * sizeof(int) * self.found.size())
        for column in self.found:
            i = 0
            while i < groups.size() and groups[0][i].kind != self.lookahead.kinds[column]:
                i += 1
            if i == groups.size():
                groups.resize(i + 1)
                groups[0][i].kind = self.lookahead.kinds[column]
            groups[0][i].columns.push_back(column)
        return self.budget.spend(WORK_PER_ENTRY * self.found.size())

    cdef int _pack_ball(self, int column) except -1 nogil:
        cdef vector[Word]* ball = &self.balls[column]
        cdef int row, at, first = <int>self.blank.size(), last = 0
        if self.prices[column] == UNKNOWN:
            self.prices[column] = self.region.served_by(self.columns[column])
        self.row_index.within(self.columns[column], self.t, self.found)
        for row in self.found:
            self.blank[row >> 6] |= bit(row)
            first, last = min(first, row >> 6), max(last, row >> 6)
        ball.reserve(min(<size_t>(last + 1 - first), self.found.size()))
        for at in range(first, last + 1):
            if self.blank[at]:
                ball.push_back(Word(at, self.blank[at]))
                self.blank[at] = 0
        self.budget.hold(sizeof(Word) * ball.capacity())
        return self.budget.spend(WORK_PER_ENTRY * self.found.size() + last - first)


cdef bint _cheaper(const Move& a, const Move& b) noexcept nogil:
    return a.cost < b.cost or (a.cost == b.cost and a.column < b.column)
