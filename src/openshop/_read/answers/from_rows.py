"""A plan as CSV or in a workbook, also after a spreadsheet has saved it again."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain, compress, islice
from typing import Any

import numpy as np

from ..._base.errors import InputError, counted, printable, quoted
from ..._base.messages import within
from ..._base.numbers import Number, exact
from ..._check.claim import Claim
from ..._problem import Problem, instance_of
from ..._tables.grid import text
from ..._tables.notation import Cell, Notation
from ..bulk import Texts, columns_in, has_long_number
from ..delimited import declared_separator, records, separator_of
from ..sheets import Book
from ..source import LARGE
from .fields import FIELDS, NEEDS_GUARD, REST
from .named import claimed_segments, indices, stated_rests

MAX_TITLE_ROWS = 10
OTHERS = ["clock_start", "day", "from", "date", "revision"]
OTHERS += ["room", "job_key", "machine_key", "uid"]
Columns = dict[str, list[Any]]
Rows = Iterable[tuple[int, Sequence[Cell]]]


def _name(cell: str) -> str:
    return cell.removeprefix("'") if NEEDS_GUARD.match(cell) else cell


def read_csv(content: str, problem: Problem) -> Claim:
    if len(content) > LARGE and (claim := _in_bulk(content.encode(), problem)):
        return claim
    columns = plan_columns(*csv_rows(content), problem)
    return _claim(problem, *apart_from_rests(columns))


def read_workbook(book: Book, problem: Problem) -> Claim:
    return _claim(problem, *workbook_columns(book, problem))


def workbook_columns(book: Book, problem: Problem) -> tuple[Columns, Columns]:
    """Those of the segments, and those of the rests."""
    segments, rests = plan_columns(workbook_rows(book), "", problem), Columns()
    if "Rests" in book.sheets and (problem.job_rests or problem.machine_rests):
        with within("the sheet 'Rests'"):
            rests = plan_columns(book.grid("Rests").rows, "", problem, are_rests=True)
    return segments, rests


def is_csv(content: str) -> bool:
    return bool(re.search(r"\bmachine\b", content[:5000], re.IGNORECASE))


def workbook_rows(book: Book) -> Rows:
    sheets = [name for name in book.sheets if re.fullmatch(r"By job( \d+)?", name)]
    first, *others = (book.grid(name).rows for name in sheets or book.sheets[:1])
    return chain(first, *(rows[1:] for rows in others))


def csv_rows(content: str) -> tuple[Rows, str]:
    """Also the separator."""
    separator, content = declared_separator(content)
    headed = re.search(
        r"(?im)^.*\bmachine\b.*\bduration\b.*|^.*\bduration\b.*\bmachine\b.*", content[:5000]
    )
    separator = separator or separator_of(headed[0] if headed else content)
    return records(content, separator), separator


def _in_bulk(data: bytes, problem: Problem) -> Claim | None:
    """For a plan as `write` leaves it. None at the least doubt."""
    top, _, body = data.partition(b"\n")
    header = top.decode().strip().split(",")
    if header[: len(FIELDS)] != FIELDS or "visit" in header or has_long_number(body):
        return None
    columns = columns_in(body, ",", len(header), [0, 1, *range(len(FIELDS), len(header))]) or []
    names = [column for column in columns[:2] if isinstance(column, Texts)]
    numbers = [column for column in columns[2:5] if isinstance(column, np.ndarray)]
    if len(names) + len(numbers) < len(FIELDS) or min(k.codes.min() for k in names) < 0:
        return None
    if not all(np.isfinite(k).all() and (problem.step % 1 or k.dtype == np.int64) for k in numbers):
        return None
    jobs = _indices(names[0], problem.jobs, "job")
    machines = _indices(names[1], problem.machines, "machine")
    return Claim(jobs, machines, numbers[0] - 1, numbers[1], numbers[2])


def _indices(column: Texts, known: Sequence[str], kind: str) -> Any:
    return indices(_names(column.distinct[:-1], known), known, kind)[column.codes]


def _claim(problem: Problem, segments: Columns, rests: Columns) -> Claim:
    """The makespan and the rental follow from the segments."""
    claim = claimed_segments(problem, *map(segments.__getitem__, FIELDS))
    rows = [
        ("machine", machine, copy - 1, *times) if copy else ("job", job, 0, *times)
        for job, machine, copy, *times in zip(*(rests.get(k, ()) for k in FIELDS), strict=True)
    ]
    visit_of = [number - 1 for number in segments.get("visit", ()) if number is not None]
    return claim._replace(visit_of=visit_of, rests=stated_rests(problem, rows))


def apart_from_rests(columns: Columns) -> tuple[Columns, Columns]:
    """The rows of segments, and those of rests."""
    if REST not in columns.get("visit", ()):
        return columns, {}
    are_rests = [visit == REST for visit in columns["visit"]]
    are_segments = [not is_rest for is_rest in are_rests]
    segments = {key: list(compress(column, are_segments)) for key, column in columns.items()}
    return segments, {key: list(compress(column, are_rests)) for key, column in columns.items()}


def plan_columns(rows: Rows, separator: str, problem: Problem, are_rests: bool = False) -> Columns:
    """By heading, with names and numbers read. A title may stand above. A job rests on copy 0."""
    rows, kind, header = iter(rows), "line" if separator else "row", list[str]()
    for _, cells in islice(rows, MAX_TITLE_ROWS):
        header = [re.sub(r"[ -]", "_", text(cell).strip().lower()) for cell in cells]
        if set(FIELDS) <= set(header):
            break
    else:
        raise InputError(f"a plan needs a {kind} with the columns {', '.join(FIELDS)}")
    body = [(line, cells) for line, cells in rows if cells.count("") < len(cells)]
    for line, cells in body:
        if len(cells) != len(header):
            raise InputError(f"{kind} {line} has {counted(len(cells), 'cell')} of {len(header)}")
    known = [key for key in (*FIELDS, "visit", "about", *OTHERS) if key in header]
    positions = zip(known, map(header.index, known), strict=True)
    columns: Columns = {key: [cells[at] for _, cells in body] for key, at in positions}
    is_listed = instance_of(problem).listed is not None
    if are_rests:
        columns["visit"] = [REST] * len(body)
    if "visit" in columns:
        _read_visits(columns, [f"{kind} {line}" for line, _ in body], is_listed)
    jobs, machines, *timed = map(columns.__getitem__, FIELDS)
    distinct = dict.fromkeys(chain(*timed))
    notation = Notation(distinct, separator, _decimal_mark(distinct, problem), _number)
    try:
        numbers = [list(map(notation.__getitem__, column)) for column in timed]
    except InputError as error:
        column = next(k for k in timed if not notation.keys() >= set(k))
        line = body[next(at for at, cell in enumerate(column) if cell not in notation)][0]
        raise InputError(f"{kind} {line}: {error}") from None
    is_guarded = bool(separator)  # A workbook's cells need no guard.
    names = _names(jobs, problem.jobs, is_guarded), _names(machines, problem.machines, is_guarded)
    for key in {"room", "job_key", "machine_key", "uid"} & columns.keys():
        columns[key] = [_name(text(cell)) for cell in columns[key]]
    if "about" in columns:
        labels = instance_of(problem).labels_in_use()
        columns["about"] = _names(columns["about"], list(labels), is_guarded)
    return columns | dict(zip(FIELDS, [*names, *numbers], strict=True))


def _read_visits(columns: Columns, places: Sequence[str], is_listed: bool) -> None:
    """Each becomes a number or `REST`. A matrix has no use for the numbers."""
    for at, place in enumerate(places):
        written = text(columns["visit"][at]).strip()
        number = re.fullmatch(r"(\d{1,3}(?:[., ]\d{3})+|\d{1,9})(?:[.,]0{1,2})?", written)
        if written.lower() == REST:
            columns["visit"][at] = REST
            if not text(columns["copy"][at]).strip():
                columns["copy"][at] = "1" if text(columns["machine"][at]).strip() else "0"
        elif not is_listed:
            columns["visit"][at] = None
        elif number:
            columns["visit"][at] = int(re.sub(r"\D", "", number[1]))
        else:
            cause = f"the visit {quoted(written)} must be its number in the problem, or '{REST}'"
            raise InputError(f"{place}: {cause}")


def _decimal_mark(cells: Iterable[Cell], problem: Problem) -> str | None:
    """Where all times are whole, a mark before three digits can only group thousands."""
    found = (re.fullmatch(r"[1-9]\d{0,2}([.,])(?!000)\d{3}", text(cell)) for cell in cells)
    grouped = None if problem.step % 1 else next(filter(None, found), None)
    return grouped and {".": ",", ",": "."}[grouped[1]]


def _number(cell: object) -> Number:
    """A negative one makes a wrong answer, not an unreadable one."""
    written = str(cell).strip()
    return -exact(written[1:]) if written[:1] == "-" else exact(written)


def _names(cells: Sequence[Cell], known: Sequence[str], is_guarded: bool = True) -> list[str]:
    """A spreadsheet may have trimmed a name, or taken it for a number: 007 comes back as 7."""
    names, exactly = {k: _name(text(k)) if is_guarded else text(k) for k in set(cells)}, set(known)
    if not exactly.issuperset(names.values()):
        counts = Counter(map(_gist, known))
        by_gist = {_gist(name): name for name in known if counts[_gist(name)] == 1}
        names = {
            k: name if name in exactly else by_gist.get(_gist(name), name)
            for k, name in names.items()
        }
    return list(map(names.__getitem__, cells))


def _gist(name: str) -> object:
    if re.fullmatch(r"\s*\d{1,30}([.,]\d{1,30})?\s*", name):
        return Decimal(name.replace(",", "."))
    return printable(name.strip())
