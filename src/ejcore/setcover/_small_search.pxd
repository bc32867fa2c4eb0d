from ejcore.setcover._incumbent cimport Incumbent, Pool


cdef bint solve_if_small(Incumbent incumbent, Pool pool) except -1
