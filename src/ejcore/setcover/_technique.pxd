cimport cython
from libc.stdint cimport int64_t

from ejcore.setcover._domain cimport Domain
from ejcore.setcover._incumbent cimport Incumbent, Pool
from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._meter cimport Meter


@cython.final
cdef class Round:
    cdef Matrix whole       # None until the domain lists it
    cdef int64_t spent      # the search's work before this round
    cdef int searches       # how many local searches it has
    cdef int64_t work       # of those together; the other techniques' shares are parts of this
    cdef int64_t charged    # what the round adds to `spent`
    cdef bint is_cutting    # cuts are still raising the bound
    cdef list jobs          # which may run side by side


cdef class Technique:
    cdef Incumbent incumbent
    cdef Domain domain
    cdef Pool pool
    cdef str name        # in the log of phases
    cdef int64_t credit  # the work that it may still take

    cdef bint applies(self) except -1
    cdef int begin(self) except -1
    cdef int plan(self, Round round) except -1
    cdef int advance(self, int64_t work, Meter meter) except -1
    cdef int collect(self, Round round) except -1
    cdef int salvage(self, Round round) except -1

    cdef int enter(self, Round round, str name, int64_t work) except -1
