cimport cython
from libc.stdint cimport int64_t

cdef extern from *:
    """
    #ifndef EJCORE_CHECKED
    #define EJCORE_CHECKED 0
    #endif
    """
    const bint CHECKED "EJCORE_CHECKED"  # whether this build asserts the searches' invariants


@cython.final
cdef class Memory:
    cdef int64_t limit
    cdef int64_t held
    cdef readonly int64_t peak


@cython.final
cdef class Lease:
    cdef Memory memory
    cdef int64_t size     # in bytes
    cdef int64_t granted  # of the memory; at least `size`

    cdef int resize(self, int64_t size) except -1 nogil
    cdef void release(self) noexcept with gil


@cython.final
cdef class Meter:
    cdef readonly int64_t spent
    cdef int64_t allowed
    cdef int64_t next_look  # the value of `spent` at which to look at the clock again
    cdef readonly object crew
    cdef Lease lease        # for what lives as long as the budget

    cdef int spend(self, int64_t work) except -1 nogil
    cdef int hold(self, int64_t size) except -1 nogil


cdef Meter meter_of(crew, int64_t work=*)
cdef Lease lease_of(crew)
