from libc.stdint cimport uint64_t
from libcpp.vector cimport vector
cimport cython


@cython.final
cdef class Table:
    cdef vector[uint64_t] words  # the keys, end to end
    cdef vector[size_t] starts   # by number: where its key starts; then where the last one ends
    cdef vector[int] slots       # open hashing of the numbers

    cdef int clear(self) except -1 nogil
    cdef int number_of(self, const uint64_t* key, size_t length) except -1 nogil
    cdef size_t _slot_of(self, const uint64_t* key, size_t length) noexcept nogil
