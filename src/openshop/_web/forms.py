"""Reading a form. It names people and visits by their position, since a name may not survive it."""

from flask import request

from .._base.errors import InputError, quoted
from .._model.clock import Clock
from .._parse.bare_times import on_the_day
from .._tables.choices import ROLES


def brought() -> tuple[bytes, str]:
    """A file, or cells that were pasted."""
    file = request.files.get("file")
    if file and file.filename:
        return file.read(), file.filename
    if not request.form.get("cells", "").strip():
        raise InputError("choose a file, or paste some cells first")
    return request.form["cells"].encode(errors="replace"), "Pasted cells"


def typed(name: str) -> str:
    return request.form.get(name, "").replace("\r\n", "\n").replace("\0", "").strip()


def typed_time(name: str, clock: Clock | None) -> str:
    """Beside a clock, a bare 18 would count as minutes after the start."""
    time = typed(name)
    if clock and (meant := on_the_day(time, clock.start)):
        raise InputError(f"{quoted(time)} is not a time of day; type it as in {meant}")
    return time


def position(name: str, count: int) -> int:
    """Among so many."""
    text = request.values.get(name, "")
    if not (text.isascii() and text.isdecimal() and len(text) < 10 and int(text) < count):
        raise InputError("that is not on the page any more, so nothing was changed")
    return int(text)


def kind() -> str:
    if request.form["kind"] not in ROLES:
        raise InputError("there is no such table")
    return request.form["kind"]
