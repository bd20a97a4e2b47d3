"""The days of an event, where only its tables lay them out: across the top, or as a poll."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any

from .._base.errors import InputError, quoted
from .._base.messages import Where, input_error
from .._base.notes import collected, note
from .._base.phrases import in_words
from .._base.remedies import option, remedy
from .._model.clock import DAY, Clock, Day
from .._parse.bare_times import on_the_day
from .._parse.clock import clock_for, is_clock_time, parse_time, span_of, wall_time
from .._parse.counting import Durations
from .._parse.day_names import DayName, by_day, days_in, name_of, with_days_as
from .._parse.days import REPLACED_BY_DAYS, stated_day
from .._parse.hours import ends_within_a_day
from .._parse.moments import Placed
from .._parse.one_date import TIMED_TERMS, first_fitting, list_the_days
from .._tables.slots import OnDays

LaidOut = tuple[OnDays, Where]


def settle_days(terms: dict[str, Any], durations: Durations) -> Durations:
    """List the tables' days in `terms`, or number them in every text as day 1, day 2 and so on.

    They are numbered where their dates are unknown, or follow one another in an event that has a
    start and no daily end.
    """
    laid_out = list(_laid_out(terms, durations))
    names = _names(laid_out)
    if terms.get("days") or not names:
        return durations
    clock, place = clock_for(terms.get("start")), laid_out[0][1]
    dates = _dates(names, terms.get("date"), place)
    if dates and terms.get("date") and _date(terms["date"]) != min(dates):
        return durations  # The parser names the day that the event doesn't have.
    if len(names) == 1 and (clock or not dates):
        return durations
    end = terms.get("end")
    has_daily_end = is_clock_time(end, clock) and not days_in(str(end))
    if dates is None:
        if has_daily_end:
            raise input_error(
                f"the table has the days {_shown(names)}, but their dates are unknown",
                remedy("give the first with ", option("date")),
                list_the_days(),
                at=place,
            )
        return _numbered(terms, durations, _in_order(names))
    dates = sorted(set(dates))
    are_consecutive = (dates[-1] - dates[0]).days == len(dates) - 1
    if are_consecutive and clock and not has_daily_end and terms.get("max_days") is None:
        return _numbered(terms, durations, list(map(name_of, dates)))
    if end is not None and not has_daily_end:
        raise input_error(
            f"the table has the days {_shown(names)}, so the end must be a time of day",
            remedy("write it as in ", option("end", "19:00")),
            list_the_days(),
            at=place,
        )
    days = list(map(stated_day, _days(dates, laid_out, clock, end, place)))
    note(
        f"took the days of the event from this table: {in_words(days)}",
        remedy("for other days or times, list each with ", option("day")),
        at=place,
        changes_plan=True,
    )
    terms.update(dict.fromkeys(REPLACED_BY_DAYS), days=days)
    return durations


def require_clear_time(name: str, value: object, start: object) -> None:
    """For a setting in a table or on the page, such as an end of 19."""
    try:
        clock = clock_for(start or None)
    except InputError:  # A wrong start gets its own message.
        return
    if clock and (time := on_the_day(str(value).strip(), clock.start, is_end=name != "now")):
        raise input_error(
            f"{quoted(value)} could be {time}, or minutes after the start",
            f"write {time} or {value} min",
            at=option(name),
        )


def _laid_out(terms: Mapping[str, Any], durations: Durations) -> Iterator[LaidOut]:
    values = []
    for name in ("machine_hours", "job_hours"):
        if isinstance(terms.get(name), Mapping):
            values += terms[name].values()
    if durations.listing:
        values += [visit.hours for visit in durations.listing.stated]
    for hours in values:
        if isinstance(hours, Placed) and isinstance(hours.value, OnDays):
            yield hours.value, hours.place


def _names(laid_out: Sequence[LaidOut]) -> list[DayName]:
    """Each day once, in the order of the tables."""
    labels = dict.fromkeys(label for spans, _ in laid_out for label in spans.days)
    names: list[DayName] = []
    for name in (name for label in labels for name in days_in(label)):
        if name.position is None and not any(map(name.could_be, names)):
            names.append(name)
    return names


def _shown(names: Sequence[DayName]) -> str:
    return in_words([quoted(name.written) for name in names])


def _date(given: object) -> date | None:
    with suppress(ValueError):  # A wrong one gets its own message.
        return datetime.fromisoformat(str(given).strip()).date()
    return None


def _dates(names: Sequence[DayName], stated: object, place: Where) -> list[date] | None:
    """None where they are unknown. 9/3 and 11/3 are read the way that puts them closer."""
    if all(name.dates() for name in names):
        readings = [[name.dates()[way] for name in names] for way in (0, -1)]
        fitting = [dates for dates in readings if _date(stated) in dates]
        if len(names) == 1 and not fitting and readings[0] != readings[1]:
            return None
        return min(fitting or readings, key=lambda dates: max(dates) - min(dates))
    first = _date(stated)
    if first is None:
        return None
    is_earlier = not names[0].readings and (names[0].weekday or 0) < first.weekday()
    if is_earlier and any(name.fits(first) for name in names):
        raise input_error(
            f"the table begins with {quoted(names[0].written)}, but the event begins on "
            f"{name_of(first).written}",
            remedy("give the first day with ", option("date")),
            list_the_days(),
            at=place,
        )
    return [first_fitting(name, first) or first - timedelta(1) for name in names]


def _in_order(names: Sequence[DayName]) -> list[DayName]:
    """Weekdays begin after the longest gap between two, so Friday comes before Monday."""
    if any(name.weekday is None or name.readings for name in names):
        return list(names)
    weekdays = [name.weekday or 0 for name in names]
    first = min(weekdays, key=lambda day: max((other - day) % 7 for other in weekdays))
    return sorted(names, key=lambda name: ((name.weekday or 0) - first) % 7)


def _days(
    dates: Sequence[date], laid_out: Sequence[LaidOut], clock: Clock | None, end: Any, place: Where
) -> Iterator[Day]:
    """With the event's start and end, and else with the earliest and latest times in the tables."""
    spans = list(_spans(laid_out, clock))
    for day in dates:
        own = [span for name, span in spans if name.fits(day)] or [span for _, span in spans]
        earliest = min((first for first, _ in own if first), default=None)
        closes = max((last for _, last in own if last), default=DAY)
        if any(first >= closes for first, _ in own):
            closes = DAY
        if end is not None:
            closes = wall_time(str(end), "end", clock) if clock else parse_time(str(end), "end")[0]
        opens = clock.start if clock and clock.start < closes else earliest
        if opens is None or not opens < closes <= DAY:
            raise input_error(
                f"the times of {name_of(day).written} are unclear",
                remedy("give a ", option("start"), " and an ", option("end"), " on the same day"),
                list_the_days(),
                at=place,
            )
        yield Day(day, opens, closes)


