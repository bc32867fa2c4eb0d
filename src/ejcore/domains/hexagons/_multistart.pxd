cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.domains.hexagons._incumbent cimport Incumbent
from ejcore.domains.hexagons._weighting_search cimport WeightingSearch
from ejcore.domains.hexagons._incidence cimport Incidence


@cython.final
cdef class Multistart:
    cdef Incidence matrix
    cdef bint is_whole            # the matrix stands for every node and every host
    cdef int missed               # how many cores had a cover that left nodes bare
    cdef vector[int] best       # the smallest cover of the matrix
    cdef vector[vector[int]] elite  # other recent covers
    cdef WeightingSearch ongoing   # keeps its weights from round to round
    cdef list runs                # of this round
    cdef int64_t starts           # so far

    cdef int prepare(self, Incumbent incumbent, Incidence whole) except -1
    cdef list jobs(
        self, Incumbent incumbent, const vector[int64_t]& duals, int count, int64_t work
    )
    cdef int collect(self, Incumbent incumbent, int64_t work) except -1
    cdef int salvage(self, Incumbent incumbent) except -1
    cdef int _gather(self) except -1
    cdef Incidence _core(self, Incumbent incumbent)
    cdef int _recombine(self, Incumbent incumbent, int64_t work) except -1
    cdef int _hand_over(self, Incumbent incumbent, int64_t work) except -1
