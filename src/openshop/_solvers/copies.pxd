cimport cython
from .event_queue cimport EventQueue
from .segments cimport Segments

cdef int NONE

@cython.final
cdef class CopyStacks:
    cdef EventQueue busy
    cdef int[::1] first, top, below, owner, ended

    @cython.locals(machine=int, copy=int)
    cdef void _release_all(self, int machines) noexcept
    @cython.locals(copy_of=int[::1], index=int, place=int, machine=int, copy=int)
    cpdef assign(self, Segments segments, int[::1] machine_of)
    cdef void _release(self, int copy) noexcept
