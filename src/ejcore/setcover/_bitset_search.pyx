"""Decides, depth first and on bitsets, whether a few columns cover the rows of a plain matrix.

Give the uncovered rows any weights, and call the weight of a column's uncovered rows its load. With
k picks left, the k highest loads must reach the total weight. A column is of no use if it falls
short even with the k - 1 highest. While there are many picks, subgradient steps improve the
weights, towards the bound of the linear relaxation. The last picks just count rows.

Floating point only steers the weights, which are whole numbers.
"""

cimport cython
from libcpp.algorithm cimport nth_element, reverse, sort

from ejcore.setcover._bit_matrix cimport count_common, set_at
from ejcore.setcover._bits cimport bit, is_subset, lowest_bit
from ejcore.setcover._outcome cimport FOUND, IMPOSSIBLE, UNDECIDED
from ejcore.setcover._relaxation cimport CAPACITY
from ejcore.setcover.options cimport (
    WEIGHT_DECAY, WEIGHT_INERTIA, WEIGHT_MARGIN, WEIGHT_PASSES, WEIGHT_STEP, WORK_PER_ENTRY,
    WORK_PER_LOOKUP, WORK_PER_VISIT,
)

cdef enum:
    HEAVIEST = 2 * CAPACITY  # a weight, so that the load of 10,000 rows fits an int
    LAST_PICKS = 3           # for these, counting rows is quicker than weighing them


cdef BitsetSearch bitset_search(BitMatrix bits):
    """The matrix may have up to 10,000 rows. Each thread needs a search of its own."""
    cdef BitsetSearch self = BitsetSearch.__new__(BitsetSearch)
    cdef size_t rows = bits.matrix.rows, columns = bits.matrix.columns
    self.bits = bits
    self.rows.resize(rows)
    self.choices.resize(rows)
    self.columns.resize(columns)
    self.loads.resize(columns)
    self.ranked.resize(columns)
    self.lacking.resize(rows)
    self.direction.resize(rows)
    self.promise.resize(rows)
    self.starts.resize(columns + 1)
    self.missed.resize(bits.by_column.words)
    self.last = LastPicks.__new__(LastPicks)
    self.last.bits = bits
    return self


cdef Case* spare_case(Path& path) noexcept nogil:
    """The shallowest case with an option that another path could take over, or NULL."""
    cdef int depth
    for depth in range(path.depth):
        # The last option of the deepest case is all that the path itself has left.
        if path.cases[depth].options.size() > <size_t>(depth == path.depth - 1):
            return &path.cases[depth]
    return NULL


cdef int take_over(Path& idle, Case& case) except -1 nogil:
    """Move the case's next option to a path that has no open case."""
    idle.cases.resize(case.picks + 1)
    idle.cases[0] = case
    idle.cases[0].options.assign(1, _next_option(case))
    idle.depth = 1
    return 0


