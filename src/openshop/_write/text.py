"""Plans and curves as plain text in 80 columns."""

import io
from collections.abc import Iterable, Sequence

from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.table import Column, Table
from rich.text import Text

from .._base.errors import printable
from .._base.remedies import for_caller
from .._model.solution import Offer
from .._problem import Problem, instance_of
from .._tables.choices import ROLES
from .._tables.grid import text
from .._tables.roles import Roles
from .._wording.sentences import SEARCH_LONGER, Wording
from .overview import Overview
from .rows import Rest, Stay, Visit
from .summary import Summary

WIDTH = 80
MAX_LINES = 600  # Of itineraries. A full contest problem fits.
MAX_PAIRS = 10_000  # Of all rounds.
MAX_MACHINES = 20
UNREAD = "", "was not reached"


def plan_text(summary: Summary) -> str:
    view = summary.view
    parts: list[RenderableType] = [
        *map(Text, filter(None, [summary.reading()])),
        Text(f"{view.headline()}. {view.size()}"),
        _table(["", ""], summary.facts),
        _machines(view),
    ]
    if len(view.problem.machines) > MAX_MACHINES:
        machines = view.words.nouns["machine"].counted(len(view.problem.machines))
        parts.append(Text(f"These are the busiest of {machines}."))
    if summary.notices:
        parts += _changes(summary)
    if view.solution.is_in_rounds:
        parts.append(_rounds(view))
    elif max(view.visit_count, len(view.problem.jobs)) > MAX_LINES:
        parts.append(Text("The timetable is too long to show. Add -o plan.csv or -o plan.xlsx."))
    elif view.segment_count:
        parts += [_stays(view), _itineraries(view), *_rests(view)]
    if view.plan.left_out:
        parts += _waiting_list(view)
    return _render(parts)


def curve_text(problem: Problem, offers: Sequence[Offer]) -> str:
    """Not a Rich table, since that takes seconds over thousands of rows."""
    rows = [("Cost", "Finish", "Rent, on top of the rows above")]
    words = Wording.up_to(instance_of(problem), offers[0].makespan)
    for coins, makespan, more, is_proven, _ in offers:
        doubt = "" if is_proven else " (not proven)"
        rows.append((words.money(coins), words.finish(makespan), words.change(more) + doubt))
    costs, finishes = (max(len(row[column]) for row in rows) for column in (0, 1))
    indent, console, lines = costs + finishes + 4, Console(), []
    for cost, finish, adds in rows:
        if indent + cell_len(adds) > WIDTH:
            wrapped = Text(adds).wrap(console, max(20, WIDTH - indent))
            adds = ("\n" + " " * indent).join(line.plain.rstrip() for line in wrapped)
        lines.append(f"{cost:>{costs}}  {finish:>{finishes}}  {adds}\n")
    notes = ["No rental finishes sooner than the last row."] if offers[-1].is_proven else []
    if not all(offer.is_proven for offer in offers):
        notes += [
            "Where a row is not proven, a shorter or cheaper plan may exist.",
            for_caller(SEARCH_LONGER),
        ]
    return "".join(lines) + "\n" + "".join(f"{line}\n" for line in notes)


def reading_text(readings: Sequence[Roles]) -> str:
    parts: list[RenderableType] = []
    for roles in readings:
        table, source = roles.table, f", from {roles.source}" if roles.source else ""
        rows = [
            (
                table.column(k).words,
                printable(text(k.heading)),
                *roles.columns.get(k.number, UNREAD)[:2],
            )
            for k in table.columns[:MAX_LINES]
        ]
        at = {number: row for row, number in enumerate(table.rows.tolist() if roles.rows else ())}
        rows += [
            (table.line(at[k]).words, "", role.name, role.reason)
            for k, role in sorted(roles.rows.items())
            if k in at
        ]
        parts += [
            Text(printable(f"The table of {roles.kind}{source}")),
            _table(["Place", "Heading", "Role", "Because it"], rows),
            Text(f"Every other row counts. The roles are {', '.join(ROLES[roles.kind])}."),
        ]
    return _render(parts or [Text("This file has no table.")])


def _machines(view: Overview) -> Table:
    rows = [
        (
            usage.machine,
            *map(str, usage.copies(view.copy_headings)),
            view.words.length(usage.load),
            f"{usage.share:.0%}",
            "#" * round(20 * usage.share),
        )
        for usage in view.busiest(MAX_MACHINES)
    ]
    figures = [f">{heading}" for heading in (*view.copy_headings, "Booked", "Busy")]
    return _table([view.words.heading("machine"), *figures, ""], rows)


