from ejcore.solver.covers._incumbent cimport Incumbent


cdef bint solve_if_small(Incumbent incumbent) except -1
