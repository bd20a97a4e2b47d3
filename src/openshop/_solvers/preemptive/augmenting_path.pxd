cimport cython
from .shop cimport Shop

ctypedef long long wide

cdef int NONE, NO_PATH, REACH, EXTRA_WORK, INTERRUPTION, LEFT_IDLE

@cython.final
cdef class AugmentingPath:
    cdef Shop shop
    cdef wide[::1] seen
    cdef int[::1] price, loses, taken_by, queue
    cdef wide searches, enough
    cdef int tight, head, tail, best_price, best_vertex, best_end

    @cython.locals(vertex=int)
    cdef void augment(self, int tight) noexcept
    cdef bint _is_satisfied(self) noexcept
    @cython.locals(is_alone=bint)
    cdef void _offer(self, int price, int vertex, int end) noexcept
    @cython.locals(end=int)
    cdef void _enter(self, int vertex, int price, bint at_front) noexcept
    @cython.locals(shop=Shop, first=int, limit=int, slot=int, _=int, wanted=int)
    cdef void _expand(self, int vertex) noexcept
    @cython.locals(slot=int, holder=int, operation=int, is_new=bint, total=int)
    cdef void _enter_holders(self, int wanted, int end, int price) noexcept
    @cython.locals(vertex=int, end=int)
    cdef void _flip(self) noexcept
