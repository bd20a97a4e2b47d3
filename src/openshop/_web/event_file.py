"""Every step of one event, in an SQLite file. A step is stored whole or not at all."""

import json
import os
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from .._base.errors import InputError, printable
from .._model.record import Record
from .codec import FAULTS, Decoder, Encoder
from .state import State

VERSION = 1  # Of the format.
SCHEMA = """
CREATE TABLE head (name TEXT, dates TEXT, position INTEGER, version INTEGER, exported BLOB);
CREATE TABLE steps (position INTEGER PRIMARY KEY, label TEXT, state BLOB);
CREATE TABLE parts (digest TEXT PRIMARY KEY, content BLOB);
"""
WAIT_SECONDS = 10  # For another program that is writing.
OVERTAKEN = "another openshop has changed this event, so that step was not taken"
DAMAGED = "this event's file is damaged, so it can't be opened. The other events are not affected"


class Head(NamedTuple):
    """`undo` and `redo` name the steps, if there are any. `version` counts all changes."""

    name: str
    dates: str
    position: int
    version: int
    undo: str | None
    redo: str | None


class EventFile:
    """No connection stays open, so another program can use the file, or delete it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.parts: WeakValueDictionary[str, Any] = WeakValueDictionary()  # By digest.

    def create(self) -> None:
        with reporting(self.path.parent):
            os.close(private(self.path, os.O_CREAT | os.O_EXCL | os.O_WRONLY))
            with closing(sqlite3.connect(self.path)) as connection:
                connection.executescript(
                    f"BEGIN; {SCHEMA} PRAGMA user_version = {VERSION};"
                    "INSERT INTO head VALUES ('', '', 0, -1, NULL); COMMIT;"
                )

    @contextmanager
    def _transaction(self, kind: str = "DEFERRED") -> Iterator[sqlite3.Connection]:
        address = f"{self.path.absolute().as_uri()}?mode=rw"
        with (
            reporting(self.path.parent),
            closing(
                sqlite3.connect(address, timeout=WAIT_SECONDS, isolation_level=None, uri=True)
            ) as base,
        ):
            base.execute(f"BEGIN {kind}")
            if (version := base.execute("PRAGMA user_version").fetchone()[0]) > VERSION:
                raise InputError(
                    "a later release of openshop has saved this event; install that one"
                )
            if version < VERSION:
                raise InputError(DAMAGED)
            yield base
            base.execute("COMMIT")

    def head(self) -> Head:
        with self._transaction() as base:
            return _head(base)

    def load(self) -> tuple[Head, State]:
        with self._transaction() as base:
            head = _head(base)
            return head, self._state(base, head.position)

    def _state(self, base: sqlite3.Connection, position: int) -> State:
        def part(digest: str) -> Any:
            if (known := self.parts.get(digest)) is None:
                row = base.execute("SELECT content FROM parts WHERE digest = ?", [digest])
                self.parts[digest] = known = decoder.decode(_unpacked(row.fetchone()[0]))
            return known

        decoder = Decoder(part)
        row = base.execute("SELECT state FROM steps WHERE position = ?", [position]).fetchone()
        state: State = decoder.decode(_unpacked(row[0]))
        return state

    def exported(self) -> Record | None:
        """What calendars may have. No undo takes that back."""
        with self._transaction() as base:
            [content] = base.execute("SELECT exported FROM head").fetchone()
            record: Record | None = content and Decoder().decode(_unpacked(content))
            return record

    def export(self, record: Record) -> None:
        with self._transaction("IMMEDIATE") as base:
            base.execute("UPDATE head SET exported = ?", [_packed(Encoder().encode(record))])

    def push(
        self, state: State, version: int, exported: Record | None = None, amends: bool = False
    ) -> Head:
        """A new step, after which nothing can be redone. One that `amends` replaces the last."""
        known = {id(part): digest for digest, part in self.parts.items()}
        added: dict[str, Any] = {}

        def part(value: Any) -> str:
            if id(value) not in known:
                content = _packed(encoder.whole(value))
                known[id(value)] = digest = sha256(content).hexdigest()
                base.execute("INSERT OR IGNORE INTO parts VALUES (?, ?)", [digest, content])
                added[digest] = value
            return known[id(value)]

        encoder = Encoder(part)
        with self._transaction("IMMEDIATE") as base:
            position = _current(base, version).position + (0 if amends else 1)
            row = position, state.step, _packed(encoder.encode(state))
            base.execute("DELETE FROM steps WHERE position >= ?", [position])
            base.execute("INSERT INTO steps VALUES (?, ?, ?)", row)
            if exported:
                base.execute("UPDATE head SET exported = ?", [_packed(Encoder().encode(exported))])
            head = _move(base, position, state)
        self.parts.update(added)
        return head

    def go(self, steps: int, version: int) -> tuple[Head, State]:
        """One step back or forward."""
        with self._transaction("IMMEDIATE") as base:
            position = _current(base, version).position + steps
            state = self._state(base, position)
            return _move(base, position, state), state


def _head(base: sqlite3.Connection) -> Head:
    name, dates, position, version = base.execute(
        "SELECT name, dates, position, version FROM head"
    ).fetchone()
    near = "SELECT position, label FROM steps WHERE position BETWEEN ? AND ?"
    labels = dict(base.execute(near, [position - 1, position + 1]))
    undo = labels[position] if position - 1 in labels else None
    return Head(name, dates, position, version, undo, labels.get(position + 1))


def _current(base: sqlite3.Connection, version: int) -> Head:
    if (head := _head(base)).version != version:
        raise InputError(OVERTAKEN)
    return head


def _move(base: sqlite3.Connection, position: int, state: State) -> Head:
    values = printable(state.event.name), state.event.dates(), position
    base.execute("UPDATE head SET name = ?, dates = ?, position = ?, version = version + 1", values)
    return _head(base)


def _packed(data: Any) -> bytes:
    return zlib.compress(json.dumps(data, separators=(",", ":")).encode(), 1)


def _unpacked(content: bytes) -> Any:
    return json.loads(zlib.decompress(content))


def private(path: str | Path, flags: int) -> int:
    return os.open(path, flags, 0o600)


@contextmanager
def reporting(folder: Path) -> Iterator[None]:
    where = printable(str(folder))
    try:
        yield
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"the data folder {where} can't be used: {error.strerror}") from None
    except sqlite3.OperationalError as error:
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith("SQLITE_ERROR"):  # A table is missing.
            raise InputError(DAMAGED) from None
        cause = "the disk is full" if name == "SQLITE_FULL" else f"{where} can't be used ({error})"
        raise InputError(
            f"{cause}, so that step was not taken. All earlier ones are kept"
        ) from None
    except (sqlite3.DatabaseError, zlib.error, *FAULTS):
        raise InputError(DAMAGED) from None
