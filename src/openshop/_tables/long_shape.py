"""Whether a table is long, and then its job, machine and duration. In doubt, it asks."""

from collections.abc import Sequence
from typing import NamedTuple

from .._base.errors import InputError, quoted
from .._base.messages import input_error
from .._base.remedies import option, remedy
from . import vocabulary as known
from .choices import Choices
from .clues import counts_up, holds_names, holds_ticks, is_clock_like, is_text, is_unique, sample
from .columns import NAMES, heads_names, is_headed, is_name_column, name_parts, sorted_out
from .grid import LOOKAHEAD, text
from .guesses import side_roles
from .lists import holds_lists, note_commas
from .notation import Cell, looks_numeric
from .parties import Three, asked_for, hosts_come_first
from .roles import UNUSED, Role, Roles
from .table import Column, Table
from .words import is_identifier, means, means_only, same_series, words


class Long(NamedTuple):
    """Columns by their number. With `has_lists`, the machine's is the first of several."""

    names: list[int]
    machine: int
    duration: int | None  # None in a list of pairs.
    has_header: bool
    has_lists: bool = False


def long_shape(table: Table, roles: Roles, choices: Choices) -> Long | None:
    """None if the table is wide."""
    side = side_roles(table.columns) if choices.shape in (None, "long") else {}
    found = _columns(table, side, roles, choices)
    if found is None:
        return None
    jobs, machine, duration = found
    shape = _long(table, jobs, machine, duration)
    if (
        choices.columns is None
        and not choices.transpose
        and hosts_come_first(found, roles, choices)
    ):
        jobs, machine = [machine], jobs[0]
    if choices.transpose and len(jobs) == 1 and roles.of(machine) not in ("list", "choice"):
        jobs, machine = [machine], jobs[0]
    roles.assign(jobs, Role("job", "names who comes"))
    roles.assign(filter(None, [duration]), Role("duration", "has the length of each visit"))
    may_have_lists = duration is None or bool(roles.having(roles.table, "timestamp"))
    if roles.of(machine) is None and may_have_lists and holds_lists(machine, choices):
        roles.assign([machine], Role("list", "has several names in a cell"))
    elif roles.of(machine) is None:
        note_commas(table, machine)
        roles.assign([machine], Role("machine", "names whom or what they visit"))
    for column in table.columns:
        if choices.columns is None:
            roles.assign([column], side.get(column, UNUSED))
        else:
            roles.columns.setdefault(
                column.number, Role("ignore", "is not one of the three that were named")
            )
    has_lists = roles.of(machine) in ("list", "choice")
    return Long([k.number for k in jobs], machine.number, *shape, has_lists)


def _columns(
    table: Table, side: dict[Column, Role], roles: Roles, choices: Choices
) -> Three | None:
    if choices.columns is not None:
        return _chosen(table, choices.columns)
    if choices.shape not in (None, "long"):
        return None
    headed = is_headed(table)
    if found := asked_for(table, side, roles, choices) if headed or roles.columns else None:
        return found
    if headed and (found := _between_two_ends(table.columns) or _headed_long(table.columns, side)):
        return found
    rest, _ = sorted_out(table, roles)
    if choices.shape or roles.having(table, "duration") or _is_long(table, rest, choices):
        return _by_contents(table, rest, roles)
    return None


def _between_two_ends(columns: list[Column]) -> Three | None:
    """From, To and an amount, as a network's traffic is listed."""
    firsts = [
        k for k in columns if words(k.heading) in (("from",), ("source",), ("origin",), ("src",))
    ]
    lasts = [
        k for k in columns if words(k.heading) in (("to",), ("destination",), ("target",), ("dst",))
    ]
    rest = [column for column in columns if column not in firsts + lasts]
    if len(firsts) == len(lasts) == len(rest) == 1 and not holds_names(rest[0]):
        are_hours = (lasts[0].numbers >= firsts[0].numbers + rest[0].numbers).all()
        if not (are_hours or any(map(is_clock_like, sample(firsts[0])))):
            return firsts, lasts[0], rest[0]
    return None


