"""Counts work, so that a search stops at the same point on every run and in every thread."""

from cpython.exc cimport PyErr_CheckSignals

cdef int64_t WORK_BETWEEN_LOOKS = 4_000_000
cdef int64_t MOST_BYTES = 1 << 28


class Exhausted(Exception):
    """The work is used up, or the time is."""


class OutOfMemory(Exhausted):
    """More work would not help, as the search holds all the memory that it may."""


cdef class Budget:
    """An allowance of work, in units of about a nanosecond, that also ends once `expired()`."""

    def __init__(self, int64_t work, expired):
        self.left = work
        self.next_look = max(work - WORK_BETWEEN_LOOKS, 0)
        self.expired = expired

    cdef int spend(self, int64_t work) except -1 nogil:
        self.left -= work
        if self.left > self.next_look:
            return 0
        with gil:
            PyErr_CheckSignals()
            if self.left <= 0 or self.expired():
                raise Exhausted
        self.next_look = max(self.left - WORK_BETWEEN_LOOKS, 0)
        return 0

    cdef int hold(self, int64_t size) except -1 nogil:
        self.held += size
        if self.held > MOST_BYTES:
            with gil:
                raise OutOfMemory
        return 0
