"""Counts work, so that a search stops at the same point on every run and in every thread."""

from cpython.exc cimport PyErr_CheckSignals

cdef int64_t WORK_BETWEEN_LOOKS = 4_000_000


class Exhausted(Exception):
    """The work is used up, or the time is."""


class OutOfDepth(Exhausted):
    """More work would not help: the problem is too large, or rounding has barred the way."""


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
