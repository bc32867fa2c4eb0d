from ejcore.domains.hexagons._incumbent cimport Incumbent


cdef bint solve_if_small(Incumbent incumbent) except -1
