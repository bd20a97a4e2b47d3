cimport cython
from .bag cimport Bag
from .idle cimport Idle
from .profiles cimport Profiles
from .queues cimport Queues
from .spacing cimport Spacing

ctypedef long long wide

cdef int NONE, OUT, NEW, MISSING, LOST, MOVED, SHORTFALL, SQUARES, FINISH, DAYS, LOADS, WAITING
cdef wide NEVER
cdef double OVERDUE

@cython.final
cdef class Board:
    cdef int count, jobs, last_tier
    cdef wide travel, target, limit
    cdef public wide work, edge
    cdef public double guide_weight
    cdef double guide
    cdef bint has_even_gaps, has_compact, counts_machines, minds_waiting
    cdef Spacing spacing
    cdef readonly Profiles profiles
    cdef Queues queues
    cdef Idle idle
    cdef Bag recounted
    cdef int[::1] origin, twin, is_lane, is_pooled, is_compact, job_lane, least_visitors, bond, waiter
    cdef readonly wide[::1] load
    cdef readonly Bag touched, left_out, urgent, late
    cdef int[::1] job_of, first_need, task_of, tier, least, is_over, was_machine, copies
    cdef int[::1] kept_mode, kept_machine, first, end, route, is_lifted
    cdef readonly int[::1] mode, machine, visitors
    cdef wide[::1] duration, changeover, release, due, tail, was, kept_start, busy, lifted
    cdef readonly wide[::1] start
    cdef readonly double[::1] score, pressure
    cdef double[::1] kept_score, weight, waiting, kept_waiting

    cpdef void place(self, int task, wide start, int mode) noexcept nogil
    cpdef void remove(self, int task) noexcept nogil
    cdef void lift(self, int task) noexcept nogil
    cpdef void undo(self) noexcept nogil
    cpdef void keep(self) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef void stress(self, double step) noexcept nogil
    cdef bint has_changed(self, int task) noexcept nogil
    cpdef bint stays(self, int task) noexcept nogil
    cpdef int visits(self, int job) noexcept nogil
    cdef bint is_another_day(self, int job, wide start) noexcept nogil
    cdef int count_days(self, int job) noexcept nogil
    @cython.locals(is_same=bint)
    cdef bint breaks_bond(self, int need, int machine, int other) noexcept nogil
    cdef bint is_short(self, int machine) noexcept nogil
    cdef wide ends(self, int task) noexcept nogil
    cdef wide walk(self, int task, int later) noexcept nogil
    cdef bint precedes(self, int task, int later) noexcept nogil
    cdef double lateness(self, int task, wide start) noexcept nogil
    cdef double guide_at(self, int task, wide start) noexcept nogil
    cdef double loss(self, int tier) noexcept nogil
    cdef void _enter(self, int task) noexcept nogil
    cdef void _leave(self, int task) noexcept nogil
    cdef void _occupy(self, int task, int sign) noexcept nogil
    cdef void _count(self, int task, int sign) noexcept nogil
    cdef void _count_machines(self, int task, int sign) noexcept nogil
    cdef void _count_waiting(self, int task) noexcept nogil
    cdef void _set_waiting(self, int owner, double waiting) noexcept nogil
    @cython.locals(is_plain=bint)
    cdef double _waiting(self, int job) noexcept nogil
    @cython.locals(was_placed=bint)
    cdef void _requeue(self, int task) noexcept nogil
    @cython.locals(has_window=bint, is_owed=bint, is_sought=bint)
    cdef void _file(self, int task) noexcept nogil
    cpdef void aim_at(self, wide target, wide limit) noexcept nogil
    cpdef void seek_up_to(self, int tier) noexcept nogil
    cdef bint _is_spare(self, int task) noexcept nogil
    cpdef void mind_waiting(self, bint minds_waiting) noexcept nogil
    cpdef wide makespan(self) noexcept nogil
    cpdef int count_missing(self) noexcept nogil
