"""The largest input that openshop takes. docs/formats.md lists these for users."""

from ._errors import InputError

MAX_OPERATIONS = 20_000_000  # Also the most jobs, and the most machines.
MAX_CELLS = 100_000_000
MAX_STEPS = 10**18  # Of all durations together, which keeps the engine inside 64 bits.
MAX_DIGITS = 30
MAX_PROBLEM_BYTES = 1 << 29
MAX_ANSWER_BYTES = 1 << 33


def require_size(count: int, what: str) -> None:
    if count > MAX_OPERATIONS:
        raise InputError(f"{count:,} {what} are too many: the limit is {MAX_OPERATIONS:,}")


def require_total(steps: int) -> None:
    if steps > MAX_STEPS:
        raise InputError(
            "the durations are too large: together they pass the limit of 10^18 steps; "
            "use a larger unit or step"
        )
