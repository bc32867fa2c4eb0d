from ejcore.solver._bounds cimport Bounds


cdef bint solve_if_small(Bounds bounds) except -1
