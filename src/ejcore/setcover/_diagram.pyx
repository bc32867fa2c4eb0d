"""The covers of one cost, as a decision diagram that can be counted and listed.

A sweep takes or skips each column in turn, so it meets each cover exactly once. Paths that have
covered the same rows at the same cost share one state, and duals prune the paths that cannot be
finished. A row that needs several columns is so many rows here, which are covered in turn.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from ejcore.setcover._bit_table cimport BitTable, key_of, number_key
from ejcore.setcover._bits cimport bit, lowest_bit
from ejcore.setcover._meter cimport meter_of, lease_of
from ejcore.setcover._relaxation cimport total_of
from ejcore.setcover.options cimport WORK_PER_LOOKUP, WORK_PER_VISIT

from ejcore.setcover._meter import OutOfMemory

cdef enum:
    NO_COVER = 0   # the first node of every diagram
    COVERED = 1    # and the second, which stands for the cover with no more columns
    DEAD_END = -1  # in place of a state, if a path cannot be finished
    FINISHED = -2  # and if it has covered every row
    COST_BITS = 50  # of a key's first word, whose other bits count words of rows


cdef struct Prefix:
    int64_t slack  # the most that the reduced costs of the columns still to come may add up to
    int tried      # the columns from this place on have been tried
    int head       # the node for the covers that start with one of those


cdef struct Rows64:  # 64 rows of a column
    int at
    uint64_t bits


cdef Diagram diagram_of(
    Matrix matrix, int64_t total, vector[int]& order, const vector[int64_t]& duals, int64_t scale,
    const int64_t[::1] ties, Meter meter,
):
    """The covers of this cost whose `ties` add up to the least, or None if there are none.

    No cover may cost less. The duals are multiplied by the scale, and `ties` go by a column's id.
    """
    if total >> COST_BITS or total_of(matrix.needs) >> (64 - COST_BITS + 6):
        raise OutOfMemory
    cdef Builder builder = Builder.__new__(Builder)
    builder.load(matrix, order, duals, scale, ties, meter)
    with nogil:
        builder.run(total)
    return None if builder.diagram.root == NO_COVER else builder.diagram


@cython.final
cdef class Diagram:
    """A zero-suppressed decision diagram, in which each path to COVERED is one best cover."""

    def count(self, crew):
        """Each pass adds up one 64-bit digit of every node's count, and keeps the carries."""
        cdef Meter meter = meter_of(crew)
        cdef vector[uint64_t] digits
        cdef vector[char] carries
        cdef uint64_t taken, partial
        cdef bint has_carry = True
        cdef int node, shift = 0
        digits.resize(self.nodes.size())
        carries.resize(self.nodes.size())
        total = 0
        while has_carry:
            digits[COVERED], has_carry = shift == 0, False
            for node in range(COVERED + 1, self.root + 1):
                taken = digits[self.nodes[node].taken]
                partial = taken + digits[self._cheapest_rest(node)]
                digits[node] = partial + carries[node]
                carries[node] = partial < taken or digits[node] < partial
                has_carry |= carries[node]
            total += int(digits[self.root]) << shift
            shift += 64
            meter.spend(WORK_PER_VISIT * self.nodes.size())
        return total

    def __iter__(self):
        """Each cover as a list of columns."""
        cdef int node = self.root
        path = []
        while True:
            while node > COVERED:
                path.append(node)
                node = self.nodes[node].taken
            if node == COVERED:
                yield [self.columns[self.nodes[step].place] for step in path]
            if not path:
                return
            node = self._cheapest_rest(path.pop())

    cdef int _cheapest_rest(self, int node) noexcept nogil:
        cdef int rest = self.nodes[node].rest
        return rest if self.nodes[rest].tie == self.nodes[node].tie else NO_COVER


