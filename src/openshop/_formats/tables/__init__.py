"""The one path from a grid of cells to a problem, whichever file the cells came from."""
