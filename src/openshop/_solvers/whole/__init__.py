"""Whole visits and rules: bounds, ruin and recreate, and CP-SAT. Start at solver.py."""
