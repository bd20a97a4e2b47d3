cimport cython
from ..random_generator cimport RandomGenerator
from .peeling cimport Peeling

ctypedef long long wide

cdef int MAX_GAMBLE, TAIL_TENTHS, MAX_SCATTERED

@cython.final
cdef class RoundSearch:
    cdef Peeling peeling
    cdef RandomGenerator random
    cdef readonly int count
    cdef int width
    cdef int[::1] order, sizes, edges
    cdef wide[::1] durations, done
    cdef int[::1] pooled
    cdef wide[::1] pool

    @cython.locals(peeling=Peeling, count=int, chosen=int, piece=int)
    cdef int _peel_into(self, int place, int most) noexcept
    @cython.locals(peeling=Peeling, removed=int, made=int, index=int)
    cpdef void run(self, wide work_limit, int least) noexcept
    @cython.locals(place=int, chosen=int, first=int, stop=int)
    cpdef void replay(self, recorder) except *
    @cython.locals(size=int, first=int, index=int, last=int)
    cdef int _choose(self) noexcept
    @cython.locals(time=wide, count=int, place=int, chosen=int, piece=int, edge=int, other=int,
                   index=int)
    cdef void _pool(self, int removed) noexcept
    @cython.locals(index=int, place=int, duration=wide)
    cdef void _sort(self) noexcept
    cdef void _swap(self, int one, int other) noexcept
