cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._domain cimport Domain
from ejcore.setcover._incumbent cimport Incumbent, Pool
from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._weighting_search cimport WeightingSearch


@cython.final
cdef class Multistart:
    cdef Incumbent incumbent
    cdef Domain domain
    cdef Pool pool
    cdef Matrix matrix
    cdef bint is_whole              # the matrix stands for every row and every column
    cdef bint has_missed            # a cover of some core has missed other rows
    cdef vector[int] best           # the smallest cover of the matrix
    cdef vector[vector[int]] elite  # other recent covers
    cdef WeightingSearch ongoing    # keeps its weights from round to round
    cdef list runs                  # of this round
    cdef int64_t starts             # so far

    cdef int prepare(self, Matrix whole) except -1
    cdef list jobs(self, const vector[int64_t]& duals, int count, int64_t work)
    cdef int collect(self, int64_t work) except -1
    cdef int salvage(self) except -1
    cdef int _gather(self) except -1
    cdef Matrix _core(self)
    cdef int _recombine(self, int64_t work) except -1
    cdef int _hand_over(self, int64_t work) except -1
