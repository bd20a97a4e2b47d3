cimport cython
from ..random_generator cimport RandomGenerator

ctypedef long long wide

cdef int NONE, UNKNOWN, ASKING, SPREAD, SMALL

@cython.final
cdef class Shop:
    cdef RandomGenerator random
    cdef readonly int jobs, vertices, edges
    cdef readonly wide makespan, now, work
    cdef bint is_noisy
    cdef readonly bint has_index
    cdef int copies, choices, changes, busy
    cdef wide[::1] state
    cdef wide[:] credit, left
    cdef int[::1] idle, changed, slot_of, operation_at
    cdef int[:] running, waiting, limit, is_changed, previous
    cdef unsigned short[::1] waits
    cdef int[:] end_at, neighbour_at

    @cython.locals(operation=int, job=int, machine=int)
    cdef void _add_up(self, int[::1] job_of, int[::1] machine_of, wide[::1] durations) noexcept
    @cython.locals(slot=int, vertex=int, degree=wide, rank=wide, ranks=wide)
    cdef void _share_out_slots(self, int[::1] copies) noexcept
    @cython.locals(operation=int, job=int, machine=int, slot=int, vertex=int)
    cdef void _fill_slots(self, int[::1] job_of, int[::1] machine_of) noexcept
    @cython.locals(operation=int, job=int, machine=int)
    cpdef void index_pairs(self, int[::1] job_of, int[::1] machine_of) except *
    cdef int _pair(self, int job, int machine) noexcept
    @cython.locals(pair=int)
    cdef void _toggle(self, int job, int machine) noexcept
    cdef int vertex_of(self, int end) noexcept
    cdef wide slack(self, int vertex) noexcept
    cdef int current(self, int job) noexcept
    cdef void touch(self, int vertex) noexcept
    @cython.locals(end=int, vertex=int)
    cpdef void start(self, int operation) noexcept
    @cython.locals(end=int, vertex=int)
    cdef void interrupt(self, int operation) noexcept
    @cython.locals(end=int, vertex=int)
    cdef void finish(self, int operation) noexcept
    @cython.locals(first=int, limit=int, origin=int, slot=int, stop=int, best=int, choices=int,
                   lap=int, last=int, found=int)
    cdef int free_end(self, int vertex, int reach) noexcept
    @cython.locals(is_job=bint, unasked=int, index=int, other=int, pair=int)
    cdef int _ask_changed(self, int vertex) noexcept
    cdef Py_ssize_t first_free(self, Py_ssize_t slot, Py_ssize_t stop) noexcept
    cdef wide _slack_at(self, int slot) noexcept
    cdef void _add_idle(self, int vertex, int copies) noexcept
    @cython.locals(source=int, neighbour=int)
    cdef void _move(self, int end, int target) noexcept
    cdef void _place(self, int end, int slot, int neighbour) noexcept
