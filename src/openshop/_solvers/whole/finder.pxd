cimport cython
from ..random_generator cimport RandomGenerator
from .board cimport Board
from .vacancies cimport Vacancies
from .windows cimport Windows

ctypedef long long wide

cdef int NONE
cdef wide LATEST, NEVER
cdef double WORST, JOB_SCRAP

@cython.final
cdef class Finder:
    cdef readonly Board board
    cdef RandomGenerator random
    cdef readonly Vacancies vacancies
    cdef Windows windows
    cdef int[::1] first_mode, end_mode, calendar_of, most_visits, most_days, best_machines
    cdef public bint minds_job, minds_days, may_be_late
    cdef public double day_cost
    cdef double pull, noise, best_cost
    cdef wide anchor, arrives, leaves, on_time, enough, gap_first, gap_last, best
    cdef int gap, last_gap, best_mode

    cpdef void prefer(self, wide anchor, double pull, double noise) noexcept nogil
    @cython.locals(is_at_previous=bint)
    cpdef bint put(self, int task, wide low, wide high) noexcept nogil
    cpdef bint find(self, int task, wide low, wide high) noexcept nogil
    cpdef bint is_at_limit(self, int job) noexcept nogil
    cdef bint is_at_day_limit(self, int job) noexcept nogil
    cdef void _scan_its_days(self, int task, wide low, wide high) noexcept nogil
    cdef void _survey(self, int task) noexcept nogil
    @cython.locals(skips_lane=bint)
    cdef void _scan(self, int task, wide start, wide latest) noexcept nogil
    cdef void _begin_gaps(self, int task) noexcept nogil
    cdef wide _next_for_job(self, int task, wide start) noexcept nogil
    cdef wide _next_in_hours(self, int task, wide start) noexcept nogil
    cdef void _try_stretch(self, int task, wide first, wide last) noexcept nogil
    cdef void _try(self, int task, wide start) noexcept nogil
