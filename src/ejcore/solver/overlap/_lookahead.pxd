from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.problem._problem cimport Problem, Reach
from ejcore.solver.containers._table cimport Table

cdef enum:
    HOPELESS = 0  # the stage from which the balls that are left cannot serve the witnesses
    UNKNOWN = -1


cdef class Lookahead:
    cdef int64_t t
    cdef Budget budget
    cdef Reach index                    # of the witnesses
    cdef vector[int64_t] weights
    cdef size_t words                   # in a set of witnesses
    cdef Table kinds                    # each set of witnesses that some host serves
    cdef vector[vector[int]] maximal  # by witness: the maximal kinds that hold it
    cdef Table stages                   # each set of bare witnesses, and then the balls left
    cdef vector[char] hopeful           # by stage
    cdef vector[vector[int]] sequels    # by stage and kind: what `after` has answered
    cdef vector[uint64_t] key           # scratch, as is the next
    cdef vector[int] found

    cdef int kind_of(self, Point host) except -1 nogil
    cdef int start(self, int balls) except -1 nogil
    cdef int after(self, int stage, int kind) except -1 nogil
    cdef int _place(self, int stage, int kind) except -1 nogil
    cdef int _judge(self) except -1 nogil


cdef Lookahead lookahead_of(Problem problem, const vector[Point]& witnesses)
