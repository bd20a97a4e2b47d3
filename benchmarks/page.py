"""Each step of the page but the search, with 1,000 people, and large tables that are untidy."""

import io
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from warnings import catch_warnings

import numpy as np

from openshop import read
from openshop._web.app import Page

from .measure import against_sorting, duration, print_table, timed
from .sites import signup_form


def run():
    with TemporaryDirectory() as folder, catch_warnings(action="ignore"):
        rows = ((name, duration(timed(work)[0])) for name, work in _steps(Page(folder)))
        print_table("The page with 1,000 people", ["Step", "The server's time"], rows)
        rows = (_read(Path(folder) / "table.csv", *each) for each in _tables().items())
        print_table("Reading 1000 x 1000 decimals", ["Table", "Time"], rows)


def _steps(site):
    """Each with the screen that follows it. A search runs between two of them."""
    client, form = site.app.test_client(), signup_form(1000, 1).encode()

    def post(path, **data):
        response = client.post(path, data=data, follow_redirects=True)
        assert response.status_code == 200 and 'class="message error' not in response.text

    def step(name, **data):
        return lambda: post(f"/e/{key}/{name}", version=workspace.version, **data)

    def show(path):
        if search := workspace.search:
            search.thread.join()
        return partial(client.get, f"/e/{key}/{path}")

    yield "Bring the table", partial(post, "/new", file=(io.BytesIO(form), "a.csv"))
    [(key, workspace)] = site.workspaces.items()
    day = {"start": "16:00", "end": "20:00", "duration": "10", "date": "2027-03-09"}
    yield "Change a setting", step("settings", **day)
    yield "Correct a cell", step("cell", sheet=0, row=2, column=2, value="Zoë")
    step("plan")()
    yield "Show the timetable", show("plan")
    yield "Find a name", show("plan?tab=jobs&q=P77")
    yield "Pick up a visit", show("places?visit=0")
    yield "Mark the times as sent", step("sent")
    yield "Show a host", show("person?of=machine&who=0")
    yield "Mark a host absent", step("person", of="machine", who=0, action="absent")
    yield "Show whom to tell", show("plan")
    yield "Show the letters", show("letters")
    yield "Undo", step("undo")
    yield "Show the cards", show("cards")
    yield "Download the workbook", show("download/xlsx")
    yield "Download the calendars", show("download/zip")
    restarted = Page(site.store.folder).app.test_client()
    yield "Open the event after a restart", partial(restarted.get, f"/e/{key}/plan")


def _tables():
    numbers = np.random.default_rng(1).integers(1, 250_000, (1000, 1000)) / 100
    bare = [",".join(map(str, row)) for row in numbers.tolist()]
    top = ",".join(f"M{number}" for number in range(1000))
    named = [f"Job,{top}", *(f"J{number},{line}" for number, line in enumerate(bare))]
    totals = ",".join(f"{total:.2f}" for total in numbers.sum(axis=0))
    return {
        "With names": named,
        "With no column of names": [top, *bare],
        "Numbers only": bare,
        "Under a title": ["Times", "", *named],
        "With an empty row": [*named[:500], "," * 1000, *named[500:]],
        "With a line of totals": [*named, f"Total,{totals}"],
        "With totals, and no names": [top, *bare, totals],
    }


def _read(path, name, lines):
    path.write_text("\n".join(lines) + "\n")
    return name, against_sorting(partial(read, path))[0]
