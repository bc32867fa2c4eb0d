"""Depth-first branch and bound on bitsets, for a few hundred rows."""

cimport cython

from ejcore.domains.hexagons._outcome cimport FOUND, IMPOSSIBLE, UNDECIDED
from ejcore.domains.hexagons._relaxation cimport CAPACITY, total_of
from ejcore.setcover._bits cimport bit, count_bits, hash_of, is_subset, lowest_bit, same_words
from ejcore.domains.hexagons._incidence cimport length
from ejcore.setcover.options cimport BITSET_ROWS, DEAD_ENDS_PER_ROW, MERIT_PER_ROW


cdef BitsetSearch bitset_search(
    Problem problem, const vector[Point]& rows, const vector[Point]& hosts
):
    """None if the rows are too many or too far out. They are served in their order."""
    cdef vector[uint64_t] by_word
    if rows.size() > <size_t>BITSET_ROWS or not problem.served_rows(rows, hosts, by_word):
        return None
    cdef BitsetSearch self = BitsetSearch.__new__(BitsetSearch)
    self.matrix, self.words = Incidence.__new__(Incidence), (rows.size() + 63) // 64
    self.matrix.nodes = rows
    _keep_maximal(self, hosts, by_word.data())
    self.weights.resize(rows.size())
    return self


cdef int _keep_maximal(
    BitsetSearch search, const vector[Point]& hosts, const uint64_t* by_word
) except -1:
    """Take the hosts for columns, the largest sets first, unless one so far serves as much."""
    cdef Incidence matrix = search.matrix
    cdef size_t count = hosts.size(), words = search.words, k
    cdef int rows = <int>matrix.nodes.size(), columns = 0, entries = 0, host, size, row, entry
    cdef uint64_t word
    cdef uint64_t* own
    # Two families of linked lists: the hosts of each size, and the entries of each row.
    cdef vector[int] first_host, next_host, last_entry, earlier_entry, column_of
    first_host.assign(rows + 1, -1)
    next_host.resize(count)
    for host in range(<int>count - 1, -1, -1):
        size = 0
        for k in range(words):
            size += count_bits(by_word[k * count + host])
        next_host[host], first_host[size] = first_host[size], host
        entries += size
    last_entry.assign(rows, -1)
    earlier_entry.resize(entries)
    column_of.resize(entries)
    search.served.resize(count * words)
    matrix.hosts.reserve(count)
    matrix.by_row.start.resize(rows + 1)
    entries = 0
    for size in range(rows, 0, -1):
        host = first_host[size]
        while host >= 0:
            own = &search.served[columns * words]
            for k in range(words):
                own[k] = by_word[k * count + host]
            entry = last_entry[_first_row(own, words)]
            while entry >= 0 and not is_subset(
                own, &search.served[column_of[entry] * words], words
            ):
                entry = earlier_entry[entry]
            for k in range(words if entry < 0 else 0):
                word = own[k]
                while word:
                    row, word = 64 * <int>k + lowest_bit(word), word & word - 1
                    earlier_entry[entries], column_of[entries] = last_entry[row], columns
                    last_entry[row], entries = entries, entries + 1
            if entry < 0:
                matrix.hosts.push_back(hosts[host])
                columns += 1
            host = next_host[host]
    matrix.by_row.items.resize(entries)
    for row in range(rows - 1, -1, -1):
        matrix.by_row.start[row + 1], entry = entries, last_entry[row]
        while entry >= 0:
            entries -= 1
            matrix.by_row.items[entries], entry = column_of[entry], earlier_entry[entry]
    return matrix.transpose()


