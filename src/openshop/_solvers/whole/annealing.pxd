cimport cython
from ..gil cimport Gil
from ..random_generator cimport RandomGenerator
from .bag cimport Bag
from .board cimport Board
from .chain cimport Chain
from .finder cimport Finder
from .ruin cimport Ruin

ctypedef long long wide

cdef int OUT, STRESS_PERIOD
cdef double TOLERANCE

@cython.final
cdef class Annealing:
    cdef Board board
    cdef Finder finder
    cdef Ruin ruin
    cdef Chain chain
    cdef RandomGenerator random
    cdef Gil gil
    cdef Bag unsaved
    cdef int[::1] aims, best_mode, best_machine
    cdef wide[::1] best_start
    cdef double[::1] goal, levels
    cdef readonly double[::1] best_score
    cdef int ruin_chance
    cdef double stress

    cpdef void run(self, wide work_limit, double heat) noexcept
    cpdef bint is_at_goal(self) noexcept nogil
    cdef void _step(self, double heat) noexcept nogil
    cdef bint _is_accepted(self, double allowed) noexcept nogil
    cdef void _keep(self) noexcept nogil
    cdef void _save(self) noexcept nogil
    cpdef void restore_best(self) noexcept nogil
