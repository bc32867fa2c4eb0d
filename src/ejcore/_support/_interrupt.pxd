# Lets Ctrl-C stop a loop that runs without the GIL. In the solver, a `Meter` does that.

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t


cdef enum:
    # A step takes 1 to 50 ns. Checking more often would mean queueing for the GIL.
    STEPS_BETWEEN_CHECKS = 1 << 22
    SIDES = 6  # steps that a node or a hexagon counts for


cdef inline int heed_interrupts(int64_t* unchecked, int64_t steps) except -1 nogil:
    """Add to a count of steps, and run Python's signal handlers whenever it fills."""
    unchecked[0] += steps
    if unchecked[0] < STEPS_BETWEEN_CHECKS:
        return 0
    unchecked[0] = 0
    return _check_signals()


cdef inline int _check_signals() except -1 with gil:
    return PyErr_CheckSignals()
