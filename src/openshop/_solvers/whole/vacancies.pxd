cimport cython
from ..random_generator cimport RandomGenerator
from .board cimport Board
from .profiles cimport Profiles
from .windows cimport Windows

ctypedef long long wide

cdef int NONE
cdef wide NEVER
cdef double WORST, WISHED, SHORT

@cython.final
cdef class Vacancies:
    cdef Board board
    cdef Profiles profiles
    cdef RandomGenerator random
    cdef Windows windows
    cdef int[::1] calendar, first_row, members, row_first, row_end, has_pool, most_visitors
    cdef int[::1] chosen, is_asked, is_barred
    cdef public int[::1] wish
    cdef wide[::1] opens, closes
    cdef public double[::1] scrap_weight, toll
    cdef int task, row, needs
    cdef wide latest, enough, last
    cdef public double load_weight
    cdef public bint minds_bonds
    cdef bint minds_wishes
    cdef double noise

    cdef void begin(self, int task, int needs, wide latest, wide enough) noexcept nogil
    cdef void _bar(self, int need, int row) noexcept nogil
    cdef wide next_start(self, wide start) noexcept nogil
    cdef wide next_opening(self, wide start) noexcept nogil
    cdef double cost(self, wide start) noexcept nogil
    cdef double _scrap(self, int machine, wide start) noexcept nogil
    cdef int any_member(self, int task, int mode) noexcept nogil
    cpdef bint is_at_limit(self, int machine) noexcept nogil
    cdef wide _soonest(self, int row, wide start) noexcept nogil
    cdef void _look_ahead(self, int machine, wide start) noexcept nogil
    cdef void _narrow(self, int machine, wide opens, wide closes) noexcept nogil
    cdef void _scan(self, int machine, wide start) noexcept nogil
    cdef bint _choose(self, wide start) noexcept nogil
    cdef bint _augment(self, int need, wide start) noexcept nogil
    cdef bint _is_free(self, int at, wide start) noexcept nogil
    cdef int _holder(self, int machine) noexcept nogil
    cdef double _cost(self, int need, int machine, wide start) noexcept nogil
