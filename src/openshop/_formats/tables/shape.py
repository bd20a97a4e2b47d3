"""Deciding whether a table is wide or long. In doubt, it asks."""

from collections.abc import Sequence

from ..._errors import InputError, quoted
from ..._notes import note
from . import words
from .clues import body_of, counts_up, headed, is_text, text_columns
from .grid import LOOKAHEAD, Grid, text
from .long import Visits, long_table
from .margins import margins
from .notation import Cell, looks_numeric
from .wide import Matrix, wide_table
from .words import means, means_only, same_series


def interpret(
    grid: Grid, shape: str | None, columns: Sequence[str] | None, decimal: str | None
) -> Matrix | Visits:
    """`shape` is wide, long or matrix where the user has said so."""
    grid.tidy()
    if columns is not None:
        return long_table(grid, _chosen(grid, columns), decimal)
    _drop_remarks(grid)
    if shape in (None, "wide"):
        _bring_names_forward(grid)
    if shape == "long" or (shape is None and _is_long(grid)):
        return long_table(grid, _long_columns(grid), decimal)
    if shape == "wide":
        has_header = has_names = True
    elif shape == "matrix":
        has_header, has_names = is_text(grid.rows[0].cells), False
    else:
        has_header, has_names = margins(grid)
    return wide_table(grid, has_header, has_names, decimal)


def _drop_remarks(grid: Grid) -> None:
    texts = text_columns(grid)
    remarks = [
        at
        for at, heading in enumerate(grid.rows[0].cells[:LOOKAHEAD])
        if at and means_only(heading, words.REMARK) and (at in texts or not any(body_of(grid, at)))
    ]
    for at in remarks:
        note(f"skipped {grid.column(at)} ({quoted(grid.rows[0].cells[at])}), which has remarks")
    grid.keep([at for at in range(len(grid.columns)) if at not in remarks])


def _bring_names_forward(grid: Grid) -> None:
    """A wide table may have its jobs' names further right, even after a column of their numbers."""
    header, texts, labels = grid.rows[0].cells, text_columns(grid), headed(grid, words.JOB)
    if len(texts) != 1 or texts == [0] or headed(grid, words.DURATION) or not is_text(header):
        return
    [names] = texts
    is_unique = len(set(body_of(grid, names))) == len(grid.rows) - 1 > 1
    if is_unique and (names in labels or header[names] == ""):
        has_numbers = 0 in labels or header[0] in ("", "#")
        if has_numbers and len(header) == 3:  # Or rows of a job's number, a machine and a time.
            return
        if has_numbers:
            note(f"skipped {grid.column(0)} ({quoted(header[0])}), which numbers the jobs")
        grid.keep([names, *(at for at in range(has_numbers, len(header)) if at != names)])


def _is_long(grid: Grid) -> bool:
    if len(grid.columns) < 3 or (len(grid.rows) == 1 and is_text(grid.rows[0].cells[2:])):
        return False
    header, texts = grid.rows[0].cells, text_columns(grid)
    machines = headed(grid, words.MACHINE)
    durations = [at for at in headed(grid, words.DURATION) if at not in texts]
    if len(machines) == len(durations) == 1 and machines != durations:
        [machine], [duration] = machines, durations
        is_plain = means_only(header[machine], words.MACHINE) and means_only(
            header[duration], words.DURATION
        )
        if is_plain or machine in texts:
            return True
    has_header = is_text(header[1:]) and not any(map(looks_numeric, header[1:3]))
    if has_header and (len(grid.rows) == 2 or _names_machines(header)):
        return False  # Then a text among the durations is a slip, not a column of names.
    if any(at > 0 for at in texts):
        return True
    if len(header) == 3 and _could_be_numbered_pairs(grid):
        raise InputError(
            f"{grid.line(grid.rows[0])}: this could be rows of job, machine and duration, or a "
            "table with a column for each machine; say which with --from long, wide or matrix"
        )
    return False


def _names_machines(header: list[Cell]) -> bool:
    """Such as Job, M1, M2; but not col1, col2, col3."""
    return same_series(header[1], header[2]) and not same_series(header[0], header[1])


def _could_be_numbered_pairs(grid: Grid) -> bool:
    first = int(is_text(grid.rows[0].cells[1:]))
    jobs, machines = body_of(grid, 0, first), body_of(grid, 1, first)
    if len(set(jobs)) == len(jobs) or not all(text(cell).isdecimal() for cell in machines):
        return False
    if first or is_text(jobs):
        return True
    is_unique = len(set(zip(jobs, machines, strict=True))) == len(jobs) > 3
    return is_unique and all(counts_up(list(dict.fromkeys(ids))) for ids in (jobs, machines))


def _long_columns(grid: Grid) -> list[int]:
    """Job, machine and duration stand in that order, unless headings or contents say otherwise."""
    if len(grid.columns) != 3:
        names = ", ".join(quoted(text(cell)) for cell in grid.rows[0].cells[:8])
        raise InputError(
            f"{grid.line(grid.rows[0])}: this looks like rows of job, machine and duration, but "
            f"has {len(grid.columns)} columns ({names}); name the three to use with "
            "--columns JOB,MACHINE,DURATION, or keep one column of names and use --from wide"
        )
    texts = text_columns(grid)
    numeric = [at for at in range(3) if at not in texts]
    timed = [at for at in headed(grid, words.DURATION) if at in numeric]
    duration = (timed or numeric or [2])[-1]
    job, machine = (at for at in range(3) if at != duration)
    header = grid.rows[0].cells
    if means(header[job], words.MACHINE) and not means(header[machine], words.MACHINE):
        job, machine = machine, job
    return [job, machine, duration]


def _chosen(grid: Grid, columns: Sequence[str]) -> list[int]:
    header = [text(cell).casefold() for cell in grid.rows[0].cells]
    numbers = [str(at + 1) for at in grid.columns]
    chosen = []
    for name in (str(name).strip() for name in columns):
        if header.count(name.casefold()) == 1:
            chosen.append(header.index(name.casefold()))
        elif name in numbers:
            chosen.append(numbers.index(name))
        else:
            known = ", ".join(quoted(text(cell)) for cell in grid.rows[0].cells[:12])
            raise InputError(f"--columns: {quoted(name)} is not one column among {known}")
    if len(set(chosen)) != 3 or len(chosen) != 3:
        raise InputError("--columns needs three different ones: the job, machine and duration")
    return chosen
