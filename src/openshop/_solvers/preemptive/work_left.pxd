cimport cython

ctypedef long long wide

cdef int BLOCK_BITS, BLOCK

@cython.final
cdef class WorkLeft:
    cdef readonly int jobs, vertices, edges
    cdef int[::1] job_of, machine_of, first
    cdef int seen
    cdef wide[::1] slots
    cdef wide[:] load, left_at
    cdef int[:] head, stop, edge_at, neighbour_at

    @cython.locals(vertex=int)
    cpdef void clear(self) noexcept
    @cython.locals(index=int, edge=int, job=int, machine=int)
    cpdef void add_all(self, int[::1] edges, int count, wide[::1] durations) noexcept
    @cython.locals(slot=int)
    cdef void _insert(self, int vertex, int edge, int neighbour, wide left) noexcept
    cdef void prefetch(self, int vertex) noexcept
    cdef void reduce(self, int one, int other, int edge, wide left, wide done) noexcept
    @cython.locals(slot=int, neighbour=int, far=int, bit=int)
    cdef void _reduce_at(self, int vertex, int edge, wide left, wide done) noexcept
    cdef void _move(self, int source, int target) noexcept
    cdef void _place(self, int slot, int edge, int neighbour, wide left) noexcept
