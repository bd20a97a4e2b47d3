cimport cython
from ..random_generator cimport RandomGenerator
from .bag cimport Bag
from .board cimport Board
from .finder cimport Finder
from .vacancies cimport Vacancies

ctypedef long long wide

cdef int NONE, OUT
cdef wide NEVER
cdef double BARRED, KEPT, CROWDED, SHORT

@cython.final
cdef class Ejection:
    cdef Board board
    cdef Vacancies vacancies
    cdef Finder finder
    cdef RandomGenerator random
    cdef Bag forced
    cdef int[::1] out, rivals, machines, chosen
    cdef wide[::1] longest
    cdef double[::1] price
    cdef int height, day, chosen_day
    cdef double least, load_weight

    cdef double price_of(self, int task, wide start) noexcept nogil
    cdef void choose(self, int task) noexcept nogil
    cdef bint clear(self, int task, wide start) noexcept nogil
    cdef void take_out(self, int task) noexcept nogil
    cdef int _day_to_give_up(self, int job, wide start) noexcept nogil
    cdef bint _clashes(self, int task, wide start, int other) noexcept nogil
    cdef double _cheapest_machine(self, int task, int need, wide start) noexcept nogil
    cdef bint _is_eligible(self, int task, int need, int machine, wide start) noexcept nogil
    cdef double _price_on(self, int need, int machine, wide start) noexcept nogil
    cdef double _price_of_a_copy(self, int task, int machine, wide start) noexcept nogil
    cdef bint _clear_others(self, int need, int machine, wide start) noexcept nogil
    cdef bint _clear_machine(self, int task, int machine, wide start) noexcept nogil
    cdef int _list_others(self, int need, int machine, wide start) noexcept nogil
    cdef int _list_rivals(self, int machine, wide after, wide end) noexcept nogil
    cdef double _price_of_rivals(self, int count) noexcept nogil
    cdef double _price(self, int task) noexcept nogil
    cdef int _cheaper(self, int best, int other) noexcept nogil
