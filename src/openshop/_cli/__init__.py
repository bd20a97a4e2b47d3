"""The `openshop` command: arguments and exit codes only."""

import errno
import os
import sys
import time
import warnings
from collections.abc import Sequence

from .._base.errors import InfeasibleError, OpenShopError
from .exits import BAD_INPUT, FAILED, INTERRUPTED, NO_PLAN, PIPE_CLOSED, tell
from .shortcut import quick_answer


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    bad_input = FAILED if words[:1] == ["check"] else BAD_INPUT
    try:
        if sys.stdout and (answer := quick_answer(words)):
            sys.stdout.buffer.write(answer.encode())
            sys.stdout.flush()
            return 0
        return _dispatch(words)
    except InfeasibleError as error:
        tell(f"openshop: {error}")
        return NO_PLAN
    except (OpenShopError, ImportError) as error:
        from .._base.failures import for_terminal, loading_failure

        tell(for_terminal(loading_failure(error) if isinstance(error, ImportError) else error))
        return bad_input
    except MemoryError:
        tell("openshop: memory ran out; this machine has too little for the problem")
        return bad_input
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        # Python flushes standard output once more on its way out, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL):
            return PIPE_CLOSED
        tell(f"openshop: the result can't be written: {error.strerror or error}")
        return bad_input


def _dispatch(words: list[str]) -> int:
    began = time.monotonic()
    from .._base.notes import Note
    from .._base.remedies import COMMAND, speaking
    from .arguments import parse
    from .commands import COMMANDS

    arguments = parse(words)
    arguments.began = began
    with warnings.catch_warnings(), speaking(COMMAND):
        warnings.simplefilter("default", Note)
        warnings.showwarning = lambda message, *_, **__: tell(f"note: {message}")
        return COMMANDS[arguments.command](arguments)
