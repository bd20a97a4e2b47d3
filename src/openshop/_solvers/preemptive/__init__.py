"""The preemptive open shop, whose optimum follows from the totals. Start at solver.py."""
