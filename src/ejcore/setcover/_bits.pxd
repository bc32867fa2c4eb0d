from libc.stdint cimport uint64_t

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static inline int lowest_bit(unsigned long long word) {
        unsigned long at; _BitScanForward64(&at, word); return (int)at;
    }
    #else
    #define lowest_bit __builtin_ctzll
    #endif
    """
    int lowest_bit(uint64_t word) noexcept nogil


cdef inline uint64_t bit(int position) noexcept nogil:
    """A position's bit, within word `position >> 6`."""
    return <uint64_t>1 << (position & 63)


cdef inline int count_bits(uint64_t word) noexcept nogil:
    # A portable wheel cannot assume the processor's own instruction.
    word -= word >> 1 & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + (word >> 2 & 0x3333333333333333ULL)
    return <int>(((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56)


cdef inline size_t hash_of(const uint64_t* words, size_t count) noexcept nogil:
    cdef uint64_t mixed = 0
    cdef size_t k
    for k in range(count):
        mixed = (mixed ^ mixed >> 29 ^ words[k] ^ words[k] >> 31) * 0x9E3779B97F4A7C15ULL
    return <size_t>(mixed >> 32)


cdef inline bint same_words(const uint64_t* a, const uint64_t* b, size_t count) noexcept nogil:
    cdef size_t k
    for k in range(count):
        if a[k] != b[k]:
            return False
    return True


cdef inline bint is_subset(const uint64_t* a, const uint64_t* b, size_t count) noexcept nogil:
    cdef size_t k
    for k in range(count):
        if a[k] & ~b[k]:
            return False
    return True


cdef inline int random_below(uint64_t* state, size_t limit) noexcept nogil:
    """Knuth's MMIX generator, so that every platform takes the same steps."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return <int>((state[0] >> 32) * limit >> 32)
