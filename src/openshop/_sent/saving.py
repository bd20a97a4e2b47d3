"""A record as a list of JSON objects. JSON plans, workbooks, pickles and the page all keep that."""

import json
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, get_args

from .._base.errors import InputError, quoted
from .._base.numbers import exact, plain
from .._model.record import Person, Record, State, Told, When

VERSION = 1
NOTHING = type(None)
NUMBER = int, Decimal
LATEST = 10**18  # No time or count is larger.


def lines_of(record: Record) -> Iterator[str]:
    """A head, the people who have keys, and the entries. Each is one object, in ASCII."""
    head = {"version": VERSION, "revision": record.revision, "entries": len(record.entries)}
    yield _dump(head | {"rented": record.rented, "now": record.now and record.now._asdict()})
    for owner in ("job", "machine"):
        for name, person in record.people(owner).items():
            yield _dump({"of": owner, "name": name, **person._asdict()})
    for told in record.entries:
        fields = {k: v for k, v in told._asdict().items() if v != Told._field_defaults.get(k, ...)}
        fields.pop("visit", None)
        fields |= fields.pop("when")._asdict()
        fields["copies"] = [copy + 1 for copy in told.copies]
        yield _dump(fields | {"sequence": record.revision if told.uid else None})


def _dump(value: object) -> str:
    if isinstance(value, dict):
        items = (f"{json.dumps(k)}: {_dump(v)}" for k, v in value.items() if v is not None)
        return "{" + ", ".join(items) + "}"
    if isinstance(value, Decimal):
        return plain(value)
    return json.dumps(value.isoformat() if isinstance(value, date) else value)


def record_in_lines(lines: Sequence[str]) -> Record:
    try:
        return record_in([json.loads(line, parse_float=Decimal) for line in lines])
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise _damaged("a line of it can't be read") from None


def record_in(objects: object) -> Record:
    if not isinstance(objects, list) or not objects:
        raise _damaged("it is empty")
    head, *items = objects
    if _field(head, "version", int) != VERSION:
        raise InputError("a later release of openshop has saved this plan; install that one")
    people: dict[str, dict[str, Person]] = {"job": {}, "machine": {}}
    entries = []
    for item in items:
        if (owner := _field(item, "of", str, NOTHING)) in people:
            person = Person(_field(item, "key", str), _field(item, "email", str, NOTHING))
            people[owner][_field(item, "name", str)] = person
        else:
            entries.append(_told(item))
    if not len(entries) == len({told.id for told in entries}) == _field(head, "entries", int):
        raise _damaged("entries are missing, or are there twice")
    rented, now = _field(head, "rented", dict), _field(head, "now", dict, NOTHING)
    counts = {name: _field(rented, name, int) for name in rented}
    revision = _field(head, "revision", int)
    return Record(entries, people["job"], people["machine"], counts, revision, now and _when(now))


def _told(item: Any) -> Told:
    machines, copies = _list(item, "machines", str), _list(item, "copies", int)
    job, state = _field(item, "job", str, NOTHING), _field(item, "state", str, NOTHING)
    is_rest = bool(_field(item, "is_rest", bool, NOTHING))
    has_sides = bool(machines) != bool(job) if is_rest else bool(machines) and job is not None
    if state not in (None, *get_args(State)) or len(machines) != len(copies) or not has_sides:
        raise _damaged("an entry of it makes no sense")
    uid = _field(item, "uid", str, NOTHING)
    return Told(
        _field(item, "id", int),
        job,
        machines,
        tuple(max(0, copy - 1) for copy in copies),
        _when(item),
        exact(_field(item, "duration", *NUMBER)),
        about=_field(item, "about", str, NOTHING),
        room=_field(item, "room", str, NOTHING),
        rank=_field(item, "rank", int, NOTHING),
        uid=uid and checked_uid(uid),
        state=state or "planned",
        is_rest=is_rest,
        former=_list(item, "former", str),
        pause=_field(item, "pause", int, NOTHING) or 0,
    )


def checked_uid(uid: str) -> str:
    """It goes into a calendar as it is."""
    if not (uid.isascii() and uid.replace("-", "").isalnum() and len(uid) < 65):
        raise _damaged(f"{quoted(uid)} is not the UID of a calendar's entry")
    return uid


def _when(item: Any) -> When:
    wall, day = _field(item, "wall", *NUMBER, NOTHING), _field(item, "date", str, NOTHING)
    try:
        known = date.fromisoformat(day) if day else None
    except ValueError:
        raise _damaged(f"{quoted(day)} is not a date") from None
    return When(exact(_field(item, "start", *NUMBER)), None if wall is None else exact(wall), known)


def _list(item: Any, key: str, kind: type) -> tuple[Any, ...]:
    values = _field(item, key, list, NOTHING) or ()
    return tuple(_field({key: value}, key, kind) for value in values)


def _field(item: Any, key: str, *kinds: type) -> Any:
    value: Any = item.get(key) if isinstance(item, dict) else ...
    if type(value) not in kinds or (type(value) in NUMBER and not 0 <= value <= LATEST):
        raise _damaged(f"{quoted(key)} is missing or wrong in it")
    return value


def _damaged(cause: str) -> InputError:
    return InputError(
        f"the record of what was sent is damaged: {cause}; use the file as openshop saved it"
    )
