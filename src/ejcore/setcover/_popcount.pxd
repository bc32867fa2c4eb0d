# Counts bits with the processor's own instruction. The first x86-64 processors lack it, so there
# the code is compiled both with and without, and the choice is made at run time.

from libc.stdint cimport uint64_t

cdef extern from *:
    """
    #include <bitset>
    #include <cstdint>

    #if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
    #include <cpuid.h>
    #define WITH_POPCOUNT __attribute__((target("popcnt")))
    #define ALWAYS_INLINE __attribute__((always_inline)) inline
    #define NATIVE_POPCOUNT __builtin_popcountll
    static inline bool has_popcount() {
        unsigned a, b, c, d;
        return __get_cpuid(1, &a, &b, &c, &d) && (c & bit_POPCNT);
    }
    #elif defined(_MSC_VER) && defined(_M_X64) && !defined(__clang__)
    #include <intrin.h>
    #define WITH_POPCOUNT
    #define ALWAYS_INLINE __forceinline
    #define NATIVE_POPCOUNT __popcnt64
    static inline bool has_popcount() {
        int registers[4];
        __cpuid(registers, 1);
        return registers[2] >> 23 & 1;
    }
    #else  // On 64-bit ARM, the standard library uses the instruction, which is always there.
    #define WITH_POPCOUNT
    #define ALWAYS_INLINE inline
    #define NATIVE_POPCOUNT(word) std::bitset<64>(word).count()
    static inline bool has_popcount() { return true; }
    #endif

    template <bool native>
    static ALWAYS_INLINE void count_each(
        const uint64_t* sets, size_t words, const int* which, int count, const uint64_t* mask,
        int* __restrict counts
    ) {
        for (int i = 0; i < count; i++) {
            const uint64_t* set = sets + which[i] * words;
            int total = 0;
            for (size_t k = 0; k < words; k++) {
                uint64_t word = set[k] & mask[k];
                total += (int)(native ? NATIVE_POPCOUNT(word) : std::bitset<64>(word).count());
            }
            counts[i] = total;
        }
    }

    // The compiler unrolls the loop over the words wherever it knows their number.
    WITH_POPCOUNT static inline void count_natively(
        const uint64_t* sets, size_t words, const int* which, int count, const uint64_t* mask,
        int* counts
    ) {
        switch (words) {
            case 1: return count_each<true>(sets, 1, which, count, mask, counts);
            case 2: return count_each<true>(sets, 2, which, count, mask, counts);
            case 3: return count_each<true>(sets, 3, which, count, mask, counts);
            case 4: return count_each<true>(sets, 4, which, count, mask, counts);
            case 5: return count_each<true>(sets, 5, which, count, mask, counts);
            case 6: return count_each<true>(sets, 6, which, count, mask, counts);
            case 7: return count_each<true>(sets, 7, which, count, mask, counts);
            case 8: return count_each<true>(sets, 8, which, count, mask, counts);
            default: return count_each<true>(sets, words, which, count, mask, counts);
        }
    }
    """
    bint has_popcount() noexcept nogil

    # For each of `count` sets, which are named by `which`, the bits that it shares with the mask.
    void count_natively(
        const uint64_t* sets, size_t words, const int* which, int count, const uint64_t* mask,
        int* counts,
    ) noexcept nogil
    void count_portably "count_each<false>"(
        const uint64_t* sets, size_t words, const int* which, int count, const uint64_t* mask,
        int* counts,
    ) noexcept nogil
