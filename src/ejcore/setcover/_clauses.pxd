cimport cython
from libc.stdint cimport int8_t, int64_t
from libcpp.vector cimport vector

from ejcore.setcover._derivations cimport Derivations
from ejcore.setcover._matrix cimport Matrix

cdef enum:
    NONE = -1


cdef struct Clause:  # It stands in the arena, and its literals follow it.
    int size
    int number   # in the derivations
    int glue     # how many decision levels it joined when it was learned; 0 if it is kept for good
    int used_at  # the last conflict that it took part in
    int resume   # where the last look for a literal to watch ended


cdef struct Watch:
    int blocker  # another literal of the clause; while that holds, the clause need not be read
    int clause   # its place in the arena, or the complement of that if it has two literals


cdef struct Variable:
    int level
    int reason  # the clause that forced it, or NONE
    int place   # in the queue of decisions, or NONE


@cython.final
cdef class Clauses:
    cdef Matrix matrix
    cdef Derivations derivations
    cdef vector[int] arena
    cdef vector[vector[Watch]] watches  # by literal
    cdef vector[int8_t] truth           # by literal: 1, -1, or 0 while it is open
    cdef vector[Variable] variables
    cdef vector[char] phases            # by variable: its last value
    cdef vector[int] trail, levels      # the true literals in order, and where each level starts
    cdef size_t propagated              # so many of the trail
    cdef int last_place                 # of the queue; every variable after it has a value
    cdef bint has_high_needs            # some row needs more than any one column gives
    cdef int64_t work                   # that the meter has not been told of
    cdef vector[int] scratch

    cdef int add_variable(self) except -1 nogil
    cdef int add(self, vector[int]& literals, int number, int glue) except -1 nogil
    cdef int open_level(self) except -1 nogil
    cdef int assign(self, int literal, int reason) except -1 nogil
    cdef int propagate(self) except -2 nogil
    cdef int _visit_watches(self, int falsified) except -2 nogil
    cdef int _look_at_row(self, int row) except -2 nogil
    cdef void backtrack(self, int level) noexcept nogil
    cdef int forget(self) except -1 nogil
    cdef int64_t size_in_bytes(self) noexcept nogil


cdef Clauses clauses_of(Matrix matrix, Derivations derivations)


# A literal is twice its variable, plus 1 if it says that the variable is false.

cdef inline int true_(int variable) noexcept nogil:
    return 2 * variable


cdef inline int false_(int variable) noexcept nogil:
    return 2 * variable + 1


cdef inline Clause* clause_at(Clauses clauses, int place) noexcept nogil:
    return <Clause*>(clauses.arena.data() + place)


cdef inline int* literals_of(Clause* clause) noexcept nogil:
    return <int*>(clause + 1)
