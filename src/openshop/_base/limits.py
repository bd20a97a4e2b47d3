"""The largest input that openshop takes. docs/formats.md lists these for users."""

from .errors import InputError

MAX_OPERATIONS = 20_000_000  # Also the most jobs, and the most machines.
MAX_CELLS = 100_000_000
MAX_STEPS = 10**18  # Of all durations together, which keeps the engine inside 64 bits.
MAX_DIGITS = 30
MAX_WORKERS = 64
MAX_PROBLEM_BYTES = 1 << 29
MAX_ANSWER_BYTES = 1 << 33

# With whole visits:
MAX_VISITS = 100_000
MAX_VISITS_OF_A_JOB = 1000
MAX_ORDERED_MACHINES = 100
MAX_RANK = 100
MAX_PLACES_IN_A_TABLE = 300
MAX_SPANS = 500_000  # Of all hours together, once they are repeated daily and cut at breaks.
MAX_DAYS = 1000  # How far hours may reach, where there are breaks. Also the most listed days.
MAX_NEEDS = 30  # Of one visit.
MAX_POOLS = 10_000
MAX_MEMBERS = 1_000_000  # Of all pools together.
MAX_CHOICES = 20_000_000  # The members that could meet a need, summed over the needs of all visits.
MAX_RESTS = 100_000  # Of all jobs, or of all copies of all machines.
MAX_RESTS_OF_ONE = 1000
MAX_SEPARATE_COPIES = 1000  # Of a machine that has rests or is compact.


def require_size(count: int, what: str) -> None:
    if count > MAX_OPERATIONS:
        raise InputError(f"{count:,} {what} are too many: the limit is {MAX_OPERATIONS:,}")


def require_listed(visits: int) -> None:
    if visits > MAX_VISITS:
        raise InputError(f"the list has too many visits: the limit is {MAX_VISITS:,}")


def require_total(steps: int) -> None:
    if steps > MAX_STEPS:
        raise InputError(
            "the durations are too large: together they pass the limit of 10^18 steps; "
            "use a larger unit or step"
        )
