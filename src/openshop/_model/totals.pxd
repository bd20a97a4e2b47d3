cimport cython

ctypedef long long wide

@cython.locals(sums=wide[::1], operation=Py_ssize_t, group=int)
cpdef list totals(int[::1] group_of, wide[::1] durations, int groups)
