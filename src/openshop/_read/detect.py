"""Telling the format of a text from its content."""

import re
from collections.abc import Iterator
from itertools import islice

from .._base.errors import InputError
from .._base.notes import note
from .._base.remedies import option, remedy
from .._parse.comments import COMMENT
from .contest import parse_contest

Line = tuple[int, list[str]]  # Its number and its words.

BARE_MATRIX = remedy("if this is a bare matrix, use ", option("from", "matrix"))
_JSON = re.compile(r'\s*(\{\s*(["}\']|\w+\s*:|\Z)|\[\s*([\[\]{]|[-\d.]+\s*,|\Z))')
_TIMES = re.compile(r"^[ \t]*(processing )?times[ \t]*:?[ \t]*$", re.IGNORECASE | re.MULTILINE)


def lines_of(text: str) -> Iterator[Line]:
    """The lines that have something besides a comment."""
    number, position = 1, 0
    for match in re.finditer(rf"(?=\S)([^\n#]*(?:(?!{COMMENT})#[^\n#]*)*).*", text):
        number += text.count("\n", position, match.start())
        position = match.end()
        if words := match.group(1).split():
            yield number, words


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 19


def detect(text: str) -> tuple[str, bool]:
    """The format, and whether it could be a bare matrix. A damaged file keeps its format."""
    form = _evident_format(text)
    if form != "rectangle":
        return form, False
    form = _rectangle(text)
    return form, form != "table"


def _evident_format(text: str) -> str:
    if _JSON.match(text):
        return "json"
    if re.match(r"(?i)\s*%%?MatrixMarket", text):
        return "mtx"
    times = _TIMES.search(text, 0, 10_000)
    below = text[times.end() : times.end() + 1000].lstrip().partition("\n")[0] if times else ""
    if times and not re.search(r"[,;|]|[^\W\d]", below):  # Else it is the title of a table.
        return "taillard"
    if "[|" in text[:10_000] and re.search(r"(?m)^\s*\w+\s*=", text[:10_000]):
        raise InputError("this seems to be MiniZinc data; save the durations as a table or as JSON")
    head = list(islice(lines_of(text), 30))
    if head and not re.search("[,;|]", text[:1000]) and plain_with_extras(head, text):
        return "plain"
    if not head:
        raise InputError("the file has nothing but comments")
    _refuse_job_shop(head)
    first = head[0][1]
    if not all(re.fullmatch(r"-?\d+", word) for word in first) or re.match(r"\s*\S+[,;|]", text):
        return "table"
    # Only the widths of the lines tell the three numeric formats apart.
    if len(first) == 3 and _has_contest_lines(head) and any(len(k) != 3 for _, k in lines_of(text)):
        return "contest"
    widths = [len(words) for _, words in lines_of(text)]
    sizes = [int(word) for _, words in head[:2] for word in words[:2] if is_count(word)][:2]
    body = widths[1:] if widths[0] == 2 else widths[2:] if widths[:2] == [1, 1] else None
    if body and sizes == [len(body), body[0]] and len(set(body)) == 1:
        return "plain"
    is_rectangle = len(set(widths)) == 1
    if _parses_as_contest(text):
        if is_rectangle and len(widths) > 1 and widths[0] > 1:
            note("read as contest input", BARE_MATRIX)
        return "contest"
    if _has_empty_cells(text, is_rectangle):
        return "table"
    if is_rectangle:
        return "rectangle"
    if widths[0] == 3 and widths[1] != 3:
        return "contest"
    return "table" if body is None else "plain"


def plain_with_extras(head: list[Line], text: str) -> tuple[list[Line], list[Line]] | None:
    """The plain layout with labels, or with a line of bounds before or after: it and the extras."""
    first = head[0][1]
    labelled = len(first) == 4 and "job" in first[0].lower() and "machine" in first[2].lower()
    bounded = len(first) <= 3 and all(is_count(k.lstrip("*")) for k in first)
    starred = bounded and any(word[0] == "*" for word in first)
    if not (labelled or starred or (bounded and len(first) == 2)):
        return None
    lines = list(lines_of(text))
    extras = lines[:starred] + [k for k in lines[1:3] if labelled and k[1][-1].endswith(":")]
    lines = [line for line in lines if line not in extras]
    sizes = first[1::2] if labelled else lines[0][1] if lines else []
    if len(sizes) != 2 or not all(map(is_count, sizes)):
        return None
    jobs, machines = map(int, sizes)
    if len(lines) == jobs + 2 and len(lines[-1][1]) <= 2 < machines:
        extras.append(lines.pop())
    if len(lines) != jobs + 1 or {len(words) for _, words in lines[1:]} != {machines}:
        return None
    return ([(lines[0][0], sizes), *lines[1:]], extras) if extras or labelled else None


def _rectangle(text: str) -> str:
    """A bare matrix, unless it could be a file of another kind that was cut short."""
    head = list(islice(lines_of(text), 30))
    first, width, height = head[0][1], len(head[0][1]), len(head)
    if (height == 1 and width >= 3) or (width == 3 and _has_contest_lines(head)):
        return "contest"
    if width == 2 and (height == 1 or first[1] == "2" or (height == 2 and text[-1] != "\n")):
        return "plain" if "0" not in first and (first[1] != "1" or height == 1) else "table"
    return "table"


def _parses_as_contest(text: str) -> bool:
    try:
        parse_contest(text)
    except InputError:
        return False
    return True


def _has_contest_lines(head: list[Line]) -> bool:
    """Whether each line is as long as the contest format says. The last may be cut short."""
    if len(head) < 2:
        return True
    counts = [head[0][1][1], *(words[0] for _, words in head[2:])]
    if not all(map(is_count, counts)):
        return False
    machines, *wishes = map(int, counts)
    expected = [machines, *(1 + 2 * count for count in wishes)]
    *whole, last = [len(words) for _, words in head[1:]]
    return whole == expected[:-1] and last <= expected[-1] and max(wishes, default=0) <= machines


def _has_empty_cells(text: str, is_rectangle: bool) -> bool:
    """Splitting at white space would lose the empty cells between tabs."""
    tabs = {line.count("\t") for line in text.split("\n") if line.strip()}
    return len(tabs) == 1 and tabs != {0} and (not is_rectangle or "\t\t" in text)


def _refuse_job_shop(head: list[Line]) -> None:
    """Its rows are pairs of a machine and a time, and name each machine once."""
    rows = [line for line in head if all(map(is_count, line[1]))]
    machines = 3  # Without a header, fewer could well be chance.
    if len(rows) > 1 and len(rows[0][1]) == 2:
        machines, rows = int(rows[0][1][1]), rows[1 : 1 + int(rows[0][1][0])]
        if machines < 2 or any(len(words) != 2 * machines for _, words in rows):
            return
    elif len(rows) < 3:
        return
    for _, words in rows:
        visits, pairs = sorted(map(int, words[::2])), len(words) // 2
        if pairs < machines or visits not in (list(range(pairs)), list(range(1, pairs + 1))):
            return
    if rows and len({len(words) for _, words in rows}) == 1 and len(rows[0][1]) % 2 == 0:
        raise InputError(
            f"line {rows[0][0]}: this is a job-shop file, with pairs of a machine and a time; "
            "openshop would ignore its fixed order of machines"
        )
