cimport cython

from ejcore.domains.hexagons._hosts cimport Hosts
from ejcore.domains.hexagons._region cimport Region


@cython.final
cdef class HexagonProblem(Region):
    cdef Hosts hosts

    cdef int _survey(self) except -1
