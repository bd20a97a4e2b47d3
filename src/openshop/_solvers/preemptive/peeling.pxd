cimport cython
from ..random_generator cimport RandomGenerator
from .matching cimport Matching
from .work_left cimport WorkLeft

ctypedef long long wide

cdef int NONE, BATCH, SKIP
cdef double SPENDING

@cython.final
cdef class Peeling:
    cdef readonly WorkLeft graph
    cdef readonly Matching matching
    cdef RandomGenerator random
    cdef readonly int width, size
    cdef int first, fall, gamble
    cdef public bint is_careful
    cdef int[::1] heaviest, side
    cdef wide[::1] full_load
    cdef readonly int[::1] edges
    cdef readonly wide[::1] done

    @cython.locals(graph=WorkLeft, matching=Matching, vertex=int)
    cpdef void begin(self, wide time) noexcept
    @cython.locals(matching=Matching, before=wide, bottleneck=wide, is_gamble=bint, duration=wide)
    cpdef wide peel(self) noexcept
    cdef void _match(self) noexcept
    @cython.locals(matching=Matching, vertex=int, partner=int, left=wide)
    cdef void _drop_unusable(self) noexcept
    @cython.locals(matching=Matching, index=int, vertex=int, lowered=wide)
    cdef void _match_tight(self) noexcept
    @cython.locals(matching=Matching, is_any=bint, index=int, vertex=int)
    cdef bint _match_others(self) noexcept
    @cython.locals(graph=WorkLeft, vertex=int, slot=int)
    cdef wide _shorter(self) noexcept
    @cython.locals(graph=WorkLeft, matching=Matching, index=int, first=int, vertex=int,
                   shortest=wide, slot=int, left=wide, neighbour=int, is_wanted=bint)
    cdef void _match_finishing(self) noexcept
    @cython.locals(matching=Matching, duration=wide, most_left=wide, index=int, vertex=int,
                   partner=int, left=wide)
    cdef wide _longest(self) noexcept
    @cython.locals(matching=Matching, size=int, stop=int, vertex=int, later=int, partner=int,
                   left=wide, done=wide)
    cdef wide _run(self, wide duration) noexcept
