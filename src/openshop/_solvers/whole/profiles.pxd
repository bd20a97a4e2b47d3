cimport cython

ctypedef long long wide

cdef wide NEVER

@cython.final
cdef class Profiles:
    cdef int[::1] first, last, used
    cdef wide[::1] time

    @cython.locals(low=Py_ssize_t, size=Py_ssize_t, half=Py_ssize_t)
    cdef Py_ssize_t find(self, int machine, wide moment) noexcept nogil
    @cython.locals(at=Py_ssize_t)
    cdef wide first_full(self, int machine, int copies, wide start, wide end) noexcept nogil
    @cython.locals(at=Py_ssize_t, first=Py_ssize_t)
    cdef void add(self, int machine, wide start, wide end, int change) noexcept nogil
    cdef wide distance(self, int machine, wide start, wide end) noexcept nogil
    cpdef int peak(self, int machine) noexcept nogil
    cdef Py_ssize_t _split(self, int machine, Py_ssize_t at, wide moment) noexcept nogil
    cdef void _join(self, int machine, Py_ssize_t at) noexcept nogil
