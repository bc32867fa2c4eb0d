cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._meter cimport Meter


cdef struct Bitsets:  # set i is bits[i * words:(i + 1) * words]
    size_t words
    vector[uint64_t] bits


@cython.final
cdef class BitMatrix:
    cdef Matrix matrix
    cdef bint is_native     # instructions that not every processor has may be used
    cdef Bitsets by_column  # the rows of each column
    cdef Bitsets by_row     # the columns of each row


cdef BitMatrix bit_matrix(Matrix matrix)
cdef void count_common(
    const Bitsets& sets, const int* which, int count, const uint64_t* mask, int* counts
) noexcept nogil
cdef Matrix maximal_columns(
    const vector[int]& row_ids, size_t count, const uint64_t* by_word, Meter meter
)


cdef inline const uint64_t* set_at(const Bitsets& sets, int i) noexcept nogil:
    return sets.bits.const_data() + i * sets.words