@cython.final
cdef class BitsetSearch:
    cdef int begin(
        self, Path& path, int size, const vector[int64_t]& duals, Meter meter
    ) except -1 nogil:
        """Look for a `cover` of at most that size. The rows' duals are its first weights."""
        cdef size_t i
        path.cases.resize(size + 1)
        cdef Case* case = path.cases.data()
        case.picks = size
        _fill(case.allowed, self.bits.matrix.columns)
        _fill(case.uncovered, self.bits.matrix.rows)
        case.weights.resize(duals.size())
        for i in range(duals.size()):
            case.weights[i] = <int>min(duals[i] + 1, <int64_t>HEAVIEST)
        cdef int outcome = self._examine(case[0], meter)
        path.depth = outcome == UNDECIDED
        return outcome

    cdef int advance(self, Path& path, int64_t work, Meter meter) except -1 nogil:
        """Go on for about so much work. If the meter raises an error, the path is spoilt."""
        cdef int64_t started = meter.spent
        cdef Case* parent
        cdef Case* case
        cdef int outcome, column
        while path.depth:
            parent, case = &path.cases[path.depth - 1], &path.cases[path.depth]
            if parent.options.empty():
                path.depth -= 1
                continue
            if meter.spent - started >= work:
                return UNDECIDED
            column = _next_option(parent[0])
            case.picks, case.chosen = parent.picks, parent.chosen
            case.uncovered, case.allowed = parent.uncovered, parent.allowed
            _choose(case[0], column, self.bits)
            if case.picks > LAST_PICKS:
                case.weights = parent.weights
            outcome = self._examine(case[0], meter)
            if outcome == FOUND:
                return FOUND
            path.depth += outcome == UNDECIDED
        return IMPOSSIBLE

    cdef int _examine(self, Case& case, Meter meter) except -1 nogil:
        """Settle a case, or else list its options."""
        cdef int place
        while True:
            meter.spend(WORK_PER_LOOKUP)
            self.row_count = _list_members(case.uncovered, self.rows.data())
            if not self.row_count:
                return self._found(case)
            if not case.picks:
                return IMPOSSIBLE
            place = self._count_choices(case, meter)
            if self.choices[place] > 1:
                self._count_loads(case, meter)
                if not self._may_reach(case):
                    return IMPOSSIBLE
                if case.picks > LAST_PICKS and not self._weigh(case, meter):
                    return IMPOSSIBLE
                place = self._count_choices(case, meter)
            if self.choices[place] == 0:
                return IMPOSSIBLE
            if self.choices[place] > 1:
                break
            _choose(case, _first_common(
                set_at(self.bits.by_row, self.rows[place]), case.allowed.data()
            ), self.bits)
        if case.picks > LAST_PICKS:
            place = self._tightest_row(case)
        meter.spend(WORK_PER_VISIT * (self.row_count + self.column_count))
        self._list_options(case, place)
        return self._finish(case, meter) if case.picks == LAST_PICKS else UNDECIDED

    cdef int _finish(self, Case& case, Meter meter) except -1 nogil:
        """Try all the options of a case with three picks."""
        cdef int column
        self.last.prepare(
            case.uncovered.data(), case.allowed.data(), self.rows.data(), self.choices.data(),
            self.row_count,
        )
        meter.spend(WORK_PER_LOOKUP * min(self.row_count, 64))
        while not case.options.empty():
            column = _next_option(case)
            if self.last.complete(column, case.allowed.data(), meter):
                case.chosen.push_back(column)
                if self.last.second >= 0:
                    case.chosen.push_back(self.last.second)
                if self.last.third >= 0:
                    case.chosen.push_back(self.last.third)
                return self._found(case)
        return IMPOSSIBLE

    cdef int _found(self, const Case& case) except -1 nogil:
        cdef size_t i
        self.cover.resize(case.chosen.size())
        for i in range(case.chosen.size()):
            self.cover[i] = self.bits.matrix.column_ids[case.chosen[i]]
        return FOUND

    cdef int _count_choices(self, const Case& case, Meter meter) noexcept nogil:
        """Return the place of a row with the fewest."""
        cdef int* choices = self.choices.data()
        cdef int i, fewest = 0
        count_common(
            self.bits.by_row, self.rows.data(), self.row_count, case.allowed.const_data(), choices
        )
        meter.spent += self.row_count * (2 + case.allowed.size())
        for i in range(1, self.row_count):
            if choices[i] < choices[fewest]:
                fewest = i
        return fewest

    cdef int _count_loads(self, Case& case, Meter meter) noexcept nogil:
        """List the allowed columns that cover anything, with a weight of 1 on each row."""
        cdef int* columns = self.columns.data()
        cdef int* loads = self.loads.data()
        cdef int allowed = _list_members(case.allowed, columns), count = 0, i
        count_common(self.bits.by_column, columns, allowed, case.uncovered.data(), loads)
        meter.spent += allowed * (WORK_PER_VISIT + case.uncovered.size())
        for i in range(allowed):
            if loads[i]:
                columns[count], loads[count], count = columns[i], loads[i], count + 1
            else:
                case.allowed[columns[i] >> 6] &= ~bit(columns[i])
        self.column_count, self.total = count, self.row_count
        return 0

    cdef bint _may_reach(self, Case& case) noexcept nogil:
        """Whether the highest loads reach the total. If so, disallow the columns of no use."""
        cdef int count = self.column_count, first = max(count - case.picks, 0), i
        cdef int* loads = self.loads.data()
        cdef int* ranked = self.ranked.data()
        for i in range(count):
            ranked[i] = loads[i]
        nth_element(ranked, ranked + first, ranked + count)
        self.reach, self.last_load = 0, ranked[first]
        for i in range(first, count):
            self.reach += ranked[i]
        if self.reach < self.total:
            return False
        cdef int64_t least = self.last_load - (self.reach - self.total)
        for i in range(count):
            if loads[i] < least:
                case.allowed[self.columns[i] >> 6] &= ~bit(self.columns[i])
        return True

    cdef bint _weigh(self, Case& case, Meter meter) except -1 nogil:
        """Look for weights that the highest loads cannot reach. Return False if some are found."""
        cdef int entry_count = self._list_entries(case), i, k, load, done = 0
        cdef int* weights = case.weights.data()
        cdef int* starts = self.starts.data()
        cdef int* entries = self.entries.data()
        cdef double surplus, least_surplus = 0, step = WEIGHT_STEP  # in columns
        cdef bint is_best, is_last = False
        meter.spend(WORK_PER_ENTRY * entry_count)
        while True:
            meter.spend(entry_count + WORK_PER_VISIT * (self.row_count + self.column_count))
            self.total = 0
            for i in range(self.row_count):
                self.total += weights[self.rows[i]]
            for i in range(self.column_count):
                load = 0
                for k in range(starts[i], starts[i + 1]):
                    load += weights[entries[k]]
                self.loads[i] = load
            if not self._may_reach(case):
                return False
            if is_last:
                return True
            surplus = <double>(self.reach - self.total) * case.picks / (self.reach + 1)
            is_best, done = done == 0 or surplus < least_surplus, done + 1
            if is_best:
                least_surplus, self.best_weights = surplus, case.weights
            else:
                step *= WEIGHT_DECAY
            # The further a case is from being ruled out, the sooner this gives up.
            is_last = done > WEIGHT_PASSES or done * least_surplus > 2 * case.picks
            if not is_last:
                is_last = not self._shift_weights(
                    case, step * (least_surplus + WEIGHT_MARGIN), done == 1
                )
            if is_last and is_best:
                return True
            if is_last:
                for i in range(self.row_count):
                    weights[self.rows[i]] = self.best_weights[self.rows[i]]

    cdef int _list_entries(self, const Case& case) except -1 nogil:
        """Return their number. The loads must be counts of rows."""
        cdef const uint64_t* own
        cdef uint64_t word
        cdef size_t k
        cdef int i, count = 0
        for i in range(self.column_count):
            self.starts[i + 1] = self.starts[i] + self.loads[i]
        if self.entries.size() < <size_t>self.starts[self.column_count]:
            self.entries.resize(self.starts[self.column_count])
        cdef int* entries = self.entries.data()
        for i in range(self.column_count):
            own = set_at(self.bits.by_column, self.columns[i])
            for k in range(case.uncovered.size()):
                word = own[k] & case.uncovered[k]
                while word:
                    entries[count] = 64 * <int>k + lowest_bit(word)
                    count, word = count + 1, word & word - 1
        return count

    cdef bint _shift_weights(self, Case& case, double stride, bint is_first) noexcept nogil:
        """Move weight to the rows that the heaviest columns miss. Return False if none moves."""
        cdef int* rows = self.rows.data()
        cdef int* weights = case.weights.data()
        cdef int* lacking = self.lacking.data()
        cdef float* direction = self.direction.data()
        cdef float inertia = 0 if is_first else WEIGHT_INERTIA, length = 0, weight
        cdef int i, k, taken = 0
        for i in range(self.row_count):
            lacking[rows[i]] = 1
        for i in range(self.column_count):
            if self.loads[i] >= self.last_load and taken < case.picks:
                taken += 1
                for k in range(self.starts[i], self.starts[i + 1]):
                    lacking[self.entries[k]] -= 1
        for i in range(self.row_count):
            direction[i] = inertia * direction[i] + (1 - inertia) * lacking[rows[i]]
            length += direction[i] * direction[i] * ((weights[rows[i]] > 0) | (direction[i] > 0))
        if length < 1e-6 or not self.reach:
            return False
        # The weights are also scaled, so that a high load stays near the capacity.
        cdef float scale = <double>CAPACITY * taken / self.reach, along = CAPACITY * stride / length
        for i in range(self.row_count):
            weight = scale * weights[rows[i]] + along * direction[i]
            weights[rows[i]] = <int>min(max(weight, <float>0), <float>HEAVIEST)
        return True

    cdef int _tightest_row(self, const Case& case) noexcept nogil:
        """The place of the row whose columns together leave the least to spare."""
        cdef float* promise = self.promise.data()
        cdef float spare = self.reach - self.total + 1, share
        cdef int i, k, tightest = 0
        for i in range(self.row_count):
            promise[self.rows[i]] = 0
        for i in range(self.column_count):
            if _has(case.allowed.const_data(), self.columns[i]):
                share = 1 - max(self.last_load - self.loads[i], 0) / spare
                for k in range(self.starts[i], self.starts[i + 1]):
                    promise[self.entries[k]] += share
        for i in range(1, self.row_count):
            if promise[self.rows[i]] < promise[self.rows[tightest]]:
                tightest = i
        return tightest

    cdef int _list_options(self, Case& case, int place) except -1 nogil:
        """Some pick covers this row, and some has a fair share of the total. Take the fewer."""
        cdef const uint64_t* of_row = set_at(self.bits.by_row, self.rows[place])
        cdef int64_t fair = (self.total + case.picks - 1) // case.picks
        cdef int i, column, sharing = 0
        for i in range(self.column_count):
            sharing += self.loads[i] >= fair
        cdef bint by_share = sharing < self.choices[place]
        self.by_load.clear()
        for i in range(self.column_count):
            column = self.columns[i]
            if self.loads[i] >= fair if by_share else _has(of_row, column):
                if _has(case.allowed.data(), column):
                    self.by_load.push_back(pair[int, int](-self.loads[i], column))
        sort(self.by_load.begin(), self.by_load.end())
        case.options.clear()
        for i in range(<int>self.by_load.size()):
            column = self.by_load[i].second
            if self._is_outdone(case, column):
                case.allowed[column >> 6] &= ~bit(column)
            else:
                case.options.push_back(column)
        reverse(case.options.begin(), case.options.end())
        return 0

    cdef bint _is_outdone(self, const Case& case, int column) noexcept nogil:
        """Whether an option so far covers every uncovered row that this column does."""
        cdef const uint64_t* own = set_at(self.bits.by_column, column)
        cdef size_t i, k
        for k in range(case.uncovered.size()):
            self.missed[k] = own[k] & case.uncovered[k]
        for i in range(case.options.size()):
            own = set_at(self.bits.by_column, case.options[i])
            if is_subset(self.missed.data(), own, case.uncovered.size()):
                return True
        return False