def _spans(
    laid_out: Sequence[LaidOut], clock: Clock | None
) -> Iterator[tuple[DayName, tuple[int, int | None]]]:
    """Those that can be read. The parser reports the others, and gives the notes."""
    for text in dict.fromkeys(k for spans, _ in laid_out for k in spans if isinstance(k, str)):
        for name, times in by_day(text):
            span = None
            with suppress(InputError), collected():
                first, last = ends_within_a_day(times, "", clock, None)
                span = span_of(first or "", last or "", "", clock.start if clock else None)
            if name and times and span:
                yield name, span


def _numbered(terms: dict[str, Any], durations: Durations, days: Sequence[DayName]) -> Durations:
    for name in TIMED_TERMS:
        if name in terms:
            terms[name] = _with_numbers(terms[name], days, name)
    listing = durations.listing
    if listing is None:
        return durations
    visits = [
        visit._replace(
            at=_with_numbers(visit.at, days, listing.place(index)),
            hours=_with_numbers(visit.hours, days, listing.place(index)),
        )
        for index, visit in enumerate(listing.stated)
    ]
    return durations._replace(listing=listing._replace(stated=visits))


def _with_numbers(value: Any, days: Sequence[DayName], place: Where) -> Any:
    if isinstance(value, Placed):
        return value._replace(value=_with_numbers(value.value, days, value.place))
    if isinstance(value, Mapping):
        return {key: _with_numbers(each, days, place) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_with_numbers(each, days, place) for each in value]
    if not isinstance(value, str) or not days_in(value):
        return value

    def number(name: DayName) -> str:
        if name.position is not None:
            return name.written
        fitting = [at for at, day in enumerate(days, 1) if day.could_be(name)]
        if len(fitting) != 1:
            raise input_error(
                f"{quoted(name.written)} is not one of the days {_shown(days)}",
                "write it as one of those",
                list_the_days(),
                at=place,
            )
        return f"day {fitting[0]} "

    spans = []
    for name, times in by_day(value):
        if name is None:
            spans.append(with_days_as(times, number))
        elif re.fullmatch(r"[\d:.]+ ?(?:[ap]m)?", times, re.IGNORECASE):  # A start, or one end.
            spans.append(number(name) + times)
        else:
            first, last = ends_within_a_day(times, place, None, None)
            spans.append(f"{number(name)}{first or '0:00'}-{last or '24:00'}")
    return ", ".join(spans)
