"""The local search for a plain matrix. It finds small covers quickly, and proves nothing.

The search holds one column fewer than the best cover. Each step picks an uncovered row, and makes
the best swap among all pairs of a column that covers the row and a column of the cover. When no
swap helps, an uncovered row gains weight. This is the scheme of Root (Luo, Zhang, Su and Lü, IPEC
2025). Each column of the cover has a *seat*, so that what is kept about it lies in a small array.
"""

cimport cython

from ejcore.setcover._bits cimport random_below
from ejcore.setcover._meter cimport CHECKED, lease_of
from ejcore.setcover._matrix cimport length, take_out
from ejcore.setcover.options cimport COLUMNS_SCANNED, WORK_PER_ENTRY, WORK_PER_SWAP

cdef enum:
    UNCOVERED = 0  # two seats that no column takes
    SHARED = 1

cdef int64_t PRICELESS = 1LL << 40  # more than any loss
cdef int64_t STRIDE = 1LL << 42     # between baselines


cdef WeightingSearch weighting_search(
    Matrix matrix, const vector[int]& start, uint64_t seed, Meter meter,
    const vector[int]* weights=NULL,
):
    """Completes the start greedily. Every row must have a column, and may have a first weight."""
    cdef WeightingSearch self = WeightingSearch.__new__(WeightingSearch)
    cdef int row, k, at, column, gain, most, best = 0
    cdef size_t i
    self.matrix, self.seed, self.newcomer = matrix, seed, -1
    self.lease = lease_of(meter.crew)
    with nogil:
        self.lease.resize(
            (sizeof(Row) + 4 * sizeof(int)) * matrix.rows + sizeof(int64_t) * matrix.columns
        )
        self.rows.assign(matrix.rows, Row(UNCOVERED, 1))
        self.covered.resize(matrix.rows)
        self.seat_xor.resize(matrix.rows)
        self.moved_at.resize(matrix.columns)
        self.seats.assign(SHARED + 1, Seat(PRICELESS, 0))
        self.column_in.resize(SHARED + 1)
        self.taken_at.resize(SHARED + 1)
        for row in range(matrix.rows):
            self.uncovered.push_back(row)
            self.rows[row].weight += weights[0][row] if weights else 0
        self.uncovered_at = self.uncovered
        for i in range(start.size()):
            self._add(start[i])
        for row in range(matrix.rows):
            if self.covered[row]:
                continue
            most = 0
            for k in range(matrix.by_row.start[row], matrix.by_row.start[row + 1]):
                column, gain = matrix.by_row.items[k], 0
                for at in range(matrix.by_column.start[column], matrix.by_column.start[column + 1]):
                    gain += self.covered[matrix.by_column.items[at]] == 0
                meter.spend(WORK_PER_ENTRY * length(matrix.by_column, column))
                if gain > most or gain == most and random_below(&self.seed, 2):
                    best, most = column, gain
            self._add(best)
        self._note_cover()
    return self


