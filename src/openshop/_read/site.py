"""A site's tables, of visits, machines, jobs and travel, from files or from a workbook's sheets."""

from collections.abc import Mapping
from typing import Any

from .._base.errors import InputError, quoted
from .._base.limits import MAX_PROBLEM_BYTES
from .._base.messages import Sources, back_in, current_sources, input_error, within
from .._base.notes import collected, note
from .._base.remedies import leave_out, option, remedy
from .._parse.clock import clock_for
from .._parse.counting import Durations, step_from
from .._parse.days import clock_on, parse_days
from .._parse.durations import duration_at
from .._parse.rules import OPTIONS
from .._problem import Problem
from .._tables.choices import VISITS, Choices, Overrules
from .._tables.reader import read_table
from .._tables.roles import Roles
from .._tables.table import Table
from .._tables.terms import Terms
from .._tables.travel import travel_times
from .._tables.units import has_unit
from .delimited import delimited_grid
from .edits import Edit, apply_edits, edits_in
from .large_table import large_table
from .merging import Statement
from .options import DECIMAL_MARKS, HOURS_AS, SHAPES, WORKBOOKS, Options, selected, texts_in
from .sheets import Book, input_sheets, sheet_for, source_of, table_of
from .source import LARGE, Path, is_workbook, load, source_name
from .workbook import Workbook

KINDS = "machine", "job"
MAX_SHEETS = 8  # Later ones are not tried as terms, since each takes a while to open.


