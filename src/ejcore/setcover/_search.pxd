cimport cython
from libc.stdint cimport int64_t

from ejcore.setcover._domain cimport Domain
from ejcore.setcover._incumbent cimport Incumbent, Pool
from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._meter cimport Meter
from ejcore.setcover._technique cimport Round


@cython.final
cdef class Search:
    cdef Domain domain
    cdef readonly Incumbent incumbent
    cdef Pool pool
    cdef readonly object stopped  # why more time would not help, if so
    cdef int64_t spent            # work, so far
    cdef list techniques          # those that apply; None before the first round
    cdef int64_t round_work       # for each local search of a round
    cdef Matrix whole             # None until the domain lists it

    cdef int stop(self, str cause) except -1
    cdef int _begin(self) except -1
    cdef Round _plan(self, crew, Meter meter)
    cdef int _play(self, Round round, crew) except -1
    cdef int _release(self) except -1
