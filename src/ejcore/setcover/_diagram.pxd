cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter, Lease
from ejcore.setcover._matrix cimport Matrix


cdef struct DiagramNode:  # the covers that start with one column, and the covers of `rest`
    int place     # of that column, in the sweep
    int taken     # the node for the columns that follow it
    int rest      # the next node of the same state, whose column comes later
    int64_t tie   # the least sum of the numbers that break ties, among all these covers


@cython.final
cdef class Diagram:
    cdef vector[DiagramNode] nodes   # each comes after those that it points to
    cdef vector[int] columns  # their ids, by place in the sweep
    cdef int root
    cdef readonly int64_t total  # what each cover costs, which in a plain matrix is its size
    cdef Lease lease

    cdef int _cheapest_rest(self, int node) noexcept nogil


cdef Diagram diagram_of(
    Matrix matrix, int64_t total, vector[int]& order, const vector[int64_t]& duals, int64_t scale,
    const int64_t[::1] ties, Meter meter,
)
