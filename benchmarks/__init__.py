"""Interruptions and speed, against their targets. docs/benchmarks.md has the method."""
