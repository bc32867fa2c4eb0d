# What an exhaustive search for a cover of some size comes to.

cdef enum Outcome:
    FOUND
    IMPOSSIBLE
    UNDECIDED  # for want of work
    TOO_WIDE   # for want of room
