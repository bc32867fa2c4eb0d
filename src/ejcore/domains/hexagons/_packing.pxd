from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._problem cimport Problem


cdef int pack(Problem problem, vector[Point]& packing) except -1
