from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter
from ejcore.setcover._matrix cimport Matrix


cdef class Domain:
    cdef bint is_plain       # every entry, need and cost is 1
    cdef bint may_be_small   # a few hundred rows may be enough for a proof
    cdef Meter meter       # pays for every call

    cdef int charge_to(self, Meter meter) except -1
    cdef int first_rows(self, vector[int]& rows, vector[int]& samples) except -1
    cdef Matrix maximal(self, const vector[int]& rows)
    cdef Matrix entries(self, const vector[int]& rows, const vector[int]& columns)
    cdef Matrix whole(self, int64_t spent, int64_t next_work)
    cdef bint check(self, vector[int]& cover, vector[int]& missed) except -1
    cdef int complete(self, vector[int]& cover) except -1
    cdef int64_t cost_of(self, const vector[int]& cover) noexcept

    cdef int positions(self, const vector[int]& rows, vector[vector[int64_t]]& found) except -1
    cdef Matrix core(self, const vector[int]& rows, const vector[int]& columns)
    cdef int start(self, int64_t variant, vector[int]& columns) except -1
    cdef int packing(self, vector[int]& rows) except -1
    cdef int add_near_rows(self, vector[int]& rows) except -1
