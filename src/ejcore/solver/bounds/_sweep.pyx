"""Dynamic programming over the rows in order, pruned by the weights of a lower bound.

A state says which rows ahead are served already. Partial covers that agree on that merge, so the
work follows the width of a cluster and not its size. With room for every state the sweep is
exact; with less it is a beam search.
"""

from libcpp.algorithm cimport nth_element

from ejcore.solver.containers._bits cimport bit, hash_of, is_subset, lowest_bit, same_words
from ejcore.solver.bounds._sweep_order cimport sweep_order

cdef int64_t WASTE_RANK = 16  # how much more waste counts than rows served, in a beam
cdef size_t MOST_WORDS = 1 << 21  # of the states kept at a time
cdef size_t FEW_CHOICES = 1 << 20


cdef Sweep sweep_of(Incidence matrix, vector[int64_t] weights, Budget budget):
    """Rows beyond the given weights weigh nothing."""
    cdef Sweep sweep = Sweep.__new__(Sweep)
    cdef vector[int] order, columns
    cdef int64_t load
    cdef int row, column, k
    with nogil:
        sweep_order(matrix, order, budget)
    weights.resize(matrix.rows)
    for row in order:
        sweep.weights.push_back(weights[row])
    for column in range(matrix.columns):
        columns.push_back(column)
    sweep.matrix = matrix = matrix.part(order, columns, budget)
    sweep.heaviest = 1
    for row in range(matrix.rows):
        sweep.total += sweep.weights[row]
    for column in range(matrix.columns):
        load = 0
        for k in range(matrix.by_column.start[column], matrix.by_column.start[column + 1]):
            load += sweep.weights[matrix.by_column.items[k]]
        sweep.heaviest = max(sweep.heaviest, load)
    sweep._assign_slots()
    return sweep


