cimport cython
from ..random_generator cimport RandomGenerator
from .board cimport Board
from .finder cimport Finder

ctypedef long long wide

cdef int NONE, OUT, REST_CHANCE
cdef wide LATEST
cdef double SCARCE_FIRST, NOISE

@cython.final
cdef class Ruin:
    cdef Board board
    cdef Finder finder
    cdef RandomGenerator random
    cdef double[::1] scarcity, key
    cdef int[::1] is_pinned, movable, stack
    cdef public bint spares_previous
    cdef wide moment
    cdef double noise
    cdef int height, draws, max_jobs, max_string, whole_chance, late_chance, far_chance, hop_chance
    cdef int earliest_chance, by_job_chance, by_start_chance, scarce_chance, pool_chance

    cdef bint move(self, int tier, double allowed) noexcept nogil
    cdef bint _happens(self, int chance) noexcept nogil
    cdef bint _can_lift(self, int task) noexcept nogil
    cdef int _seed(self) noexcept nogil
    cdef bint _is_worse_off(self, int task, int other) noexcept nogil
    cdef void _ruin(self, int task) noexcept nogil
    cdef int _neighbour(self, int task) noexcept nogil
    cdef int _met_on(self, int machine, int task) noexcept nogil
    cdef void _lift_string(self, int task, int size) noexcept nogil
    cdef void _stack_up(self) noexcept nogil
    cdef bint _recreate(self, int tier, double allowed) noexcept nogil
    @cython.locals(reach=wide, is_near=bint)
    cdef bint _put(self, int task, double spare) noexcept nogil
    cdef bint _make_way(self, int task) noexcept nogil
