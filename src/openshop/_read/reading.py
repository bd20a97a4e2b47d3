"""read(): from a file in any format, or a frame, to a `Problem`."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping, Sequence
from os.path import basename, splitext
from typing import TYPE_CHECKING, Any, SupportsFloat, cast

from .._base.errors import InputError, quoted
from .._base.limits import MAX_OPERATIONS, MAX_PROBLEM_BYTES
from .._base.messages import input_error, with_remedy, within
from .._base.notes import kept_for_result
from .._base.numbers import public_call
from .._base.phrases import in_words
from .._base.remedies import given, leave_out, option, remedy
from .._parse.counting import Durations, step_from
from .._problem import ByVisit, Moment, Problem, with_notes, with_stem
from .._tables.objects import is_frame
from .contest import parse_contest
from .detect import BARE_MATRIX, detect
from .options import DECIMAL_MARKS, FORMATS, WORKBOOKS, Options, selected
from .source import LARGE, Frame, Path, is_workbook, load, source_name, uncollected

if TYPE_CHECKING:
    from .sheets import Book

TABLES_ONLY = "ignore", "keep", "transpose", "duration"

# The other readers are imported where they are used, so that contest input starts fast.


def read(
    path: Path | Frame,
    *,
    machines: Path | Frame | None = None,
    budget: SupportsFloat | str | None = None,
    format: str | None = None,
    select: int | str | None = None,
    step: SupportsFloat | str | None = None,
    columns: Sequence[str] | str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    jobs: Path | Frame | None = None,
    ignore: Iterable[str | int] | str | int | None = None,
    keep: Iterable[str | int] | str | int | None = None,
    transpose: bool = False,
    duration: SupportsFloat | str | None = None,
    interruptible: bool | None = None,
    changeover: SupportsFloat | str | None = None,
    travel: SupportsFloat | str | None = None,
    order: Iterable[Iterable[object]] | None = None,
    start: str | None = None,
    breaks: Iterable[str] | None = None,
    roles: Mapping[Any, str] | Iterable[str] | str | None = None,
    ranks: ByVisit | int | bool | None = None,
    optional: bool = False,
    end: Moment | None = None,
    min_visits: int | None = None,
    max_visits: int | None = None,
    max_visitors: int | None = None,
    travel_between: SupportsFloat | str | None = None,
    date: datetime.date | str | None = None,
    min_visitors: int | None = None,
    compact: Iterable[object] | bool | None = None,
    days: Iterable[str] | None = None,
    max_days: int | None = None,
    aliases: Mapping[str, str] | Iterable[str] | str | None = None,
    hours_as: str | None = None,
    never_the_same: Iterable[str] | str | None = None,
    same_member: Iterable[str] | str | bool | None = None,
    title: str | None = None,
    time_zone: str | datetime.tzinfo | None = None,
) -> Problem:
    """Read a problem from a file, whose format is told from its content, or from a frame.

    Whatever is skipped, merged or rounded gives a `Note` warning.

    Args:
        path: The file, or a pandas, Polars or Arrow table. "-" is standard input.
        machines: A file or a frame with each machine's price, copies, pools and rules.
        jobs: A file or a frame with each job's hours, rules and details.
        budget, step, interruptible, changeover, travel, order, start, breaks, end, min_visits,
            max_visits, max_visitors, travel_between, date, min_visitors, compact, days,
            max_days, title, time_zone: As in `Problem`. They override the file's. Without a
            title, the outputs name the event after the file.
        format: The format, or a table's shape, where the content leaves a doubt.
        select: An instance or a sheet, by number from 1 or by name.
        columns: The job, machine and duration of a long table, by heading or number.
        decimal: "point" or "comma".
        encoding: Such as "cp1250", for text that is not Unicode.
        ignore, keep: Rows and columns to leave out, and to take as work, by name or number.
        transpose: The table has its machines down the side.
        duration: The time of a tick, or of a pair with no time of its own.
        roles: `{heading or number: role}`, to overrule a guess in any of the three tables.
        ranks: True if the table's numbers are ranks. Anything else is as in `Problem`.
        optional: Every visit that has no rank gets rank 1, and so may be left out.
        aliases: `{name in the visits: the machine that it means}`, for slips and short forms.
        hours_as: "clock" or "minutes", for a table's hours such as 5-6.
        never_the_same: Headings in both the jobs' and the machines' tables, such as "School". No
            pool gives a job a member with the same value there.
        same_member: Pools of which a job gets the same member each time. True is all.

    Returns:
        The problem.

    Raises:
        InputError: The file can't be read, or is wrong. The message has the place and the cause.
    """
    options = Options.among(locals())
    if is_frame(path):
        return _read_frame(cast(Frame, path), options)
    return read_with_format(cast(Path, path), options)[0]


@uncollected()
@public_call()
def _read_frame(frame: Frame, options: Options) -> Problem:
    from .site import Site

    _require_known(options)
    with given(options.settings()), kept_for_result() as notes:
        site = Site(options)
        with within("the frame"):
            problem = site.problem({"durations": site.from_frame(frame)})
    return with_notes(problem, notes)


@uncollected()
@public_call()
def read_with_format(path: Path, options: Options) -> tuple[Problem, str]:
    with within(source_name(path)):
        data = load(path, MAX_PROBLEM_BYTES)
    problem, form = read_data(data, source_name(path), options)
    return with_stem(problem, _stem(source_name(path)) if path != "-" else None), form


def _stem(source: str) -> str | None:
    """A pipe, such as /dev/fd/63, has no name worth showing."""
    return None if source.startswith("/dev/") else splitext(basename(source))[0]


def read_data(data: bytes, source: str, options: Options) -> tuple[Problem, str]:
    with given(options.settings()), kept_for_result() as notes:
        problem, form = _read_data(data, source, options)
    return with_notes(problem, notes), form


def _read_data(data: bytes, source: str, options: Options) -> tuple[Problem, str]:
    _require_known(options)
    with within(source):
        if len(data) >= 2 * MAX_OPERATIONS or is_workbook(data):
            from .oversize import refuse_oversize

            refuse_oversize(data, options)
        if is_workbook(data):
            from .workbook import Workbook

            book = Workbook(data)
        else:
            text = options.decoded(data)
            form, could_be_matrix = _format_of(text, options)
    if is_workbook(data):
        return _read_book(book, source, options), "workbook"
    site, is_table = None, form not in ("contest", "json", "plain", "taillard", "mtx")
    has_tables = is_table or options.machines is not None or options.jobs is not None
    is_about_pools = options.never_the_same or options.same_member
    if has_tables or options.roles or options.optional or is_about_pools:
        from .site import Site

        site = Site(options)
    with within(source):
        arguments: dict[str, Any]
        try:
            if site and is_table:
                arguments = {"durations": site.from_text(text)}
            else:
                arguments = options.not_replaced(_parse(text, form, options))
        except InputError as error:
            if could_be_matrix:
                raise with_remedy(error, BARE_MATRIX) from None
            raise
        if site:
            return site.problem(arguments), form
        return Problem(**arguments | dict(options.overrides)), form


def read_book(book: Book, source: str, options: Options) -> Problem:
    with kept_for_result() as notes:
        problem = _read_book(book, source, options)
    return with_notes(problem, notes)


@public_call()
def _read_book(book: Book, source: str, options: Options) -> Problem:
    from .settings import with_settings
    from .site import Site

    with within(source):
        _require_known(options := with_settings(options, book))
    with given(options.settings()):
        site = Site(options)
        with within(source):
            return site.problem({"durations": site.from_book(book)})


def _require_known(options: Options) -> None:
    if options.format not in (None, *FORMATS):
        raise InputError(
            f"unknown format {quoted(options.format)}: use one of {', '.join(FORMATS)}"
        )
    if options.decimal not in DECIMAL_MARKS:
        raise InputError(f"the decimal mark must be point or comma, not {quoted(options.decimal)}")


def _format_of(text: str, options: Options) -> tuple[str, bool]:
    stated = options.format or ("long" if options.columns else None)
    if stated in WORKBOOKS:
        raise input_error(f"this is text, not {stated}", leave_out("from"))
    return (stated, False) if stated else detect(text)


def _parse(text: str, form: str, options: Options) -> dict[str, Any]:
    """The arguments of `Problem`, from anything but a table."""
    if form in ("plain", "taillard"):
        from .benchmark import instance_in

        return {"durations": instance_in(text, form, options)}
    selected(["1"], options.select, "instance")
    if options.ignore or options.keep or options.transpose or options.duration is not None:
        raise InputError(
            f"{in_words([str(option(name)) for name in TABLES_ONLY])} are for tables, not {form}"
        )
    if options.has_ranks:
        raise input_error(
            f"{option('ranks')} is for tables, not {form}",
            leave_out("ranks"),
            remedy("use ", option("optional"), " in its place, to make every visit a request"),
        )
    if form == "mtx":
        from .matrix_market import matrix_market

        return {"durations": matrix_market(text, step_from(options.overrides.get("step")))}
    if form == "contest":
        parsed = None
        if len(text) > LARGE:
            from .bulk import contest_in

            parsed = contest_in(text)
        operations, prices, budget = parsed or parse_contest(text)
        return {"durations": Durations(operations), "prices": prices, "budget": budget}
    from .json_text import problem_arguments

    return problem_arguments(text)
