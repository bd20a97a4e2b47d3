"""Charts with Matplotlib. Each is drawn in one place, for files, the report and the library."""
