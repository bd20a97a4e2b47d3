"""A workbook's sheets beside the visits, which may be machines tables or jobs tables."""

from collections.abc import Sequence

from .._base.errors import InputError
from .._base.messages import message_of, within
from .._base.notes import collected, note
from .._base.remedies import Remedy, option, remedy
from .._parse.terms import gist
from .._tables import vocabulary as known
from .._tables.asked import MAX_ROWS, names_among
from .._tables.choices import VISITS, Choices
from .._tables.grid import text
from .._tables.roles import Roles
from .._tables.table import Table
from .._tables.term_roles import HOSTS
from .._tables.terms import Terms
from .._tables.words import means
from .options import Options, texts_in
from .sheets import Book, source_of, table_of

KINDS = "machine", "job"
MAX_SHEETS = 8  # Later ones are not tried as terms, since each takes a while to open.
OF_HOSTS = HOSTS | known.MACHINE | known.HOURS | known.PRICE | {"pool"}
NOT_IN_USE = {"old", "last", "previous", "copy", "backup", "archive", "payroll", "pay"}


def says_what_it_is(sheet: str) -> bool:
    """As "Teachers" and "Availability" do, but not "Payroll" or "Teachers last year"."""
    return means(sheet, OF_HOSTS) and not means(sheet, NOT_IN_USE)


class FurtherSheets:
    def __init__(self, book: Book, options: Options, choices: Choices) -> None:
        self.book, self.options, self.choices = book, options, choices
        self.faults: dict[str, tuple[Table, InputError]] = {}  # Of sheets as machines tables.
        self.sheet_of: dict[str, str] = {}  # By source.

    def not_ignored(self, sheets: Sequence[str]) -> list[str]:
        labels = set(map(gist, texts_in(self.options.ignore)))
        kept = list(sheets)
        for sheet in sheets if labels else ():
            is_meant = gist(f"sheet {sheet}") in labels
            if gist(sheet) in labels and self._label(sheet) == sheet:
                is_meant = True
            if is_meant and len(kept) > 1:
                kept.remove(sheet)
                self.choices.overrules.role(VISITS, [f"sheet {sheet}", self._label(sheet)])
        return kept

    def _label(self, sheet: str) -> str:
        """A bare name means a row or a column first."""
        others = [k for k in self.book.sheets[:MAX_SHEETS] if k != sheet and self.book.has_table(k)]
        with collected():
            grids = [self.book.grid(k).rows for k in others if k.casefold() != "settings"]
        cells = (k for rows in grids for k in (*rows[0].cells, *(row.cells[0] for row in rows)))
        is_taken = sheet.isdecimal() or any(gist(text(cell)) == gist(sheet) for cell in cells)
        return f"sheet {sheet}" if is_taken else sheet

    def leave_out(self, sheet: str) -> Remedy:
        return remedy("to leave it out, use ", option("ignore", self._label(sheet)))

    def skip(self, sheet: str, error: InputError) -> None:
        said = message_of(error)
        fault = said.cause if said.at is None else f"{said.at}: {said.cause}"
        cause = f"skipped the {source_of(sheet)}, whose names match, since it can't be read"
        note(f"{cause} ({fault})", *said.remedies, about=said.places, changes_plan=True)

    def as_terms(self, sheet: str, is_named: bool = False) -> list[Terms]:
        """The kinds of terms that a sheet could have."""
        result, source = [], source_of(sheet)
        self.sheet_of[source] = sheet
        compared = texts_in(self.options.never_the_same)
        for kind in KINDS if self.book.has_table(sheet) else ():
            table = None
            try:
                with collected(), within(source):
                    table = table_of(self.book.grid(sheet))
                    roles = Roles(table, f"{kind}s", self.choices, source)
                    terms = Terms(table, kind, self.choices, roles, compared)
            except InputError as error:
                if table and kind == "machine":
                    self.faults[sheet] = table, error
                continue
            is_vouched_for = is_named and terms.has_rules()
            if terms.has_terms() and (is_vouched_for or not terms.could_be_visits()):
                result.append(terms)
        return result

    def likely_terms(self, sheets: Sequence[str]) -> dict[str, list[Terms]]:
        """A sheet that is named for its hosts may have any texts, if another has the visits."""
        likely = {sheet: self.as_terms(sheet) for sheet in sheets[:MAX_SHEETS] if sheets[1:]}
        open_to_doubt = [k for k in likely if all(terms.is_doubtful() for terms in likely[k])]
        for sheet in filter(likely.get, open_to_doubt):
            others = [k for k in open_to_doubt if k != sheet and self.book.has_table(k)]
            keys = set[str]().union(*(terms.keys() for terms in likely[sheet]))
            is_named = any(not keys.isdisjoint(self._names_in(other)) for other in others)
            if not is_named and not any(map(self._asks_for_extras, likely.values())):
                likely[sheet] = []
        unknown = [k for k in likely if not likely[k] and self.book.has_table(k)]
        for sheet in unknown[:]:
            if says_what_it_is(sheet) and len(unknown) > 1:
                found = [k for k in self.as_terms(sheet, True) if not k.could_have_work()]
                if found := [k for k in found if k.survey.columns[0].is_unique]:
                    likely[sheet] = found
                    unknown.remove(sheet)
        return likely

    def _names_in(self, sheet: str) -> frozenset[str]:
        with collected():
            rows = self.book.grid(sheet).rows[:MAX_ROWS]
        return names_among({k for row in rows for k in row.cells if isinstance(k, str)})

    def _asks_for_extras(self, kinds: Sequence[Terms]) -> bool:
        return any(terms.survey.having("also-needs") for terms in kinds)

    def tell_of_faults(self, machines: Sequence[str]) -> None:
        """Of the sheets that name machines, but whose columns are unclear."""
        for sheet, (table, error) in self.faults.items():
            first = table.columns[0]
            names_machines = not set(machines).isdisjoint(map(text, first.cells()))
            if names_machines and says_what_it_is(sheet):
                raise error
            if names_machines:
                self.skip(sheet, error)