class Site:
    """The other tables are read before the visits, since they can say what a tick means."""

    def __init__(self, options: Options) -> None:
        self.options, self.choices = options, choices_from(options)
        self.terms: list[Terms] = []
        self.unnamed: list[Terms] = []  # Sheets that are terms only if their names match.
        self.doubts: dict[str, tuple[Table, InputError]] = {}  # And those with a fault as terms.
        self.edits: list[Edit] = []
        self.travel: Mapping[str, Any] = {}
        self.edit_sources: Sources = ()
        self.travel_sources: Sources = ()
        for kind, path in (("machine", options.machines), ("job", options.jobs)):
            if path is not None:
                with within(source_name(path)):
                    self._add(kind, source_name(path), self._table_in(path, kind))

    def _table_in(self, path: Path, kind: str) -> Table:
        data = load(path, MAX_PROBLEM_BYTES)
        if not is_workbook(data):
            return table_of(delimited_grid(self.options.decoded(data)))
        book = Workbook(data)
        return table_of(book.grid(sheet_for(kind, book.sheets) or book.sheets[0]))

    def _add(self, kind: str, source: str, table: Table) -> None:
        roles = self._record(Roles(table, f"{kind}s", self.choices, source))
        self.terms.append(terms := Terms(table, kind, self.choices, roles))
        terms.require_terms()

    def _record(self, roles: Roles) -> Roles:
        if self.options.readings is not None:
            self.options.readings.append(roles)
        return roles

    def from_text(self, text: str) -> Durations:
        selected(["1"], self.options.select, "instance")
        table = large_table(text, self.choices) if len(text) > LARGE else None
        return self._visits(table or table_of(delimited_grid(text)), "")

    def from_book(self, book: Book) -> Durations:
        if self.options.format not in (None, *WORKBOOKS, *SHAPES):
            raise input_error(f"this is a workbook, not {self.options.format}", leave_out("from"))
        select, sheets = self.options.select, input_sheets(book.sheets)
        for kind in ("settings", "travel", "edits", *KINDS):
            sheet = sheet_for(kind, sheets) if len(sheets) > 1 else None
            if sheet and self._took(book, sheet, kind, sheets):
                sheets.remove(sheet)
        while select is None and len(sheets) > 1 and not book.has_table(sheets[0]):
            note(f"skipped the sheet {quoted(sheets.pop(0))}, which has no table")
        sheet = self._sheet_of_visits(book, sheets)
        if select is not None and str(select).casefold() != sheet.casefold():
            note(f"read the sheet {quoted(sheet)}, which is number {select} of those with visits")
        with within(source_of(sheet)):
            book.note_hidden(sheet)
            return self._visits(table_of(book.grid(sheet)), source_of(sheet))

    def _took(self, book: Book, sheet: str, kind: str, sheets: list[str]) -> bool:
        """A sheet named Jobs may hold the visits themselves, and one named Travel too."""
        with within(source_of(sheet)):
            if kind == "settings":
                return self.options.has_settings
            if kind == "edits":
                self.edits = edits_in(book.grid(sheet)) if book.has_table(sheet) else []
                self.edit_sources = current_sources()
                return bool(self.edits)
            if kind == "travel" and self.options.select is None and sheet != sheets[0]:
                self.travel = travel_times(table_of(book.grid(sheet)), self.choices)
                self.travel_sources = current_sources()
                return True
            is_sure = kind == "machine" or sheet_for("visits", sheets)
            if kind == "travel" or not (is_sure or self._could_be_jobs(book, sheet, sheets)):
                return False
            if any(terms.kind == kind for terms in self.terms):
                note(f"skipped in favour of {option(kind + 's')}")
            else:
                self._add(kind, source_of(sheet), table_of(book.grid(sheet)))
            return True

    def _could_be_jobs(self, book: Book, sheet: str, sheets: list[str]) -> bool:
        has_others = any(book.has_table(other) for other in sheets if other != sheet)
        return has_others and any(
            terms.kind == "job" for terms in self._as_terms(book, sheet, True)
        )

    def _as_terms(self, book: Book, sheet: str, is_named: bool = False) -> list[Terms]:
        """The kinds of terms that a sheet could have."""
        result = []
        for kind in KINDS if book.has_table(sheet) else ():
            table = None
            try:
                with collected(), within(source_of(sheet)):
                    table = table_of(book.grid(sheet))
                    roles = Roles(table, f"{kind}s", self.choices, source_of(sheet))
                    terms = Terms(table, kind, self.choices, roles)
            except InputError as error:
                if table and kind == "machine":
                    self.doubts[sheet] = table, error
                continue
            if terms.has_terms() and (is_named or not terms.could_be_visits()):
                result.append(terms)
        return result

    def _sheet_of_visits(self, book: Book, sheets: list[str]) -> str:
        """The first that doesn't look like terms. The others may turn out to be."""
        select = self.options.select
        likely = {sheet: self._as_terms(book, sheet) for sheet in sheets[:MAX_SHEETS] if sheets[1:]}
        if select is None:
            sheets = [sheet for sheet in sheets if not likely.get(sheet)] or sheets[:1]
        sheet = sheets[selected(sheets, select, "sheet")]
        self.unnamed = [terms for other in likely if other != sheet for terms in likely[other]]
        self.doubts.pop(sheet, None)
        return sheet

    def _visits(self, table: Table, source: str) -> Durations:
        choices = self.choices
        for terms in (*self.unnamed, *self.terms):
            if terms.kind == "machine":
                with back_in(terms.roles.sources):
                    choices = choices._replace(
                        ticks=(choices.ticks or {}) | terms.ticks(),
                        machines=choices.machines | terms.gists(),
                        wants_minutes=choices.wants_minutes or terms.has_units,
                    )
        roles = self._record(Roles(table, VISITS, choices, source))
        durations = read_table(table, choices, roles)
        return durations._replace(sources=dict.fromkeys(durations.rules, roles.sources))

    def problem(self, arguments: Mapping[str, Any]) -> Problem:
        """`arguments` are those of the file with the visits."""
        statement = Statement(arguments, self.options)
        reading = statement.durations.reading
        is_list = reading is not None and reading.shape in ("long", "pairs", "choices")
        matching = self._matching(statement)
        for terms in (*matching, *self.terms):
            with back_in(terms.roles.sources):
                owners = getattr(statement, f"{terms.kind}s")
                statement.add_table(terms.arguments(owners, is_list or terms in matching))
                reading = reading and terms.added_to(reading, owners)
        statement.durations = statement.durations._replace(reading=reading)
        self.choices.overrules.require_used()
        if self.travel:
            with back_in(self.travel_sources):
                statement.add_table({"travel_between": self.travel})
        if self.edits:
            with back_in(self.edit_sources):
                apply_edits(statement, self.edits)
        problem = statement.problem()
        has_rooms_only = reading and reading.rooms and not any(problem.places)
        if has_rooms_only and problem.travel_between is not None:
            note(
                "no column has buildings, so each machine counts as a place of its own",
                remedy(
                    "if the rooms are the places, give their column that role with ", option("role")
                ),
            )
        return problem

    def _matching(self, statement: Statement) -> list[Terms]:
        """The other sheets whose names are those of the visits."""
        result = []
        for terms in self.unnamed:
            if max(terms.matches(getattr(statement, f"{terms.kind}s"))):
                note(
                    f"read the {terms.roles.source} as a {terms.kind}s table, since its names match"
                )
                self._record(terms.roles)
                result.append(terms)
        for source in {k.roles.source for k in self.unnamed} - {k.roles.source for k in result}:
            note(f"skipped the {source}, since none of its names is in the visits")
        for table, error in self.doubts.values():
            if set(table.columns[0].cells()) & set(statement.machines):
                raise error
        return result


def choices_from(options: Options) -> Choices:
    overrides = options.overrides
    timed = [options.duration, *(overrides.get(k.name) for k in OPTIONS if k.metavar == "T")]
    tick = None if options.duration is None else duration_at(options.duration, "duration")
    if tick == 0:
        raise InputError("duration: it must be above 0")
    hours_as = None if options.hours_as is None else str(options.hours_as).lower()
    if hours_as not in (None, *HOURS_AS):
        raise input_error(f"{quoted(hours_as)} is neither clock nor minutes", at=option("hours-as"))
    days = parse_days(overrides)
    clock = clock_on(days) if days else clock_for(overrides.get("start"))
    return Choices(
        Overrules(options.roles, options.ignore, options.keep),
        shape=options.format if options.format in SHAPES else None,
        columns=options.columns.split(",") if isinstance(options.columns, str) else options.columns,
        decimal=DECIMAL_MARKS[options.decimal],
        transpose=bool(options.transpose),
        has_ranks=options.has_ranks,
        is_optional=bool(options.optional),
        tick=tick,
        aliases=texts_in(options.aliases),
        hours_as=hours_as,
        start=clock.start if clock else None,
        has_days=bool(days),
        can_ask=options.can_ask,
        step=step_from(overrides.get("step")),
        wants_minutes=clock is not None or any(map(has_unit, timed)),
    )
