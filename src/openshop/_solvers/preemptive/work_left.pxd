cimport cython

ctypedef long long wide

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
    @cython.locals(slot=int, neighbour=int, low=int, high=int, middle=int, is_longer=bint)
    cdef void _reduce_at(self, int vertex, int edge, wide left, wide done) noexcept
    @cython.locals(word=Py_ssize_t)
    cdef void _shift_forward(self, Py_ssize_t first, Py_ssize_t stop) noexcept
    @cython.locals(word=Py_ssize_t)
    cdef void _shift_back(self, Py_ssize_t first, Py_ssize_t stop) noexcept
    cdef void _place(self, int slot, int edge, int neighbour, wide left) noexcept
