cimport cython
from .shop cimport Shop
from .sweep cimport Sweep

ctypedef long long wide

cdef int COUNTERS

@cython.final
cdef class Snapshots:
    cdef Sweep sweep
    cdef Py_ssize_t shop_size, size
    cdef wide[::1] saved

    @cython.locals(sweep=Sweep, shop=Shop, saved=wide[::1], at=Py_ssize_t, counters=Py_ssize_t)
    cdef void save(self, int place) except *
    @cython.locals(sweep=Sweep, shop=Shop, saved=wide[::1], at=Py_ssize_t, counters=Py_ssize_t)
    cdef void restore(self, int place) except *
