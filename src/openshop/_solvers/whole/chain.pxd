cimport cython
from ..random_generator cimport RandomGenerator
from .board cimport Board
from .ejection cimport Ejection
from .finder cimport Finder
from .vacancies cimport Vacancies

ctypedef long long wide

cdef int NONE, OUT, MAX_REFILLS, URGENT_CHANCE, JOB_CHANCE
cdef wide LATEST, NEVER
cdef double BARRED, PROMISED, STAY

@cython.final
cdef class Chain:
    cdef Board board
    cdef Vacancies vacancies
    cdef Finder finder
    cdef Ejection ejection
    cdef RandomGenerator random
    cdef int[::1] of_job, of_machine, first, sought
    cdef double noise
    cdef int max_forces, samples, request_chance

    cdef bint move(self) noexcept nogil
    cdef int _pick(self) noexcept nogil
    cdef int _urgency(self, int task) noexcept nogil
    cdef bint _force(self, int task) noexcept nogil
    @cython.locals(is_new=bint)
    cdef wide _cheapest_start(self, int task, int mode) noexcept nogil
    cdef wide _free_on_machines(self, int task) noexcept nogil
    cdef double _extra_stay(self, int task, wide start) noexcept nogil
    cdef wide _any_start(self, int task, int mode) noexcept nogil
    cdef wide _by_job(self, int task) noexcept nogil
    cdef wide _by_machine(self, int task, wide low, wide high) noexcept nogil
    cdef void _refill(self) noexcept nogil
    @cython.locals(is_short=bint)
    cdef void _refill_job(self, int job) noexcept nogil
    cdef void _refill_machine(self, int task, int machine) noexcept nogil
    cdef bint _is_vacant(self, int task, int machine) noexcept nogil
