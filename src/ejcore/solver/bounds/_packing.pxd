from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.solver.problem._problem cimport Problem


cdef int pack(Problem problem, vector[Point]& packing) except -1
