"""Plans and curves as CSV."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import chain, compress

from .._check.claim import Claim
from .._curve import Point
from .._errors import InputError, counted, quoted
from .._model.clock import Clock
from .._numbers import Number, plain
from .._plan import Plan
from .._problem import Problem
from .delimited import records, separator_of
from .segment_fields import FIELDS, claimed_segments, field_names, segment_texts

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


def _number(cell: str) -> Number:
    if not re.fullmatch(r"-?\d{1,60}([.,]\d{1,60})?([eE][-+]?\d\d?)?", cell.strip()):
        raise InputError(f"{quoted(cell)} is not a number")
    number = Decimal(cell.replace(",", "."))
    return int(number) if number == int(number) else number


def read_plan(text: str, problem: Problem) -> Claim:
    """The makespan and the rental follow from the segments."""
    rows = records(text, separator_of(text.lstrip().partition("\n")[0]))
    line, cells = next(row for row in rows if any(row[1]))
    header = [cell.strip().lower() for cell in cells]
    if not set(FIELDS) <= set(header):
        raise InputError(f"line {line}: a plan needs the columns {', '.join(FIELDS)}")
    name, number = cache(_name), cache(_number)
    job, machine, copy, start, duration = map(header.index, FIELDS)
    segments = []
    for line, cells in rows:
        if not any(cells):
            continue
        if len(cells) != len(header):
            raise InputError(f"line {line} has {counted(len(cells), 'cell')} of {len(header)}")
        try:
            times = number(cells[copy]), number(cells[start]), number(cells[duration])
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        segments.append((name(cells[job]), name(cells[machine]), *times))
    return claimed_segments(problem, *list(zip(*segments, strict=True)) or [()] * 5)