def _headed_long(columns: list[Column], side: dict[Column, Role]) -> Three | None:
    """Where the headings name the duration, and the machine or both parties."""
    timed = [k for k in columns if means(k.heading, known.DURATION) and k not in side]
    plain = [k for k in timed if means_only(k.heading, known.DURATION, {"lesson"})]
    timed = plain or [k for k in timed if not holds_names(k)]
    if len(timed) != 1 or len(columns) < 3:
        return None
    others = [column for column in columns if column is not timed[0]]
    parties = [k for k in others if _heads_party(k, bool(plain))]
    parts = name_parts(others)
    parties = [k for k in parties if k not in parts]
    machines = [k for k in parties if means(k.heading, known.MACHINE)]
    has_two_sides = len(parties) == (1 if parts else 2)  # The parts of a name are one side.
    if has_two_sides and not machines:
        machines = parties[-1:]
    if len(machines) != 1:
        return None
    unknown = [k for k in others if k is not machines[0] and k not in side]
    numbered = [k for k in others if k is not machines[0] and is_identifier(k.heading)]
    jobs = [k for k in parties if k is not machines[0]] or unknown or numbered
    if not plain and any(k not in jobs and not holds_names(k) for k in unknown):
        return None
    return (parts or jobs, machines[0], timed[0]) if parts or len(jobs) == 1 else None


def _heads_party(column: Column, may_be_numbers: bool) -> bool:
    if set(words(column.heading)) <= known.IDENTIFIER:
        return False
    if may_be_numbers and means_only(column.heading, NAMES):
        return True
    return means(column.heading, NAMES) and holds_names(column)


def _is_long(table: Table, columns: list[Column], choices: Choices) -> bool:
    headings = [column.heading for column in columns]
    if len(columns) < 2 or (not len(table.rows) and is_text(headings[2:] or headings)):
        return False
    texts = [k for k in columns[:LOOKAHEAD] if _is_named(table, k, columns)]
    if name_parts(texts) and len(texts) == len(name_parts(texts)):
        return False
    if len(columns) == 2:
        has_time = choices.tick is not None or bool(choices.ticks)
        is_room = means_only(headings[1], known.MACHINE) and not holds_ticks(columns[1])
        return len(texts) == 2 or (is_room and (has_time or not is_unique(columns[0])))
    has_header = is_headed(table) and not any(map(looks_numeric, headings[1:3]))
    if has_header and (len(table.rows) == 1 or _names_machines(headings)):
        return False  # Then a text among the durations is a slip, not a column of names.
    if texts and texts != columns[:1]:
        return not (has_header and _looks_wide(table, columns, texts))
    if len(columns) == 3 and table.index is None and _could_be_numbered_pairs(table, columns):
        raise _wide_or_long(table)
    return False


def _is_named(table: Table, column: Column, columns: list[Column]) -> bool:
    if not len(table.rows):
        return is_text([column.heading])
    has_times = any(means_only(k.heading, known.DURATION) for k in columns[:LOOKAHEAD])
    return (
        holds_names(column)
        if has_times or not is_headed(table)
        else is_name_column(column, columns)
    )


def _looks_wide(table: Table, columns: list[Column], texts: list[Column]) -> bool:
    """For a table with a header, and with names beyond its first column."""
    numeric = [column for column in columns if column not in texts]
    unique = [column for column in texts if is_unique(column)]
    if any(map(holds_ticks, numeric)):
        return True
    if any(means_only(column.heading, known.DURATION) for column in numeric) or not numeric:
        return False
    if len(columns) > 3:
        return len(numeric) > 1 and bool(
            unique or (heads_names(columns[0]) and is_unique(columns[0]))
        )
    if len(texts) == 1:
        return bool(unique) and (means(texts[0].heading, known.JOB) or texts[0].heading == "")
    says_long = any(means(k.heading, known.MACHINE | known.DURATION) for k in columns)
    if len(unique) == 2 and not says_long:
        raise _wide_or_long(table)
    return False


