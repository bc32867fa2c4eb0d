"""Finds the last two columns of a cover, which is where a dense search spends nearly all its time.

The third column covers all rows that the first two miss. So it lies in the intersection of those
rows, and about ten of them mostly leave nothing. They are drawn from up to 63 scarce rows, the
*probes*, so that what a column covers of them is one word.
"""

cimport cython
from libcpp.algorithm cimport lower_bound, nth_element, sort

from ejcore.setcover._bit_matrix cimport count_common, set_at
from ejcore.setcover._bits cimport bit, count_bits, lowest_bit
from ejcore.setcover.options cimport WORK_PER_VISIT

# This loop is half of a dense search, and compilers do not vectorize it unless they are told to.
# A test after each probe would be mispredicted, which costs more than several probes do.
cdef extern from *:
    """
    #include <string.h>
    #ifdef __GNUC__
    #define INLINE_PROBES __attribute__((always_inline)) inline
    typedef uint64_t NarrowLane __attribute__((vector_size(16)));
    #else
    #define INLINE_PROBES inline
    typedef uint64_t NarrowLane;
    #endif

    template <class Lane>
    static INLINE_PROBES bool intersect_by(const uint64_t* block, uint64_t probes, uint64_t* out) {
        const int words = sizeof(Lane) / 8, lanes = 8 / words;
        Lane left[lanes], lane;
        for (int k = 0; k < lanes; k++) {
            memcpy(&lane, block + 63 * 8 + k * words, sizeof lane);
            left[k] = lane;
        }
        do {
            for (int i = 0; i < 10; i++, probes &= probes - 1) {
                size_t probe = (unsigned)lowest_bit(probes | 1ULL << 63);
                for (int k = 0; k < lanes; k++) {
                    memcpy(&lane, block + probe * 8 + k * words, sizeof lane);
                    left[k] &= lane;
                }
            }
            lane = left[0];
            for (int k = 1; k < lanes; k++) lane |= left[k];
            uint64_t merged[4] = {0, 0, 0, 0};
            memcpy(merged, &lane, sizeof lane);
            if (!(merged[0] | merged[1] | merged[2] | merged[3])) return false;
        } while (probes);
        for (int k = 0; k < lanes; k++) {
            lane = left[k];
            memcpy(out + k * words, &lane, sizeof lane);
        }
        return true;
    }

    #if defined(__GNUC__) && defined(__x86_64__)
    typedef uint64_t WideLane __attribute__((vector_size(32)));
    __attribute__((target("avx2,bmi")))
    static bool intersect_widely(const uint64_t* block, uint64_t probes, uint64_t* out) {
        return intersect_by<WideLane>(block, probes, out);
    }
    #define HAS_WIDE_LANES (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi"))
    #else
    #define intersect_widely intersect_by<NarrowLane>
    #define HAS_WIDE_LANES false
    #endif

    static inline bool intersect_probes(
        const uint64_t* block, uint64_t probes, uint64_t* out, bool is_native
    ) {
        if (is_native && HAS_WIDE_LANES) return intersect_widely(block, probes, out);
        return intersect_by<NarrowLane>(block, probes, out);
    }
    """
    # The columns of a block that these probes all have. It returns False if there are none.
    bint intersect_probes(
        const uint64_t* block, uint64_t probes, uint64_t* out, bint is_native
    ) noexcept nogil

cdef enum:
    FULL = 63       # the probe that stands for no row, and has every allowed column
    BLOCK = 8       # words of columns, which `intersect_probes` takes at once
    ROW_BITS = 16   # of a key that sorts rows by their choices


