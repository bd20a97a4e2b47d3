cimport cython

ctypedef long long wide

@cython.final
cdef class Segments:
    cdef public int count
    cdef int room
    cdef list columns
    cdef readonly int[::1] operation
    cdef readonly wide[::1] start, end

    @cython.locals(index=int)
    cpdef int append(self, int operation, wide start, wide end) except -1
    @cython.locals(index=int)
    cpdef list reaching(self, wide moment)
    @cython.locals(index=int)
    cpdef list rows(self, indices)
    @cython.locals(index=int)
    cpdef void replace(self, list indices, list rows) except *
