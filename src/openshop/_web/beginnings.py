"""The events that begin with no file: the examples, and a blank one."""

from contextlib import suppress
from dataclasses import replace
from importlib.resources import files
from typing import NamedTuple

from .._base.errors import InputError, quoted
from .._base.notes import collected
from .._parse.heading import parse_time_zone
from .._read.delimited import delimited_grid
from .._tables.grid import Grid
from .event import Event
from .uploads import MAX_CELLS, opened


class Example(NamedTuple):
    title: str
    story: str
    files: dict[str, str]  # By sheet.
    settings: dict[str, str]
    workbook: str = ""  # In place of those two.


EXAMPLES = {
    "party": Example(
        "Tanya's party",
        "Six children, four games and 70 to spend. Which games are worth renting twice?",
        {"Visits": "party.csv", "Machines": "party-machines.csv"},
        {"start": "14:00", "budget": "70", "date": "2027-05-15"},
    ),
    "evening": Example(
        "A parents' evening",
        "A sign-up form as it was exported, with more wishes than the teachers have time for.",
        {"Visits": "signup.csv", "Machines": "signup-teachers.csv"},
        {"start": "17:00", "end": "19:00", "duration": "10", "date": "2027-03-09"},
    ),
    "school": Example(
        "Two evenings, with siblings",
        "Families come once for all their children. Each teacher has their own days, and a break.",
        {},
        {},
        "school.xlsx",
    ),
    "fair": Example(
        "A science fair",
        "Each project gets three judges of its category, and none from its own school.",
        {},
        {},
        "fair.xlsx",
    ),
    "clinic": Example(
        "A clinic day",
        "Eight patients, rooms with their own hours, and the consultation last.",
        {"Visits": "clinic.csv", "Machines": "clinic-machines.csv", "People": "clinic-people.csv"},
        {"start": "8:00", "date": "2027-03-09"},
    ),
}


def example(key: str) -> Event:
    title, _, names, settings, workbook = EXAMPLES[key]
    folder = files(__package__) / "examples"
    if workbook:
        with collected():
            return replace(opened((folder / workbook).read_bytes(), workbook)[0], name=title)
    sheets = {k: delimited_grid((folder / name).read_text("utf-8")) for k, name in names.items()}
    return Event(title, sheets, list(settings.items()))


def blank(name: str, people: str, hosts: str) -> Event:
    """A grid to tick, from a name on each line."""
    down, across = _names(people, "person"), _names(hosts, "host")
    if len(down) * len(across) > MAX_CELLS:
        raise InputError(f"the page takes up to {MAX_CELLS:,} cells")
    rows = [["Name", *across], *([person, *[""] * len(across)] for person in down)]
    settings = [
        ("duration", "10"),
        ("optional", "yes"),
        ("role", "visits:1=job"),
        ("start", "17:00"),
    ]
    settings += [("role", f"visits:{host}=work") for host in across if host.casefold() != "name"]
    event = Event(" ".join(name.split())[:80] or "New event", {"Visits": Grid(enumerate(rows, 1))})
    return replace(event, settings=sorted(settings, key=lambda setting: setting[0]))


def _names(lines: str, kind: str) -> list[str]:
    names = [line.strip() for line in lines.splitlines() if line.strip()]
    if not names:
        raise InputError(f"type the name of at least one {kind}")
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise InputError(f"{quoted(twice)} is there twice; add what tells the two apart")
    return names


def in_zone(event: Event, zone: str) -> Event:
    """With the browser's time zone, unless the event has one."""
    with suppress(InputError):
        if (known := parse_time_zone(zone)) and not event.setting("time-zone"):
            return event.with_settings({"time-zone": [known]})
    return event
