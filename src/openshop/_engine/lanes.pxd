cimport cython
from .agenda cimport Agenda
from .segments cimport Segments

cdef int NONE

@cython.final
cdef class Lanes:
    cdef Agenda busy
    cdef int[::1] first, top, below, owner, ended

    @cython.locals(machine=int, lane=int)
    cdef void _release_all(self, int machines) noexcept
    @cython.locals(copy_of=int[::1], index=int, place=int, machine=int, lane=int)
    cpdef assign(self, Segments segments, int[::1] machine_of)
    cdef void _release(self, int lane) noexcept