cdef class Sweep:
    cdef int _assign_slots(self) except -1 nogil:
        cdef vector[int] free
        cdef int* start = self.matrix.by_column.start.data()
        cdef int row, column, k, at, ahead, slots = 0
        self.slot.assign(self.matrix.rows, -1)
        for row in range(self.matrix.rows):
            for k in range(self.matrix.by_row.start[row], self.matrix.by_row.start[row + 1]):
                column = self.matrix.by_row.items[k]
                if self.matrix.by_column.items[start[column]] != row:
                    continue
                for at in range(start[column], start[column + 1]):
                    ahead = self.matrix.by_column.items[at]
                    if self.slot[ahead] < 0:
                        if free.empty():
                            free.push_back(slots)
                            slots += 1
                        self.slot[ahead] = free.back()
                        free.pop_back()
            free.push_back(self.slot[row])
        self.words = slots // 64 + 1
        self.slot_weight.resize(64 * self.words)
        return 0

    cdef bint run(self, int64_t size, size_t width, Budget budget) except -1:
        """Look for a cover of at most `size` columns, keeping `width` states at a time."""
        with nogil:
            return not self.matrix.has_empty_row() and self._run(size, width, budget)

    cdef bint _run(self, int64_t size, size_t width, Budget budget) except -1 nogil:
        cdef int64_t slack = size * self.heaviest - self.total
        cdef int row, trail
        cdef size_t live = 0
        self.exhaustive = True
        self.cover.clear()
        self.choices.clear()
        self.states.assign(1, State(0, 0, -1, -1))
        self.bits.assign(self.words, 0)
        if slack < 0:
            return False
        for row in range(self.matrix.rows):
            self._list_options(row)
            self._expand(row, slack, budget)
            self._advance(min(width, MOST_WORDS // (self.words + 3)))
            if self.choices.size() > 2 * live + FEW_CHOICES:
                self._forget_dead_choices()
                live = self.choices.size()
            if self.states.empty():
                return False
        trail = self.states[0].trail
        while trail >= 0:
            self.cover.push_back(self.matrix.hosts[self.choices[trail].column])
            trail = self.choices[trail].before
        return True

    cdef int _list_options(self, int row) except -1 nogil:
        """The columns that serve this row, less those that another outdoes on the rows ahead."""
        cdef size_t words = self.words, count = 0, other
        cdef uint64_t* mine
        cdef int k, at, column, ahead, first = self.matrix.by_row.start[row]
        cdef int listed = self.matrix.by_row.start[row + 1] - first
        self.options.resize(listed)
        self.option_bits.resize(listed * words)
        for k in range(listed):
            column, mine = self.matrix.by_row.items[first + k], &self.option_bits[count * words]
            for other in range(words):
                mine[other] = 0
            at = self.matrix.by_column.start[column + 1] - 1
            while self.matrix.by_column.items[at] != row:
                ahead = self.matrix.by_column.items[at]
                mine[self.slot[ahead] >> 6] |= bit(self.slot[ahead])
                self.slot_weight[self.slot[ahead]] = self.weights[ahead]
                at -= 1
            for other in range(count):
                if is_subset(mine, &self.option_bits[other * words], words):
                    break
            else:
                self.options[count] = column
                count = _drop_outdone(self.options.data(), self.option_bits.data(), count, words)
        self.options.resize(count)
        return 0

    cdef int _expand(self, int row, int64_t slack, Budget budget) except -1 nogil:
        cdef size_t words = self.words, word = self.slot[row] >> 6, i, option, k, buckets = 16
        cdef uint64_t own = bit(self.slot[row]), fresh
        cdef uint64_t* served
        cdef uint64_t* adding
        cdef int64_t waste, count, rank
        cdef State state
        while buckets < 2 * self.states.size() * self.options.size():
            buckets *= 2
        self.table.assign(buckets, -1)
        self.next_states.clear()
        self.next_bits.clear()
        for i in range(self.states.size()):
            state, served = self.states[i], &self.bits[i * words]
            if served[word] & own:
                served[word] &= ~own
                for k in range(words):
                    self.next_bits.push_back(served[k])
                self._merge(state)
                continue
            budget.spend((20 + 5 * words) * self.options.size())
            for option in range(self.options.size()):
                adding = &self.option_bits[option * words]
                waste, count = self.heaviest - self.weights[row], 1
                for k in range(words):
                    fresh = adding[k] & ~served[k]
                    while fresh:
                        waste -= self.slot_weight[64 * k + lowest_bit(fresh)]
                        count += 1
                        fresh &= fresh - 1
                if state.waste + waste <= slack:
                    for k in range(words):
                        self.next_bits.push_back(served[k] | adding[k])
                    rank = state.rank + WASTE_RANK * waste + self.heaviest * (10 - count)
                    self._merge(State(state.waste + waste, rank, self.options[option], state.trail))
        return budget.spend(300 + (20 + 5 * words) * self.states.size())

    cdef int _merge(self, State state) except -1 nogil:
        """Keep the state whose bits were just appended, unless a twin wastes no more."""
        cdef size_t words = self.words, count = self.next_states.size(), k
        cdef uint64_t* mine = &self.next_bits[count * words]
        cdef int twin
        k = hash_of(mine, words)
        while True:
            k &= self.table.size() - 1
            twin = self.table[k]
            if twin < 0:
                self.table[k] = <int>count
                self.next_states.push_back(state)
                return 0
            if same_words(mine, &self.next_bits[twin * words], words):
                if state.waste < self.next_states[twin].waste:
                    self.next_states[twin] = state
                self.next_bits.resize(count * words)
                return 0
            k += 1

    cdef int _advance(self, size_t width) except -1 nogil:
        """Make the best `width` of the next states the present ones."""
        cdef size_t words = self.words, count = self.next_states.size()
        cdef size_t i, k, kept = 0, ties = count
        cdef int64_t worst = 1LL << 62
        cdef State state
        if count > width:
            self.exhaustive = False
            self.ranks.resize(count)
            for i in range(count):
                self.ranks[i] = self.next_states[i].rank
            nth_element(self.ranks.begin(), self.ranks.begin() + (width - 1), self.ranks.end())
            worst, ties = self.ranks[width - 1], 0
            for i in range(width):
                ties += self.ranks[i] == worst
        for i in range(count):
            state = self.next_states[i]
            if state.rank > worst or state.rank == worst and ties == 0:
                continue
            ties -= state.rank == worst
            if state.column >= 0:
                self.choices.push_back(Choice(state.column, state.trail))
                state.column, state.trail = -1, <int>self.choices.size() - 1
            self.next_states[kept] = state
            for k in range(words):
                self.next_bits[kept * words + k] = self.next_bits[i * words + k]
            kept += 1
        self.next_states.resize(kept)
        self.states.swap(self.next_states)
        self.bits.swap(self.next_bits)
        return 0

    cdef int _forget_dead_choices(self) except -1 nogil:
        """Keep only the choices that led to a present state."""
        cdef vector[int] moved_to  # by choice; at first just whether it is needed
        cdef int i, before, kept = 0
        moved_to.resize(self.choices.size())
        for i in range(<int>self.states.size()):
            before = self.states[i].trail
            while before >= 0 and not moved_to[before]:
                moved_to[before] = True
                before = self.choices[before].before
        for i in range(<int>self.choices.size()):
            if moved_to[i]:
                before = self.choices[i].before
                self.choices[kept].column = self.choices[i].column
                self.choices[kept].before = -1
                if before >= 0:
                    self.choices[kept].before = moved_to[before]
                moved_to[i] = kept
                kept += 1
        self.choices.resize(kept)
        for i in range(<int>self.states.size()):
            if self.states[i].trail >= 0:
                self.states[i].trail = moved_to[self.states[i].trail]
        return 0


cdef inline size_t _drop_outdone(
    int* columns, uint64_t* bits, size_t new, size_t words
) noexcept nogil:
    """Close the gaps left by the options that option `new`, the last, outdoes. Return the count."""
    cdef size_t i, k, kept = 0
    for i in range(new + 1):
        if i == new or not is_subset(bits + i * words, bits + new * words, words):
            columns[kept] = columns[i]
            for k in range(words):
                bits[kept * words + k] = bits[i * words + k]
            kept += 1
    return kept
