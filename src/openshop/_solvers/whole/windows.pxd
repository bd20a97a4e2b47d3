cimport cython

ctypedef long long wide

cdef wide NEVER

@cython.final
cdef class Windows:
    cdef int[::1] offset, repeating
    cdef wide[::1] opens, closes
    cdef wide period, first, last

    cdef wide next_start(self, int calendar, wide moment, wide duration) noexcept nogil
