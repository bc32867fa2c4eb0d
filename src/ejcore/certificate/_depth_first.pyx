"""Tries every way in which a few sets could hold all witnesses, depth first.

Three facts cut the search short:

- One set must hold any given witness. Once a set has been tried, the later cases go without it.
- A set is needless if another holds all its open witnesses.
- Under any weights on the open witnesses, k sets hold no more than the k heaviest do. So a set is
  needless if it falls short of the total beside the k - 1 heaviest.

The search looks for weights that make the third fact bite. That takes floating point, but only
whole weights are used, and poor ones only make it slower.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport iter_swap, nth_element, reverse, sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore.certificate._limits import TooLarge

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static inline int trailing_zeros(unsigned long long word) {
        unsigned long count; _BitScanForward64(&count, word); return (int)count;
    }
    #else
    #define trailing_zeros __builtin_ctzll
    #endif
    """
    int trailing_zeros(uint64_t word) noexcept nogil

cdef enum:
    MOST_SETS_CHOSEN = 256  # which is the depth of the recursion
    UNWEIGHED = 3           # with so few sets to choose, every witness weighs 1
    TRIALS = 30             # of weights, in one case
    UNIT = 1 << 16          # about the weight of a heavy set
    BETWEEN_LOOKS = 1 << 22  # effort, in about nanoseconds, before the clock is read again

ctypedef vector[uint64_t] Bits


cdef struct CheckedLevel:  # the case in hand with some number of sets still to choose
    Bits open       # the witnesses that no chosen set holds
    Bits usable     # the sets that may be chosen
    vector[int] weights
    vector[int] trials  # the sets to try


def search_depth_first(size, starts, members, weights, clock, effort):
    """Whether `size` of the sets hold every witness. Past the effort, this raises `TooLarge`."""
    if size > MOST_SETS_CHOSEN:
        raise TooLarge
    cdef Walk walk = Walk(size, starts, members, weights, clock, effort)
    cdef int left = size
    cdef bint found
    with nogil:
        walk.drop_lesser_sets(walk.levels[left])
        found = walk.covers(left)
    return found


