cimport cython
from ..gil cimport Gil
from ..random_generator cimport RandomGenerator

ctypedef long long wide

cdef int MAX_LIFTED, FAR_CHANCE, REVERSAL_CHANCE
cdef wide NEVER

@cython.final
cdef class Sequence:
    cdef RandomGenerator random
    cdef Gil gil
    cdef int[::1] first, holds, is_held, kept, lifted
    cdef readonly int[::1] order, best_order
    cdef wide[::1] length, ready, before, after
    cdef readonly wide[::1] start
    cdef double[::1] levels
    cdef int size
    cdef wide makespan
    cdef readonly wide best, work

    cpdef void run(self, wide work_limit, double heat, wide bound) noexcept
    cdef void _step(self, double heat) noexcept nogil
    cdef wide _reverse(self) noexcept nogil
    cdef wide _reinsert(self, double allowed) noexcept nogil
    cpdef wide insert(self, int task) noexcept nogil
    cpdef void adopt(self, int[::1] order) noexcept nogil
    cdef void _keep(self, wide makespan) noexcept nogil
    @cython.locals(start=wide, end=wide, makespan=wide, meets=int, at=Py_ssize_t)
    cdef wide _pass(self, int first, int step, wide[::1] ends) noexcept nogil
