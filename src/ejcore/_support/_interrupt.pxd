# Lets Ctrl-C stop a loop that runs without the GIL.

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t


cdef enum:
    # A unit of work takes 1 to 50 ns. Checking more often would mean queueing for the GIL.
    WORK_BETWEEN_CHECKS = 1 << 22


cdef inline int spend(int64_t* work_done, int64_t work) except -1 nogil:
    """Add to a counter of work, and run Python's signal handlers whenever it fills."""
    work_done[0] += work
    if work_done[0] < WORK_BETWEEN_CHECKS:
        return 0
    work_done[0] = 0
    return _check_signals()


cdef inline int _check_signals() except -1 with gil:
    return PyErr_CheckSignals()
