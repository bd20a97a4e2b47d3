"""What setup.py needs to compile the engine. None of it is installed."""
