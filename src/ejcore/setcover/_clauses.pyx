"""Clauses over a matrix's columns and further variables, and a trail of values that they propagate.

Each clause watches two literals that are not false. A row that needs one column is a clause. Any
other row gives a clause whenever it forces a column, so that every reason is a clause.
"""

cimport cython
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from ejcore.setcover._matrix cimport value_at
from ejcore.setcover.options cimport CONFLICTS_PER_GLUE, WORK_PER_LITERAL, WORK_PER_VISIT

cdef enum:
    HEAD = 5  # numbers in the arena, before a clause's literals


cdef Clauses clauses_of(Matrix matrix, Derivations derivations):
    """The first variables are the columns. Every entry must be positive."""
    cdef Clauses self = Clauses.__new__(Clauses)
    cdef int row, k
    self.matrix, self.derivations = matrix, derivations
    with nogil:
        for _ in range(matrix.columns):
            self.add_variable()
        for row in range(matrix.rows):
            self.scratch.clear()
            for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
                self.scratch.push_back(true_(matrix.by_row.items[k]))
            self.add(self.scratch, row, 0)
            self.has_high_needs |= matrix.needs[row] > 1
        for row in range(matrix.rows if self.has_high_needs else 0):
            self._look_at_row(row)
    return self


@cython.final
cdef class Clauses:
    cdef int add_variable(self) except -1 nogil:
        self.variables.push_back(Variable(0, NONE, NONE))
        self.phases.push_back(False)
        self.truth.resize(2 * self.variables.size())
        self.watches.resize(2 * self.variables.size())
        return <int>self.variables.size() - 1

    cdef int add(self, vector[int]& literals, int number, int glue) except -1 nogil:
        """Return the clause's place. If all its literals but one are false, that one is forced."""
        cdef int i, k, best, size = <int>literals.size(), place = <int>self.arena.size()
        for i in range(min(size, 2)):  # Watch those that are not false, or became so last.
            best = i
            for k in range(i + 1, size):
                if _false_since(self, literals[k]) > _false_since(self, literals[best]):
                    best = k
            literals[i], literals[best] = literals[best], literals[i]
        self.arena.resize(place + HEAD)
        clause_at(self, place)[0] = Clause(size, number, glue, 0, 2)
        self.arena.insert(self.arena.end(), literals.begin(), literals.end())
        if size > 1:
            k = ~place if size == 2 else place
            self.watches[literals[0]].push_back(Watch(literals[1], k))
            self.watches[literals[1]].push_back(Watch(literals[0], k))
        if not self.truth[literals[0]] and (size == 1 or self.truth[literals[1]] < 0):
            self.assign(literals[0], place)
        self.work += WORK_PER_VISIT * (size + HEAD)
        return place

    cdef int open_level(self) except -1 nogil:
        self.levels.push_back(<int>self.trail.size())
        return 0

    cdef int assign(self, int literal, int reason) except -1 nogil:
        cdef Variable* variable = &self.variables[literal >> 1]
        self.truth[literal], self.truth[literal ^ 1] = 1, -1
        variable.level, variable.reason = <int>self.levels.size(), reason
        self.trail.push_back(literal)
        return 0

    cdef int propagate(self) except -2 nogil:
        """Return a clause whose literals are all false, or NONE."""
        cdef int k, column, falsified, conflict = NONE
        while conflict == NONE and self.propagated < self.trail.size():
            falsified = self.trail[self.propagated] ^ 1
            self.propagated += 1
            conflict, column = self._visit_watches(falsified), falsified >> 1
            if self.has_high_needs and column < self.matrix.columns and falsified == true_(column):
                k = self.matrix.by_column.start[column]
                while conflict == NONE and k < self.matrix.by_column.start[column + 1]:
                    conflict = self._look_at_row(self.matrix.by_column.items[k])
                    k += 1
        return conflict

    cdef int _visit_watches(self, int falsified) except -2 nogil:
        cdef vector[Watch]* watches = &self.watches[falsified]
        cdef Watch* read = watches.data()
        cdef Watch* kept = read
        cdef Watch* end = read + watches.size()
        cdef Watch* watch
        cdef const int8_t* truth = self.truth.data()
        cdef Clause* clause
        cdef int* literals
        cdef int k, other, place, conflict = NONE, visits = 0
        while read < end:
            watch, other, place = kept, read.blocker, read.clause
            watch[0] = read[0]
            read += 1
            kept += 1
            if truth[other] > 0 or conflict != NONE:
                continue
            if place < 0:
                place = ~place
            else:
                clause, visits = clause_at(self, place), visits + 1
                literals = literals_of(clause)
                other = watch.blocker = literals[0] ^ literals[1] ^ falsified
                if truth[other] > 0:
                    continue
                k = _not_false(clause, truth)
                if k and truth[literals[k]] > 0:
                    watch.blocker = literals[k]
                    continue
                if k:
                    literals[0], literals[1], literals[k] = other, literals[k], falsified
                    self.watches[literals[1]].push_back(Watch(other, place))
                    kept -= 1
                    continue
            if truth[other]:
                conflict = place
            else:
                self.assign(other, place)
        watches.resize(kept - watches.data())
        self.work += WORK_PER_LITERAL * (1 + visits)
        return conflict

    cdef int _look_at_row(self, int row) except -2 nogil:
        """Force the columns that a row cannot do without. Return a conflict, or NONE."""
        cdef const int* columns = self.matrix.by_row.items.data()
        cdef int first = self.matrix.by_row.start[row], end = self.matrix.by_row.start[row + 1]
        cdef int k
        cdef int64_t spare = -self.matrix.needs[row]
        if spare == -1:
            return NONE
        for k in range(first, end):
            spare += value_at(self.matrix.by_row, k) * (self.truth[true_(columns[k])] >= 0)
        self.work += WORK_PER_LITERAL + end - first
        if spare < 0:
            return _add_row_clause(self, row, NONE)
        for k in range(first, end):
            if not self.truth[true_(columns[k])] and value_at(self.matrix.by_row, k) > spare:
                _add_row_clause(self, row, columns[k])
        return NONE

    cdef void backtrack(self, int level) noexcept nogil:
        cdef int literal
        if <int>self.levels.size() <= level:
            return
        while <int>self.trail.size() > self.levels[level]:
            literal = self.trail.back()
            self.trail.pop_back()
            self.truth[literal] = self.truth[literal ^ 1] = 0
            self.phases[literal >> 1] = not literal & 1
            self.last_place = max(self.last_place, self.variables[literal >> 1].place)
        self.propagated = self.trail.size()
        while <int>self.levels.size() > level:
            self.levels.pop_back()

    cdef int forget(self) except -1 nogil:
        """Drop the less useful half of the learned clauses. No level may be open."""
        cdef vector[pair[int, int]] learned
        cdef vector[int] arena
        cdef Clause* clause
        cdef int* literals
        cdef int literal, place = 0
        cdef size_t i
        for literal in self.trail:
            clause_at(self, self.variables[literal >> 1].reason).glue = 0
        while place < <int>self.arena.size():
            clause = clause_at(self, place)
            if clause.glue and clause.size > 2:
                learned.push_back(
                    pair[int, int](clause.used_at - CONFLICTS_PER_GLUE * clause.glue, place)
                )
            place += HEAD + clause.size
        sort(learned.begin(), learned.end())
        for i in range(learned.size() // 2):
            clause_at(self, learned[i].second).number = NONE
        place = 0
        while place < <int>self.arena.size():  # Each clause leaves its new place behind.
            clause, literals = clause_at(self, place), self.arena.data() + place
            place += HEAD + clause.size
            if clause.number != NONE:
                arena.insert(arena.end(), literals, self.arena.data() + place)
                clause.number = <int>arena.size() - HEAD - clause.size
        for i in range(self.watches.size()):
            _follow_moves(self, self.watches[i])
        for literal in self.trail:
            place = self.variables[literal >> 1].reason
            self.variables[literal >> 1].reason = clause_at(self, place).number
        self.arena.swap(arena)
        self.work += 4 * arena.size() + WORK_PER_VISIT * self.watches.size()
        return 0

    cdef int64_t size_in_bytes(self) noexcept nogil:
        """About that, with the watches, and with room to copy the arena."""
        return 16 * self.arena.size() + 160 * self.variables.size()


cdef inline int _false_since(Clauses self, int literal) noexcept nogil:
    """The level at which a literal became false, or more than any if it is not false."""
    if self.truth[literal] < 0:
        return self.variables[literal >> 1].level
    return <int>self.levels.size() + 1


cdef inline int _not_false(Clause* clause, const int8_t* truth) noexcept nogil:
    """Where an unwatched literal is not false, or 0. Going on from last time spares long scans."""
    cdef const int* literals = literals_of(clause)
    cdef int k
    for k in range(clause.resume, clause.size):
        if truth[literals[k]] >= 0:
            clause.resume = k
            return k
    for k in range(2, clause.resume):
        if truth[literals[k]] >= 0:
            clause.resume = k
            return k
    return 0


cdef int _add_row_clause(Clauses self, int row, int forced) except -1 nogil:
    """The row needs `forced`, or one of its columns that are now false."""
    cdef vector[int] others
    cdef int k, column
    self.scratch.clear()
    for k in range(self.matrix.by_row.start[row], self.matrix.by_row.start[row + 1]):
        column = self.matrix.by_row.items[k]
        if column == forced or self.truth[true_(column)] < 0:
            self.scratch.push_back(true_(column))
        else:
            others.push_back(column)
    return self.add(self.scratch, self.derivations.from_row(row, others), 1)


cdef inline int _follow_moves(Clauses self, vector[Watch]& watches) except -1 nogil:
    cdef size_t kept = 0
    cdef int place
    for watch in watches:
        place = clause_at(self, max(watch.clause, ~watch.clause)).number
        watches[kept] = Watch(watch.blocker, ~place if watch.clause < 0 else place)
        kept += place != NONE
    watches.resize(kept)
    return 0
