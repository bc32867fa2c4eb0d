"""The local search under a budget: simulated annealing that adds, drops and shifts columns.

The budget is not a hard limit here. Spending has a price, which rises while the columns cost too
much and falls while they do not. The domain trims or fills the result to fit.
"""

cimport cython
from libc.math cimport log, pow

from ejcore.setcover._bits cimport random_below
from ejcore.setcover._matrix cimport Lists, length, take_out
from ejcore.setcover._technique cimport Round, Technique
from ejcore.setcover.options cimport (
    FIRST_HEAT, LAST_HEAT, MOVES_PER_PRICE, PRICE_STEP, WORK_PER_ENTRY, WORK_PER_VISIT,
)


@cython.final
cdef class Cooling(Technique):
    """Each round cools once, from the best cover."""

    cdef Annealing annealing

    cdef bint applies(self) except -1:
        return isinstance(self.domain, Budgeted)

    cdef int plan(self, Round round) except -1:
        self.annealing = annealing_of(self.domain, self.incumbent.cover, round.spent)
        return self.enter(round, "local search", round.work)

    cdef int advance(self, int64_t work, Meter meter) except -1:
        with nogil:
            return self.annealing.anneal(work, meter)

    cdef int collect(self, Round round) except -1:
        self.credit = 0
        return self.incumbent.offer(self.annealing.chosen)


cdef Annealing annealing_of(Budgeted domain, const vector[int]& cover, uint64_t seed):
    cdef Annealing self = Annealing.__new__(Annealing)
    cdef size_t i
    self.matrix, self.limit, self.seed = domain.given, domain.limit, seed
    self.penalties.assign(
        domain.matrix.costs.begin() + self.matrix.columns, domain.matrix.costs.end()
    )
    self.chosen_at.assign(self.matrix.columns, -1)
    self.lacking.assign(self.matrix.needs.begin(), self.matrix.needs.end())
    for penalty in self.penalties:
        self.penalty += penalty
    for i in range(cover.size()):
        if cover[i] < self.matrix.columns:
            self._add(cover[i])
    return self


@cython.final
cdef class Annealing:
    cdef int anneal(self, int64_t work, Meter meter) except -1 nogil:
        """Cool down over this much work."""
        cdef int64_t start = meter.spent, saved = 0, visited
        cdef int column
        if self.chosen.empty():
            return 0
        for column in self.chosen:
            saved += self._at_stake(column, 0)
        cdef double heat, price = (saved + 1.0) / (self.spent + 1) / 2
        cdef double first_heat = FIRST_HEAT * saved / self.chosen.size()
        while meter.spent < start + work:
            heat = first_heat * pow(LAST_HEAT, <double>(meter.spent - start) / work)
            visited = 0
            for _ in range(MOVES_PER_PRICE):
                visited += self._try_move(heat, price)
            price *= 1 + PRICE_STEP if self.spent > self.limit else 1 - PRICE_STEP
            meter.spend(MOVES_PER_PRICE * WORK_PER_VISIT + WORK_PER_ENTRY * visited)
        return 0

    cdef int _try_move(self, double heat, double price) except -1 nogil:
        """Try a move, and return about how many entries were read.

        One move in ten adds a column, and one drops a column. The others shift a column to another
        that shares a row with it.
        """
        cdef int kind = random_below(&self.seed, 10), leaving, entering, row
        cdef double allowed = -heat * log((random_below(&self.seed, 1 << 30) + 1.0) / (1 << 30))
        cdef int64_t* costs = self.matrix.costs.data()
        if kind == 0 or self.chosen.empty():
            entering = random_below(&self.seed, self.matrix.columns)
            if self.chosen_at[entering] < 0:
                if price * costs[entering] - self._at_stake(entering, 1) < allowed:
                    self._add(entering)
            return length(self.matrix.by_column, entering)
        leaving = self.chosen[random_below(&self.seed, self.chosen.size())]
        if kind == 1 or length(self.matrix.by_column, leaving) == 0:
            if self._at_stake(leaving, 0) - price * costs[leaving] < allowed:
                self._drop(leaving)
            return length(self.matrix.by_column, leaving)
        row = _any_of(self.matrix.by_column, leaving, &self.seed)
        entering = _any_of(self.matrix.by_row, row, &self.seed)
        if self.chosen_at[entering] >= 0:
            return 0
        allowed += price * (costs[leaving] - costs[entering]) + self.penalty
        self._drop(leaving)
        self._add(entering if self.penalty - self._at_stake(entering, 1) < allowed else leaving)
        return 3 * length(self.matrix.by_column, leaving)

    cdef int64_t _at_stake(self, int column, int lacking) noexcept nogil:
        """The penalties of the column's rows that lack just so many columns."""
        cdef int* rows = self.matrix.by_column.items.data()
        cdef int* start = self.matrix.by_column.start.data()
        cdef int64_t total = 0
        cdef int k
        for k in range(start[column], start[column + 1]):
            total += self.penalties[rows[k]] * (self.lacking[rows[k]] == lacking)
        return total

    cdef int _add(self, int column) except -1 nogil:
        cdef int* rows = self.matrix.by_column.items.data()
        cdef int* start = self.matrix.by_column.start.data()
        cdef int k
        self.penalty -= self._at_stake(column, 1)
        for k in range(start[column], start[column + 1]):
            self.lacking[rows[k]] -= 1
        self.spent += self.matrix.costs[column]
        self.chosen_at[column] = <int>self.chosen.size()
        self.chosen.push_back(column)
        return 0

    cdef int _drop(self, int column) except -1 nogil:
        cdef int* rows = self.matrix.by_column.items.data()
        cdef int* start = self.matrix.by_column.start.data()
        cdef int k
        self.penalty += self._at_stake(column, 0)
        for k in range(start[column], start[column + 1]):
            self.lacking[rows[k]] += 1
        self.spent -= self.matrix.costs[column]
        take_out(self.chosen, self.chosen_at, column)
        self.chosen_at[column] = -1
        return 0


cdef inline int _any_of(const Lists& lists, int i, uint64_t* seed) noexcept nogil:
    return lists.items[lists.start[i] + random_below(seed, length(lists, i))]
