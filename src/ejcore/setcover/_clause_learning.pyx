"""A satisfiability search by conflict-driven clause learning, over a part of the variables.

It assumes that some variables are false, all at level 1, and decides only those that it is given.
So a call costs what its part does, however large the matrix. The variables of recent conflicts are
decided first (Biere and Fröhlich's move-to-front queue), each as it last was.
"""

cimport cython
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from ejcore.setcover._clauses cimport NONE, Clause, Variable, clause_at, false_, literals_of, true_
from ejcore.setcover._outcome cimport FOUND, IMPOSSIBLE, UNDECIDED
from ejcore.setcover.options cimport (
    CONFLICTS_PER_FORGETTING, CONFLICTS_PER_RESTART, DEEPEST_SHORTENING, FORGETTING_DIVISOR,
    WORK_PER_LITERAL, WORK_PER_VISIT,
)

cdef enum Mark:
    UNMARKED
    SEEN     # It is in the clause that is being learned, or was resolved out of it.
    SURPLUS  # It is in that clause, and the others imply it.
    NEEDED   # It is in that clause, and they do not.
    IMPLIED  # It is not in that clause, which implies it.
    FOREIGN  # It is neither in that clause nor implied.


cdef ClauseLearning clause_learning(Clauses clauses):
    cdef ClauseLearning self = ClauseLearning.__new__(ClauseLearning)
    self.clauses, self.next_forgetting = clauses, CONFLICTS_PER_FORGETTING
    return self