@cython.final
cdef class Walk:
    cdef vector[Bits] held     # by set: its witnesses
    cdef vector[Bits] holders  # by witness: its sets
    cdef vector[CheckedLevel] levels  # by the number of sets still to choose
    cdef object clock
    cdef double effort_left
    cdef int64_t effort        # since the last look at the clock

    # These describe one case, until it is settled or has its trials.
    cdef vector[int] witnesses, sets  # the open and the usable ones
    cdef vector[int64_t] heft         # by place in `sets`: the weight of its open witnesses
    cdef int64_t threshold            # the heft of the lightest of the heaviest sets
    cdef int64_t top                  # the heft of those together
    cdef int64_t excess               # of that over the total weight
    cdef vector[int] ends, contents   # by place in `sets`: its open witnesses
    cdef vector[int64_t] ordered
    cdef vector[double] pull, score   # by witness
    cdef Bits rest, common

    def __init__(self, int size, starts, members, weights, clock, double effort):
        cdef const int64_t[:] first = starts, member = members
        cdef int count = len(weights), number, witness
        cdef Py_ssize_t at
        self.clock, self.effort_left = clock, effort
        self.rest.resize(count // 64 + 1)
        self.common.resize(first.shape[0] // 64 + 1)
        self.held.assign(first.shape[0], self.rest)
        self.holders.assign(count, self.common)
        self.levels.resize(size + 1)
        cdef CheckedLevel* level = &self.levels[size]
        level.open, level.usable = self.rest, self.common
        number = -1
        for at in range(member.shape[0]):
            while number + 1 < first.shape[0] and first[number + 1] <= at:
                number += 1
            if number < 0 or not 0 <= member[at] < count:
                raise ValueError("a set has a member that is no witness")
            add(self.held[number], <int>member[at])
            add(self.holders[member[at]], number)
            add(level.usable, number)
        for witness in range(count):
            add(level.open, witness)
        level.weights = (1 + weights * (UNIT / 4 / max(weights.max(), 1))).astype(int).tolist()
        self.pull.resize(count)
        self.score.resize(count)

    cdef int pay(self, int64_t effort) except -1 nogil:
        self.effort += effort
        if self.effort > BETWEEN_LOOKS:
            self.effort_left, self.effort = self.effort_left - self.effort, 0
            with gil:
                PyErr_CheckSignals()
                self.clock.check()
                if self.effort_left < 0:
                    raise TooLarge
        return 0

    cdef int drop_lesser_sets(self, CheckedLevel& level) except -1 nogil:
        """Drop each set that lies in another which is still usable."""
        cdef int number
        list_bits(level.usable, self.sets)
        for number in self.sets:
            remove(level.usable, number)
            self.rest = self.held[number]
            if not self.one_holds_rest(level.usable):
                add(level.usable, number)
        return 0

    cdef bint one_holds_rest(self, const Bits& usable) except -1 nogil:
        """Whether a usable set holds all of `rest`, which is used up.

        It takes a witness from each word in turn, as those of one word often share their sets.
        """
        cdef uint64_t* rest = self.rest.data()
        cdef uint64_t* common = self.common.data()
        cdef const uint64_t* so_far = usable.const_data()
        cdef const uint64_t* own
        cdef uint64_t any_witness
        cdef size_t width = usable.size(), i, j
        while True:
            any_witness = 0
            for i in range(self.rest.size()):
                if rest[i]:
                    own = self.holders[64 * i + trailing_zeros(rest[i])].data()
                    rest[i] &= rest[i] - 1
                    any_witness |= rest[i]
                    for j in range(width):
                        common[j] = so_far[j] & own[j]
                    so_far = common
                    if i % 8 == 7 and is_empty(common, width):
                        self.effort += 8 * width
                        return False
            self.pay(8 + 4 * width)
            if is_empty(so_far, width):
                return False
            if not any_witness:
                return True

    cdef bint covers(self, int left) except -1 nogil:
        cdef CheckedLevel* level = &self.levels[left]
        cdef int number
        if is_empty(level.open.data(), level.open.size()):
            return True
        if left <= 1:
            self.rest = level.open
            return left == 1 and self.one_holds_rest(level.usable)
        if left == 2:
            return self.two_cover(level[0])
        self.list_trials(level[0], left)
        cdef CheckedLevel* below = level - 1
        for number in level.trials:
            remove(level.usable, number)
            below.usable = level.usable
            subtract(level.open, self.held[number], below.open)
            if left - 1 > UNWEIGHED:
                below.weights = level.weights
            if self.covers(left - 1):
                return True
        return False

    cdef bint two_cover(self, CheckedLevel& level) except -1 nogil:
        """One of the two holds any given witness. One that was scarce a case ago serves well."""
        cdef int number, witness = -1
        for number in self.witnesses:
            if has(level.open, number):
                witness = number
                break
        if witness < 0:
            list_bits(level.open, self.witnesses)
            witness = self.witnesses[0]
        intersect(self.holders[witness], level.usable, self.common)
        list_bits(self.common, level.trials)
        for number in level.trials:
            remove(level.usable, number)
            subtract(level.open, self.held[number], self.rest)
            if is_empty(self.rest.data(), self.rest.size()) or self.one_holds_rest(level.usable):
                return True
        return False

    cdef int list_trials(self, CheckedLevel& level, int left) except -1 nogil:
        """List sets of which any cover has one. There are none if the case is settled."""
        cdef vector[pair[int64_t, int]] ranking
        cdef int witness, number
        cdef size_t i, fair = 0
        level.trials.clear()
        list_bits(level.open, self.witnesses)
        witness = self.scarcest(level)
        if shared(self.holders[witness], level.usable) <= 1:
            intersect(self.holders[witness], level.usable, self.common)
            return list_bits(self.common, level.trials)
        list_bits(level.usable, self.sets)
        self.heft.resize(self.sets.size())
        for i in range(self.sets.size()):
            self.heft[i] = shared(self.held[self.sets[i]], level.open)
        self.pay(self.sets.size() * (10 + 2 * level.open.size()))
        if self.falls_short(level, left, self.witnesses.size()):
            return 0
        if left > UNWEIGHED and self.is_outweighed(level, left):
            return 0
        witness = self.least_promising(level) if left > UNWEIGHED else self.scarcest(level)

        # In a cover, some set holds that witness, and some set holds its share of the weight.
        cdef int64_t total = self.top - self.excess
        for i in range(self.sets.size()):
            fair += self.heft[i] * left >= total
        cdef bint by_witness = <size_t>shared(self.holders[witness], level.usable) <= fair
        for i in range(self.sets.size()):
            number = self.sets[i]
            if has(self.holders[witness], number) if by_witness else self.heft[i] * left >= total:
                if has(level.usable, number):
                    ranking.push_back(pair[int64_t, int](-self.heft[i], number))
        sort(ranking.begin(), ranking.end())
        for i in range(ranking.size()):
            self.add_trial(level, ranking[i].second)
        return 0

    cdef int add_trial(self, CheckedLevel& level, int number) except -1 nogil:
        """Unless an earlier trial holds all its open witnesses."""
        cdef int earlier
        intersect(self.held[number], level.open, self.rest)
        self.pay(4 * level.trials.size())
        for earlier in level.trials:
            if lies_in(self.rest, self.held[earlier]):
                remove(level.usable, number)
                return 0
        level.trials.push_back(number)
        return 0

    cdef int scarcest(self, const CheckedLevel& level) except -1 nogil:
        """The open witness with the fewest usable sets. The next scarcest go to the front too."""
        cdef int fewest = -1, count
        cdef size_t i, front = 0
        self.pay(self.witnesses.size() * (4 + 2 * level.usable.size()))
        for i in range(self.witnesses.size()):
            count = shared(self.holders[self.witnesses[i]], level.usable)
            if fewest < 0 or count < fewest:
                fewest = count
                iter_swap(self.witnesses.begin() + i, self.witnesses.begin() + front)
                front += 1
        reverse(self.witnesses.begin(), self.witnesses.begin() + front)
        return self.witnesses[0]

    cdef bint falls_short(self, CheckedLevel& level, int left, int64_t total) except -1 nogil:
        """Whether the heaviest sets weigh less than the total. If not, drop the needless sets."""
        cdef size_t i, skipped = self.sets.size() - min(self.sets.size(), <size_t>left)
        self.ordered = self.heft
        nth_element(self.ordered.begin(), self.ordered.begin() + skipped, self.ordered.end())
        self.threshold, self.top = self.ordered[skipped], 0
        for i in range(skipped, self.sets.size()):
            self.top += self.ordered[i]
        self.excess = self.top - total
        if self.excess < 0:
            return True
        for i in range(self.sets.size()):
            if self.top - self.threshold + self.heft[i] < total:
                remove(level.usable, self.sets[i])
        return False

    cdef bint is_outweighed(self, CheckedLevel& level, int left) except -1 nogil:
        """Whether some weights settle the case. If not, it is left with the best that were seen."""
        cdef vector[int] best = level.weights
        cdef double gap, least_gap = left, pace = 0.4
        cdef int trial
        self.list_contents(level)
        for trial in range(TRIALS):
            if self.falls_short(level, left, self.weigh(level.weights)):
                return True
            gap = left * <double>self.excess / (self.top + 1)
            if gap < least_gap:
                least_gap, best = gap, level.weights
            else:
                pace *= 0.95
            if least_gap * (trial + 1) > 2 * left:
                break
            self.reweigh(level.weights, left, pace * (least_gap + 0.15), 0.6 if trial else 0)
        level.weights = best
        return self.falls_short(level, left, self.weigh(level.weights))

    cdef int list_contents(self, CheckedLevel& level) except -1 nogil:
        """The sets that hold no open witness are dropped. The hefts must still be counts."""
        cdef size_t i, kept = 0
        cdef int end = 0
        self.ends.assign(1, 0)
        for i in range(self.sets.size()):
            if self.heft[i]:
                end += <int>self.heft[i]
                self.ends.push_back(end)
                self.sets[kept], kept = self.sets[i], kept + 1
            else:
                remove(level.usable, self.sets[i])
        self.sets.resize(kept)
        self.heft.resize(kept)
        self.contents.resize(end)
        for i in range(kept):
            intersect(self.held[self.sets[i]], level.open, self.rest)
            write_bits(self.rest, self.contents.data() + self.ends[i])
        return self.pay(2 * <int64_t>end)

    cdef int64_t weigh(self, const vector[int]& weights) except -1 nogil:
        """Work out each set's heft, and return the total weight."""
        cdef int64_t total = 0, heft
        cdef int witness, at
        cdef size_t i
        for i in range(self.sets.size()):
            heft = 0
            for at in range(self.ends[i], self.ends[i + 1]):
                heft += weights[self.contents[at]]
            self.heft[i] = heft
        for witness in self.witnesses:
            total += weights[witness]
        self.pay(self.contents.size() + 12 * (self.sets.size() + self.witnesses.size()))
        return total

    cdef void reweigh(
        self, vector[int]& weights, int left, double gain, double memory
    ) noexcept nogil:
        """A witness gains weight if none of the heaviest sets holds it, and loses if several do."""
        cdef double norm = 0.01, weight
        cdef int witness, at, may_move, taken = 0
        cdef size_t i
        for witness in self.witnesses:
            self.pull[witness] = memory * self.pull[witness] + 1 - memory
        for i in range(self.sets.size()):
            if taken < left and self.heft[i] >= self.threshold:
                taken += 1
                for at in range(self.ends[i], self.ends[i + 1]):
                    self.pull[self.contents[at]] -= 1 - memory
        for witness in self.witnesses:
            may_move = (weights[witness] > 0) | (self.pull[witness] > 0)
            norm += may_move * self.pull[witness] * self.pull[witness]
        cdef double kept = <double>taken / (self.top + 1), moved = gain / norm
        for witness in self.witnesses:
            weight = kept * weights[witness] + moved * self.pull[witness]
            weights[witness] = <int>(UNIT * min(max(weight, 0.0), 2.0))

    cdef int least_promising(self, const CheckedLevel& level) noexcept nogil:
        """The open witness with the fewest usable sets, where a light set counts for less."""
        cdef int witness, at, least = self.witnesses[0]
        cdef double worth
        cdef size_t i
        for witness in self.witnesses:
            self.score[witness] = 0
        for i in range(self.sets.size()):
            if has(level.usable, self.sets[i]):
                worth = 1 - max(self.threshold - self.heft[i], <int64_t>0) / (self.excess + 1.0)
                for at in range(self.ends[i], self.ends[i + 1]):
                    self.score[self.contents[at]] += worth
        for witness in self.witnesses:
            if self.score[witness] < self.score[least]:
                least = witness
        return least


cdef inline bint has(const Bits& bits, int number) noexcept nogil:
    return bits[number >> 6] >> (number & 63) & 1


cdef inline void add(Bits& bits, int number) noexcept nogil:
    bits[number >> 6] |= <uint64_t>1 << (number & 63)


cdef inline void remove(Bits& bits, int number) noexcept nogil:
    bits[number >> 6] &= ~(<uint64_t>1 << (number & 63))


cdef inline bint is_empty(const uint64_t* words, size_t count) noexcept nogil:
    cdef uint64_t merged = 0
    cdef size_t i
    for i in range(count):
        merged |= words[i]
    return merged == 0


cdef inline bint lies_in(const Bits& part, const Bits& whole) noexcept nogil:
    cdef size_t i
    for i in range(part.size()):
        if part[i] & ~whole[i]:
            return False
    return True


cdef inline int intersect(const Bits& a, const Bits& b, Bits& result) except -1 nogil:
    cdef size_t i
    result.resize(a.size())
    for i in range(a.size()):
        result[i] = a[i] & b[i]
    return 0


cdef inline int subtract(const Bits& a, const Bits& b, Bits& result) except -1 nogil:
    cdef size_t i
    result.resize(a.size())
    for i in range(a.size()):
        result[i] = a[i] & ~b[i]
    return 0


cdef inline int shared(const Bits& a, const Bits& b) noexcept nogil:
    """How many members two sets have in common."""
    cdef uint64_t count = 0, word
    cdef size_t i
    for i in range(a.size()):
        word = a[i] & b[i]
        word -= word >> 1 & 0x5555555555555555ULL
        word = (word & 0x3333333333333333ULL) + (word >> 2 & 0x3333333333333333ULL)
        count += (word + (word >> 4) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56
    return <int>count


cdef inline int list_bits(const Bits& bits, vector[int]& numbers) except -1 nogil:
    numbers.resize(shared(bits, bits))
    write_bits(bits, numbers.data())
    return 0


cdef inline void write_bits(const Bits& bits, int* numbers) noexcept nogil:
    cdef uint64_t word
    cdef size_t i
    for i in range(bits.size()):
        word = bits[i]
        while word:
            numbers[0], word = 64 * <int>i + trailing_zeros(word), word & word - 1
            numbers += 1
