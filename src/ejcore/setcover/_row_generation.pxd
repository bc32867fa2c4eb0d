cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._meter cimport Meter
from ejcore.setcover._domain cimport Domain
from ejcore.setcover._incumbent cimport Incumbent, Pool
from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._relaxation cimport Relaxation
from ejcore.setcover._sweep cimport Sweep


@cython.final
cdef class RowGeneration:
    cdef Incumbent incumbent
    cdef Domain domain
    cdef Pool pool
    cdef int64_t credit         # the work that it may still take
    cdef Matrix matrix          # of the generated rows; None once they change
    cdef vector[int64_t] duals  # of those rows
    cdef Relaxation relaxation  # of the matrix
    cdef Relaxation larger      # of more rows
    cdef list sweeps            # of the matrix, or None until it is ordered
    cdef int64_t sought         # the size of cover that they look for
    cdef bint has_band          # `band_order` has been tried on this matrix
    cdef bint too_wide          # with these duals, every sweep has too many states
    cdef bint settled           # the last iterations hardly raised the duals' total
    cdef int64_t relaxing, adding, sweeping  # the work that each has had
    cdef int failures           # how often more rows have not raised that total
    cdef int refinements        # how often a cover of the generated rows has missed others

    cdef int work(self, Matrix whole) except -1
    cdef int _take(self, Matrix matrix) except -1
    cdef int _take_whole(self, Matrix whole) except -1
    cdef int _relax(self) except -1
    cdef int _add_priced_rows(self, Matrix whole) except -1
    cdef int _sweep(self, Matrix whole) except -1
    cdef Sweep _next_sweep(self, Meter meter)
    cdef bint _find_cover(self, vector[int]& cover) except -1
    cdef int _refine(self, const vector[int]& cover, Matrix whole) except -1
