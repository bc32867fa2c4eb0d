cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore.setcover._clauses cimport Clauses


cdef struct UnarySum:
    int first, second    # its terms: each a sum, or the complement of a variable
    int most             # that it can reach
    int value            # under the guiding cover
    int64_t walked_at
    vector[int] outputs  # the variables that say that it reaches 1, 2, and so on


cdef struct Meaning:  # of a variable
    int sum  # NONE for a column
    int count
    int64_t walked_at


@cython.final
cdef class Totalizer:
    cdef Clauses clauses
    cdef vector[UnarySum] sums
    cdef vector[Meaning] meanings
    cdef vector[char] is_chosen     # by column: whether the guiding cover has it
    cdef int64_t walks
    cdef vector[uint64_t] touching  # scratch, by row: which of some terms have a column in it

    cdef int guide_by(self, const vector[int]& cover) except -1 nogil
    cdef int value_of(self, int term) noexcept nogil
    cdef int sum_of(self, const int* variables, int count) except -1 nogil
    cdef int output(self, int term, int count) except -1 nogil
    cdef int list_under(self, const int* variables, int count, vector[int]& found) except -1 nogil


cdef Totalizer totalizer_of(Clauses clauses)
