"""Failures of openshop or of its installation. They never blame the user's input."""

from .errors import OpenShopError, printable
from .messages import Message, error_with
from .remedies import remedy

MAX_REASON = 200


def failure(task: str, reason: str) -> OpenShopError:
    """`task` is such as "reading the workbook"."""
    cause = f"{task} failed inside openshop: {printable(reason[:MAX_REASON])}"
    return error_with(OpenShopError, Message("failure", cause))


def loading_failure(error: ImportError) -> OpenShopError:
    cause = f"a library that openshop needs failed to load: {printable(str(error)[:MAX_REASON])}"
    return error_with(OpenShopError, Message("failure", cause, (remedy("install openshop again"),)))


def child_failure(task: str, code: int, output: str) -> OpenShopError:
    """From a child process's exit code and standard error, which is kept as a note."""
    lines = output.strip().splitlines()
    if code < 0:
        error = failure(task, f"its process was ended by signal {-code}")
    else:
        error = failure(task, lines[-1] if lines else f"its process ended with exit code {code}")
    if lines:
        error.add_note("\n".join(map(printable, lines)))
    return error


def for_terminal(error: OpenShopError) -> str:
    """The message, below any output of a child process."""
    return "\n".join([*getattr(error, "__notes__", ()), f"openshop: {error}"])
