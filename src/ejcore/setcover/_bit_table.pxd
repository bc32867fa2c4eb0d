# Numbers bit strings in the order that they are first seen.

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._bits cimport hash_of, same_words


cdef struct BitTable:
    vector[uint64_t] words   # the keys, end to end
    vector[uint32_t] starts  # by number: where its key starts; then where the last one ends
    vector[int] slots        # open hashing of the numbers


cdef inline int number_key(BitTable& table, const uint64_t* key, size_t length) except -1 nogil:
    if is_full(table):
        grow(table)
    cdef size_t k, slot = _slot_of(table, key, length)
    if table.slots[slot] < 0:
        table.slots[slot] = <int>table.starts.size() - 1
        for k in range(length):
            table.words.push_back(key[k])
        table.starts.push_back(<uint32_t>table.words.size())
    return table.slots[slot]


cdef inline uint64_t* key_of(BitTable& table, size_t number) noexcept nogil:
    """Good until the next key is added."""
    return table.words.data() + table.starts[number]


cdef inline bint is_full(const BitTable& table) noexcept nogil:
    return 2 * table.starts.size() >= table.slots.size()


cdef inline int grow(BitTable& table) except -1 nogil:
    cdef size_t number, length
    if table.starts.empty():
        table.starts.push_back(0)
    table.slots.assign(max(<size_t>16, 2 * table.slots.size()), -1)
    table.starts.reserve(table.slots.size() // 2)
    for number in range(table.starts.size() - 1):
        length = table.starts[number + 1] - table.starts[number]
        table.slots[_slot_of(table, key_of(table, number), length)] = <int>number
    return 0


cdef inline int64_t bytes_in(const BitTable& table) noexcept nogil:
    cdef int64_t numbers = table.starts.capacity() + table.slots.size()
    return sizeof(uint64_t) * table.words.capacity() + sizeof(int) * numbers


cdef inline void release(BitTable& table) noexcept nogil:
    cdef BitTable empty
    table.words.swap(empty.words)
    table.starts.swap(empty.starts)
    table.slots.swap(empty.slots)


cdef inline size_t _slot_of(BitTable& table, const uint64_t* key, size_t length) noexcept nogil:
    cdef size_t slot = hash_of(key, length)
    cdef int number
    while True:
        slot &= table.slots.size() - 1
        number = table.slots[slot]
        if number < 0 or (
            table.starts[number + 1] - table.starts[number] == length
            and same_words(key, key_of(table, number), length)
        ):
            return slot
        slot += 1
