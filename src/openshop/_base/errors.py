"""What openshop raises, and how those messages quote the user's text."""

import reprlib
from typing import Any


class OpenShopError(Exception):
    """The base of every error that openshop raises."""

    __module__ = "openshop"  # Tracebacks and pickles then have the public name.

    def __reduce__(self) -> Any:
        """A pickle has the words, and not the value that messages.py keeps beside them."""
        state = {k: v for k, v in vars(self).items() if k != "_message"}
        return type(self), self.args, state or None


class InputError(OpenShopError, ValueError):
    """A problem, file or option can't be used. The message has the place and the cause."""

    __module__ = "openshop"


class InfeasibleError(OpenShopError):
    """There is no plan. If `proven` is false, the search merely ran out, and there may be one."""

    __module__ = "openshop"
    proven = True


class DeadlineError(InfeasibleError):
    """No rental meets the deadline. `earliest` is the shortest makespan found with any."""

    __module__ = "openshop"
    earliest: Any


def printable(text: str) -> str:
    """The text with its control characters spelled out, so that no terminal obeys them."""
    if text.isprintable():
        return text
    return "".join([ascii(char)[1:-1] if _is_control(ord(char)) else char for char in text])


def _is_control(code: int) -> bool:
    reorders = 0x2028 <= code <= 0x202E or 0x2066 <= code <= 0x2069
    is_no_character = 0xD800 <= code <= 0xDFFF or code in (0xFEFF, 0xFFFE, 0xFFFF)
    return code < 32 or 127 <= code < 160 or reorders or is_no_character


def quoted(value: object) -> str:
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge number"
    text = reprlib.repr(value) if isinstance(value, (list, dict)) else str(value)
    return "'" + printable(text if len(text) <= 50 else text[:47] + "...") + "'"


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def called(kind: str, name: str) -> str:
    """A job or machine in a sentence: "Ann", but "job 3"."""
    return f"{kind} {name}" if name.isdecimal() else printable(name)
