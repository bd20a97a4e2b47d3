cimport cython
from ..event_queue cimport EventQueue
from .augmenting_path cimport AugmentingPath
from .prefetch cimport Prefetch
from ..segments cimport Segments
from .shop cimport Shop

ctypedef long long wide

cdef int NONE, QUICK_REACH

@cython.final
cdef class Sweep:
    cdef readonly Shop shop
    cdef readonly Segments segments
    cdef readonly int finished, interruptions
    cdef AugmentingPath path
    cdef Prefetch prefetch
    cdef EventQueue events
    cdef int[::1] open_segment
    cdef bint recording
    cdef int wait_chance, preempt_chance
    cdef wide fingerprint

    cpdef void run(self, int finished) except *
    @cython.locals(shop=Shop, index=int, vertex=int)
    cdef void _serve_tight_vertices(self) noexcept
    @cython.locals(shop=Shop, index=int, vertex=int, end=int)
    cdef void _start_waiting_pairs(self) noexcept
    @cython.locals(shop=Shop, index=int, vertex=int, idle=int, credit=wide)
    cdef void _commit(self) except *
    @cython.locals(shop=Shop, before=int, after=int, end=wide)
    cdef void _switch(self, int job) except *
    @cython.locals(shop=Shop, due=int, index=int, vertex=int, operation=wide)
    cdef void _jump(self) noexcept
