"""read(): from a file in any format to a `Problem`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsFloat

from .._errors import InputError, counted, quoted
from .._limits import MAX_PROBLEM_BYTES
from .._notes import note, within
from .._numbers import exact_arithmetic
from .._problem import Problem, changed
from .contest import parse_contest
from .detect import detect
from .objects.counting import Durations
from .source import Path, decode, is_workbook, load, source_name, uncollected

if TYPE_CHECKING:
    from .tables.grid import Grid

# The other readers are imported where they are used, so that contest input starts fast.

SHAPES = ["wide", "long", "matrix"]
WORKBOOKS = ["xlsx", "xls", "ods"]
FORMATS = ["contest", "plain", "taillard", "json", "csv", "tsv", *WORKBOOKS, *SHAPES]
OVERRIDES = ["step", "interruptible", "changeover", "travel", "order", "start", "breaks"]
DECIMAL_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ",", None: None}


class Options(NamedTuple):
    machines: Path | None = None
    budget: object = None
    format: str | None = None
    select: int | str | None = None
    step: object = None
    columns: Sequence[str] | str | None = None
    decimal: str | None = None
    encoding: str | None = None
    interruptible: bool | None = None
    changeover: object = None
    travel: object = None
    order: object = None
    start: str | None = None
    breaks: object = None


def read(
    path: Path,
    *,
    machines: Path | None = None,
    budget: SupportsFloat | str | None = None,
    format: str | None = None,
    select: int | str | None = None,
    step: SupportsFloat | str | None = None,
    columns: Sequence[str] | str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read a problem from a file, whose format is told from its content.

    Whatever is skipped, merged or rounded gives a `Note` warning.

    Args:
        path: The file. "-" is standard input.
        machines: A table of each machine's price and copies.
        budget, step: As in `Problem`. They override the file's.
        format: The format, or a table's shape, where the content leaves a doubt.
        select: An instance or a sheet, by number from 1 or by name.
        columns: The job, machine and duration of a long table, by heading or number.
        decimal: "point" or "comma".
        encoding: Such as "cp1250", for text that is not Unicode.

    Returns:
        The problem.

    Raises:
        InputError: The file can't be read, or is wrong. The message has the place and the cause.
    """
    options = Options(machines, budget, format, select, step, columns, decimal, encoding)
    return read_with_format(path, options)[0]


@uncollected()
@exact_arithmetic()
def read_with_format(path: Path, options: Options) -> tuple[Problem, str]:
    if options.format not in (None, *FORMATS):
        raise InputError(
            f"unknown format {quoted(options.format)}: use one of {', '.join(FORMATS)}"
        )
    if options.decimal not in DECIMAL_MARKS:
        raise InputError(f"the decimal mark must be point or comma, not {quoted(options.decimal)}")
    with within(source_name(path)):
        data = load(path, MAX_PROBLEM_BYTES)
        if is_workbook(data):
            problem, form = _from_workbook(data, options), "workbook"
        else:
            problem, form = _from_text(_text(data, options), options)
    if options.machines is not None:
        with within(source_name(options.machines)):
            problem = _with_machines(problem, _machines_grid(options.machines, options), options)
    return problem if options.budget is None else changed(problem, budget=options.budget), form


def _text(data: bytes, options: Options) -> str:
    return decode(data, options.encoding).replace("\r\n", "\n").replace("\r", "\n")


def _from_text(text: str, options: Options) -> tuple[Problem, str]:
    stated = options.format or ("long" if options.columns else None)
    form, could_be_matrix = (stated, False) if stated else detect(text)
    if form in WORKBOOKS:
        raise InputError(f"this is text, not {form}; leave out --from")
    try:
        return _parse(text, form, options), form
    except InputError as error:
        if could_be_matrix:
            raise InputError(f"{error}; if this is a bare matrix, use --from matrix") from None
        raise


def _parse(text: str, form: str, options: Options) -> Problem:
    if form in ("plain", "taillard"):
        from .benchmark import plain_instances, taillard_instances

        instances = plain_instances(text) if form == "plain" else taillard_instances(text)
        numbers = [str(number) for number in range(1, len(instances) + 1)]
        return _from_matrix(instances[_select(numbers, options.select, "instance")], options)
    _select(["1"], options.select, "instance")
    if form == "contest":
        operations, prices, budget = parse_contest(text)
        return _problem(
            {"durations": Durations(operations), "prices": prices, "budget": budget}, options
        )
    if form == "json":
        from .json_text import problem_arguments

        return _problem(problem_arguments(text), options)
    from .delimited import delimited_grid

    return _from_grid(delimited_grid(text), options)


def _problem(arguments: dict[str, Any], options: Options) -> Problem:
    given = {name: value for name, value in options._asdict().items() if value is not None}
    return Problem(**arguments | {name: given[name] for name in OVERRIDES if name in given})


def _from_matrix(grid: Grid, options: Options) -> Problem:
    from .tables.wide import wide_table

    return _problem(
        wide_table(grid, False, False, DECIMAL_MARKS[options.decimal])._asdict(), options
    )


def _from_grid(grid: Grid, options: Options) -> Problem:
    from .tables.shape import interpret

    shape = options.format if options.format in SHAPES else None
    columns = options.columns.split(",") if isinstance(options.columns, str) else options.columns
    table = interpret(grid, shape, columns, DECIMAL_MARKS[options.decimal])
    return _problem(table._asdict(), options)


def _from_workbook(data: bytes, options: Options) -> Problem:
    from .workbook import Workbook

    if options.format not in (None, *WORKBOOKS, *SHAPES):
        raise InputError(f"this is a workbook, not {options.format}; leave out --from")
    book = Workbook(data)
    terms = _machines_sheet(book.sheets) if len(book.sheets) > 1 else None
    sheets = [name for name in book.sheets if name != terms]
    sheet = sheets[_select(sheets, options.select, "sheet")]
    with within(f"sheet {quoted(sheet)}"):
        problem = _from_grid(book.grid(sheet), options)
    if terms is None:
        return problem
    if options.machines is not None:
        note(f"skipped the sheet {quoted(terms)} in favour of --machines")
        return problem
    with within(f"sheet {quoted(terms)}"):
        return _with_machines(problem, book.grid(terms), options)


def _machines_sheet(sheets: list[str]) -> str | None:
    return next((name for name in sheets if name.strip().casefold() == "machines"), None)


def _machines_grid(path: Path, options: Options) -> Grid:
    from .delimited import delimited_grid
    from .workbook import Workbook

    data = load(path, MAX_PROBLEM_BYTES)
    if not is_workbook(data):
        return delimited_grid(_text(data, options))
    book = Workbook(data)
    return book.grid(_machines_sheet(book.sheets) or book.sheets[0])


def _with_machines(problem: Problem, grid: Grid, options: Options) -> Problem:
    from .tables.machines import with_machines

    return with_machines(problem, grid, DECIMAL_MARKS[options.decimal])


def _select(names: list[str], select: int | str | None, kind: str) -> int:
    listing = ", ".join(name if name.isdecimal() else quoted(name) for name in names[:12])
    listing += ", ..." if len(names) > 12 else ""
    if select is None:
        if len(names) > 1:
            note(f"read the first of {len(names)} {kind}s ({listing}); --select picks another")
        return 0
    for choices in ([name.casefold() for name in names], list(map(str, range(1, len(names) + 1)))):
        if str(select).casefold() in choices:
            return choices.index(str(select).casefold())
    raise InputError(
        f"there is no {kind} {quoted(select)} among {counted(len(names), kind)}: {listing}"
    )
