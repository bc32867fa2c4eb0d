"""Dynamic programming over the rows of a plain matrix in order, pruned by reduced costs.

A state is the first uncovered row, and which rows after it are covered already. Partial covers that
agree on that merge, so the work follows the width of a matrix and not its length.

A column's reduced cost is the capacity less the duals of the rows that it newly covers. Over a
cover of the size sought, these add up to at most the *slack*, which is that size times the capacity
less all the duals. A state that has spent more is dropped.

Early states are the most numerous, as they may still spend all the slack. So a hard sweep is led by
a pilot, which goes the other way with half the slack. It finds how much the late rows are sure to
cost, and the early states must leave that much. Those amounts are the *floors*.
"""

cimport cython
from libcpp.algorithm cimport reverse

from ejcore.setcover._matrix cimport numbers_below
from ejcore.setcover._outcome cimport FOUND, IMPOSSIBLE, TOO_WIDE, UNDECIDED
from ejcore.setcover._bit_table cimport bytes_in, grow, is_full, key_of, number_key, release
from ejcore.setcover._bits cimport bit, is_subset, lowest_bit
from ejcore.setcover._meter cimport lease_of
from ejcore.setcover._relaxation cimport total_of
from ejcore.setcover.options cimport (
    FEW_CHOICES, MOST_SWEEP_BYTES, WORK_PER_LOOKUP, WORK_PER_WORD, WORK_WORTH_A_PILOT,
)


cdef Sweep sweep_of(Matrix matrix, const vector[int]& order, Meter meter):
    cdef Sweep sweep = Sweep.__new__(Sweep)
    sweep.order, sweep.lease = order, lease_of(meter.crew)
    sweep.matrix = matrix.part(order, numbers_below(matrix.columns), meter)
    sweep._assign_slots()
    return sweep


