"""Counts work and memory. Work, unlike time, stops a search at the same point on every run."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport INT64_MAX
from ejcore.setcover.options cimport MEMORY_GRANT, WORK_BETWEEN_LOOKS


class Exhausted(Exception):
    """The work is used up, or the time is."""


class OutOfMemory(Exhausted):
    """More work would not help, as the search holds all the memory that it may."""


cdef Meter meter_of(crew, int64_t work=INT64_MAX):
    """A counter that raises `Exhausted` after so much work, or when the crew's time is up.

    A unit of work takes about a nanosecond. With no crew there is no time limit.
    """
    cdef Meter meter = Meter.__new__(Meter)
    meter.allowed, meter.next_look = work, min(work, WORK_BETWEEN_LOOKS)
    meter.crew, meter.lease = crew, lease_of(crew)
    return meter


@cython.final
cdef class Meter:
    cdef int spend(self, int64_t work) except -1 nogil:
        self.spent += work
        if self.spent < self.next_look:
            return 0
        with gil:
            PyErr_CheckSignals()
            if self.spent >= self.allowed or self.crew is not None and self.crew.expired():
                raise Exhausted
        self.next_look = min(self.spent + WORK_BETWEEN_LOOKS, self.allowed)
        return 0

    cdef int hold(self, int64_t size) except -1 nogil:
        return self.lease.resize(self.lease.size + size)


@cython.final
cdef class Memory:
    """The bytes that the searches of one call may hold together. The GIL guards the count."""

    def __init__(self, int64_t limit):
        self.limit = limit


cdef Lease lease_of(crew):
    cdef Lease lease = Lease.__new__(Lease)
    lease.memory = None if crew is None else crew.memory
    lease.granted = MEMORY_GRANT  # what is smaller goes uncounted
    return lease


@cython.final
@cython.no_gc
cdef class Lease:
    """A share of the memory, which is given back when this object is freed."""

    cdef int resize(self, int64_t size) except -1 nogil:
        """Call this before allocating."""
        cdef int64_t more = size + MEMORY_GRANT - self.granted
        if size > self.granted and self.memory is not None:
            with gil:
                if self.memory.held + more > self.memory.limit:
                    raise OutOfMemory
                self.memory.held += more
                self.memory.peak = max(self.memory.peak, self.memory.held)
            self.granted += more
        self.size = size
        return 0

    cdef void release(self) noexcept with gil:
        if self.memory is not None:
            self.memory.held -= self.granted - MEMORY_GRANT
        self.size, self.granted = 0, MEMORY_GRANT

    def __dealloc__(self):
        self.release()
