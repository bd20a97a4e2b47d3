cimport cython
from .profiles cimport Profiles

ctypedef long long wide

cdef int NONE
cdef double OVERDUE

@cython.final
cdef class Draft:
    cdef readonly int count
    cdef wide travel
    cdef public wide target, work
    cdef public double late_weight, waiting_weight, cost
    cdef readonly Profiles profiles
    cdef int[::1] job_of, machine_of, copies, first, end, route
    cdef wide[::1] duration, hold, release, due, tail
    cdef public wide[::1] start, pause_at
    cdef double[::1] length, waiting
    cdef public double[::1] pressure, paused

    @cython.locals(job=int, at=int)
    cpdef void place(self, int visit, wide start) noexcept
    @cython.locals(job=int, at=int, index=int)
    cdef void remove(self, int visit) noexcept
    @cython.locals(start=wide, machine=int, job=int, waiting=double, breakpoints=int)
    cdef void _count(self, int visit, int sign) noexcept
    @cython.locals(end=wide, beyond=wide, overdue=wide)
    cdef double lateness(self, int visit, wide start) noexcept
    @cython.locals(last=int, first=wide, end=wide)
    cdef double _waiting(self, int job) noexcept
    cdef double stay(self, wide start, wide end) noexcept
    @cython.locals(low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
    cdef double _paused_by(self, wide moment) noexcept
    @cython.locals(visit=int)
    cpdef void aim_at(self, wide target) noexcept
