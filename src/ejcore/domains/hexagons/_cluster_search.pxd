cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._domain cimport HexagonDomain
from ejcore.domains.hexagons._problem cimport Problem
from ejcore.setcover._search cimport Search


@cython.final
cdef class ClusterSearch:
    cdef readonly Problem problem
    cdef HexagonDomain domain
    cdef Search engine  # holds the cover, the bound and the proof, by the domain's ids

    cdef object layout               # that the cluster comes from, or None
    cdef object model                # of the cluster at a small radius; None until it is wanted
    cdef ClusterSearch model_search
    cdef int64_t stretched_size      # of the last of its covers that was tried

    cdef vector[Point] counted       # the cover whose multiplicities were last asked for
    cdef dict served                 # and those, or None

    cdef vector[Point] hosts(self) except *
    cdef vector[Point] proof_rows(self) except *
    cdef vector[Point] generated_rows(self) except *
    cdef vector[Point] sample_rows(self) except *
    cdef vector[Point] maximal_hosts(self) except *
    cdef int replace(self, const vector[Point]& hosts) except -1
    cdef dict multiplicities_under(self, const vector[Point]& cover)
    cdef int _advance(self, crew, int64_t work) except -1
    cdef int _settle_one_host(self, crew) except -1
    cdef bint _is_worth_a_model(self) except -1
    cdef int _stretch_from_model(self, crew) except -1
