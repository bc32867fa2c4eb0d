from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.problem._coverage cimport Coverage
from ejcore.solver.problem._hosts cimport Hosts
from ejcore.solver.containers._points cimport PointIndex


cdef int lay_tiles(Coverage coverage, Hosts hosts) except -1 nogil
cdef int complete(Coverage coverage, Hosts hosts, vector[Point]& unservable) except -1 nogil
cdef int tidy(Coverage coverage, Hosts hosts, PointIndex pinned) except -1 nogil