@cython.final
cdef class Sweep:
    cdef int _assign_slots(self) except -1 nogil:
        """Give each row a bit of the state, which is used again once that row is passed."""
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
        self.slot_dual.resize(64 * self.words)
        return 0

    cdef int begin(self, int64_t size, const vector[int64_t]& duals) except -1:
        """Set out for a cover of at most `size` columns. Duals go by the rows as given."""
        cdef vector[int64_t] loads
        cdef int row, k
        loads.resize(self.matrix.columns)
        self.duals.clear()
        self.capacity, self.total, self.spent, self.too_wide = 1, 0, 0, False
        for row in range(self.matrix.rows):
            self.duals.push_back(duals[self.order[row]])
            self.total += self.duals[row]
            for k in range(self.matrix.by_row.start[row], self.matrix.by_row.start[row + 1]):
                loads[self.matrix.by_row.items[k]] += self.duals[row]
                self.capacity = max(self.capacity, loads[self.matrix.by_row.items[k]])
        self.size, self.slack = size, size * self.capacity - self.total
        self.floors.assign(self.matrix.rows, 0)
        self.is_piloted, self.pilot = False, None
        self.slack = self.slack // 2 if self.is_pilot else self.slack
        return self._set_out()

    cdef int _set_out(self) except -1 nogil:
        self.row = self.last_row = self.live_choices = self.held = 0
        self.choices.clear()
        self.layers.clear()
        self.layers.resize(self.matrix.rows + 1)
        self.least.clear()
        self.lease.release()
        self.move_bits.assign(self.words, 0)
        return self._file(State(0, -1, -1), self.move_bits.data(), 0) if self.slack >= 0 else 0

    cdef int advance(self, int64_t work, Meter meter) except -1:
        """Pass rows until the outcome is known, or about this much work is done."""
        cdef int64_t stop = meter.spent + work
        cdef vector[int] backwards = numbers_below(self.matrix.rows)
        cdef int outcome
        if self.spent > WORK_WORTH_A_PILOT and self.pilot is None and not self.is_piloted:
            reverse(backwards.begin(), backwards.end())
            self.pilot = sweep_of(self.matrix, backwards, meter)
            self.pilot.is_pilot = True
            self.pilot.begin(self.size, self.duals)
            self._set_out()
        if self.pilot is not None:
            with nogil:
                outcome = self.pilot._pass_rows(stop, meter)
            if outcome == FOUND:
                self.cover = self.pilot.cover
            if outcome == FOUND or outcome == UNDECIDED:
                return outcome
            if outcome == IMPOSSIBLE:
                self.pilot.least.push_back(self.pilot.slack + 1)
            self._take_floors()
            self.is_piloted, self.pilot = True, None
        with nogil:
            return self._pass_rows(stop, meter)

    cdef double promise(self) noexcept:
        """How far it has come, and how much of the slack its pilot has taken away."""
        if self.too_wide:
            return -1
        return (self.row + 2 * total_of(self.floors) / (self.slack + 1.0)) / self.matrix.rows

    cdef int _take_floors(self) except -1 nogil:
        """The rows beyond the reach of every column chosen so far need columns of their own."""
        cdef int row, k, column, reach = 0
        for row in range(self.matrix.rows):
            for k in range(self.matrix.by_row.start[row], self.matrix.by_row.start[row + 1]):
                column = self.matrix.by_row.items[k]
                reach = max(
                    reach, self.matrix.by_column.items[self.matrix.by_column.start[column + 1] - 1]
                )
            k = min(self.matrix.rows - 1 - reach, <int>self.pilot.least.size() - 1)
            self.floors[row] = self.pilot.least[k]
        return 0

    cdef int _pass_rows(self, int64_t stop, Meter meter) except -1 nogil:
        cdef Layer* layer
        cdef State state
        cdef size_t i
        while self.layers.back().states.empty():
            if self.row > self.last_row:
                return IMPOSSIBLE
            if meter.spent > stop:
                return UNDECIDED
            self.least.push_back(self.slack + 1)
            for i in range(<size_t>self.row, <size_t>(self.last_row + 1 if self.is_pilot else 0)):
                if not self.layers[i].states.empty():
                    self.least[self.row] = min(self.least[self.row], self.layers[i].least)
            layer = &self.layers[self.row]
            if not layer.states.empty():
                meter.spend(self._list_options())
            for i in range(layer.states.size()):
                self._expand(layer.states[i], key_of(layer.covered, i), meter)
                if self.held + <int64_t>(sizeof(Decision) * self.choices.size()) > MOST_SWEEP_BYTES:
                    self.layers.clear()
                    self.choices.clear()
                    self.choices.shrink_to_fit()
                    self.lease.release()
                    self.row, self.too_wide = 0, True
                    return TOO_WIDE
            self.held -= _bytes_in(layer[0])
            _release(layer)
            self.row += 1
            if self.choices.size() > 2 * self.live_choices + FEW_CHOICES:
                self._forget_dead_choices()
        self.cover.clear()
        state = self.layers.back().states[0]
        while state.column >= 0:
            self.cover.push_back(self.matrix.column_ids[state.column])
            state.column = -1 if state.trail < 0 else self.choices[state.trail].column
            state.trail = -1 if state.trail < 0 else self.choices[state.trail].before
        return FOUND

    cdef int _list_options(self) except -1 nogil:
        """The columns that cover the row, less those that others outdo ahead. Return the work."""
        cdef size_t words = self.words, count = 0, k
        cdef uint64_t* mine
        cdef int i, at, column, ahead, first = self.matrix.by_row.start[self.row]
        cdef int listed = self.matrix.by_row.start[self.row + 1] - first
        cdef int64_t work = 0
        self.priced.assign(words, 0)
        self.options.resize(listed)
        self.option_bits.resize(listed * words)
        for i in range(listed):
            column, mine = self.matrix.by_row.items[first + i], &self.option_bits[count * words]
            self.options[count] = Option(column, self.capacity - self.duals[self.row])
            for k in range(words):
                mine[k] = 0
            at = self.matrix.by_column.start[column + 1] - 1
            while self.matrix.by_column.items[at] != self.row:
                ahead, at = self.matrix.by_column.items[at], at - 1
                mine[self.slot[ahead] >> 6] |= bit(self.slot[ahead])
                self.slot_dual[self.slot[ahead]] = self.duals[ahead]
                self.options[count].reduced_cost -= self.duals[ahead]
                if self.duals[ahead]:
                    self.priced[self.slot[ahead] >> 6] |= bit(self.slot[ahead])
            work += WORK_PER_WORD * (count + self.matrix.by_column.start[column + 1] - at)
            count = _add_unless_outdone(self.options.data(), self.option_bits.data(), count, words)
        self.options.resize(count)
        self.moves.resize(count)
        self.move_bits.resize(count * words)
        return <int>min(work, 1 << 30)

    cdef int _expand(self, State state, const uint64_t* covered, Meter meter) except -1 nogil:
        """File the states that follow from covering the row."""
        cdef size_t words = self.words, count = 0, option, k
        cdef uint64_t* adding
        cdef uint64_t again
        cdef int64_t slack = self.slack - self.floors[self.row]
        cdef int64_t reduced_cost, work = WORK_PER_WORD * words * self.options.size()
        for option in range(self.options.size()):
            adding = &self.option_bits[option * words]
            reduced_cost = state.reduced_cost + self.options[option].reduced_cost
            for k in range(words):
                again = adding[k] & covered[k] & self.priced[k]
                while again and reduced_cost <= slack:
                    reduced_cost += self.slot_dual[64 * k + lowest_bit(again)]
                    again &= again - 1
            if reduced_cost <= slack:
                self.moves[count] = Option(self.options[option].column, reduced_cost)
                for k in range(words):
                    self.move_bits[count * words + k] = covered[k] | adding[k]
                work += WORK_PER_WORD * count
                count = _add_unless_outdone(self.moves.data(), self.move_bits.data(), count, words)
        if count and state.column >= 0:
            self.choices.push_back(Decision(state.column, state.trail))
            state.trail = <int>self.choices.size() - 1
        for k in range(count):
            state.reduced_cost, state.column = self.moves[k].reduced_cost, self.moves[k].column
            self._file(state, &self.move_bits[k * words], self.row + 1)
        return meter.spend(work + WORK_PER_LOOKUP * count)

    cdef int _file(self, State state, uint64_t* bits, int row) except -1 nogil:
        """File a state under its next uncovered row, unless an equal one there costs no more."""
        while row < self.matrix.rows and bits[self.slot[row] >> 6] & bit(self.slot[row]):
            bits[self.slot[row] >> 6] &= ~bit(self.slot[row])
            row += 1
        cdef Layer* layer = &self.layers[row]
        if is_full(layer.covered):
            self._grow(layer)
        self.last_row = max(self.last_row, row)
        cdef size_t number = number_key(layer.covered, bits, self.words)
        if layer.states.empty() or state.reduced_cost < layer.least:
            layer.least = state.reduced_cost
        if number == layer.states.size():
            layer.states.push_back(state)
        elif state.reduced_cost < layer.states[number].reduced_cost:
            layer.states[number] = state
        return 0

    cdef int _grow(self, Layer* layer) except -1 nogil:
        self.lease.resize(
            self.held + 2 * (_bytes_in(layer[0]) + sizeof(Decision) * self.choices.size())
        )
        self.held -= _bytes_in(layer[0])
        grow(layer.covered)
        layer.states.reserve(layer.covered.starts.capacity())
        layer.covered.words.reserve(layer.states.capacity() * self.words)
        self.held += _bytes_in(layer[0])
        return 0

    cdef int _forget_dead_choices(self) except -1 nogil:
        """Keep only the choices that led to a present state."""
        cdef vector[int] moved_to  # by choice; at first just whether it is needed
        cdef int i, row, before, kept = 0
        moved_to.resize(self.choices.size())
        for row in range(self.row, self.last_row + 1):
            for state in self.layers[row].states:
                before = state.trail
                while before >= 0 and not moved_to[before]:
                    moved_to[before] = True
                    before = self.choices[before].before
        for i in range(<int>self.choices.size()):
            if moved_to[i]:
                before = self.choices[i].before
                self.choices[kept].column = self.choices[i].column
                self.choices[kept].before = -1 if before < 0 else moved_to[before]
                moved_to[i] = kept
                kept += 1
        self.choices.resize(kept)
        self.live_choices = kept
        for row in range(self.row, self.last_row + 1):
            for i in range(<int>self.layers[row].states.size()):
                if self.layers[row].states[i].trail >= 0:
                    self.layers[row].states[i].trail = moved_to[self.layers[row].states[i].trail]
        return 0


cdef inline int64_t _bytes_in(Layer& layer) noexcept nogil:
    return sizeof(State) * layer.states.capacity() + bytes_in(layer.covered)


cdef inline void _release(Layer* layer) noexcept nogil:
    cdef Layer empty
    layer.states.swap(empty.states)
    release(layer.covered)


cdef inline size_t _add_unless_outdone(
    Option* options, uint64_t* bits, size_t new, size_t words
) noexcept nogil:
    """Drop option `new`, the last, if another covers all it does, or else those that it outdoes.

    Return how many are left.
    """
    cdef size_t i, k, kept = 0
    for i in range(new):
        if is_subset(bits + new * words, bits + i * words, words):
            return new
    for i in range(new + 1):
        if i == new or not is_subset(bits + i * words, bits + new * words, words):
            options[kept] = options[i]
            for k in range(words):
                bits[kept * words + k] = bits[i * words + k]
            kept += 1
    return kept
