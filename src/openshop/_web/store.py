"""The events in the user's data folder.

Each is a file of its own. So damage to one harms no other, and deleting it removes all its data.
"""

import os
import re
import secrets
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from time import time
from typing import NamedTuple

import platformdirs

from .._base.errors import InputError
from .._model.record import Record
from .event_file import EventFile, private, reporting
from .state import State

KEY = re.compile(r"[0-9a-f]{8}")
UNFINISHED, UNFINISHED_SECONDS = ".unfinished", 600  # Another program may be writing a newer one.


class Listed(NamedTuple):
    key: str
    name: str
    changed: datetime
    dates: str = ""
    trouble: str = ""


class Store:
    def __init__(self, folder: str | os.PathLike[str] | None = None) -> None:
        self.folder = (
            Path(folder) if folder else platformdirs.user_data_path("openshop", appauthor=False)
        )
        with reporting(self.folder):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._remove_unfinished()

    def _remove_unfinished(self) -> None:
        """What a kill has left of a new event is in no list, so nobody could delete it."""
        for path in self.folder.glob(f"*{UNFINISHED}*"):
            with suppress(OSError):
                is_ours = KEY.fullmatch(path.name.partition(".")[0])
                if is_ours and path.stat().st_mtime < time() - UNFINISHED_SECONDS:
                    path.unlink()

    def token(self) -> str:
        """It lasts, so that an open tab and a bookmark still work after a restart."""
        path, new = self.folder / "openshop.token", secrets.token_urlsafe(24)
        with suppress(OSError):
            if re.fullmatch(r"[\w-]{32}", kept := path.read_text("latin-1"), re.ASCII):
                return kept
        with suppress(OSError), open(path, "w", opener=private) as file:
            file.write(new)
        return new

    def events(self) -> list[Listed]:
        """The one that was changed last comes first."""
        listed = []
        for path in self.folder.glob("*.sqlite3"):
            with suppress(OSError):
                if KEY.fullmatch(path.stem):
                    listed.append(_listed(path))
        return sorted(listed, key=lambda event: event.changed, reverse=True)

    def file(self, key: str) -> EventFile | None:
        is_there = KEY.fullmatch(key) and self._path(key).exists()
        return EventFile(self._path(key)) if is_there else None

    def add(self, state: State, exported: Record | None = None) -> str:
        """The file gets its name only once it is whole."""
        key = secrets.token_hex(4)
        draft = self._path(key).with_suffix(UNFINISHED)
        try:
            with reporting(self.folder):
                EventFile(draft).create()
                EventFile(draft).push(state, -1, exported)
                os.replace(draft, self._path(key))
        finally:
            draft.unlink(missing_ok=True)
        return key

    def delete(self, key: str) -> None:
        with reporting(self.folder):
            for path in self.folder.glob(f"{key}.sqlite3*"):  # With any journal.
                path.unlink(missing_ok=True)

    def _path(self, key: str) -> Path:
        return self.folder / f"{key}.sqlite3"


def _listed(path: Path) -> Listed:
    changed = datetime.fromtimestamp(path.stat().st_mtime)
    try:
        head = EventFile(path).head()
    except InputError as error:
        return Listed(path.stem, f"The event {path.stem}", changed, trouble=str(error))
    return Listed(path.stem, head.name, changed, head.dates)
