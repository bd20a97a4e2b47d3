"""Deciding whether a table is wide or long, and whether it has names. It never guesses."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ..._errors import InputError, quoted
from ..._intake.durations import NO_VISIT
from ..._notes import note
from . import words
from .grid import LOOKAHEAD, Grid, text
from .long import Visits, long_table
from .notation import Cell, looks_numeric
from .wide import Matrix, wide_table
from .words import means, same_series


def interpret(
    grid: Grid, shape: str | None, columns: Sequence[str] | None, decimal: str | None
) -> Matrix | Visits:
    """`shape` is wide, long or matrix where the user has said so."""
    grid.tidy()
    if columns is not None:
        return long_table(grid, _chosen(grid, columns), decimal)
    if shape == "long" or (shape is None and _is_long(grid)):
        return long_table(grid, _long_columns(grid), decimal)
    if shape == "wide":
        has_header = has_names = True
    elif shape == "matrix":
        has_header, has_names = _is_text(grid.rows[0].cells), False
    else:
        has_header, has_names = _margins(grid)
    return wide_table(grid, has_header, has_names, decimal)


def _is_text(cells: Sequence[Cell]) -> bool:
    """Whether most cells are names, so that one slip among numbers is still reported as one."""
    filled = [cell for cell in cells[:LOOKAHEAD] if text(cell).lower() not in NO_VISIT]
    return 2 * sum(not looks_numeric(cell) for cell in filled) > len(filled)


def _column(grid: Grid, column: int, first: int = 1) -> list[Cell]:
    return [row.cells[column] for row in grid.rows[first:]]


def _text_columns(grid: Grid) -> list[int]:
    sample = grid.rows[1:LOOKAHEAD] or grid.rows
    width = min(len(grid.columns), LOOKAHEAD)
    return [at for at in range(width) if _is_text([row.cells[at] for row in sample])]


def _headed(grid: Grid, role: set[str]) -> list[int]:
    return [at for at, cell in enumerate(grid.rows[0].cells[:LOOKAHEAD]) if means(cell, role)]


def _is_long(grid: Grid) -> bool:
    if len(grid.columns) < 3 or (len(grid.rows) == 1 and _is_text(grid.rows[0].cells[2:])):
        return False
    header, texts = grid.rows[0].cells, _text_columns(grid)
    machines = [at for at in _headed(grid, words.MACHINE) if len(words.words(header[at])) <= 2]
    if len(machines) == 1 and len(_headed(grid, words.DURATION)) == 1:
        return machines != _headed(grid, words.DURATION)
    if len(grid.rows) == 2 and _is_text(header[1:]):  # One wrong cell is no column of names.
        return texts == [0, 1] and len(header) == 3
    if any(at > 0 for at in texts):
        return True
    if (
        len(header) == 3
        and not same_series(header[1], header[2])
        and _could_be_numbered_pairs(grid)
    ):
        raise InputError(
            f"{grid.line(grid.rows[0])}: this could be rows of job, machine and duration, or a "
            "table with a column for each machine; say which with --from long, wide or matrix"
        )
    return False


def _could_be_numbered_pairs(grid: Grid) -> bool:
    first = int(_is_text(grid.rows[0].cells[1:]))
    jobs, machines = _column(grid, 0, first), _column(grid, 1, first)
    if len(set(jobs)) == len(jobs) or not all(text(cell).isdecimal() for cell in machines):
        return False
    if first or _is_text(jobs):
        return True
    is_unique = len(set(zip(jobs, machines, strict=True))) == len(jobs) > 3
    return is_unique and all(_counts_up(list(dict.fromkeys(ids))) for ids in (jobs, machines))


def _long_columns(grid: Grid) -> list[int]:
    """Job, machine and duration stand in that order, unless headings or contents say otherwise."""
    if len(grid.columns) != 3:
        names = ", ".join(quoted(text(cell)) for cell in grid.rows[0].cells[:8])
        raise InputError(
            f"{grid.line(grid.rows[0])}: this looks like rows of job, machine and duration, but "
            f"has {len(grid.columns)} columns ({names}); name the three to use with "
            "--columns JOB,MACHINE,DURATION, or keep one column of names and use --from wide"
        )
    numeric = [at for at in range(3) if at not in _text_columns(grid)]
    timed = [at for at in _headed(grid, words.DURATION) if at in numeric]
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


def _margins(grid: Grid) -> tuple[bool, bool]:
    """Whether the first row names the machines, and whether the first column names the jobs."""
    (corner, *top), side = grid.rows[0].cells, _column(grid, 0)
    line = grid.line(grid.rows[0])
    top_is_text, side_is_text = _is_text(top or [corner]), _is_text(side)
    if not top:
        return top_is_text, False
    says_names = corner == "#" or means(corner, words.JOB) or "\\" in text(corner)
    if top_is_text and (side_is_text or says_names or corner == "" or not side):
        return True, True
    if top_is_text:
        if _counts_up(side) and len(side) > 2 and not same_series(corner, top[0]):
            note(f"took the column {quoted(text(corner))} for job numbers, not durations")
            return True, True
        if same_series(corner, top[0]) or not _could_be_names(side):
            note("the jobs have no names, so they are numbered")
            return True, False
        raise InputError(
            f"{line}: {quoted(text(corner))} could head the jobs' names or be a machine; "
            "use --from wide for the first, or --from matrix for the second"
        )
    if corner == "" and (side_is_text or (_counts_up(top) and _counts_up(side))):
        return True, True
    if says_names or (not side_is_text and not looks_numeric(corner) and _counts_up(top)):
        return True, True
    if side_is_text or (not side and not looks_numeric(corner)):
        if not side or same_series(corner, side[0]) or not _could_be_names(top):
            note("the machines have no names, so they are numbered")
            return False, True
    elif corner != "" or not (_could_be_names(top) and _could_be_names(side)):
        numbered = _counts_up(top) and _counts_up(side) and side
        note(
            "read as a bare matrix" + ("; if it has headings, use --from wide" if numbered else "")
        )
        return False, False
    raise InputError(
        f"{line} could be machines' numbers or a job's durations; use --from wide for the first, "
        "or add a row of machine names"
    )


def _could_be_names(cells: Sequence[Cell]) -> bool:
    names = [text(cell) for cell in cells if not words.is_total(text(cell))]
    return (len(set(names)) == len(names) and all(map(str.isdecimal, names))) or _is_text(cells)


def _counts_up(cells: Sequence[Cell]) -> bool:
    names = [text(cell) for cell in cells if not words.is_total(text(cell))]
    if not all(name.isdecimal() and len(name) < 19 for name in names) or names[:1] not in (
        ["0"],
        ["1"],
    ):
        return False
    return all(int(after) == int(before) + 1 for before, after in pairwise(names))
