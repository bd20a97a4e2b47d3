"""Counting the operations in a huge file's bytes, to refuse it before it fills the memory.

A count here is never too high for a clean file. What slips through is refused as it is read.
"""

import io
import re
import zlib
from contextlib import suppress
from itertools import islice
from zipfile import BadZipFile, ZipFile

import msgspec
import numpy as np

from .._base.limits import MAX_OPERATIONS, MAX_VISITS, require_listed, require_size
from .._base.notes import collected
from .delimited import separator_of
from .detect import detect, lines_of
from .options import Options
from .site import Site
from .source import is_workbook, line_count

HEAD, CHUNK = 1 << 18, 1 << 22  # Bytes.
SPACE = b" \t\r\n"


def refuse_oversize(data: bytes, options: Options) -> None:
    count = visits = 0
    with (
        collected(),
        suppress(ValueError, RuntimeError, msgspec.MsgspecError, EOFError, BadZipFile, zlib.error),
    ):
        count = _in_workbook(data) if is_workbook(data) else _in_text(data, options)
        visits = _listed_visits(data)
    require_size(count, "operations")
    require_listed(visits)


def _listed_visits(data: bytes) -> int:
    """Those of a problem in JSON, up to one past the limit."""
    if not re.match(rb"(\xef\xbb\xbf)?\s*\{", data) or b'"visits"' not in data:
        return 0
    return sum(1 for _ in islice(re.finditer(rb'"needs"\s*:', data), MAX_VISITS + 1))


def _in_workbook(data: bytes) -> int:
    """The numbers on the fullest sheet of an xlsx. An xls can't hold too many."""
    most = 0
    with ZipFile(io.BytesIO(data)) as book:
        for member in book.infolist():
            if "worksheets/" in member.filename and member.file_size > 10 * MAX_OPERATIONS:
                count = 0
                with book.open(member) as sheet:
                    while chunk := sheet.read(CHUNK):
                        count += chunk.count(b"<v>") - chunk.count(b"<v>0<") - chunk.count(b't="s"')
                most = max(most, count)
    return most


def _in_text(data: bytes, options: Options) -> int:
    if data[:20].lstrip().startswith(b"%"):  # Matrix Market states its size.
        return 0
    if re.match(rb"(\xef\xbb\xbf)?\s*[\[{]", data):
        return _in_json(memoryview(data)[3 if data[0] == 0xEF else 0 :])
    lines = re.match(rb"(?:.*\n){3}", data[: 20 * HEAD])
    head = data[: max(lines.end() if lines else 0, data.rfind(b"\n", 0, HEAD) + 1)]
    text = options.decoded(head)
    if times := re.search(rb"(?im)^\s*(processing )?times\s*:?\s*$", head):
        return _filled(
            memoryview(data)[times.end() : data.find(b"achines", times.end()) - 1], SPACE
        )
    first = next(lines_of(text), (0, []))[1]
    if len(first) in (2, 3) and all(map(str.isdecimal, first)) and options.format != "matrix":
        jobs, machines = map(int, first[:2])
        words, filled = _filled(data, SPACE, nothing=b""), _filled(data, SPACE)
        if len(first) == 2 and words == 2 + jobs * machines:
            return filled - 2
        if len(first) == 3 and detect(text)[0] == "contest":
            zeros = text.split()[: 3 + machines].count("0")  # Any other may be a duration.
            return (words - 3 - machines - jobs) // 2 - (words - filled - zeros)
    return _in_table(data, head, text, options)


def _in_table(data: bytes, head: bytes, text: str, options: Options) -> int:
    """The first rows are read with care. They show how the cells add up to operations."""
    sample = Site(options._replace(readings=None)).from_text(text)
    lines = line_count(data)
    if sample.reading and sample.reading.shape in ("long", "pairs"):
        blank = data.count(b"\n\n") + data.count(b"\n\r\n")
        return lines - 2 * blank - (head.count(b"\n") - len(sample.operations.durations))
    separator = separator_of(text)
    separators = SPACE if separator == " " else f"{separator}\n".encode()
    others = _filled(head, separators) - len(sample.operations.durations)
    per_line = -(-max(0, others - len(sample.machines or ())) // head.count(b"\n"))
    return _filled(data, separators) - others - per_line * (lines - head.count(b"\n"))


def _filled(data: bytes | memoryview, separators: bytes, nothing: bytes = b'0.,- \r"') -> int:
    """The cells that have a character beyond those that may stand for no visit."""
    kinds = bytes(code not in separators for code in range(256))
    dropped = bytes(code for code in nothing if code not in separators)
    count, last = 0, b"\0"
    for at in range(0, len(data), CHUNK):
        chunk = last + bytes(data[at : at + CHUNK]).translate(kinds, dropped)
        inside = np.frombuffer(chunk, np.uint8)
        count, last = count + int(np.count_nonzero(inside[1:] > inside[:-1])), chunk[-1:]
    return count


def _in_json(data: memoryview) -> int:
    """A value follows a colon in a mapping, and in a list it is a cell like any other."""
    is_object = re.match(rb"\s*\{", data)
    members = msgspec.json.decode(data, type=dict[str, msgspec.Raw]) if is_object else {}
    durations = memoryview(members.get("durations", b"")) if is_object else data
    if not re.match(rb"\s*(\{|\[\s*\{)", durations):
        return _filled(durations, b",", nothing=b'0.-"[]nul' + SPACE)
    count, last = 0, b""
    for at in range(0, len(durations), CHUNK):
        chunk = last + bytes(durations[at : at + CHUNK]).translate(None, b"0." + SPACE)
        codes, last = np.frombuffer(chunk, np.uint8), chunk[-2:]
        is_value = (codes[:-2] == ord('"')) & (codes[1:-1] == ord(":"))
        count += int(np.count_nonzero(is_value & (codes[2:] - np.uint8(ord("1")) < 9)))
    return count
