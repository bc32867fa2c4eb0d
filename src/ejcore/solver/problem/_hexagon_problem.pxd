cimport cython

from ejcore.solver.problem._hosts cimport Hosts
from ejcore.solver.problem._region cimport Region


@cython.final
cdef class HexagonProblem(Region):
    cdef Hosts hosts

    cdef int _survey(self) except -1
