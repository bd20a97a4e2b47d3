"""Exit codes, and what is said on standard error."""

import sys

ACCEPTED, WRONG_ANSWER, UNREADABLE, FAILED = range(4)  # The exit codes of testlib.
NO_PLAN, BAD_INPUT = 1, 2
INTERRUPTED, PIPE_CLOSED = 130, 141  # As a shell reports those two signals.


def tell(message: str) -> None:
    if sys.stderr:
        print(message, file=sys.stderr)
