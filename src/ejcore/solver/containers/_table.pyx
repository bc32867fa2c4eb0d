"""Numbers bit strings in the order that they are first seen."""

cimport cython

from ejcore.solver.containers._bits cimport hash_of, same_words


@cython.final
cdef class Table:
    def __cinit__(self):
        self.clear()

    cdef int clear(self) except -1 nogil:
        self.words.clear()
        self.starts.assign(1, 0)
        self.slots.assign(64, -1)
        return 0

    cdef int number_of(self, const uint64_t* key, size_t length) except -1 nogil:
        cdef size_t k, slot = self._slot_of(key, length), count = self.starts.size() - 1
        if self.slots[slot] >= 0:
            return self.slots[slot]
        self.slots[slot] = <int>count
        for k in range(length):
            self.words.push_back(key[k])
        self.starts.push_back(self.words.size())
        if 2 * count > self.slots.size():
            self.slots.assign(4 * self.slots.size(), -1)
            for k in range(count + 1):
                length = self.starts[k + 1] - self.starts[k]
                self.slots[self._slot_of(self.words.data() + self.starts[k], length)] = <int>k
        return <int>count

    cdef size_t _slot_of(self, const uint64_t* key, size_t length) noexcept nogil:
        cdef size_t slot = hash_of(key, length)
        cdef int number
        while True:
            slot &= self.slots.size() - 1
            number = self.slots[slot]
            if number < 0 or (
                self.starts[number + 1] - self.starts[number] == length
                and same_words(key, self.words.data() + self.starts[number], length)
            ):
                return slot
            slot += 1
