cimport cython
from ..event_queue cimport EventQueue
from ..random_generator cimport RandomGenerator
from .snapshots cimport Snapshots
from .shop cimport Shop
from .sweep cimport Sweep

ctypedef long long wide

cdef wide MASK, POINT
cdef int MAX_LEVELS, CHILDREN_PER_PLACE, CHILDREN_PER_PARENT
cdef int MAX_SAVED_OPERATIONS, MAX_WAIT_CHANCE, PREEMPT_CHANCE

@cython.final
cdef class Beam:
    cdef Sweep sweep
    cdef Shop shop
    cdef Snapshots snapshots
    cdef readonly int level, levels, alive
    cdef int width, allowed, preempt_chance, stride, shift, best
    cdef wide ease, caution, reward
    cdef int[::1] parent, seed, vacated
    cdef wide[::1] met

    @cython.locals(parents=int, old=int, worst_first=EventQueue, least=wide, child=int, parent=int,
                   seed=int, score=wide, is_full=bint, place=int)
    cpdef void advance(self) except *
    @cython.locals(place=int, level=int)
    cpdef void replay(self) except *
    @cython.locals(random=RandomGenerator, state=wide)
    cdef void _step(self, int seed) except *
    @cython.locals(shop=Shop, score=wide, vertex=int)
    cdef wide _score(self) noexcept
    @cython.locals(sweep=Sweep, shop=Shop, mark=wide, job=int, place=wide)
    cdef bint _is_repeat(self) noexcept
