cimport cython

ctypedef long long wide

cdef wide NEVER

@cython.final
cdef class Queues:
    cdef int[::1] head, tail, need, place
    cdef wide[::1] start

    cdef int add(self, int machine, int need, wide start) noexcept nogil
    cdef int remove(self, int machine, int need) noexcept nogil
    cdef int slide(self, int machine, int need, wide start) noexcept nogil
    cdef void _set(self, int at, int need, wide start) noexcept nogil
    cdef int after(self, int machine, wide moment) noexcept nogil
