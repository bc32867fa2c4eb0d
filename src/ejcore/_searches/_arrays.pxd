# Ways into and out of NumPy arrays. Typed memoryviews would double the time to compile.

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libcpp.vector cimport vector


cdef inline void* data_of(array) except? NULL:
    """The pointer is good while the array lives and keeps its size."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS)
    cdef void* data = view.buf
    PyBuffer_Release(&view)
    return data


cdef inline int copy_array(array, vector[int]& numbers) except -1:
    cdef bytes raw = array.astype("intc").tobytes()
    cdef const int* first = <const int*><const char*>raw
    numbers.assign(first, first + len(raw) // sizeof(int))
    return 0


cdef inline object as_array(vector[int]& numbers):
    import numpy
    cdef bytes raw = b""
    if not numbers.empty():
        raw = (<const char*>numbers.data())[:numbers.size() * sizeof(int)]
    return numpy.frombuffer(raw, "intc")
