from ejcore.solver.covers._incumbent cimport Bounds


cdef bint solve_if_small(Bounds bounds) except -1
