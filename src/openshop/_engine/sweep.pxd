cimport cython
from .agenda cimport Agenda
from .repair cimport Repair
from .scout cimport Scout
from .segments cimport Segments
from .shop cimport Shop

ctypedef long long wide

cdef int NONE, GLANCE

@cython.final
cdef class Sweep:
    cdef readonly Shop shop
    cdef readonly Segments segments
    cdef readonly int finished, interruptions
    cdef Repair repair
    cdef Scout scout
    cdef Agenda agenda
    cdef int[::1] open_segment
    cdef bint recording
    cdef int patience, boldness
    cdef wide fingerprint

    cpdef void run(self, int finished) except *
    @cython.locals(shop=Shop, index=int, vertex=int)
    cdef void _employ_the_needy(self) noexcept
    @cython.locals(shop=Shop, index=int, vertex=int, end=int)
    cdef void _start_waiting_pairs(self) noexcept
    @cython.locals(shop=Shop, index=int, vertex=int, idle=int, credit=wide)
    cdef void _commit(self) except *
    @cython.locals(shop=Shop, before=int, after=int, end=wide)
    cdef void _switch(self, int job) except *
    @cython.locals(shop=Shop, due=int, index=int, vertex=int, operation=wide)
    cdef void _jump(self) noexcept
