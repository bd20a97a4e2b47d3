cimport cython

@cython.final
cdef class Dice:
    cdef long long state

    cpdef int below(self, int bound) noexcept
