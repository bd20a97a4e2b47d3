"""Files as bytes, and bytes as text."""

import codecs
import gc
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO, Protocol

from .._base.errors import InputError, quoted
from .._base.messages import input_error, place_here
from .._base.notes import note
from .._base.remedies import option, remedy

Path = str | os.PathLike[str]


class Frame(Protocol):
    """A table of pandas, Polars or Arrow."""

    @property
    def columns(self) -> Any: ...


LARGE = 200_000  # Characters, from which a parser of whole files repays its import.

MARKS = [  # UTF-32 first: its mark begins with that of UTF-16.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
LATIN_ALPHABETS = {  # The letters beyond ASCII of each language. A tie goes to the first page.
    "cp1252": "àâçéèêëîïôùûüÿœ äöüßé áéíñóúü áàâãçéêíóôõú àèéìòù æøåé åäöé áðéíóúýþæö €£°’–",
    "cp1250": "áčďéěíňóřšťúůýž ąćęłńóśźż áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ",
}
UNLIKELY = (
    r"^è\w|[aeiou]è[aeiouky]|[íáéúý]ø|[íáéúý]è|[bdmptv]ì\w|ø[íá]|iæ$"  # In any Western language.
)
WIDE_CODE_PAGES = ["gb18030", "cp932", "cp949", "cp950"]


def source_name(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    return "standard input" if path == "-" else os.fspath(path)


def load(path: Path, limit: int) -> bytes:
    """The contents of a file, or of standard input for "-". Of a zip, those of its table."""
    try:
        if path == "-" and sys.stdin:
            return unpacked(_read(sys.stdin.buffer, limit), limit)
        with open(path, "rb") as file:
            _require_small(os.fstat(file.fileno()).st_size, limit)
            return unpacked(_read(file, limit), limit)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"can't be read: {getattr(error, 'strerror', None) or error}") from None


def unpacked(data: bytes, limit: int) -> bytes:
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):  # The second is an empty zip.
        return data
    from .zipped import table_in_zip

    return table_in_zip(data, limit)


def _read(file: BinaryIO, limit: int) -> bytes:
    data = io.BytesIO()  # Unlike a join, this never holds the contents twice.
    while chunk := file.read(1 << 20):
        if not data.tell() and not any(chunk[:64]):  # No need to read an endless device to its end.
            raise InputError("this is neither text nor a workbook")
        data.write(chunk)
        _require_small(data.tell(), limit)
    return data.getvalue()


def _require_small(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(f"the file is larger than the limit of {limit >> 20:,} MiB")


@contextmanager
def uncollected() -> Iterator[None]:
    """A million rows make no cycles, but the garbage collector's visits would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def line_count(data: bytes) -> int:
    ends = data.count(b"\n")
    return ends if data.endswith(b"\n") else ends + 1


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def decode(data: bytes, encoding: str | None = None) -> str:
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"there is no encoding called {quoted(encoding)}") from None
    except UnicodeDecodeError as error:
        if encoding or _is_mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            raise input_error(
                f"this is not valid {encoding or 'UTF-8'} text",
                "retype the line",
                remedy("name another encoding with ", option("encoding")),
                at=place_here(f"line {line}", line),
            ) from None
        text = _decode_legacy(data)
    except ValueError:
        raise InputError(f"this is not valid {quoted(encoding)} text") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line} has a null byte: this is neither text nor a workbook")
    text = text.lstrip("\ufeff").rstrip("\x1a")  # Old Windows programs end a file with Ctrl-Z.
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if even + odd > len(data[:400]) // 8:  # Digits and separators have a zero byte in UTF-16.
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """Then a stray byte is damage, and reading a code page would garble every other name."""
    letters = re.sub("[\0-\x7f]+", "", data[:1_000_000].decode(errors="replace"))
    return 4 * letters.count("\ufffd") < len(letters)


def _known_words(fields: set[bytes], encoding: str) -> int:
    from .._tables.vocabulary import DURATION, JOB, MACHINE, NOT_WORK, TOTAL

    known = DURATION | JOB | MACHINE | NOT_WORK | TOTAL
    return sum(field.decode(encoding, "replace").casefold() in known for field in fields)


def _fit(sample: bytes, page: str) -> float:
    """How many of the words have the accents of a single language, in this code page."""
    words = [word for word in sample.decode(page, "replace").lower().split() if not word.isascii()]
    accents = [{letter for letter in word if not letter.isascii()} for word in words]
    alphabets = list(map(set, LATIN_ALPHABETS[page].split()))
    fitting = sum(any(each <= alphabet for alphabet in alphabets) for each in accents)
    return fitting - sum(bool(re.search(UNLIKELY, word)) for word in words)


def _decode_legacy(data: bytes) -> str:
    """Every candidate agrees on digits and separators."""
    from charset_normalizer import from_bytes

    fields = [field for field in re.split(rb"[\r\n,;\t]", data[:1_000_000]) if not field.isascii()]
    sample = b" ".join(dict.fromkeys(fields))
    guesses = from_bytes(sample, cp_isolation=CODE_PAGES + WIDE_CODE_PAGES, threshold=0.5)
    candidates = [guess.encoding for guess in guesses]
    # A few names are too little for statistics. Lone accents among letters are Western or Central.
    if not re.search(rb"[\x80-\xff]{3}", sample) or candidates[:1] in (["cp1250"], ["cp1252"]):
        candidates = [max(LATIN_ALPHABETS, key=lambda page: _fit(sample, page))]
    # A heading that we know settles it. Else a total in the wrong code page would be scheduled.
    headings = {field.strip(b' ":') for field in fields[:5000] + fields[-5000:]}
    scores = {page: _known_words(headings, page) for page in CODE_PAGES + WIDE_CODE_PAGES}
    first_guess = candidates[0] if candidates else "cp1252"
    if max(scores.values()) > scores.get(first_guess, 0):
        candidates.insert(0, max(scores, key=scores.__getitem__))
    for encoding in [*candidates, "latin-1"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        note(
            f"not UTF-8, so read as {encoding}",
            remedy("if names look wrong, name the encoding with ", option("encoding")),
        )
        break
    return text
