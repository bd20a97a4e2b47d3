cimport cython
from ..segments cimport Segments

ctypedef long long wide

cdef int NONE

@cython.final
cdef class Recorder:
    cdef readonly Segments segments
    cdef readonly wide now
    cdef int[::1] job_of, latest
    cdef public int[::1] operation_of
    cdef readonly wide[::1] left

    @cython.locals(segments=Segments, index=int, operation=int)
    cdef void _cut(self) noexcept
    @cython.locals(segments=Segments, now=wide, piece=Py_ssize_t, operation=int, job=int, last=int)
    cpdef void add(self, int[::1] edges, wide[::1] done, wide duration) except *
