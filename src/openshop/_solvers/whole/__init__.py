"""The engine for whole visits. aims.py says what runs when, and docs/method.md says why."""
