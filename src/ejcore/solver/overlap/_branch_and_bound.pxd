from libc.stdint cimport int64_t, uint64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.containers._budget cimport Budget
from ejcore.solver.overlap._lookahead cimport Lookahead
from ejcore.solver.problem._problem cimport Problem, Reach
from ejcore.solver.containers._table cimport Table


cdef struct Word:  # 64 rows
    int at
    uint64_t bits


cdef struct Group:  # the columns of one kind that serve a row
    int kind
    vector[int] columns


cdef struct Move:
    int64_t cost
    int column
    int stage  # that it leads to


cdef class BranchAndBound:
    cdef int64_t t
    cdef Lookahead lookahead
    cdef Budget budget
    cdef vector[Point] rows             # the nodes to serve, in the order to serve them
    cdef vector[Point] columns          # the hosts
    cdef vector[int64_t] prices         # by column; if there are none, overlap is the cost
    cdef Reach row_index
    cdef Reach column_index
    cdef vector[int] kinds              # by column. This and the next two are filled as needed.
    cdef vector[vector[Word]] balls     # by column: the rows that it serves
    cdef vector[vector[Group]] groups   # by row

    cdef vector[uint64_t] served        # the rows that the balls on the path serve
    cdef vector[int] path
    cdef vector[Move] moves             # a stack of lists, one for each ball on the path
    cdef vector[uint64_t] undo          # likewise, the words of `served` that each has changed
    cdef Table states
    cdef vector[int64_t] floors         # by state: what finishing from there costs at least
    cdef vector[uint64_t] key           # scratch, as is the next
    cdef vector[int] found

    cdef int64_t best_cost
    cdef vector[Point] best             # empty until a cover is found

    cdef int run(self, int size, int64_t cutoff) except -1 nogil
    cdef int64_t _finish(self, int stage, int64_t paid, int first, int last) except -1 nogil
    cdef int64_t _list_moves(self, int stage, int row, int64_t limit) except -1 nogil
    cdef int _state(self, int first, int last) except -2 nogil
    cdef int _group_columns(self, int row) except -1 nogil
    cdef int _pack_ball(self, int column) except -1 nogil


cdef BranchAndBound branch_and_bound(
    Problem problem, Lookahead lookahead, const vector[Point]& rows, const vector[Point]& columns
)
