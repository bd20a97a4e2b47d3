"""An `Instance` in, a `Solution` out. The solvers know nothing of names, units or files.

A module with a .pxd file beside it is compiled by Cython, and must give the same results
interpreted: no number may pass 2^63, and no negative one may meet `//`, `%` or an index.
"""
