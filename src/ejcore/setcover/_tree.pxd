cimport cython
from libc.stdint cimport int8_t, int64_t
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._meter cimport Meter, Lease
from ejcore.setcover._subproblem cimport Best, Subproblem

# A node's bound and estimate, both negated so that the lowest comes first, and then its number.
ctypedef pair[pair[int64_t, double], int] Waiting


cdef struct TreeNode:
    int parent
    int children      # the child with the column at 1, or 0 in a leaf; the other child is next
    int64_t bound     # proved; its parent's until it is solved
    double estimate   # the same before it is rounded up
    # For the proof:
    int64_t scale, cutoff
    vector[int64_t] duals
    int place         # of the column that it branches on, in its own matrix
    # For its children, by the root's rows and columns:
    int column
    int unsolved      # how many of the two are still waiting
    vector[int8_t] fixed
    vector[float] primal, dual


@cython.final
cdef class Tree:
    cdef Matrix first                    # which the root came from
    cdef Subproblem root
    cdef Best best
    cdef vector[TreeNode] nodes
    cdef priority_queue[Waiting] waiting
    cdef int64_t stored                  # how many duals the nodes hold
    cdef int64_t solving, diving         # the work that each has had
    cdef Lease lease

    cdef int64_t lower_bound(self) noexcept
    cdef bint is_full(self) noexcept
    cdef int solve_next(self, Meter meter) except -1
    cdef Subproblem _subproblem(self, int number, vector[int8_t]& fixed, Meter meter)
    cdef int _branch(self, int number, Subproblem solved, Subproblem left) except -1
    cdef list steps(self, int64_t claim)


cdef Tree tree_of(Matrix first, Subproblem root, Best best, Meter meter)
cdef int deciding_columns(Matrix first, Subproblem left) noexcept