@cython.final
cdef class LastPicks:
    cdef int prepare(
        self, const uint64_t* uncovered, const uint64_t* allowed, const int* rows,
        const int* choices, int count,
    ) except -1 nogil:
        """Take a case with three picks left. Its uncovered rows have so many choices each."""
        cdef size_t words = self.bits.by_row.words, k
        cdef int probes = min(count, <int>FULL), i
        cdef const uint64_t* columns
        cdef uint64_t word
        self.uncovered, self.all_probes = uncovered, bit(probes) - 1
        self.probes.resize(count)
        for i in range(count):
            self.probes[i] = min(choices[i], (1 << 15) - 1) << ROW_BITS | rows[i]
        nth_element(self.probes.begin(), self.probes.begin() + probes, self.probes.end())
        sort(self.probes.begin(), self.probes.begin() + probes)
        self.signatures.words = 1
        self.signatures.bits.assign(self.bits.matrix.columns, 0)
        self.storage.resize((words + BLOCK - 1) // BLOCK * BLOCK * 64 + BLOCK)
        self.blocks = self.storage.data() + -<size_t>self.storage.data() % 64 // 8
        cdef uint64_t* signatures = self.signatures.bits.data()
        for i in range(probes):
            self.probes[i] &= (1 << ROW_BITS) - 1
            columns = set_at(self.bits.by_row, self.probes[i])
            for k in range(words):
                word = self.blocks[_place(i, k)] = columns[k] & allowed[k]
                while word:
                    signatures[64 * k + lowest_bit(word)] |= bit(i)
                    word &= word - 1
        self.columns.clear()
        for k in range(words):
            word = allowed[k]
            while word:
                self.columns.push_back(64 * <int>k + lowest_bit(word))
                word &= word - 1
        self.seconds.resize(self.columns.size())
        return 0

    cdef bint complete(self, int first, const uint64_t* allowed, Meter meter) except -1 nogil:
        """Whether a `second` and a `third` column cover the rows that this one misses.

        The first column must have been allowed in `prepare`, and no longer be.
        """
        self.columns.erase(lower_bound(self.columns.begin(), self.columns.end(), first))
        cdef int i, count = self._list_seconds(first, allowed)
        cdef size_t k
        self.second = self.third = -1
        if count < 0:
            return True
        meter.spend(WORK_PER_VISIT + self.columns.size())
        for k in range(self.bits.by_row.words):
            self.blocks[_place(FULL, k)] = allowed[k]
        for i in range(count):
            if self._has_third(first, self.seconds[i], meter):
                self.second = self.seconds[i]
                return True
        return False

    cdef int _list_seconds(self, int first, const uint64_t* allowed) noexcept nogil:
        """Return their number, or -1 if the first column misses no row.

        One of two columns covers half of the missed probes, and one covers any given missed row.
        Whichever of these leaves the fewer columns is used.
        """
        cdef uint64_t missed = self.all_probes & ~self.signatures.bits[first], word
        cdef int row = self.probes[lowest_bit(missed)] if missed else -1
        if row < 0:
            row = self._missed_row(first, first, first)
        if row < 0:
            return -1
        cdef const int* columns = self.columns.data()
        cdef int* seconds = self.seconds.data()
        cdef int half = (count_bits(missed) + 1) // 2, count = 0, of_row, i, is_fair
        cdef size_t k
        count_common(self.signatures, columns, <int>self.columns.size(), &missed, seconds)
        for i in range(<int>self.columns.size()):
            is_fair, seconds[count] = seconds[i] >= half, columns[i]
            count += is_fair
        count_common(self.bits.by_row, &row, 1, allowed, &of_row)
        if count <= of_row:
            return count
        count = 0
        for k in range(self.bits.by_row.words):
            word = set_at(self.bits.by_row, row)[k] & allowed[k]
            while word:
                seconds[count] = 64 * <int>k + lowest_bit(word)
                count, word = count + 1, word & word - 1
        return count

    cdef bint _has_third(self, int first, int second, Meter meter) noexcept nogil:
        cdef const uint64_t* signatures = self.signatures.bits.data()
        cdef uint64_t missed = self.all_probes & ~(signatures[first] | signatures[second])
        cdef uint64_t left[BLOCK]
        cdef uint64_t word
        cdef size_t start = 0, words, k
        if not missed and self._missed_row(first, second, second) < 0:
            return True
        while start < self.bits.by_row.words:
            meter.spent += WORK_PER_VISIT
            words = BLOCK * intersect_probes(
                self.blocks + 64 * start, missed, left, self.bits.is_native
            )
            for k in range(words):
                word = left[k]
                while word:
                    self.third, word = 64 * <int>(start + k) + lowest_bit(word), word & word - 1
                    meter.spent += WORK_PER_VISIT // 2
                    if self._missed_row(first, second, self.third) < 0:
                        return True
            start, self.third = start + BLOCK, -1
        return False

    cdef int _missed_row(self, int first, int second, int third) noexcept nogil:
        """An uncovered row that none of these columns covers, or -1."""
        cdef const uint64_t* a = set_at(self.bits.by_column, first)
        cdef const uint64_t* b = set_at(self.bits.by_column, second)
        cdef const uint64_t* c = set_at(self.bits.by_column, third)
        cdef uint64_t missed
        cdef size_t k
        for k in range(self.bits.by_column.words):
            missed = self.uncovered[k] & ~(a[k] | b[k] | c[k])
            if missed:
                return 64 * <int>k + lowest_bit(missed)
        return -1


cdef inline size_t _place(int probe, size_t word) noexcept nogil:
    return (word // BLOCK * 64 + probe) * BLOCK + word % BLOCK
