cimport cython

ctypedef long long wide

@cython.final
cdef class Spacing:
    cdef readonly wide least, most
    cdef wide within
    cdef readonly int days
    cdef int zones, stages
    cdef int[::1] place, zone, precedes
    cdef readonly int[::1] stage
    cdef readonly list depth
    cdef wide[::1] table
    cdef readonly wide[::1] pause_at, morning
    cdef double[::1] paused

    cpdef wide travel(self, int origin, int destination) noexcept nogil
    cpdef bint comes_before(self, int earlier, int later) noexcept nogil
    cpdef int day_of(self, wide moment) noexcept nogil
    cdef bint is_one_day(self, wide moment, wide other) noexcept nogil
    cdef double stay(self, wide start, wide end) noexcept nogil
    cdef double gap(self, wide end, wide start) noexcept nogil
    cdef double _paused_by(self, wide moment) noexcept nogil
