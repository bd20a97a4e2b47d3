"""A problem, a plan and a curve as a notebook shows them: the first rows, and a small chart."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import islice

from .._base.errors import counted
from .._base.numbers import Number, money, plain
from .._model.instance import Instance
from .._model.placed import placed
from .._model.solution import Offer, Solution
from .._parse.kind import site_of
from .._parse.rules import in_use
from .sentences import Wording, labelled
from .sketches import as_text, curve_sketch, gantt_sketch

MAX_ROWS, MAX_COLUMNS = 10, 8
MAX_CELL, MAX_LINE = 60, 400  # Characters.


def plan_html(words: Wording, solution: Solution) -> str:
    parts = [_lines(words.synopsis(solution).split("\n"))]
    segments = len(solution.timetable.copy)
    if not segments:
        return _whole(parts)
    chart, hidden = gantt_sketch(words, solution)
    parts += [chart, _more(hidden, "lane", "plot_machines(plan)")]
    headings = [words.heading("job"), words.heading("machine"), "From", "Until"]
    parts.append(_table(headings, _stays(words, solution)))
    if solution.listed is None:
        parts.append(_more(segments - MAX_ROWS, "row", "plan.to_frame()"))
    else:
        parts.append(_more(len(solution.listed) - MAX_ROWS, "row", "plan.visits.to_frame()"))
    return _whole(parts)


def _stays(words: Wording, solution: Solution) -> Iterator[list[str]]:
    """In order of start. A listed visit is one row, however many machines it holds."""
    instance, timetable = words.instance, solution.timetable

    def row(
        job: int, machines: Sequence[int], about: str | None, start: int, end: int
    ) -> list[str]:
        held = labelled([words.title("machine", machine) for machine in machines], about)
        return [words.title("job", job), held, words.time(instance.time(start)), words.finish(end)]

    if solution.listed is not None:
        for k in placed(instance, solution):
            yield row(k.job, k.machines, k.about, k.start, k.end)
        return
    for at, operation in enumerate(timetable.operation):
        job, machine, _, start, length = timetable.row(at)
        yield row(job, [machine], instance.about(operation), start, start + length)


def problem_html(instance: Instance, budget: Number, title: str | None, day: date | None) -> str:
    words = Wording(instance, budget, instance.clock, first_day=day)
    jobs, machines = len(instance.jobs), len(instance.machines)
    visits = len(instance.operations.durations)
    size = f"{words.nouns['job'].counted(jobs)} and {words.nouns['machine'].counted(machines)}"
    lines = [f"{title}: " if title else ""]
    lines[0] += f"{size}, with {counted(visits, 'visit')}."
    if instance.clock:
        lines.append(f"Start: {words.time(0)}")
    if instance.clock and instance.clock.breaks:
        lines.append(f"Breaks: {', '.join(instance.clock.breaks)}")
    if any(instance.rentable):
        lines.append(f"Budget: {money(budget)}")
    lines += _rules(words)
    if instance.listed is None:
        hidden = [(jobs - MAX_ROWS, "row"), (machines - MAX_COLUMNS, "column")]
        rest = [_more(count, noun, "problem.durations") for count, noun in hidden]
        return _whole([_lines(lines), _matrix(words), *rest])
    rows = (
        [words.title("job", k.job), words.wanted(k), words.steps(k.steps)] for k in instance.listed
    )
    table = _table([words.heading("job"), "Needs", "Duration"], rows)
    return _whole([_lines(lines), table, _more(visits - MAX_ROWS, "row", "problem.visits")])


def _rules(words: Wording) -> Iterator[str]:
    rules, site = words.instance.rules, site_of(words.instance)
    for rule in in_use(rules) if rules else ():
        yield f"{rule.label}: {rule.kind.described(getattr(rules, rule.name), site, words)}"


def _matrix(words: Wording) -> str:
    """Its top left corner, and below that the prices."""
    instance, operations = words.instance, words.instance.operations
    machines = range(min(MAX_COLUMNS, operations.machines))
    rows = [[""] * len(machines) for _ in range(min(MAX_ROWS, operations.jobs))]
    cells = zip(operations.job_of, operations.machine_of, operations.durations, strict=True)
    for job, machine, steps in cells:
        if job >= MAX_ROWS:
            break
        if machine < MAX_COLUMNS:
            rows[job][machine] = plain(instance.time(steps))
    rows = [[words.title("job", job), *row] for job, row in enumerate(rows)]
    if any(instance.rentable):
        prices = [words.money(instance.prices[k]) if instance.rentable[k] else "" for k in machines]
        rows.append(["Price of a further copy", *prices])
    headings = [words.heading("job"), *(words.title("machine", k) for k in machines)]
    return _table(headings, rows, MAX_ROWS + 1)


def curve_html(words: Wording, offers: Sequence[Offer]) -> str:
    rows = (
        [
            words.money(offer.cost),
            words.finish(offer.makespan) + ("" if offer.is_proven else " (not proven)"),
            words.change(offer.more),
        ]
        for offer in offers
    )
    table = _table(["Cost", "Finish", "Rent, beyond the row above"], rows)
    rest = _more(len(offers) - MAX_ROWS, "row", "to_frame()")
    return _whole([curve_sketch(words, offers), table, rest])


def _table(headings: list[str], rows: Iterable[list[str]], most: int = MAX_ROWS) -> str:
    def row(tag: str, cells: list[str]) -> str:
        texts = (f'<{tag} style="text-align:left">{as_text(k, MAX_CELL)}</{tag}>' for k in cells)
        return f"<tr>{''.join(texts)}</tr>"

    body = "".join(row("td", cells) for cells in islice(rows, most))
    return f"<table><thead>{row('th', headings)}</thead><tbody>{body}</tbody></table>"


def _lines(lines: Iterable[str]) -> str:
    return f"<p>{'<br>'.join(as_text(line, MAX_LINE) for line in lines)}</p>"


def _more(count: int, noun: str, source: str) -> str:
    if count <= 0:
        return ""
    return f"<p><small>{counted(count, f'more {noun}')} in <code>{source}</code></small></p>"


def _whole(parts: list[str]) -> str:
    """The classes keep MathJax away from names."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