def _wide_or_long(table: Table) -> InputError:
    return input_error(
        "this could be rows of job, machine and duration, or a table with a column "
        "for each machine",
        remedy("say which with ", option("from", "long", "wide", "matrix")),
        at=table.line(),
    )


def _names_machines(header: list[Cell]) -> bool:
    """Such as Job, M1, M2; but not col1, col2, col3."""
    return same_series(header[1], header[2]) and not same_series(header[0], header[1])


def _could_be_numbered_pairs(table: Table, columns: list[Column]) -> bool:
    has_header = is_headed(table)
    if has_header and means_only(
        columns[1].heading, known.PLACE | known.MACHINE - {"game", "bench"}
    ):
        return True
    jobs, machines = (k.cells() if has_header else [k.heading, *k.cells()] for k in columns[:2])
    if len(set(jobs)) == len(jobs) or not all(text(cell).isdecimal() for cell in machines):
        return False
    if has_header or is_text(jobs):
        return True
    is_distinct = len(set(zip(jobs, machines, strict=True))) == len(jobs) > 3
    return is_distinct and all(counts_up(list(dict.fromkeys(ids))) for ids in (jobs, machines))


def _by_contents(table: Table, columns: list[Column], roles: Roles) -> Three:
    """Job, machine and duration stand in that order, unless headings or contents say otherwise."""
    numeric = [column for column in columns if not _is_named(table, column, columns)]
    if not numeric and len(parties := [k for k in columns if means(k.heading, NAMES)]) == 2:
        timed = [k for k in columns if means_only(k.heading, known.DURATION)]
        columns = parties + timed
    if len(columns) not in (2, 3):
        names = ", ".join(quoted(text(column.heading)) for column in columns[:8])
        raise input_error(
            "this looks like rows of job, machine and duration, but has "
            f"{len(columns)} columns ({names})",
            remedy("name the three to use with ", option("columns", "JOB,MACHINE,DURATION")),
            remedy("keep one column of names and use ", option("from", "wide")),
            at=table.line(),
        )
    timed = [column for column in numeric if means(column.heading, known.DURATION)]
    timed = roles.having(table, "duration") or timed
    duration = (timed or numeric or columns)[-1] if len(columns) == 3 else None
    job, machine = (column for column in columns if column is not duration)
    is_swapped = means(job.heading, known.MACHINE) and not means(machine.heading, known.MACHINE)
    if roles.of(machine) == "job" or (is_swapped and roles.of(job) != "job"):
        job, machine = machine, job
    return [job], machine, duration


def _long(
    table: Table, jobs: list[Column], machine: Column, duration: Column | None
) -> tuple[int | None, bool]:
    """The duration's number, and whether there is a header.

    A first row is no header if its names come up again, even with a slip in its duration.
    """
    parties = [jobs[0], machine]
    has_header = not any(column.heading in column.cells(10_000) for column in parties)
    if duration:
        has_header &= (
            not looks_numeric(duration.heading) and not text(duration.heading)[0].isdigit()
        )
    number = duration.number if duration else None
    has_header |= table.index is not None
    return number, has_header


def _chosen(table: Table, names: Sequence[str]) -> Three:
    by_number = {str(column.number): column for column in table.columns}
    chosen = []
    for name in (str(name).strip() for name in names):
        headed = [k for k in table.columns if text(k.heading).casefold() == name.casefold()]
        if name not in by_number and len(headed) != 1:
            listing = ", ".join(quoted(text(column.heading)) for column in table.columns[:12])
            raise input_error(
                f"{quoted(name)} is not one column among {listing}", at=option("columns")
            )
        chosen.append(by_number.get(name) or headed[0])
    if len(set(chosen)) != len(chosen) or len(chosen) not in (2, 3):
        raise InputError(
            f"{option('columns')} needs three different columns: the job, machine and duration"
        )
    return chosen[:1], chosen[1], chosen[2] if chosen[2:] else None
