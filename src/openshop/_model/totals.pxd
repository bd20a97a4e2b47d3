cimport cython

ctypedef long long wide

@cython.locals(sums=wide[::1], operation=Py_ssize_t, group=int)
cpdef list totals(int[::1] group_of, wide[::1] durations, int groups)
@cython.locals(first=wide[::1], last=wide[::1], index=Py_ssize_t, job=int)
cpdef tuple extents(int[::1] job_of, int[::1] operation, wide[::1] start, wide[::1] end, int jobs)