@cython.final
cdef class Builder:
    """Builds a diagram. The rows are numbered by the place of their last column.

    The next column of a path comes after its last one, and no later than the last column of its
    first uncovered row. A state tries those from the back, as far as some path has needed it to.
    """

    cdef Diagram diagram
    cdef Meter meter
    cdef Lease lease
    cdef vector[int] last_places    # by row
    cdef vector[int64_t] duals      # by row
    cdef vector[uint64_t] has_dual  # the set of rows whose duals are not 0
    cdef vector[vector[Rows64]] rows_of  # by place
    cdef vector[vector[int]] copies  # by row of the matrix, if some need several: its rows here
    cdef vector[vector[int]] wanted  # by place, in that case: the rows of the matrix
    cdef vector[int64_t] costs, ties  # by place
    cdef vector[int64_t] overloads  # by place: how far the duals exceed the later columns' costs
    cdef int64_t scale, least_cost
    cdef BitTable keys              # by state, as `_after` makes them
    cdef vector[Prefix] states
    cdef vector[uint64_t] key       # scratch, as is the next
    cdef vector[int] next_copies

    cdef int load(
        self, Matrix matrix, vector[int]& order, const vector[int64_t]& duals, int64_t scale,
        const int64_t[::1] ties, Meter meter,
    ) except -1:
        """The columns get their places as they first turn up in the rows, taken in this order."""
        cdef Diagram diagram = Diagram.__new__(Diagram)
        cdef vector[pair[int, int]] by_last
        cdef vector[int] places, own
        cdef vector[int64_t] loads
        cdef int row, number, column, place, k
        self.diagram, self.meter, self.scale = diagram, meter, scale
        self.lease, diagram.lease = lease_of(meter.crew), lease_of(meter.crew)
        places.assign(matrix.columns, -1)
        loads.resize(matrix.columns)
        for row in order:
            own.clear()
            for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
                column = matrix.by_row.items[k]
                if places[column] < 0:
                    places[column] = <int>diagram.columns.size()
                    diagram.columns.push_back(matrix.column_ids[column])
                    self.costs.push_back(matrix.costs[column])
                    self.ties.push_back(ties[matrix.column_ids[column]])
                own.push_back(places[column])
                loads[places[column]] += duals[row]
            sort(own.begin(), own.end())
            for k in range(matrix.needs[row]):  # Each copy leaves a column for the later ones.
                by_last.push_back(pair[int, int](own[own.size() - 1 - k], row))
        sort(by_last.begin(), by_last.end())
        self.least_cost = min(self.costs)
        self.overloads.resize(self.costs.size())
        for place in range(<int>self.costs.size() - 1, 0, -1):
            self.overloads[place - 1] = self.overloads[place]
            self.overloads[place - 1] += max(loads[place] - scale * self.costs[place], <int64_t>0)

        self.rows_of.resize(diagram.columns.size())
        self.has_dual.resize(by_last.size() // 64 + 1)
        if by_last.size() > <size_t>matrix.rows:
            self.copies.resize(matrix.rows)
            self.wanted.resize(diagram.columns.size())
        for number in range(<int>by_last.size()):
            row = by_last[number].second
            self.last_places.push_back(by_last[number].first)
            self.duals.push_back(duals[row])
            self.has_dual[number >> 6] |= bit(number) if duals[row] else 0
            if not self.copies.empty():
                self.copies[row].push_back(number)
            for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
                place = places[matrix.by_row.items[k]]
                if self.copies.empty():
                    _add_row(self.rows_of[place], number)
                elif self.copies[row].size() == 1:
                    self.wanted[place].push_back(row)
        diagram.nodes.assign(2, DiagramNode(<int>diagram.columns.size(), NO_COVER, NO_COVER, 0))
        return 0

    cdef int run(self, int64_t total) except -1 nogil:
        """A depth-first search, with a stack of its own, since a cover can be very long."""
        cdef vector[pair[int, int]] stack  # of states, each with the first place that it may take
        cdef int state, place, child
        self.key.assign(1, total)
        state = self._state(total * self.scale - total_of(self.duals), 0)
        stack.push_back(pair[int, int](state, 0))
        while not stack.empty():
            state = stack.back().first
            place = self.states[state].tried - 1
            if place < stack.back().second:
                stack.pop_back()
                continue
            child = self._after(state, place)
            if child >= 0 and self.states[child].tried > place + 1:
                stack.push_back(pair[int, int](child, place + 1))
                continue
            self.states[state].tried = place
            if child != DEAD_END:
                self._add_node(state, place, child)
        self.diagram.root, self.diagram.total = self.states[0].head, total
        return 0

    cdef int _add_node(self, int state, int place, int child) except -1 nogil:
        """Record the covers that take this column, if there are any and no later one is better."""
        cdef vector[DiagramNode]* nodes = &self.diagram.nodes
        cdef int rest = self.states[state].head
        cdef int taken = COVERED if child == FINISHED else self.states[child].head
        while nodes[0][taken].place <= place:
            taken = nodes[0][taken].rest
        cdef int64_t tie = self.ties[place] + nodes[0][taken].tie
        if taken != NO_COVER and (rest == NO_COVER or tie <= nodes[0][rest].tie):
            self.diagram.lease.resize(2 * sizeof(DiagramNode) * nodes.size())  # with room to grow
            self.states[state].head = <int>nodes.size()
            nodes.push_back(DiagramNode(place, taken, rest, tie))
        return 0

    cdef int _after(self, int state, int place) except -3 nogil:
        """The state that taking a column leads to, or else DEAD_END or FINISHED.

        A key starts with the number of leading words of rows that are wholly covered, and the
        cost that is left. The other words follow, up to the last one with a covered row.
        """
        cdef uint64_t* key = key_of(self.keys, state)
        cdef int length = self.keys.starts[state + 1] - self.keys.starts[state]
        cdef int skipped = key[0] >> COST_BITS, at, row
        cdef int64_t left = <int64_t>(key[0] & (bit(COST_BITS) - 1)) - self.costs[place]
        cdef int64_t slack = self.states[state].slack - self.scale * self.costs[place]
        cdef uint64_t fresh, any_fresh = 0
        cdef Rows64 word
        self.meter.spend(WORK_PER_VISIT)
        if not self.copies.empty():
            self._list_next_copies(place, key + 1, skipped, length - 1)
        for word in self.rows_of[place]:
            at = 1 + word.at - skipped
            if at > 0:
                fresh = word.bits & ~(key[at] if at < length else 0)
                any_fresh |= fresh
                fresh &= self.has_dual[word.at]
                while fresh:
                    slack += self.duals[64 * word.at + lowest_bit(fresh)]
                    fresh &= fresh - 1
        if slack + self.overloads[place] < 0 or left < 0 or not any_fresh:
            return DEAD_END
        self.key.assign(key, key + length)
        self.key.resize(max(length, 2 + self.rows_of[place].back().at - skipped) + 1)
        for word in self.rows_of[place]:
            if word.at >= skipped:
                self.key[1 + word.at - skipped] |= word.bits
        at = 1
        while not ~self.key[at]:
            at += 1
        skipped += at - 1
        row = 64 * skipped + lowest_bit(~self.key[at])
        if <size_t>row == self.duals.size():
            return FINISHED
        if left < self.least_cost or self.last_places[row] <= place:
            return DEAD_END
        self.key.pop_back()
        self.key.erase(self.key.begin() + 1, self.key.begin() + at)
        self.key[0] = <uint64_t>skipped << COST_BITS | left
        return self._state(slack, row)

    cdef int _list_next_copies(
        self, int place, const uint64_t* covered, int skipped, int length
    ) except -1 nogil:
        """Let a column stand for the first copy of each of its rows that is not yet covered."""
        cdef int row, copy, at
        self.next_copies.clear()
        for row in self.wanted[place]:
            for copy in self.copies[row]:
                at = (copy >> 6) - skipped
                if at >= length or at >= 0 and not covered[at] & bit(copy):
                    self.next_copies.push_back(copy)
                    break
        sort(self.next_copies.begin(), self.next_copies.end())
        self.rows_of[place].clear()
        for copy in self.next_copies:
            _add_row(self.rows_of[place], copy)
        return self.meter.spend(WORK_PER_VISIT * self.wanted[place].size())

    cdef int _state(self, int64_t slack, int first_uncovered) except -1 nogil:
        """The number of the state that `key` describes."""
        cdef int state = number_key(self.keys, self.key.data(), self.key.size())
        if <size_t>state == self.states.size():
            # Its key, its slots and the state itself each need room to grow.
            self.lease.resize(self.lease.size + 2 * (8 * self.key.size() + 12 + sizeof(Prefix)))
            self.states.push_back(Prefix(slack, self.last_places[first_uncovered] + 1, NO_COVER))
        self.meter.spend(WORK_PER_LOOKUP)
        return state


cdef inline int _add_row(vector[Rows64]& words, int row) except -1 nogil:
    """The rows must come in rising order."""
    if words.empty() or words.back().at != row >> 6:
        words.push_back(Rows64(row >> 6, 0))
    words[words.size() - 1].bits |= bit(row)
    return 0