@cython.final
cdef class WeightingSearch:
    cdef int shrink(self, size_t target, int64_t work, Meter meter) except -1 nogil:
        """Search until `best` has at most `target` columns, or this much work is done."""
        cdef int64_t stop = meter.spent + work
        while True:
            while self.uncovered.empty():
                self._note_cover()
                if self.best.size() <= max(target, <size_t>1):
                    return 0
                self._drop(self._cheapest_seat())
                self.newcomer = -1
            if meter.spent >= stop:
                return 0
            meter.spend(self._swap())
            if CHECKED and self.step % self.matrix.rows == 0:
                self._check_invariants()

    cdef int64_t _swap(self) except -1 nogil:
        """Take a step, and return its work.

        A swap's value is the weight that the entering column newly covers, less what the leaving
        one still loses. One pass over an entering column's rows finds its best partner: each row
        adds its weight to the `worth` of its seat, which starts at minus the seat's loss.
        """
        cdef int* start = self.matrix.by_column.start.data()
        cdef int* rows_of = self.matrix.by_column.items.data()
        cdef Row* rows = self.rows.data()
        cdef Seat* seats = self.seats.data()
        cdef Seat* seat
        cdef int k, at, column, entering = -1
        cdef int row = self.uncovered[random_below(&self.seed, self.uncovered.size())]
        cdef int64_t worth, top, value, best_value = 0, entries = 0, baseline = self.baseline
        self.step += 1
        if baseline > PRICELESS * (1 << 21):
            for k in range(<int>self.seats.size()):
                seats[k].worth = baseline = 0
        if self.newcomer >= 0:
            seats[self.newcomer].loss += PRICELESS
        cdef int leaving = self._cheapest_seat()
        for k in range(self.matrix.by_row.start[row], self.matrix.by_row.start[row + 1]):
            column = self.matrix.by_row.items[k]
            if self.moved_at[column] >= self.step:
                continue
            # A new baseline outdates every seat's worth at once, and the loop needs no branch.
            baseline += STRIDE
            top = baseline - seats[leaving].loss
            for at in range(start[column], start[column + 1]):
                seat = &seats[rows[rows_of[at]].seat]
                worth = max(seat.worth, baseline - seat.loss) + rows[rows_of[at]].weight
                seat.worth, top = worth, max(top, worth)
            value = (top - baseline) + (seats[UNCOVERED].worth - baseline + PRICELESS)
            entries += start[column + 1] - start[column]
            if entering < 0 or value > best_value or (
                value == best_value and self.moved_at[column] < self.moved_at[entering]
            ):
                entering, best_value = column, value
        self.baseline = baseline

        cdef int spared = self.newcomer, entered = -1
        if entering >= 0:
            entered = self._add(entering)
            for at in range(start[entering], start[entering + 1]):
                k = self.seat_xor[rows_of[at]] ^ entered
                if self.covered[rows_of[at]] == 2 and self._is_cheaper(k, leaving):
                    leaving = k
        if spared >= 0:
            self.seats[spared].loss -= PRICELESS
        self.newcomer = entered if random_below(&self.seed, 2) else -1
        if entering >= 0:
            self.moved_at[entering] = self.step
            self.moved_at[self.column_in[leaving]] = self.step + random_below(&self.seed, 2)
            self._drop(leaving)
        if best_value <= 0 and not self.uncovered.empty():
            row = self.uncovered[random_below(&self.seed, self.uncovered.size())]
            rows[row].weight += rows[row].weight < 1 << 20
        if self.drifts and self.uncovered.size() == 1 and self.step % 64 == 0:
            if self.taken.size() < self.best.size():
                self._note_cover()
        return (
            WORK_PER_SWAP + WORK_PER_ENTRY * entries
            + 2 * WORK_PER_ENTRY * min(self.taken.size(), <size_t>COLUMNS_SCANNED)
        )

    cdef int _add(self, int column) except -1 nogil:
        """Return its seat."""
        cdef int* start = self.matrix.by_column.start.data()
        cdef int64_t loss = 0
        cdef int k, row
        if self.free.empty():
            self.free.push_back(<int>self.seats.size())
            self.seats.push_back(Seat(0, 0))
            self.column_in.push_back(0)
            self.taken_at.push_back(0)
        cdef int seat = self.free.back()
        self.free.pop_back()
        self.column_in[seat], self.taken_at[seat] = column, <int>self.taken.size()
        self.taken.push_back(seat)
        for k in range(start[column], start[column + 1]):
            row = self.matrix.by_column.items[k]
            if self.covered[row] == 0:
                loss += self.rows[row].weight
                take_out(self.uncovered, self.uncovered_at, row)
            elif self.covered[row] == 1:
                self.seats[self.seat_xor[row]].loss -= self.rows[row].weight
            self.rows[row].seat = SHARED if self.covered[row] else seat
            self.covered[row] += 1
            self.seat_xor[row] ^= seat
        self.seats[seat].loss = loss
        return seat

    cdef int _drop(self, int seat) except -1 nogil:
        cdef int* start = self.matrix.by_column.start.data()
        cdef int k, row, column = self.column_in[seat]
        take_out(self.taken, self.taken_at, seat)
        self.free.push_back(seat)
        for k in range(start[column], start[column + 1]):
            row = self.matrix.by_column.items[k]
            self.covered[row] -= 1
            self.seat_xor[row] ^= seat
            if self.covered[row] == 0:
                self.rows[row].seat, self.uncovered_at[row] = UNCOVERED, <int>self.uncovered.size()
                self.uncovered.push_back(row)
            elif self.covered[row] == 1:
                self.rows[row].seat = self.seat_xor[row]
                self.seats[self.seat_xor[row]].loss += self.rows[row].weight
        return 0

    cdef int _cheapest_seat(self) noexcept nogil:
        """Of a large cover, only a random stretch is scanned."""
        cdef int k, count = min(<int>self.taken.size(), <int>COLUMNS_SCANNED)
        cdef int first = random_below(&self.seed, self.taken.size() - count + 1)
        cdef int* seats = self.taken.data() + first
        cdef int best = seats[0]
        for k in range(1, count):
            if self._is_cheaper(seats[k], best):
                best = seats[k]
        return best

    cdef bint _is_cheaper(self, int seat, int other) noexcept nogil:
        if self.seats[seat].loss != self.seats[other].loss:
            return self.seats[seat].loss < self.seats[other].loss
        return self.moved_at[self.column_in[seat]] < self.moved_at[self.column_in[other]]

    cdef int _note_cover(self) except -1 nogil:
        """The seated columns, and one more for a row that is uncovered."""
        self.best.clear()
        for seat in self.taken:
            self.best.push_back(self.column_in[seat])
        for row in self.uncovered:
            self.best.push_back(self.matrix.by_row.items[self.matrix.by_row.start[row]])
        return 0

    cdef int _check_invariants(self) except -1 nogil:
        """Work out from scratch what the steps keep up to date."""
        cdef vector[int] covered
        cdef int64_t loss
        cdef int k, row, column, uncovered = 0
        covered.resize(self.matrix.rows)
        for seat in self.taken:
            column, loss = self.column_in[seat], 0
            for k in range(length(self.matrix.by_column, column)):
                row = self.matrix.by_column.items[self.matrix.by_column.start[column] + k]
                covered[row] += 1
                if self.covered[row] == 1:
                    loss += self.rows[row].weight
                assert self.rows[row].seat == (seat if self.covered[row] == 1 else SHARED)
            assert loss == self.seats[seat].loss
        for row in range(self.matrix.rows):
            assert covered[row] == self.covered[row]
            assert covered[row] or self.rows[row].seat == UNCOVERED
            assert covered[row] or self.uncovered[self.uncovered_at[row]] == row
            uncovered += covered[row] == 0
        assert uncovered == <int>self.uncovered.size()
        return 0
