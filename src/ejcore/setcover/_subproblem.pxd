cimport cython
from libc.stdint cimport int8_t, int64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter
from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._relaxation cimport Relaxation


@cython.final
cdef class Best:
    cdef int64_t cutoff     # only covers that cost less are of interest
    cdef vector[int] cover  # the last one that lowered the cutoff
    cdef bint is_new        # nobody has taken that cover yet


@cython.final
cdef class Subproblem:
    cdef Matrix matrix          # its ids are places in the subproblem that it came from
    cdef Relaxation relaxation
    cdef vector[int] columns    # by column: its place in the first matrix
    cdef vector[int] taken      # the first matrix's columns that are fixed to 1
    cdef int model_rows         # so many rows come from the first matrix, and the rest are cuts

    cdef Subproblem restricted(self, vector[int8_t]& fixed, Meter meter)
    cdef Subproblem succeeded_by(self, Matrix matrix)
    cdef bint is_solved(self, Best best) except -1
    cdef bint converge(
        self, int64_t cutoff, double tolerance, int64_t iterations, Meter meter
    ) except -1 nogil
    cdef int dive(self, Best best, Meter meter) except -1


cdef Subproblem subproblem_of(Matrix matrix)
