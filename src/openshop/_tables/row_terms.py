"""What a row says beside its hosts: hours, limits, repeats, and whom it needs or must not get."""

import re
from collections.abc import Sequence
from typing import Any

from .._base.errors import quoted
from .._base.messages import input_error
from .._base.notes import note
from .._base.numbers import whole_at
from .._parse.moments import Placed
from .._parse.terms import gist
from .choices import TIMES, rule_roles
from .extras import filled
from .grid import text
from .hours import hours_by_row
from .names import Names
from .roles import STATED
from .survey import Survey
from .table import Table

MAX_TIMES = 100


class RowTerms:
    """`rules` has arguments of `Problem`. The others are by row, for its visits alone."""

    def __init__(self, table: Table, jobs: Names, survey: Survey) -> None:
        self.table, self.jobs, self.survey = table, jobs, survey
        self.rules: dict[str, Any] = {}
        self.hours: dict[int, Placed] = {}
        self.times = self._counts("times")
        self.also_needs = self._names("also-needs")
        if survey.having(*TIMES, "day"):
            self._add_hours()
        for role, rule in rule_roles("job").items():
            if counts := self._counts(role):
                self.rules[rule] = {self._job(row): count for row, count in counts.items()}
        for row, names in self._names("not-with").items():
            self.rules.setdefault("never", {}).setdefault(self._job(row), []).extend(names)

    def _job(self, row: int) -> str:
        return self.jobs.names[int(self.jobs.codes[row])]

    def _counts(self, role: str) -> dict[int, int]:
        column, counts = self.survey.roles.only(self.table, role), {}
        for row, cell in filled(column).items() if column else ():
            assert column
            counts[row] = whole_at(cell, place := self.table.place(row, column))
            if role == "times" and counts[row] > MAX_TIMES:
                raise input_error(f"a visit can be repeated at most {MAX_TIMES} times", at=place)
        return counts

    def _names(self, role: str) -> dict[int, Sequence[Placed]]:
        column = self.survey.roles.only(self.table, role)
        if column is None:
            return {}
        return {
            row: [Placed(name, self.table.place(row, column)) for name in self._listed(text(cell))]
            for row, cell in filled(column).items()
        }

    def _listed(self, cell: str) -> list[str]:
        """Each as the machines table spells it, where it has it."""
        names = self.survey.choices.known.names
        parts = [cell] if gist(cell) in names else re.split(r"[,;+\n]", cell)
        return [names.get(gist(part), part.strip()) for part in parts if part.strip()]

    def _add_hours(self) -> None:
        """Where the rows of one job differ, each row's hours hold for its own visits."""
        table, roles = self.table, self.survey.roles
        for column in roles.having(table, "hours", "from", "until", "day"):
            if (reason := roles.columns[column.number].reason) != STATED:
                place = table.column(column)
                note(f"{place} ({quoted(text(column.heading))}) {reason}", about=[place])
        stated = hours_by_row(table, roles, self.survey.choices)
        by_row = {row: hours for row, hours in enumerate(stated) if hours}
        by_job: dict[str, Placed] = {}
        for row, hours in by_row.items():
            by_job.setdefault(self._job(row), hours)
        varying = {self._job(k) for k in by_row if by_row[k].value != by_job[self._job(k)].value}
        self.hours = {row: hours for row, hours in by_row.items() if self._job(row) in varying}
        self.rules["job_hours"] = {job: by_job[job] for job in by_job if job not in varying}
