"""A site's tables, of visits, machines, jobs and travel, from files or from a workbook's sheets."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from .._base.errors import InputError, quoted
from .._base.limits import MAX_PROBLEM_BYTES
from .._base.messages import (
    Message,
    Sources,
    back_in,
    current_sources,
    input_error,
    message_of,
    within,
)
from .._base.notes import collected, note
from .._base.remedies import leave_out, option, remedy
from .._parse.counting import Durations
from .._problem import Problem
from .._tables.asked import Asked
from .._tables.choices import VISITS
from .._tables.frames import bare_matrix, table_in, tidied
from .._tables.objects import is_frame
from .._tables.reader import read_table
from .._tables.roles import Roles
from .._tables.table import Table, objects
from .._tables.terms import Terms
from .._tables.travel import travel_times
from .choosing import choices_from, with_hosts
from .delimited import delimited_grid
from .edits import Edit, apply_edits, edits_in
from .further_sheets import KINDS, FurtherSheets, says_what_it_is
from .joining import join_tables, matching_tables
from .large_table import large_table
from .merging import Statement
from .options import SHAPES, WORKBOOKS, Options, selected, texts_in
from .sheets import Book, input_sheets, sheet_for, source_of, table_of
from .source import LARGE, Frame, is_workbook, load, source_name
from .workbook import Workbook


class Site:
    """The other tables are read before the visits, since they can say what a tick means."""

    def __init__(self, options: Options) -> None:
        self.options, self.choices = options, choices_from(options)
        self.terms: list[Terms] = []
        self.unnamed: list[Terms] = []  # Sheets that are terms only if their names match.
        self.further: FurtherSheets | None = None
        self.table: Table | None = None  # Of the visits.
        self.roles: Roles | None = None
        self.edits: list[Edit] = []
        self.travel: Mapping[str, Any] = {}
        self.edit_sources: Sources = ()
        self.travel_sources: Sources = ()
        for kind, given in (("machine", options.machines), ("job", options.jobs)):
            if given is not None:
                source = f"the {kind}s frame" if is_frame(given) else source_name(given)
                with within(source):
                    self._add(kind, source, self._table_in(given, kind))

    def _table_in(self, path: Any, kind: str) -> Table:
        if is_frame(path):
            table = tidied(table_in(path))
            return table.with_columns([replace(k, body=objects(k.cells())) for k in table.columns])
        data = load(path, MAX_PROBLEM_BYTES)
        if not is_workbook(data):
            return table_of(delimited_grid(self.options.decoded(data)))
        book = Workbook(data)
        return table_of(book.grid(sheet_for(kind, book.sheets) or book.sheets[0]))

    def _add(self, kind: str, source: str, table: Table) -> None:
        compared = texts_in(self.options.never_the_same)
        roles = self._record(Roles(table, f"{kind}s", self.choices, source))
        self.terms.append(terms := Terms(table, kind, self.choices, roles, compared))
        terms.require_terms()

    def _record(self, roles: Roles) -> Roles:
        if self.options.readings is not None and roles not in self.options.readings:
            self.options.readings.append(roles)
        return roles

    def from_text(self, text: str) -> Durations:
        selected(["1"], self.options.select, "instance")
        table = large_table(text, self.choices) if len(text) > LARGE else None
        return self._visits(table or table_of(delimited_grid(text)), "")

    def from_frame(self, frame: Frame) -> Durations:
        selected(["1"], self.options.select, "instance")
        if self.options.format not in (None, *SHAPES):
            raise input_error(f"this is a frame, not {self.options.format}", leave_out("from"))
        table = table_in(frame)
        if not table.is_bare:
            return self._visits(tidied(table), "")
        if not any(self.options.settings()) and not (self.options.ignore or self.options.keep):
            return bare_matrix(table, self.choices.step)
        columns = [replace(k, heading=k.cells(1)[0], body=k.body[1:]) for k in table.columns]
        return self._visits(Table(columns, table.rows[1:]), "")

    def from_book(self, book: Book) -> Durations:
        if self.options.format not in (None, *WORKBOOKS, *SHAPES):
            raise input_error(f"this is a workbook, not {self.options.format}", leave_out("from"))
        self.further = further = FurtherSheets(book, self.options, self.choices)
        select, sheets = self.options.select, further.not_ignored(input_sheets(book.sheets))
        for kind in ("settings", "travel", "edits", *KINDS):
            sheet = sheet_for(kind, sheets) if len(sheets) > 1 else None
            if sheet and self._took(further, sheet, kind, sheets):
                sheets.remove(sheet)
        while select is None and len(sheets) > 1 and not book.has_table(sheets[0]):
            note(f"skipped the sheet {quoted(sheets.pop(0))}, which has no table")
        sheet = self._sheet_of_visits(further, sheets)
        if select is not None and str(select).casefold() != sheet.casefold():
            note(f"read the sheet {quoted(sheet)}, which is number {select} of those with visits")
        with within(source_of(sheet)):
            book.note_hidden(sheet)
            return self._visits(table_of(book.grid(sheet)), source_of(sheet))

    def _took(self, further: FurtherSheets, sheet: str, kind: str, sheets: list[str]) -> bool:
        """A sheet named Jobs may hold the visits themselves, and one named Travel too."""
        book = further.book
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
            if kind == "travel" or not (is_sure or _could_be_jobs(further, sheet, sheets)):
                return False
            if any(terms.kind == kind for terms in self.terms):
                note(f"skipped in favour of {option(kind + 's')}")
            else:
                self._add(kind, source_of(sheet), table_of(book.grid(sheet)))
            return True

    def _sheet_of_visits(self, further: FurtherSheets, sheets: list[str]) -> str:
        """The first that doesn't look like terms. The others may turn out to be."""
        select, likely = self.options.select, further.likely_terms(sheets)
        if select is None:
            others = [sheet for sheet in sheets if not likely.get(sheet)]
            unnamed = [sheet for sheet in sheets if not says_what_it_is(sheet)]
            sheets = others or [min(sheets, key=lambda k: _likeness_to_terms(k, likely[k]))]
            if len(others) > 1 and others[0] in further.faults and says_what_it_is(others[0]):
                sheets = [sheet for sheet in others if sheet in unnamed] or others
        sheet = sheets[selected(sheets, select, "sheet")]
        self.unnamed = [terms for other in likely if other != sheet for terms in likely[other]]
        further.faults.pop(sheet, None)
        return sheet

    def _visits(self, table: Table, source: str) -> Durations:
        self.table, self.roles = table, self._record(Roles(table, VISITS, self.choices, source))
        return self._read(table, self.roles)

    def _read(self, table: Table, roles: Roles) -> Durations:
        asked, choices = Asked(table, self.choices.transpose), self.choices
        for terms in (k for k in (*self.unnamed, *self.terms) if k.kind == "machine"):
            terms.expect(asked.hosts)
            try:
                with back_in(terms.roles.sources):
                    choices = with_hosts(choices, terms, terms in self.terms, asked)
            except InputError:
                if not self._is_guessed(terms):  # Otherwise it is skipped when its turn comes.
                    raise
        durations = read_table(table, choices, roles)
        return durations._replace(sources=dict.fromkeys(durations.rules, roles.sources))

    def _is_guessed(self, terms: Terms) -> bool:
        """Whether only its names say that a sheet is meant. The visits depend on any pools."""
        if self.further is None or terms not in self.unnamed or terms.survey.having("pool"):
            return False
        return not says_what_it_is(self.further.sheet_of[terms.roles.source])

    def problem(self, arguments: Mapping[str, Any]) -> Problem:
        """`arguments` are those of the file with the visits."""
        while True:
            try:
                with collected() as notes:
                    problem = self._joined(arguments)
            except InputError as error:
                if faulty := self._guessed_sheet_with(error):
                    arguments = self._without(faulty, error) or arguments
                    continue
                _repeat(notes)
                raise
            _repeat(notes)
            return problem

    def _guessed_sheet_with(self, error: InputError) -> list[Terms]:
        """A missing start is the fault of no sheet."""
        said = message_of(error)
        guessed = filter(self._is_guessed, self.unnamed if said.kind == "input" else ())
        return [terms for terms in guessed if terms.roles.sources == said.sources]

    def _without(self, faulty: list[Terms], error: InputError) -> dict[str, Any] | None:
        """Skip a sheet. The visits are read again if they may have its durations."""
        assert self.further
        self.further.skip(self.further.sheet_of[faulty[0].roles.source], error)
        self.unnamed = [terms for terms in self.unnamed if terms not in faulty]
        if (readings := self.options.readings) is not None:
            readings[:] = [k for k in readings if all(k is not terms.roles for terms in faulty)]
        for terms in (*self.unnamed, *self.terms):
            terms.begin()
        if not (self.table and self.roles and any(k.survey.having("duration") for k in faulty)):
            return None
        with collected(), back_in(self.roles.sources):
            return {"durations": self._read(self.table, self.roles)}

    def _joined(self, arguments: Mapping[str, Any]) -> Problem:
        statement = Statement(arguments, self.options)
        matching = self._matching(statement)
        join_tables(statement, self.terms, matching)
        self.choices.overrules.require_used()
        if self.travel:
            with back_in(self.travel_sources):
                statement.add_table({"travel_between": self.travel})
        if self.edits:
            with back_in(self.edit_sources):
                apply_edits(statement, self.edits)
        problem, reading = statement.problem(), statement.durations.reading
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
        if self.further is None:
            return []
        result = matching_tables(statement, self.terms, self.unnamed)
        for terms in result:
            source = terms.roles.source
            way = self.further.leave_out(self.further.sheet_of[source])
            note(f"read the {source} as a {terms.kind}s table, since its names match", way)
            self._record(terms.roles)
        used = {terms.roles.source for terms in result}
        for source in sorted({terms.roles.source for terms in self.unnamed} - used):
            note(f"skipped the {source}, since none of its names is in the visits")
        self.further.tell_of_faults(statement.machines)
        return result


def _likeness_to_terms(sheet: str, kinds: list[Terms]) -> tuple[bool, bool]:
    is_of_hosts = says_what_it_is(sheet) or any(terms.is_headed_as_hosts() for terms in kinds)
    return not all(terms.is_doubtful() for terms in kinds), is_of_hosts


def _could_be_jobs(further: FurtherSheets, sheet: str, sheets: list[str]) -> bool:
    others = [k for k in sheets if k != sheet and further.book.has_table(k)]
    if not any(terms.kind == "job" for terms in further.as_terms(sheet, is_named=True)):
        return False
    further.faults.pop(sheet, None)
    if further.as_terms(sheet):
        return bool(others)
    return not all(map(further.as_terms, others))


def _repeat(notes: Iterable[Message]) -> None:
    """Those of a reading that counts."""
    for said in notes:
        with back_in(said.sources):
            note(
                said.cause,
                *said.remedies,
                at=said.at,
                about=said.about,
                changes_plan=said.changes_plan,
            )
