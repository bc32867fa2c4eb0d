"""Shares the branches of a bitset search among threads.

The open cases lie on a fixed number of paths. In a turn, each path advances by the same work, on
whichever thread is free. Between turns, the idle paths take over options from the others. So what
is searched, and which cover is found first, does not depend on the threads.
"""

cimport cython

from ejcore.setcover._bit_matrix cimport bit_matrix
from ejcore.setcover._bitset_search cimport (
    BitsetSearch, Case, bitset_search, spare_case, take_over,
)
from ejcore.setcover._meter cimport lease_of, meter_of
from ejcore.setcover._outcome cimport FOUND, IMPOSSIBLE, UNDECIDED
from ejcore.setcover.options cimport (
    MOST_BITS, MOST_BITSET_ROWS, MOST_PICKS, PATHS, WORK_PER_ENTRY, WORK_PER_TURN,
)

from functools import partial


cdef bint suits_bitsets(Matrix matrix, int64_t size) noexcept:
    if size > MOST_PICKS or matrix.rows > MOST_BITSET_ROWS:
        return False
    return <int64_t>matrix.rows * matrix.columns <= MOST_BITS


cdef SharedSearch shared_search(Matrix matrix, int size, const vector[int64_t]& duals, Meter meter):
    """A search for a cover of at most that size. It can be resumed unless it raises an error."""
    cdef SharedSearch self = SharedSearch.__new__(SharedSearch)
    cdef int64_t rows = matrix.rows, columns = matrix.columns, entries = matrix.by_row.items.size()
    cdef int64_t lists = sizeof(int) * entries, case = 5 * rows + columns // 8
    self.lease = lease_of(meter.crew)
    self.lease.resize(
        rows * columns // 4 + PATHS * size * case + min(PATHS * lists, lists + MOST_BITS)
    )
    meter.spend(WORK_PER_ENTRY * entries)
    self.bits, self.size = bit_matrix(matrix), size
    cdef BitsetSearch search = bitset_search(self.bits)
    self.paths.resize(PATHS)
    with nogil:
        self.outcome = search.begin(self.paths[0], size, duals, meter)
    self.searches, self.cover = [search], search.cover
    self._share_out()
    return self


@cython.final
cdef class SharedSearch:
    cdef int advance(self, int64_t work, Meter meter) except -1:
        """Go on for about so much work, and return the outcome so far."""
        cdef int64_t stop = meter.spent + work, turn
        while self.outcome == UNDECIDED and meter.spent < stop:
            self._hire(meter.crew.threads)
            self.spent, self.next_path, self.finder = 0, 0, PATHS
            turn = min((stop - meter.spent) // PATHS + 1, <int64_t>WORK_PER_TURN)
            meter.crew.together([
                partial(self._take_turns, search, turn, meter.crew) for search in self.searches
            ])
            meter.spend(self.spent)
            if self.finder < PATHS:
                self.outcome = FOUND
            elif not self._share_out():
                self.outcome = IMPOSSIBLE
        return self.outcome

    cdef int _hire(self, int threads) except -1:
        """Each thread lists the entries for itself. Those whose lists would not fit stay out."""
        cdef int64_t size = sizeof(int) * self.bits.matrix.by_row.items.size()
        while len(self.searches) < min(threads, PATHS):
            if size * len(self.searches) > MOST_BITS:
                break
            self.searches.append(bitset_search(self.bits))
        return 0

    def _take_turns(self, BitsetSearch search, int64_t work, crew):
        cdef Meter meter = meter_of(crew)
        cdef int number, outcome
        while self.next_path < PATHS:
            number, self.next_path = self.next_path, self.next_path + 1
            if not self.paths[number].depth:
                continue
            with nogil:
                outcome = search.advance(self.paths[number], work, meter)
            if outcome == FOUND and number < self.finder:
                self.finder, self.cover = number, search.cover
        self.spent += meter.spent

    cdef bint _share_out(self) except -1:
        """Give each idle path the largest branch that waits. Return whether any path is open."""
        cdef Case* largest
        cdef Case* case
        cdef int idle, number
        cdef bint is_open = False
        for idle in range(PATHS):
            largest = NULL
            for number in range(0 if self.paths[idle].depth else PATHS):
                case = spare_case(self.paths[number])
                if case != NULL and (largest == NULL or case.picks > largest.picks):
                    largest = case
            if largest != NULL:
                take_over(self.paths[idle], largest[0])
            is_open |= self.paths[idle].depth > 0
        return is_open
