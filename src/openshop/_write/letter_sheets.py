"""The sheets for a mail merge: one row of headings, and then only text."""

from collections.abc import Iterable, Iterator, Sequence

from .._base.errors import counted, printable
from .._model.people import EMAIL, fields_of
from .cells import Styled, width, write_row
from .layout import DETAIL_HEADINGS, Layout
from .letters import Letter, letters

SHEETS = {"job": "Letters", "machine": "Host letters"}
MAX_CELL = 32_000  # Excel holds 32,767 characters.
MAX_WIDTH = 60


def letter_sheets(layout: Layout) -> None:
    if not layout.view.problem.interruptible:
        for owner in SHEETS:
            _letter_sheet(layout, owner)


def _letter_sheet(layout: Layout, owner: str) -> None:
    own = letters(layout.view, owner)
    if not own:
        return
    fields = [k for k in fields_of(layout.view.instance.details(owner)) if k != EMAIL]
    rows = [_cells(letter, owner) for letter in own]
    headings = [*rows[0], *_headings(fields, taken=rows[0])]
    table = [
        [*row.values(), *(letter.details.get(field, "") for field in fields)]
        for row, letter in zip(rows, own, strict=True)
    ]
    sheet = layout.sheet(SHEETS[owner], headings, texts=len(headings))
    for column, cells in enumerate(zip(headings, *table, strict=True)):
        sheet.set_column(column, column, width("\n".join(cells).split("\n"), MAX_WIDTH))
    sheet.autofilter(0, 0, len(table), len(headings) - 1)
    for at, row in enumerate(table, 1):
        write_row(sheet, at, [Styled(cell or None, layout.wrapped) for cell in row])


def _cells(letter: Letter, owner: str) -> dict[str, str]:
    """The headings are the same for every event, so that a letter's template can be kept."""
    cells = {
        "Name": letter.name,
        "Email": letter.email,
        "Tell": "yes" if letter.must_be_told else "no",
        "Event": letter.event,
        "Date": letter.date,
        "Room": letter.room,
        "Visits": _in_one_cell(letter.visits) or "No visits",
        "Waiting": _in_one_cell(letter.waiting_list),
        "Changes": _in_one_cell(letter.changes),
    }
    del cells["Room" if owner == "job" else "Waiting"]
    return cells


def _headings(fields: Sequence[str], taken: Iterable[str]) -> Iterator[str]:
    """A merge needs a different one for each column, whatever the case."""
    used = set(map(str.casefold, taken))
    for field in fields:
        name = heading = DETAIL_HEADINGS.get(field, printable(field))
        number = 1
        while heading.casefold() in used:
            number += 1
            heading = f"{name} {number}"
        used.add(heading.casefold())
        yield heading


def _in_one_cell(lines: Sequence[str]) -> str:
    text = "\n".join(lines)
    if len(text) <= MAX_CELL:
        return text
    kept = text[:MAX_CELL].split("\n")[:-1]
    rest = counted(len(lines) - len(kept), "more line")
    return "\n".join([*kept, f"This cell has no room for {rest}; see the other sheets."])
