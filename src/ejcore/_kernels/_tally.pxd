# Counts values at the speed of an array, in memory that does not grow with their range.

from libc.stdint cimport int64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

ctypedef pair[int64_t, int64_t] Bin  # a value and its count


cdef struct Tally:
    vector[Bin] recent  # a cache, indexed by the low bits of a value
    int64_t low_bits
    unordered_map[int64_t, int64_t] evicted


cdef inline int start_tally(Tally& tally, int64_t likely_range) except -1:
    tally.low_bits = 0
    while tally.low_bits < min(likely_range, 1_000_000):
        tally.low_bits = 2 * tally.low_bits + 1
    tally.recent.resize(tally.low_bits + 1)
    return 0


cdef inline int add_values(
    Tally& tally, int64_t offset, const int64_t* values, Py_ssize_t count
) except -1 nogil:
    """Count each of `values`, plus `offset`."""
    cdef Bin* recent = tally.recent.data()
    cdef Bin* slot
    cdef int64_t value, low_bits = tally.low_bits
    cdef Py_ssize_t i
    for i in range(count):
        value = offset + values[i]
        slot = &recent[value & low_bits]
        if slot.first != value:
            _evict(tally, slot)
            slot.first = value
        slot.second += 1
    return 0


cdef inline dict finish_tally(Tally& tally):
    """{value: count}, sorted."""
    cdef size_t i
    for i in range(tally.recent.size()):
        _evict(tally, &tally.recent[i])
    return dict(sorted([(entry.first, entry.second) for entry in tally.evicted]))


cdef inline int _evict(Tally& tally, Bin* slot) except -1 nogil:
    # Unlike [], insert turns a lack of memory into a MemoryError.
    if slot.second and not tally.evicted.insert(slot[0]).second:
        tally.evicted[slot.first] += slot.second
    slot.second = 0
    return 0
