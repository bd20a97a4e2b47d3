cimport cython
from .work_left cimport WorkLeft

ctypedef long long wide

cdef int NONE, MAX_OPTIONAL, BATCH, CACHED_VERTICES

@cython.final
cdef class Matching:
    cdef WorkLeft graph
    cdef wide[:] left, seen
    cdef int[:] partner, edge, parent, via
    cdef int[::1] queue
    cdef readonly wide time, threshold, searches, blocked, work
    cdef double share
    cdef bint keeps_finishing

    @cython.locals(vertex=int)
    cdef void clear(self) noexcept
    cdef wide slack(self, int vertex) noexcept
    @cython.locals(slack=wide, spent=wide)
    cdef wide allowance(self, int vertex) noexcept
    cdef wide reach(self, int vertex, int neighbour, wide left) noexcept
    cdef bint is_usable(self, int vertex, int neighbour, wide left) noexcept
    @cython.locals(neighbour=int)
    cdef void join(self, int vertex, int slot) noexcept
    cdef void part(self, int vertex) noexcept
    @cython.locals(graph=WorkLeft, threshold=wide, searches=wide,
                   head=int, tail=int, fetched=int, vertex=int,
                   wanted=int, expanded=int, allowance=wide, slot=int, left=wide)
    cdef bint augment(self, int root, bint may_displace) noexcept
    @cython.locals(graph=WorkLeft, place=int, slot=int)
    cdef void _prefetch(self, int first, int stop) noexcept
    @cython.locals(vertex=int, slot=int)
    cdef bint _flip(self, int wanted) noexcept