cdef inline int _next_option(Case& case) noexcept nogil:
    """Covers that have this column are dealt with now, so it is barred from the later options."""
    cdef int column = case.options.back()
    case.options.pop_back()
    case.allowed[column >> 6] &= ~bit(column)
    return column


cdef inline int _choose(Case& case, int column, BitMatrix bits) except -1 nogil:
    cdef const uint64_t* covered = set_at(bits.by_column, column)
    cdef size_t k
    for k in range(case.uncovered.size()):
        case.uncovered[k] &= ~covered[k]
    case.chosen.push_back(column)
    case.picks -= 1
    return 0


cdef inline int _fill(vector[uint64_t]& words, int count) except -1 nogil:
    words.assign(<size_t>(count >> 6), ~<uint64_t>0)
    if count & 63:
        words.push_back(bit(count) - 1)
    return 0


cdef inline bint _has(const uint64_t* words, int member) noexcept nogil:
    return words[member >> 6] >> (member & 63) & 1


cdef inline int _list_members(const vector[uint64_t]& words, int* members) noexcept nogil:
    """Return their number."""
    cdef int count = 0
    cdef uint64_t word
    cdef size_t k
    for k in range(words.size()):
        word = words[k]
        while word:
            members[count] = 64 * <int>k + lowest_bit(word)
            count, word = count + 1, word & word - 1
    return count


cdef inline int _first_common(const uint64_t* a, const uint64_t* b) noexcept nogil:
    """The sets must have a member in common."""
    cdef int k = 0
    while not a[k] & b[k]:
        k += 1
    return 64 * k + lowest_bit(a[k] & b[k])
