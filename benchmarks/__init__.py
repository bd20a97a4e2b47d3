"""Quality and speed. docs/benchmarks.md has the method."""
