"""Small changes to the times that a search will try to keep."""

from collections import defaultdict
from collections.abc import Container, Sequence

from .._base.numbers import Number
from .._model.previous import Entry, Issued
from .._read.edits import Edit


def preferring(issued: Issued, staying: Container[tuple[str, Number]]) -> Issued:
    """Of visits that are alike, the earlier in the list keep their times. So these come first."""
    last = max((entry.visit or 0 for entry in issued.entries), default=0) + 1
    kept = [k for k in issued.entries if (k.job, k.start) in staying]
    others = [k for k in issued.entries if (k.job, k.start) not in staying]
    others = [k if k.visit is None else k._replace(visit=k.visit + last) for k in others]
    return issued._replace(entries=[*kept, *others])


def on_copy(issued: Issued, job: str, start: Number, machine: str, copy: int) -> Issued:
    """An edit names no copy. But a visit that moves keeps its own, if that is free."""
    entries = (
        k._replace(copy=copy) if (k.job, k.start, k.machine) == (job, start, machine) else k
        for k in issued.entries
    )
    return issued._replace(entries=list(entries))


def with_first_times(issued: Issued, first: Sequence[Entry], edit: Edit, now: Number) -> Issued:
    """The visits of an edit that is taken back return to their first times, if those are free."""
    visits, present = _by_visit(first), _by_visit(issued.entries)
    for key, visit in visits.items():
        if not _concerns(edit, visit) or present.get(key) == visit or visit[0].start < now:
            continue
        alike = (k for k in present if _is_alike(present[k], visit) and present[k] != visits.get(k))
        moved = next(alike, None)
        if moved and present[moved][0].start < now:
            continue
        others = [entry for k in present if k != moved for entry in present[k]]
        if not any(collide(entry, other) for entry in visit for other in others):
            present = {k: own for k, own in present.items() if k != moved} | {key: visit}
    return issued._replace(entries=[entry for visit in present.values() for entry in visit])


def _concerns(edit: Edit, visit: list[Entry]) -> bool:
    """The edit of a listed visit may name another member than it had at first."""
    if edit.job and visit[0].visit is not None:
        return edit.job == visit[0].job
    return edit.job in ("", visit[0].job) and edit.host in ("", *(k.machine for k in visit))


def _by_visit(entries: Sequence[Entry]) -> dict[tuple[object, ...], list[Entry]]:
    """Without their positions in the list, which change when visits are dropped."""
    visits: dict[tuple[object, ...], list[Entry]] = defaultdict(list)
    for entry in entries:
        visits[entry.job, entry.start].append(entry._replace(visit=entry.visit and 0))
    return dict(visits)


def _is_alike(visit: list[Entry], other: list[Entry]) -> bool:
    """In a list of visits, the member may have changed too."""
    one, two = visit[0], other[0]
    is_listed = one.visit is not None
    return (one.job, one.about) == (two.job, two.about) and (
        is_listed or one.machine == two.machine
    )


def collide(one: Entry, other: Entry) -> bool:
    shares = one.job == other.job or (one.machine, one.copy) == (other.machine, other.copy)
    overlaps = one.start < other.start + other.duration and other.start < one.start + one.duration
    return shares and overlaps
