"""Plans and curves as plain text in 80 columns."""

import io
from collections.abc import Iterable, Sequence

from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.table import Column, Table
from rich.text import Text

from .._errors import counted
from .._model.solution import Offer
from .._numbers import plain
from .._problem import Problem, instance_of
from .overview import Overview
from .sentences import Wording

WIDTH = 80
MAX_LINES = 600  # Of itineraries. A full contest problem fits.
MAX_MACHINES = 20


def plan_text(view: Overview) -> str:
    parts: list[RenderableType] = [
        Text(f"{view.headline()}. {view.size()}"),
        _table(["", ""], view.facts()),
        _machines(view),
    ]
    if len(view.problem.machines) > MAX_MACHINES:
        parts.append(Text(f"These are the busiest of {len(view.problem.machines):,} machines."))
    if max(view.segment_count, len(view.problem.jobs)) > MAX_LINES:
        size = counted(view.segment_count, "segment")
        parts.append(Text(f"For the itineraries ({size}), add -o plan.csv or -o plan.xlsx."))
    elif view.segment_count:
        parts.append(_itineraries(view))
    return _render(parts)


def curve_text(problem: Problem, offers: Sequence[Offer]) -> str:
    """Not a Rich table, since that takes seconds over thousands of rows."""
    rows = [("Cost", "Finish", "Rent, on top of the rows above")]
    words = Wording(instance_of(problem), None, None)
    for coins, makespan, more, _ in offers:
        rows.append(
            (words.money(coins), words.finish(makespan), words.rental(sorted(more.items())))
        )
    costs, finishes = (max(len(row[column]) for row in rows) for column in (0, 1))
    indent, console, lines = costs + finishes + 4, Console(), []
    for cost, finish, adds in rows:
        if indent + cell_len(adds) > WIDTH:
            wrapped = Text(adds).wrap(console, max(20, WIDTH - indent))
            adds = ("\n" + " " * indent).join(line.plain.rstrip() for line in wrapped)
        lines.append(f"{cost:>{costs}}  {finish:>{finishes}}  {adds}\n")
    return "".join(lines) + "\nNo rental finishes sooner than the last row.\n"


def _machines(view: Overview) -> Table:
    rows = [
        (name, str(owned), str(rented), plain(load), f"{share:.0%}", "#" * round(20 * share))
        for name, owned, rented, load, share in view.busiest(MAX_MACHINES)
    ]
    return _table(["Machine", ">Owned", ">Rented", ">Load", ">Busy", ""], rows)


def _itineraries(view: Overview) -> Table:
    rows = []
    for job, itinerary in enumerate(view.itineraries()):
        name = view.who(job)
        for visit in itinerary:
            times = view.time(visit.start), view.time(visit.end, is_end=True)
            remark = view.remark(visit, itinerary)
            rows.append((name, *times, view.where(visit.lane) + (f", {remark}" if remark else "")))
            name = ""
        if not itinerary:
            rows.append((name, "", "", "no visits"))
    return _table(["Job", ">From", ">To", "Machine"], rows)


def _table(headings: list[str], rows: Iterable[Sequence[str]]) -> Table:
    """A heading that starts with > is for numbers. `Text` keeps Rich from reading any markup."""
    columns = [
        Column(heading[1:], justify="right", no_wrap=True)
        if heading.startswith(">")
        else Column(heading, overflow="fold")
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
