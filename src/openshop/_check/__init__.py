"""Verifying a plan. This shares no logic with the solvers, so that it can catch them out."""
