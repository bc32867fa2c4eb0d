cimport cython
from libc.stdint cimport int64_t

from ejcore.setcover._annealing cimport Annealing
from ejcore.setcover._branch_and_cut cimport BranchAndCut
from ejcore.setcover._meter cimport Meter
from ejcore.setcover._cost_search cimport CostSearch
from ejcore.setcover._domain cimport Domain
from ejcore.setcover._incumbent cimport Incumbent, Pool
from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._multistart cimport Multistart
from ejcore.setcover._neighbourhoods cimport Neighbourhoods
from ejcore.setcover._row_generation cimport RowGeneration


@cython.final
cdef class Search:
    cdef Domain domain
    cdef readonly Incumbent incumbent
    cdef Pool pool
    cdef readonly object stopped  # why more time would not help, if so
    cdef int64_t spent            # work, so far
    cdef int64_t round_work       # for each local search of a round; 0 before the first
    cdef bint estimated           # the domain's start and packing have been tried
    cdef Matrix whole             # None until the domain lists it

    cdef RowGeneration generation  # for a plain question, as is the next
    cdef Multistart multistart
    cdef Annealing annealing      # under a budget
    cdef CostSearch cost_search   # for any other question that is not plain
    cdef Neighbourhoods areas     # for those too, once the cuts have stalled
    cdef BranchAndCut exact       # for either kind, once its whole matrix is listed
    cdef int64_t exact_credit     # the work that it may still take
    cdef bint exact_failed        # it ran out of memory

    cdef int estimate(self) except -1
    cdef int _round(self, crew, Meter meter) except -1
    cdef int _plain_round(self, crew, Meter meter) except -1
    cdef int _general_round(self, crew) except -1
    cdef int _begin_exact(self, Meter meter) except -1
    cdef void _credit_exact(self, int64_t work) noexcept
    cdef int _collect_exact(self) except -1
    cdef int _collect_general(self) except -1
    cdef int _release(self) except -1
