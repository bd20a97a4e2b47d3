"""The problem and its solution in integers, as the solvers, checker and views share them."""
