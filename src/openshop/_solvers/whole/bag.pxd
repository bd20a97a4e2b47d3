cimport cython
from ..random_generator cimport RandomGenerator

cdef int NONE

@cython.final
cdef class Bag:
    cdef int[::1] items, place
    cdef readonly int size

    cdef void file(self, int task, bint is_member) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef int draw(self, RandomGenerator random) noexcept nogil
