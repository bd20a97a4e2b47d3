"""A problem's listed visits as the rows of a table that would say the same."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from .._base.errors import InputError, quoted
from .._model.visits import Visit
from .._problem import Problem, as_asked

Row = tuple[Visit, int | None]  # With its number under Times.


def visit_rows(problem: Problem) -> list[Row]:
    """Times asks for different members of each pool, and nothing else in a table does."""
    rows: list[Row] = []
    for visit, count in Counter(as_asked(problem).get("visits", problem.visits)).items():
        pools = [need for need in visit.needs if need in problem.pools]
        if count > 1 and all(pool in problem.each_time for pool in pools):
            rows.append((visit, count))
        else:
            rows += [(visit, None)] * count
    _require_different_said(problem, rows)
    return _told_apart(rows)


def _require_different_said(problem: Problem, rows: Sequence[Row]) -> None:
    said = {need for visit, times in rows if times for need in visit.needs}
    repeats = Counter((visit.job, need) for visit, _ in rows for need in set(visit.needs))
    for (_, need), count in repeats.items():
        if count > 1 and problem.each_time.get(need) == "different" and need not in said:
            raise InputError(
                f"a table can ask for different members of {quoted(need)} only for visits that "
                "are alike, so the page can't take this problem; `openshop solve` plans it"
            )


def _told_apart(rows: Sequence[Row]) -> list[Row]:
    """Rows that differ in nothing but their length would add up, so their labels get numbers."""
    keys: list[Any] = [visit._replace(duration=None) for visit, _ in rows]
    counts, seen, result = Counter(keys), Counter[Any](), []
    for key, (visit, times) in zip(keys, rows, strict=True):
        seen[key] += 1
        label = f"{visit.about or 'Visit'} {seen[key]}" if counts[key] > 1 else visit.about
        result.append((visit._replace(about=label), times))
    return result


def needs_text(needs: Sequence[str]) -> str:
    """Such as "2 Engineers + Rooms"."""
    counts = Counter(needs).items()
    return " + ".join(name if count == 1 else f"{count} {name}" for name, count in counts)
