cimport cython
from .shop cimport Shop

cdef int NONE, BATCH, CACHED_VERTICES

@cython.final
cdef class Prefetch:
    cdef Shop shop
    cdef int[::1] slots
    cdef int seen

    @cython.locals(shop=Shop, seen=int, index=int, job=int, slot=int, machine=int, ahead=int,
                   later=int)
    cdef void read_ends(self) noexcept
    @cython.locals(shop=Shop, seen=int, count=int, index=int, vertex=int, stop=int, slot=int)
    cdef void read_starts(self, int first, int reach) noexcept
