cimport cython

ctypedef long long wide

cdef wide NEVER
cdef int BLOCK_BITS, BLOCK

@cython.final
cdef class EventQueue:
    cdef Py_ssize_t blocks
    cdef wide[::1] moments, entries

    cdef wide earliest(self) noexcept
    @cython.locals(node=Py_ssize_t)
    cdef void put(self, int vertex, wide moment) noexcept
    @cython.locals(node=Py_ssize_t, moment=wide, least=wide, count=int, first=int, vertex=int)
    cdef int pop(self, int[::1] vertices, int most) noexcept