@cython.final
cdef class ClauseLearning:
    cdef int solve(
        self, const vector[int]& assumed, const vector[int]& deciding, int conflicts, int64_t stop,
        Meter meter,
    ) except -1 nogil:
        """If it is FOUND, the values are in the phases. If it is IMPOSSIBLE, there is a `core`.

        It gives up at the first restart after so many conflicts, or with the meter past `stop`.
        """
        cdef int conflict, outcome = UNDECIDED, first = self.conflicts, restarts = 1
        cdef int next_restart = first + CONFLICTS_PER_RESTART
        self._line_up(deciding)
        while outcome == UNDECIDED:
            conflict = self.clauses.propagate()
            if conflict != NONE and self.clauses.levels.size() == 1:
                outcome = self._find_core(conflict, NONE)
            elif conflict != NONE:
                self._learn(conflict)
            elif self.clauses.levels.empty():
                outcome = UNDECIDED if self._assume(assumed) else IMPOSSIBLE
            elif self.conflicts >= self.next_forgetting:
                self.clauses.backtrack(0)
                self.clauses.forget()
                self.next_forgetting = self.conflicts + CONFLICTS_PER_FORGETTING
                self.next_forgetting += self.conflicts // FORGETTING_DIVISOR
            elif self.conflicts >= next_restart:
                if self.conflicts - first >= conflicts or meter.spent >= stop:
                    break
                self.clauses.backtrack(1)
                restarts += 1
                next_restart = self.conflicts + CONFLICTS_PER_RESTART * _luby(restarts)
            elif not self._decide():
                outcome = FOUND
            meter.spend(self.clauses.work)
            self.clauses.work = 0
        self.clauses.backtrack(0)
        return outcome

    cdef int suggest(self, int variable, bint value) except -1 nogil:
        """Try this value first, and forget how much the variable has mattered."""
        self.bumped_at.resize(self.clauses.variables.size())
        self.clauses.phases[variable], self.bumped_at[variable] = value, 0
        return 0

    cdef int _line_up(self, const vector[int]& deciding) except -1 nogil:
        cdef vector[pair[int64_t, int]] order
        cdef int i
        self.clauses.backtrack(0)
        self.marks.resize(self.clauses.variables.size())
        self.bumped_at.resize(self.clauses.variables.size())
        for i in self.queue:
            if i != NONE:
                self.clauses.variables[i].place = NONE
        for i in range(<int>deciding.size()):
            order.push_back(pair[int64_t, int](self.bumped_at[deciding[i]], -i))
        sort(order.begin(), order.end())
        self.queue.clear()
        for entry in order:
            self.queue.push_back(deciding[-entry.second])
        self._close_gaps()
        self.clauses.work += 2 * WORK_PER_LITERAL * deciding.size()
        return 0

    cdef void _close_gaps(self) noexcept nogil:
        cdef int variable, kept = 0
        for variable in self.queue:
            if variable != NONE:
                self.queue[kept], self.clauses.variables[variable].place = variable, kept
                kept += 1
        self.queue.erase(self.queue.begin() + kept, self.queue.end())
        self.queued, self.clauses.last_place = kept, kept - 1

    cdef bint _assume(self, const vector[int]& assumed) except -1 nogil:
        cdef size_t i
        self.clauses.open_level()
        for i in range(assumed.size()):
            if self.clauses.truth[true_(assumed[i])] > 0:
                self._find_core(self.clauses.variables[assumed[i]].reason, assumed[i])
                return False
            self.clauses.assign(false_(assumed[i]), NONE)
        return True

    cdef bint _decide(self) except -1 nogil:
        cdef int variable
        while self.clauses.last_place >= 0:
            variable = self.queue[self.clauses.last_place]
            if variable != NONE and not self.clauses.truth[true_(variable)]:
                self.clauses.open_level()
                self.clauses.assign(false_(variable) - self.clauses.phases[variable], NONE)
                return True
            self.clauses.last_place -= 1
        return False

    cdef int _learn(self, int conflict) except -1 nogil:
        cdef int level, glue = 1, back = 0, place
        cdef size_t i
        self.conflicts += 1
        self._resolve_level(conflict)
        self._shorten()
        self._bump()
        self.level_seen_at.resize(max(self.level_seen_at.size(), self.clauses.levels.size()))
        for i in range(1, self.learned.size()):
            level = self.clauses.variables[self.learned[i] >> 1].level
            glue += self.level_seen_at[level] != self.conflicts
            self.level_seen_at[level], back = self.conflicts, max(back, level)
        self.clauses.backtrack(back)
        self.clauses.work += 2 * WORK_PER_LITERAL * (self.chain.size() + self.marked.size())
        place = self.clauses.add(
            self.learned, self.clauses.derivations.by_resolution(self.chain), glue
        )
        clause_at(self.clauses, place).used_at = self.conflicts
        return 0

    cdef int _resolve_level(self, int conflict) except -1 nogil:
        """Resolve with reasons until one literal of the last level is left, which goes first."""
        cdef Variable* variables = self.clauses.variables.data()
        cdef int* last = self.clauses.trail.data() + self.clauses.trail.size()
        cdef Clause* clause
        cdef int k, variable, left = 0, level = <int>self.clauses.levels.size()
        self.learned.resize(1)
        self.chain.clear()
        self.marked.clear()
        while self.chain.empty() or left:
            clause = clause_at(self.clauses, conflict)
            clause.used_at = self.conflicts
            self.chain.push_back(clause.number)
            for k in range(clause.size):
                variable = literals_of(clause)[k] >> 1
                if not self.marks[variable]:
                    self.marks[variable] = SEEN
                    self.marked.push_back(variable)
                    if variables[variable].level > 1 and variables[variable].place != NONE:
                        self.bumped.push_back(variables[variable].place)
                    if variables[variable].level == level:
                        left += 1
                    else:
                        self.learned.push_back(literals_of(clause)[k])
            last -= 1
            while not self.marks[last[0] >> 1]:
                last -= 1
            conflict, left = variables[last[0] >> 1].reason, left - 1
        self.learned[0] = last[0] ^ 1
        return 0

    cdef int _shorten(self) except -1 nogil:
        """Resolve out the literals that the others imply, and clear the marks."""
        cdef size_t i, kept = 1
        cdef int k, variable
        cdef Clause* clause
        for i in range(1, self.learned.size()):
            self._is_implied(self.learned[i] >> 1, 0)
            self.learned[kept] = self.learned[i]
            kept += self.marks[self.learned[i] >> 1] != SURPLUS
        self.learned.resize(kept)
        while not self.implied.empty():
            if self.marks[self.implied.back()] == SURPLUS:
                clause = clause_at(self.clauses, self.clauses.variables[self.implied.back()].reason)
                self.chain.push_back(clause.number)
                for k in range(clause.size):
                    if self.marks[literals_of(clause)[k] >> 1] == IMPLIED:
                        self.marks[literals_of(clause)[k] >> 1] = SURPLUS
            self.implied.pop_back()
        for variable in self.marked:
            self.marks[variable] = UNMARKED
        return 0

    cdef bint _is_implied(self, int variable, int depth) except -1 nogil:
        """Whether it is in the clause, or follows from those that are.

        Those that follow go into `implied`, each after those that it rests on.
        """
        cdef char mark = self.marks[variable]
        cdef int k, reason = self.clauses.variables[variable].reason
        cdef Clause* clause
        cdef bint follows = reason != NONE and depth < DEEPEST_SHORTENING
        if mark > SEEN:
            return mark != FOREIGN
        if follows:
            clause = clause_at(self.clauses, reason)
            for k in range(clause.size):
                if literals_of(clause)[k] >> 1 != variable:
                    if not self._is_implied(literals_of(clause)[k] >> 1, depth + 1):
                        follows = False
                        break
        if follows:
            self.implied.push_back(variable)
        if mark == SEEN:
            self.marks[variable] = SURPLUS if follows else NEEDED
            return True
        self.marked.push_back(variable)
        self.marks[variable] = IMPLIED if follows else FOREIGN
        return follows

    cdef int _bump(self) except -1 nogil:
        """Move the variables of a conflict to the end of the queue, in their order."""
        cdef int place, variable
        sort(self.bumped.begin(), self.bumped.end())
        for place in self.bumped:
            variable, self.queue[place] = self.queue[place], NONE
            self.clauses.variables[variable].place = <int>self.queue.size()
            self.queue.push_back(variable)
            self.bumps += 1
            self.bumped_at[variable] = self.bumps
        self.bumped.clear()
        if self.queue.size() > 2 * self.queued:
            self._close_gaps()
        return 0

    cdef int _find_core(self, int conflict, int contradicted) except -1 nogil:
        """Resolve with reasons until only assumed variables are left. Return IMPOSSIBLE.

        If an assumed variable is `contradicted`, the conflict is the clause that made it true.
        """
        cdef int* last = self.clauses.trail.data() + self.clauses.trail.size()
        cdef Clause* clause
        cdef int k, variable, left = 0
        self.core.clear()
        self.chain.clear()
        if contradicted != NONE:
            self.core.push_back(contradicted)
        variable = contradicted
        while True:
            if conflict == NONE:
                self.core.push_back(variable)
            else:
                clause = clause_at(self.clauses, conflict)
                self.chain.push_back(clause.number)
                for k in range(clause.size):
                    if literals_of(clause)[k] >> 1 != variable:
                        left += not self.marks[literals_of(clause)[k] >> 1]
                        self.marks[literals_of(clause)[k] >> 1] = SEEN
            if not left:
                break
            last -= 1
            while not self.marks[last[0] >> 1]:
                last -= 1
            variable, left = last[0] >> 1, left - 1
            self.marks[variable], conflict = UNMARKED, self.clauses.variables[variable].reason
        self.clauses.work += WORK_PER_VISIT * self.chain.size()
        self.core_clause = self.clauses.derivations.by_resolution(self.chain)
        return IMPOSSIBLE


cdef int _luby(int i) noexcept nogil:
    """The sequence 1, 1, 2, 1, 1, 2, 4, and so on, from i = 1."""
    cdef int block = 1
    while block < i:
        block = 2 * block + 1
    return (block + 1) // 2 if block == i else _luby(i - block // 2)
