cimport cython
from .profiles cimport Profiles
from .spacing cimport Spacing

ctypedef long long wide

cdef int NONE, OUT

@cython.final
cdef class Idle:
    cdef Spacing spacing
    cdef Profiles profiles
    cdef int[::1] job_lane, twin, first_rest, end_rest, mode
    cdef wide[::1] start, duration, changeover

    cdef double between(self, int job, int before, int task) noexcept nogil
    @cython.locals(at=Py_ssize_t)
    cdef double on(self, int machine) noexcept nogil
    cdef wide _resting(self, int lane, wide low, wide high) noexcept nogil
