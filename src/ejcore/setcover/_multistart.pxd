from libcpp.vector cimport vector

from ejcore.setcover._domain cimport Domain
from ejcore.setcover._matrix cimport Matrix


cdef vector[int] columns_for(Domain domain, Matrix matrix, const vector[int]& ids) except *