def _rounds(view: Overview) -> RenderableType:
    rounds, problem = view.plan.rounds, view.problem
    width = min(len(problem.jobs), view.first_lane[-1])
    if len(rounds) > MAX_LINES or len(rounds) * width > MAX_PAIRS:
        return Text("For the rounds, add -o plan.json.")
    jobs, machines = (list(map(printable, names)) for names in (problem.jobs, problem.machines))
    rows = [
        (
            str(number),
            view.words.time(start),
            view.words.length(duration),
            ", ".join(f"{jobs[job]}->{machines[machine]}" for job, machine in pairs),
        )
        for number, (start, duration, pairs) in enumerate(rounds, 1)
    ]
    return _table(
        [">Round", ">From", ">For", f"{view.words.heading('job')}->{view.words.machine}"], rows
    )


def _stays(view: Overview) -> Table:
    rows = [
        (view.who(job), *_when(view, stay), view.words.length(stay.waiting))
        for job, stays in enumerate(view.daily_stays)
        for stay in stays
    ]
    return _table([view.words.heading("job"), ">Arrive", ">Leave", ">Waiting"], rows)


def _itineraries(view: Overview) -> Table:
    rows = []
    for job, itinerary in enumerate(view.itineraries()):
        lines = [
            (*_when(view, row), "rest" if isinstance(row, Rest) else _what(view, row, itinerary))
            for row in view.with_rests(itinerary, "job", job)
        ]
        if left_out := view.left_out_of.get(job):
            separator = ", " if view.instance.listed is None else "; "
            lines.append(("", "", f"left out: {separator.join(k.wanted for k in left_out)}"))
        elif not itinerary:
            lines.append(("", "", "no visits"))
        rows += [("" if at else view.who(job), *line) for at, line in enumerate(lines)]
    return _table([view.words.heading("job"), ">From", ">To", view.words.heading("machine")], rows)


def _when(view: Overview, row: Visit | Rest | Stay) -> tuple[str, str]:
    """A date is too long to say twice."""
    start, end = view.words.time(row.start), view.words.time(row.end, is_end=True)
    return start, view.day_and_times(row)[2] if view.words.first_day else end


def _what(view: Overview, visit: Visit, itinerary: list[Visit]) -> str:
    return ", ".join(filter(None, [view.held(visit), view.remark(visit, itinerary)]))


def _rests(view: Overview) -> list[RenderableType]:
    """Those of machines. A job's are in its itinerary."""
    rests = [(rest.lane, rest) for rest in view.shown_rests if rest.lane is not None]
    if len(rests) > MAX_LINES:
        return [Text("For the list of rests, add -o plan.xlsx.")]
    rows = [(view.where(lane), *_when(view, rest)) for lane, rest in sorted(rests)]
    headings = [view.words.heading("machine"), ">From", ">To"]
    return [Text("Rests"), _table(headings, rows)] if rows else []


def _changes(summary: Summary) -> list[RenderableType]:
    if len(summary.notices) > MAX_LINES:
        return [Text("For the list of changes, add -o plan.xlsx.")]
    rows = [(notice.who, notice.where, str(notice)) for notice in summary.notices]
    headings = [summary.words.heading("job"), summary.words.heading("machine"), "Change"]
    return [Text("Who must be told"), _table(headings, rows)]


def _waiting_list(view: Overview) -> list[RenderableType]:
    if len(view.waiting_list) > MAX_LINES:
        return [Text("For the waiting list, add -o plan.xlsx.")]
    rows = [[k.needs, view.who(k.job), str(k.rank), k.reason] for k in view.waiting_list]
    headings = [view.words.heading("machine"), view.words.heading("job"), ">Rank", "Reason"]
    if view.has_labels:
        headings.insert(2, "About")
        for row, request in zip(rows, view.waiting_list, strict=True):
            row.insert(2, request.about)
    return [Text("Waiting list"), _table(headings, rows)]


def _table(headings: list[str], rows: Iterable[Sequence[str]]) -> Table:
    """A heading that starts with > is for numbers. `Text` keeps Rich from reading any markup."""
    columns = [
        Column(Text(heading[1:]), justify="right", no_wrap=True)
        if heading.startswith(">")
        else Column(Text(heading), overflow="fold")
        for heading in headings
    ]
    table = Table(*columns, box=None, pad_edge=False, show_header=any(headings))
    for row in rows:
        table.add_row(*map(Text, row))
    return table


def _render(parts: list[RenderableType]) -> str:
    page = io.StringIO()
    console = Console(file=page, width=WIDTH, height=25, color_system=None, force_jupyter=False)
    for part in parts:
        console.print(part)
        console.print()
    return "".join(line.rstrip() + "\n" for line in page.getvalue().rstrip().split("\n"))
