"""Plans and curves as CSV."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, compress, islice

from .._check.claim import Claim
from .._curve import Point
from .._errors import InputError, counted, printable
from .._model.clock import Clock
from .._numbers import Number, exact, plain
from .._plan import Plan
from .._problem import Problem
from .delimited import declared_separator, records, separator_of
from .segment_fields import FIELDS, claimed_segments, field_names, segment_texts
from .tables.grid import text
from .tables.notation import Cell, Notation

MAX_TITLE_ROWS = 10

# A spreadsheet would run these as formulas, so they get an apostrophe in front. So does a name
# that looks guarded already, and then taking one apostrophe off is always right.
_NEEDS_GUARD = re.compile(r"'*(\s*[-=+@＝＋－＠]|[\t\r\n])")


def plan_lines(plan: Plan, clock: Clock | None) -> Iterator[str]:
    keys = field_names(clock)
    rows = segment_texts(plan, clock, _cell, ["%s,"] * (len(keys) - 1) + ["%s\n"])
    return chain([",".join(keys) + "\n"], rows)


def curve_lines(problem: Problem, points: Sequence[Point]) -> Iterator[str]:
    """A column for each machine that is ever rented, and with whole visits one for `optimal`."""
    ever, extra = points[-1].rented, []
    if not problem.interruptible:
        ever, extra = tuple(map(max, zip(*(k.rented for k in points), strict=True))), ["optimal"]
    yield (
        ",".join(["cost", "makespan", *map(_cell, compress(problem.machines, ever)), *extra]) + "\n"
    )
    for point in points:
        cells = [plain(point.cost), plain(point.makespan), *map(str, compress(point.rented, ever))]
        yield ",".join([*cells, str(point.optimal).lower()] if extra else cells) + "\n"


def _cell(name: str) -> str:
    name = "'" + name if _NEEDS_GUARD.match(name) else name
    return '"' + name.replace('"', '""') + '"' if re.search(r'[,;"\t\r\n]|^ ', name) else name


def _name(cell: str) -> str:
    return cell.removeprefix("'") if _NEEDS_GUARD.match(cell) else cell


def read_plan(content: str, problem: Problem) -> Claim:
    separator, content = declared_separator(content)
    headed = re.search(
        r"(?im)^.*\bmachine\b.*\bduration\b.*|^.*\bduration\b.*\bmachine\b.*", content[:5000]
    )
    separator = separator or separator_of(headed[0] if headed else content)
    return plan_in_rows(records(content, separator), separator, problem)


def plan_in_rows(
    rows: Iterable[tuple[int, Sequence[Cell]]], separator: str, problem: Problem
) -> Claim:
    """The makespan and the rental follow from the segments. A title may stand above them."""
    rows, kind, header = iter(rows), "line" if separator else "row", list[str]()
    for _, cells in islice(rows, MAX_TITLE_ROWS):
        header = [text(cell).strip().lower() for cell in cells]
        if set(FIELDS) <= set(header):
            break
    else:
        raise InputError(f"a plan needs a {kind} with the columns {', '.join(FIELDS)}")
    body = [(line, cells) for line, cells in rows if cells.count("") < len(cells)]
    for line, cells in body:
        if len(cells) != len(header):
            raise InputError(f"{kind} {line} has {counted(len(cells), 'cell')} of {len(header)}")
    jobs, machines, *timed = ([cells[at] for _, cells in body] for at in map(header.index, FIELDS))
    distinct = dict.fromkeys(chain(*timed))
    notation = Notation(distinct, separator, _decimal_mark(distinct, problem), _number)
    try:
        numbers = [list(map(notation.__getitem__, column)) for column in timed]
    except InputError as error:
        column = next(k for k in timed if not notation.keys() >= set(k))
        line = body[next(at for at, cell in enumerate(column) if cell not in notation)][0]
        raise InputError(f"{kind} {line}: {error}") from None
    return claimed_segments(
        problem, _names(jobs, problem.jobs), _names(machines, problem.machines), *numbers
    )


def _decimal_mark(cells: Iterable[Cell], problem: Problem) -> str | None:
    """Where all times are whole, a mark before three digits can only group thousands."""
    found = (re.fullmatch(r"[1-9]\d{0,2}([.,])(?!000)\d{3}", text(cell)) for cell in cells)
    grouped = None if problem.step % 1 else next(filter(None, found), None)
    return grouped and {".": ",", ",": "."}[grouped[1]]


def _number(cell: object) -> Number:
    """A negative one makes a wrong answer, not an unreadable one."""
    written = str(cell).strip()
    return -exact(written[1:]) if written[:1] == "-" else exact(written)


def _names(cells: Sequence[Cell], known: Sequence[str]) -> list[str]:
    """A spreadsheet may have trimmed a name, or taken it for a number: 007 comes back as 7."""
    names, exactly = {cell: _name(text(cell)) for cell in set(cells)}, set(known)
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
