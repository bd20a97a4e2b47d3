"""The one parser of the names of days, such as "Thu", "11 March", "2027-03-11" and "day 2"."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import cache
from typing import NamedTuple

from .clock import DASH


def _numbered(lines: Iterable[str], first: int) -> dict[str, int]:
    return {word: number for number, line in enumerate(lines, first) for word in line.split()}


_SHORT = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
_WEEKDAYS = _numbered(
    [
        "monday mondays mon montag lundi lunes",
        "tuesday tuesdays tues tue dienstag mardi martes",
        "wednesday wednesdays weds wed mittwoch mercredi miércoles miercoles",
        "thursday thursdays thurs thur thu donnerstag jeudi jueves",
        "friday fridays fri freitag vendredi viernes",
        "saturday saturdays sat samstag sonnabend samedi sábado sabado",
        "sunday sundays sun sonntag dimanche domingo",
    ],
    0,
)
_MONTHS = _numbered(
    [
        "january jan januar janvier enero",
        "february feb februar février fevrier febrero",
        "march mar märz maerz mars marzo",
        "april apr avril abril",
        "may mai mayo",
        "june jun juni juin junio",
        "july jul juli juillet julio",
        "august aug août aout agosto",
        "september sept sep septembre septiembre",
        "october oct oktober octobre octubre",
        "november nov novembre noviembre",
        "december dec dezember décembre decembre diciembre",
    ],
    1,
)
MORNING = {"morning", "vormittag", "matin"}
AFTERNOON = {"afternoon", "nachmittag"}
LATER = AFTERNOON | {"evening", "night", "abend", "soir", "tarde", "noche"}
_FILLER = r"(?i)\b(?:only|just|on|the|either|nur|le|el|seulement|solo|sólo)\b|^\W*(?:am|at)\b|[()@]"
LIST = r"([,;&\n/+]|\b(?:and|und|et|y|en|or|oder|ou)\b)"
_MARK = "\0"  # Stands for a day while a text is cut into spans.
_LONGEST = 60  # Characters in the name of one day.

Date = tuple[int | None, int | None, int]  # The year and the month, if known, and the day.


class DayName(NamedTuple):
    """`readings` has two for 9/3/2027, and none for a weekday alone."""

    written: str
    position: int | None = None  # From 0, for "day 2".
    weekday: int | None = None
    readings: tuple[Date, ...] = ()

    def fits(self, day: date) -> bool:
        return self.could_be(name_of(day))

    def could_be(self, other: "DayName") -> bool:
        """Whether nothing tells the two apart."""
        if self.position != other.position or not _agree(self._weekday(), other._weekday()):
            return False
        if not (self.readings and other.readings):
            return True
        return any(all(map(_agree, a, b)) for a in self.readings for b in other.readings)

    def dates(self) -> list[date]:
        """Those that it can mean, if it has a year."""
        result = []
        for year, month, day in self.readings:
            try:
                result.append(date(year or 0, month or 0, day))
            except ValueError:
                continue
        return [day for day in result if _agree(self.weekday, day.weekday())]

    def _weekday(self) -> int | None:
        if self.weekday is None and len(dates := self.dates()) == 1:
            return dates[0].weekday()
        return self.weekday


def _agree(one: int | None, other: int | None) -> bool:
    return one is None or other is None or one == other


def name_of(day: date) -> DayName:
    """Written as "Tue 2027-03-09"."""
    written = f"{_SHORT[day.weekday()]} {day}"
    return DayName(written, None, day.weekday(), ((day.year, day.month, day.day),))


@cache
def _pattern() -> re.Pattern[str]:
    """Compiled late, since most problems name no day."""
    weekday = rf"\b(?P<weekday>{'|'.join(_WEEKDAYS)})(?![^\W\d])\.?"
    month = rf"(?:{'|'.join(_MONTHS)})(?![^\W\d])\.?"
    number, ordinal = r"(?:3[01]|[12]\d|0?[1-9])", r"(?:st|nd|rd|th|er)\b"
    no_time = r"(?!\d|[:.]\d|\s?(?:[ap]\.?m|h|uhr)(?![a-z]))"
    year = r"(?:,? (?:de )?(?P<year>20\d\d)(?!\d|-\d{4}))?"
    dated = (
        r"(?<![\w:./])(?:(?P<iso>\d{4}[-/]\d\d?[-/]\d\d?)(?:T(?=\d)|(?!\d))"
        rf"|(?P<words>{number}(?:{ordinal}|\.)?[ -]?(?:of |de )?{month}"
        rf"|{month} ?{number}(?:{ordinal}|{no_time})){year}"
        rf"|(?<!\d-)(?P<figures>{number}(?:[./]{number}[./](?:\d{{4}}|\d\d)|-{number}-20\d\d"
        rf"|/{number}(?!-\d)|\.(?:1[012]|0?[1-9])\.))(?![\d:])"
        rf"|(?P<ordinal>{number}){ordinal})"
    )
    no_span = r"(?!\s*(?:[-–—~]|(?:to|till|until|bis|à|a)\b))"
    return re.compile(
        r"(?i)\b(?=\w)(?:day\s*(?P<position>\d{1,9})(?![\d:])"
        rf"|(?:{weekday})?(?:(?(weekday),?\s*(?:the |den |le )?\(?){dated}\)?"
        rf"|(?(weekday)(?: (?P<number>{number}){no_time}{no_span})?|(?!))))"
    )


def _name(found: re.Match[str]) -> DayName:
    if found["position"]:
        return DayName(found[0], int(found["position"]) - 1)
    readings: list[Date] = []
    if found["iso"]:
        year, month, day = map(int, re.findall(r"\d+", found["iso"]))
        readings = [(year, month, day)]
    elif words := found["words"]:
        months = [_MONTHS.get(word) for word in re.findall(r"[^\W\d]+", words.casefold())]
        month, day = max(k or 0 for k in months), int(re.sub(r"\D", "", words))
        readings = [(int(found["year"]) if found["year"] else None, month, day)]
    elif found["figures"]:
        one, other, *years = map(int, re.findall(r"\d+", found["figures"]))
        full_year = 2000 + years[0] % 100 if years else None
        readings = [(full_year, other, one)]
        if "." not in found["figures"] and one != other:  # With points, the day comes first.
            readings.append((full_year, one, other))
    elif number := found["ordinal"] or found["number"]:
        readings = [(None, None, int(number))]
    weekday = _WEEKDAYS.get((found["weekday"] or "").casefold())
    return DayName(found[0].strip("()").removesuffix("T"), None, weekday, tuple(readings))


def days_in(text: str) -> list[DayName]:
    if not re.search(r"[^\d\s:,;.-]|\d[-.]\d\d?[-.]", text):  # Only times and numbers.
        return []
    return list(map(_name, _pattern().finditer(text)))


def with_days_as(text: str, written: Callable[[DayName], str]) -> str:
    return _pattern().sub(lambda found: written(_name(found)), text) if days_in(text) else text


def without_days(text: str) -> str:
    return with_days_as(text, lambda _: " ").strip(" ,@")


def is_a_month(text: str) -> bool:
    """Such as "March 2027"."""
    return re.sub(r"\.?(?: \d{4})?$", "", text.casefold()) in _MONTHS


def is_a_day(text: str) -> bool:
    """The whole text is one day, such as "Thu 11 March" or "Tuesday evening only"."""
    return len(text) <= _LONGEST and are_days(text) and len(days_in(text)) == 1


def are_days(text: str) -> bool:
    """One day or a list of them, such as "Tue or Thu"."""
    if not days_in(text):
        return False
    rest = without_days(_without_midnight(text)).lower()
    words = re.findall(r"[^\s.]+", re.sub(_FILLER, " ", re.sub(LIST, " ", rest)))
    return set(words) <= MORNING | LATER


def _without_midnight(text: str) -> str:
    """A spreadsheet gives a date alone as its first second."""
    return re.sub(r"^(\d{4}-\d\d-\d\d)[ T]00:00:00$", r"\1", text)


def by_day(text: str) -> list[tuple[DayName | None, str]]:
    """Each span of a list, with the weekday or date that it is on. A whole day has no text.

    In "Tue and Thu 9:00-10:00, 11:00-12:00", both spans are on both days. "day 2" stays in its
    span, and so do the days of a span such as "Tue 18:00-Thu 16:00".
    """
    text = _without_midnight(text.replace(_MARK, "\ufffd"))
    names = iter([name for name in days_in(text) if name.position is None])
    masked = with_days_as(text, lambda name: _MARK if name.position is None else name.written)
    result: list[tuple[DayName | None, str]] = []
    waiting: list[DayName] = []  # Days that have no times yet.
    current: list[DayName] = []
    parts = re.split(LIST, masked)
    for part, separator in zip(parts[::2], [*parts[1::2], ";"], strict=True):
        own = [next(names) for _ in range(part.count(_MARK))]
        rest = _beside_its_day(part) if own else part.strip()
        if rest is None or days_in(rest):
            for name in own:
                part = part.replace(_MARK, name.written, 1)
            result += [*((day, "") for day in waiting), (None, part.strip())]
            waiting, current = [], []
        elif rest:
            current, waiting = list(dict.fromkeys(waiting + own)) or current, []
            days: Sequence[DayName | None] = [*current] or [None]
            result += [(day, rest) for day in days]
        else:
            waiting += own
        if separator in (";", "\n"):
            result += [(day, "") for day in waiting]
            waiting = []
    return result


def _beside_its_day(part: str) -> str | None:
    """None where the day is that of only one end."""
    before, after, *others = (re.sub(_FILLER, " ", k).strip(" :.") for k in part.split(_MARK))
    if others or (before and (after or not re.search(r"\d", before))):
        return None
    if len(re.split(DASH, after)) > 2:  # As in "Thu - 17:00-18:00".
        after = after.lstrip("-–— ")
    return before or after