@cython.final
cdef class BitsetSearch:
    cdef int solve(self, int size, int64_t steps) except -1 nogil:
        """Look for a `cover` of at most `size` hosts. None may serve over CAPACITY in weight."""
        cdef int row
        self.steps_left = steps
        self.bare.assign((size + 1) * self.words, 0)
        for row in range(self.matrix.rows):
            self.bare[size * self.words + (row >> 6)] |= bit(row)
            self.longest_row = max(self.longest_row, <size_t>length(self.matrix.by_row, row))
        # A dead end stays one, whatever the weights and the size.
        self.dead_ends.resize(DEAD_ENDS_PER_ROW * self.matrix.rows * (self.words + 1))
        self.options.resize((size + 1) * self.longest_row)
        self.cover.clear()
        return self._descend(size, <int64_t>size * CAPACITY - total_of(self.weights))

    cdef int _descend(self, int balls, int64_t spare) except -1 nogil:
        """`spare` is how much of the balls' capacity may go to waste."""
        cdef size_t words = self.words, k
        cdef uint64_t* bare = self.bare.data() + balls * words
        cdef int row = _first_row(bare, words), i, outcome
        if row < 0:
            return FOUND
        k = <uint64_t>hash_of(bare, words) * (DEAD_ENDS_PER_ROW * self.matrix.rows) >> 32
        cdef uint64_t* known = &self.dead_ends[k * (words + 1)]
        if balls == 0 or known[words] >= <uint64_t>balls and same_words(known, bare, words):
            return IMPOSSIBLE
        self.steps_left -= 1
        if self.steps_left < 0:
            return UNDECIDED
        cdef Option* options = self.options.data() + balls * self.longest_row
        cdef uint64_t* left = bare - words
        cdef uint64_t* served = self.served.data()
        for i in range(self._list_options(row, bare, CAPACITY - spare, options)):
            if _is_outdone(options, i, served, bare, words):
                continue
            for k in range(words):
                left[k] = bare[k] & ~served[options[i].column * words + k]
            outcome = self._descend(balls - 1, spare - CAPACITY + options[i].weight)
            if outcome == FOUND:
                self.cover.push_back(self.matrix.hosts[options[i].column])
            if outcome != IMPOSSIBLE:
                return outcome
        for k in range(words):
            known[k] = bare[k]
        known[words] = balls
        return IMPOSSIBLE

    cdef int _list_options(
        self, int row, const uint64_t* bare, int64_t least, Option* options
    ) noexcept nogil:
        """The row's columns that serve so much bare weight, by merit. Return their number."""
        cdef int* start = self.matrix.by_column.start.data()
        cdef int* rows = self.matrix.by_column.items.data()
        cdef int64_t* weights = self.weights.data()
        cdef int64_t weight, merit, is_bare
        cdef int at, k, column, count = 0
        for at in range(self.matrix.by_row.start[row], self.matrix.by_row.start[row + 1]):
            column, weight, merit = self.matrix.by_row.items[at], 0, 0
            for k in range(start[column], start[column + 1]):
                is_bare = bare[rows[k] >> 6] >> (rows[k] & 63) & 1
                weight += is_bare * weights[rows[k]]
                merit += is_bare
            if weight >= least:
                merit = weight + MERIT_PER_ROW * merit
                k, count = count, count + 1
                while k and options[k - 1].merit < merit:
                    options[k], k = options[k - 1], k - 1
                options[k] = Option(column, weight, merit)
        return count


cdef inline bint _is_outdone(
    const Option* options, int i, const uint64_t* served, const uint64_t* bare, size_t words
) noexcept nogil:
    """Whether an earlier option serves every bare row that this one does."""
    cdef const uint64_t* own = served + options[i].column * words
    cdef uint64_t extra
    cdef size_t k
    cdef int other
    for other in range(i):
        extra = 0
        for k in range(words):
            extra |= own[k] & bare[k] & ~served[options[other].column * words + k]
        if not extra:
            return True
    return False


cdef inline int _first_row(const uint64_t* rows, size_t words) noexcept nogil:
    cdef size_t k
    for k in range(words):
        if rows[k]:
            return 64 * <int>k + lowest_bit(rows[k])
    return -1
