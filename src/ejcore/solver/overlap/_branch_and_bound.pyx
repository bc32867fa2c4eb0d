"""The cheapest cover of a given size, by depth-first search in whole numbers.

Each ball must serve the first bare row. Paths that have served the same rows with as many balls
share their future, so what it costs at least is remembered.
"""

from libcpp.algorithm cimport sort

from ejcore.solver.containers._bits cimport bit, count_bits, lowest_bit
from ejcore.solver.overlap._lookahead cimport HOPELESS, UNKNOWN

cdef int64_t NEVER = 1LL << 60
cdef size_t MOST_WORDS = 1 << 24  # of remembered states; later ones are searched each time
cdef uint64_t FULL = ~0ULL


cdef BranchAndBound branch_and_bound(
    Problem problem, Lookahead lookahead, const vector[Point]& rows, const vector[Point]& columns
):
    """The rows must include the lookahead's witnesses."""
    cdef BranchAndBound tree = BranchAndBound.__new__(BranchAndBound)
    tree.t, tree.lookahead, tree.budget = problem.t, lookahead, lookahead.budget
    tree.rows, tree.columns, tree.states = rows, columns, Table()
    tree.row_index = problem.reach(rows)
    tree.column_index = problem.reach(columns)
    tree.kinds.assign(columns.size(), UNKNOWN)
    tree.balls.resize(columns.size())
    tree.groups.resize(rows.size())
    return tree


cdef class BranchAndBound:
    cdef int run(self, int size, int64_t cutoff) except -1 nogil:
        """Leave in `best` the cheapest cover of at most `size` balls that costs under `cutoff`."""
        cdef int stage = self.lookahead.start(size), rows = <int>self.rows.size()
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
        cdef int64_t cost, least_dropped = NEVER, work = 40
        cdef int sequel, column
        cdef size_t i
        cdef Word word
        if self.groups[row].empty():
            self._group_columns(row)
        for i in range(self.groups[row].size()):
            sequel = self.lookahead.after(stage, self.groups[row][i].kind)
            work += 4
            if sequel == HOPELESS:
                continue
            for column in self.groups[row][i].columns:
                if self.balls[column].empty():
                    self._pack_ball(column)
                if self.prices.empty():
                    cost = 0
                    for word in self.balls[column]:
                        cost += count_bits(word.bits & served[word.at])
                else:
                    cost = self.prices[column]
                work += 10 + 4 * self.balls[column].size()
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
            self.floors.push_back(0)
        self.budget.spend(100 + 4 * self.key.size())
        return state

    cdef int _group_columns(self, int row) except -1 nogil:
        cdef vector[Group]* groups = &self.groups[row]
        cdef size_t i
        cdef int column
        self.column_index.within(self.rows[row], self.t, self.found)
        self.budget.hold(8 * self.found.size())
        for column in self.found:
            if self.kinds[column] == UNKNOWN:
                self.kinds[column] = self.lookahead.kind_of(self.columns[column])
            i = 0
            while i < groups.size() and groups[0][i].kind != self.kinds[column]:
                i += 1
            if i == groups.size():
                groups.resize(i + 1)
                groups[0][i].kind = self.kinds[column]
            groups[0][i].columns.push_back(column)
        return self.budget.spend(20 * self.found.size())

    cdef int _pack_ball(self, int column) except -1 nogil:
        cdef Point centre = self.columns[column]
        cdef vector[Word]* ball = &self.balls[column]
        cdef int row
        self.row_index.within(centre, self.t, self.found)
        sort(self.found.begin(), self.found.end())
        for row in self.found:
            if ball.empty() or ball.back().at != row >> 6:
                ball.push_back(Word(row >> 6, 0))
            # Cython would apply |= to a copy of back().
            ball[0][ball.size() - 1].bits |= bit(row)
        self.budget.hold(sizeof(Word) * ball.capacity())
        return self.budget.spend(30 * self.found.size())


cdef bint _cheaper(const Move& a, const Move& b) noexcept nogil:
    return a.cost < b.cost or (a.cost == b.cost and a.column < b.column)
