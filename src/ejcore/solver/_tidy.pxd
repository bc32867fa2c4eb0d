from libcpp.vector cimport vector

from ejcore._hexagon cimport Point
from ejcore.solver._coverage cimport Coverage
from ejcore.solver._hosts cimport Hosts
from ejcore.solver._points cimport PointIndex


cdef int lay_tiles(Coverage coverage, Hosts hosts) except -1 nogil
cdef int complete(Coverage coverage, Hosts hosts, vector[Point]& unservable) except -1 nogil
cdef int tidy(Coverage coverage, Hosts hosts, PointIndex pinned) except -1 nogil
