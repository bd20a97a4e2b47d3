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
    print_table("The page with 1,000 people", ["Step", "The server's time"], _steps())
    with TemporaryDirectory() as folder, catch_warnings(action="ignore"):
        rows = (_read(Path(folder) / "table.csv", *each) for each in _tables().items())
        print_table("Reading 1000 x 1000 decimals", ["Table", "Time"], rows)


def _steps():
    site = Page()
    client, form = site.app.test_client(), signup_form(1000, 1).encode()

    def post(path, **data):
        return client.post(path, data=data, follow_redirects=True)

    def step(name, **data):
        return post(f"{base}/{name}", version=workspace.version, **data)

    yield (
        "Bring the table",
        duration(timed(partial(post, "/new", file=(io.BytesIO(form), "a.csv")))[0]),
    )
    [(key, workspace)] = site.workspaces.items()
    base, day = (
        f"/e/{key}",
        {"start": "16:00", "end": "20:00", "duration": "10", "date": "2027-03-09"},
    )
    yield "Change a setting", duration(timed(partial(step, "settings", **day))[0])
    step("plan")
    workspace.search.thread.join()
    for name, work in {
        "Show the timetable": partial(client.get, f"{base}/plan"),
        "Find a name": partial(client.get, f"{base}/plan?tab=jobs&q=P77"),
        "Show the cards": partial(client.get, f"{base}/cards"),
        "Download the workbook": partial(client.get, f"{base}/download/xlsx"),
        "Download the calendars": partial(client.get, f"{base}/download/zip"),
        "Mark a host absent": partial(step, "edit", action="absent", who="machine:T1"),
    }.items():
        yield name, duration(timed(work)[0])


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
