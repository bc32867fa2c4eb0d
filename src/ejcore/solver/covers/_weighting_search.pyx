"""Finds small covers quickly, and proves nothing.

This is the row-weighting local search known from set cover: swap one column at a time, and make
each row weigh more for as long as it stays bare.
"""

cdef size_t SAMPLE = 64  # a larger cover is sampled for the column to drop


cdef LocalSearch local_search(Incidence matrix):
    """A search that starts from no columns. Every row must have one."""
    cdef LocalSearch search = LocalSearch.__new__(LocalSearch)
    search.matrix = matrix
    search.chosen_at.assign(matrix.columns, -1)
    search.stake.assign(matrix.columns, 0)
    search.flipped.assign(matrix.columns, 0)
    search._take_new_rows()
    return search


cdef class LocalSearch:
    cdef int add_rows(self, Problem problem, const vector[Point]& nodes) except -1:
        """Require more nodes, and start again from the best cover of the others."""
        cdef int column
        while not self.chosen.empty():
            self._drop(self.chosen.back())
        self.matrix.add_rows(problem, nodes)
        self._take_new_rows()
        for column in self.best:
            self.add(column)
        self.best.clear()
        return 0

    cdef int _take_new_rows(self) except -1 nogil:
        cdef int row
        for row in range(<int>self.weight.size(), self.matrix.rows):
            self.weight.push_back(1)
            self.servers.push_back(0)
            self.server_xor.push_back(0)
            self.bare_at.push_back(<int>self.bare.size())
            self.bare.push_back(row)
            self._add_stake(row, 1)
        return 0

    cdef int shrink(self, size_t target, int64_t work, Budget budget) except -1 nogil:
        """Search until `best` has at most `target` columns, or this much work is done."""
        cdef int64_t stop = budget.spent + work
        cdef int row, added = -1, dropped = -1
        while self.best.empty() and not self.bare.empty():
            self.add(self._best_to_add(self.bare[self._random_below(self.bare.size())], -1))
        while True:
            while self.bare.empty():
                self.best = self.chosen
                if self.best.size() <= target:
                    return 0
                self.work += self.best.size() // 4
                self._drop(self._cheapest_to_drop(-1))
            budget.spend(100 + 2 * self.work)
            self.work = 0
            if budget.spent >= stop:
                return 0
            self.step += 1
            dropped = self._cheapest_to_drop(added)
            self._drop(dropped)
            added = self._best_to_add(self.bare[self._random_below(self.bare.size())], dropped)
            self.add(added)
            for row in self.bare:
                self.weight[row] += 1
                self._add_stake(row, 1)

    cdef int add(self, int column) except -1 nogil:
        cdef int64_t covered = self.stake[column]
        cdef int k, row
        self.chosen_at[column], self.flipped[column] = <int>self.chosen.size(), self.step
        self.chosen.push_back(column)
        for k in range(self.matrix.by_column.start[column], self.matrix.by_column.start[column + 1]):
            row = self.matrix.by_column.items[k]
            if self.servers[row] == 0:
                self._add_stake(row, -self.weight[row])
                _take_out(self.bare, self.bare_at, row)
            elif self.servers[row] == 1:
                self.stake[self.server_xor[row]] -= self.weight[row]
            self.servers[row] += 1
            self.server_xor[row] ^= column
        self.stake[column] = covered
        return 0

    cdef int _drop(self, int column) except -1 nogil:
        cdef int64_t bared = self.stake[column]
        cdef int k, row
        _take_out(self.chosen, self.chosen_at, column)
        self.flipped[column] = self.step
        for k in range(self.matrix.by_column.start[column], self.matrix.by_column.start[column + 1]):
            row = self.matrix.by_column.items[k]
            self.servers[row] -= 1
            self.server_xor[row] ^= column
            if self.servers[row] == 0:
                self._add_stake(row, self.weight[row])
                self.bare_at[row] = <int>self.bare.size()
                self.bare.push_back(row)
            elif self.servers[row] == 1:
                self.stake[self.server_xor[row]] += self.weight[row]
        self.stake[column] = bared
        return 0

    cdef void _add_stake(self, int row, int64_t weight) noexcept nogil:
        cdef int k, start = self.matrix.by_row.start[row], end = self.matrix.by_row.start[row + 1]
        cdef int* columns = self.matrix.by_row.items.data()
        cdef int64_t* stake = self.stake.data()
        for k in range(start, end):
            stake[columns[k]] += weight
        self.work += 4 + end - start

    cdef int _cheapest_to_drop(self, int spared) noexcept nogil:
        cdef size_t k, count = self.chosen.size()
        cdef int column, best = self.chosen[0]
        for k in range(min(count, SAMPLE)):
            column = self.chosen[k if count <= SAMPLE else self._random_below(count)]
            if column != spared and (
                best == spared
                or self.stake[column] < self.stake[best]
                or self.stake[column] == self.stake[best]
                and self.flipped[column] < self.flipped[best]
            ):
                best = column
        self.work += min(count, SAMPLE)
        return best

    cdef int _best_to_add(self, int row, int barred) noexcept nogil:
        cdef int k, column, best = self.matrix.by_row.items[self.matrix.by_row.start[row]]
        for k in range(self.matrix.by_row.start[row], self.matrix.by_row.start[row + 1]):
            column = self.matrix.by_row.items[k]
            if column != barred and (
                best == barred
                or self.stake[column] > self.stake[best]
                or self.stake[column] == self.stake[best]
                and self.flipped[column] < self.flipped[best]
            ):
                best = column
        return best

    cdef size_t _random_below(self, size_t limit) noexcept nogil:
        self.random_state = self.random_state * 6364136223846793005ULL + 1442695040888963407ULL
        return (self.random_state >> 32) * limit >> 32


cdef inline void _take_out(vector[int]& items, vector[int]& places, int item) noexcept nogil:
    items[places[item]] = items.back()
    places[items.back()] = places[item]
    places[item] = -1
    items.pop_back()
