cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._bit_matrix cimport BitMatrix, Bitsets
from ejcore.setcover._meter cimport Meter


@cython.final
cdef class LastPicks:
    cdef BitMatrix bits
    cdef int second, third  # the result; either is -1 if it is not needed

    cdef const uint64_t* uncovered
    cdef vector[int] probes           # the rows, scarcest first
    cdef uint64_t all_probes          # a bit for each
    cdef vector[int] columns          # those that are still allowed, in rising order
    cdef vector[int] seconds          # those of them that are worth trying next
    cdef Bitsets signatures           # by column: the probes that it covers
    cdef uint64_t* blocks             # for each block of columns and each probe, the allowed ones
    cdef vector[uint64_t] storage     # of those, in which they start on a cache line

    cdef int prepare(
        self, const uint64_t* uncovered, const uint64_t* allowed, const int* rows,
        const int* choices, int count,
    ) except -1 nogil
    cdef bint complete(self, int first, const uint64_t* allowed, Meter meter) except -1 nogil
    cdef int _list_seconds(self, int first, const uint64_t* allowed) noexcept nogil
    cdef bint _has_third(self, int first, int second, Meter meter) noexcept nogil
    cdef int _missed_row(self, int first, int second, int third) noexcept nogil
