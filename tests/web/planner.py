"""Somebody who uses the page through its routes, with no browser."""

import html
import io
import re
from functools import cache
from tempfile import TemporaryDirectory
from threading import Event as Signal
from unittest.mock import patch

from openshop._base.errors import OpenShopError
from openshop._base.messages import message_of
from openshop._base.remedies import speaking
from openshop._web import search, workspace
from openshop._web.app import Page
from openshop._web.wording import PAGE


class SearchHere:
    """The page's own search, without the second that its process takes to start."""

    status, began = "", 0

    def __init__(self, order, on_end):
        self.order, self.on_end, self.thread = order, on_end, self

    def join(self):
        try:
            with speaking(PAGE):
                outcome = search._search(self.order, Signal(), lambda status: None)
        except OpenShopError as error:
            outcome = message_of(error)
        self.on_end(outcome)

    def abandon(self):
        pass


@cache
def _templates():
    """Compiling them takes longer than most tests."""
    with TemporaryDirectory() as folder:
        return Page(folder).templates


class Planner:
    """With no folder, the events go to the data folder that the tests have."""

    def __init__(self, folder=None, key=None, search=SearchHere):
        self.folder, self.key, self.search = folder, key, search
        self.restart()

    @classmethod
    def pasting(cls, cells, folder=None, **settings):
        planner = cls(folder).begin(cells=cells)
        planner.post("settings", **settings)
        return planner

    def restart(self):
        self.page = Page(self.folder)
        self.page.templates, self.page.app.testing = _templates(), True
        self.client = self.page.app.test_client()

    def begin(self, **form):
        response = self.client.post("/new", data=form)
        assert response.status_code == 303, words(response.text)
        self.key = response.location.split("/")[2]
        return self

    def open(self, data, name="event.xlsx"):
        return self.begin(file=(io.BytesIO(data), name))

    def elsewhere(self, folder=None):
        """Somebody else, who opens the workbook."""
        return Planner(folder or self.folder).open(self.download("xlsx"))

    @property
    def workspace(self):
        if self.key not in self.page.workspaces:
            self.client.get(f"/e/{self.key}/progress")
        return self.page.workspaces[self.key]

    @property
    def state(self):
        return self.workspace.state

    @property
    def reading(self):
        return self.state.event.reading

    @property
    def view(self):
        return self.state.outputs.summary.view

    def send(self, step, **form):
        """Without waiting for a search."""
        with patch.object(workspace, "Search", self.search):
            form = {"version": self.workspace.version, **form}
            return self.client.post(f"/e/{self.key}/{step}", data=form)

    def post(self, step, **form):
        """Returns what the next screen would refuse, if anything."""
        self.workspace.messages = []
        assert self.send(step, **form).status_code == 303
        if running := self.workspace.search:
            running.thread.join()
        return " ".join(str(k) for k in self.workspace.messages if k.kind != "note")

    def do(self, step, **form):
        """A step that must succeed, with whatever it offers."""
        refusal = self.post(step, **form)
        assert not refusal, refusal
        if self.workspace.offer:
            self.do("accept")

    def get(self, address):
        response = self.client.get(f"/e/{self.key}/{address}")
        assert response.status_code == 200, (address, self.workspace.messages)
        return response

    def screen(self, name="setup"):
        return self.get(name).text

    def download(self, extension):
        return self.get(f"download/{extension}").data

    def press(self, label):
        """One of the buttons under a message."""
        form = next(k for k in self.screen().split("<form") if f">{label}</button>" in k)
        fields = re.findall(r'name="(name|value)" value="([^"]*)"', form)
        self.post("answer", **{name: html.unescape(value) for name, value in fields})

    def who(self, name):
        """As the form of a person's panel names them."""
        problem = self.view.problem
        owner = "job" if name in problem.jobs else "machine"
        return {"of": owner, "who": getattr(problem, f"{owner}s").index(name)}

    def visit(self, job, machine=None, start=None):
        """As the form that moves a visit names it."""
        problem = self.view.problem
        return next(
            {"visit": k.position, "lane": k.lane}
            for k in self.view.visits()
            if problem.jobs[k.job] == job
            and machine in (None, problem.machines[k.machine])
            and start in (None, k.start)
        )

    def places(self, visit, lane=""):
        return self.get(f"places?visit={visit}&lane={lane}").json

    def board(self):
        """Each visit's job, machine, start and length."""
        plan = self.state.outputs.plan
        jobs, machines = plan.problem.jobs, plan.problem.machines
        return sorted(
            (jobs[k.job], machines[k.machine], k.start, k.duration) for k in plan.segments
        )

    def starts(self):
        return {(job, machine): start for job, machine, start, _ in self.board()}

    def told(self):
        """The names under "Who must be told"."""
        _, _, rest = self.screen("plan").partition('id="told"')
        names = re.findall("<li><span><b>(.*?)</b>", rest.partition("</section>")[0])
        return set(map(html.unescape, names))


def standing(planner):
    """All that the planner could tell apart."""
    state = planner.state
    event = state.event
    tables = {
        name: [(row.number, list(map(str, row.cells))) for row in grid.rows]
        for name, grid in event.sheets.items()
    }
    return {
        "event": (event.name, sorted(event.settings), list(event.edits), event.now, event.missed),
        "tables": tables,
        "problem": event.reading.problem,
        "plan": state.result and (planner.board(), state.outputs.plan.rests, state.is_stale),
        "sent": state.sent and state.sent.at,
        "letters": state.result and state.letters,
    }


def words(screen):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", screen)).split())
