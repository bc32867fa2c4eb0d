from libc.stdint cimport int64_t


cdef class Budget:
    cdef readonly int64_t left  # work that may still be done
    cdef int64_t next_look      # the value of `left` at which to look at the clock again
    cdef int64_t held           # bytes that will not be given back
    cdef readonly object expired

    cdef int spend(self, int64_t work) except -1 nogil
    cdef int hold(self, int64_t size) except -1 nogil
