from libcpp.vector cimport vector

from ejcore._hexagon cimport Point
from ejcore.solver._coverage cimport Coverage
from ejcore.solver._hosts cimport Hosts


cdef int complete(Coverage coverage, Hosts hosts, vector[Point]& unservable) except -1 nogil
cdef int tidy(Coverage coverage, Hosts hosts, bint slide) except -1 nogil
