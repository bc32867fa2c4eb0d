cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._bit_matrix cimport BitMatrix
from ejcore.setcover._bitset_search cimport Path
from ejcore.setcover._matrix cimport Matrix
from ejcore.setcover._meter cimport Lease, Meter


@cython.final
cdef class SharedSearch:
    cdef BitMatrix bits
    cdef int size
    cdef int outcome
    cdef vector[int] cover  # the result, as ids of columns
    cdef vector[Path] paths
    cdef list searches      # one for each thread
    cdef Lease lease

    # The present turn. The GIL guards these.
    cdef int next_path
    cdef int finder  # the first path that has found a cover
    cdef int64_t spent

    cdef int advance(self, int64_t work, Meter meter) except -1
    cdef int _hire(self, int threads) except -1
    cdef bint _share_out(self) except -1


cdef bint suits_bitsets(Matrix matrix, int64_t size) noexcept
cdef SharedSearch shared_search(Matrix matrix, int size, const vector[int64_t]& duals, Meter meter)
