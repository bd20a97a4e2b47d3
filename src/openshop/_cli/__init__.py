"""The `openshop` command: arguments and exit codes only."""

import os
import warnings
from collections.abc import Sequence

from .._errors import InfeasibleError, InputError
from .._notes import Note
from .arguments import parse
from .commands import BAD_INPUT, COMMANDS, FAILED, tell

INTERRUPTED, PIPE_CLOSED = 130, 141  # As a shell reports those two signals.


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parse(argv)
    bad_input = FAILED if arguments.command == "check" else BAD_INPUT
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", Note)
            warnings.showwarning = lambda message, *_, **__: tell(f"note: {message}")
            return COMMANDS[arguments.command](arguments)
    except InfeasibleError as error:
        tell(f"openshop: {error}")
        return 1
    except InputError as error:
        tell(f"openshop: {error}")
        return bad_input
    except MemoryError:
        tell("openshop: memory ran out; this machine has too little for the problem")
        return bad_input
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        # Python flushes standard output once more on its way out, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        tell(f"openshop: the result can't be written: {error.strerror or error}")
        return bad_input
