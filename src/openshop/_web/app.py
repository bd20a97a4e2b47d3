"""The page's addresses. A form's answer is a redirection, so that reloading repeats nothing."""

import io
import os
import re
import sys
from dataclasses import replace
from threading import Event as Signal
from threading import Lock
from time import monotonic
from typing import Any
from urllib.parse import parse_qsl, urlencode

from flask import Flask, Response, abort, jsonify, redirect, request, send_file
from jinja2 import PackageLoader
from werkzeug import Response as Redirection
from werkzeug.exceptions import HTTPException

from .._base.errors import InputError, OpenShopError, counted, printable
from .._base.failures import for_terminal, loading_failure
from .._base.messages import Message, message_of, within
from .._base.notes import collected
from .._base.numbers import public_call
from .._base.remedies import speaking
from .._model.record import Record
from .._plan import record_for
from .._solvers.options import IS_COMPILED
from .._wording.dates import date_in_words
from .._write.outputs import require_format
from .._write.report import curve_steps, templates
from . import beginnings, boards, days, fields, forms, previews, steps, uploads, wording
from .people import Person
from .state import State
from .store import Store
from .visit_edits import before_moving
from .workbooks import state_in, workbook
from .workspace import Workspace

DOWNLOADS = {"xlsx": "xlsx", "html": "html", "csv": "csv", "ics": "ics", "zip": "calendars"}
STATIC_TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
SCREENS = "setup", "plan", "cards", "letters", "person"
TROUBLES = {
    404: "there is nothing at this address. If it was an event, that has been deleted",
    413: uploads.TOO_LARGE,
    500: "that step failed inside openshop, as the terminal shows. Your event is as it was",
}


class Page:
    """Each event has an address of its own, so two tabs can work on two events."""

    def __init__(self, folder: str | os.PathLike[str] | None = None) -> None:
        self.store, self.lock = Store(folder), Lock()
        self.workspaces: dict[str, Workspace] = {}  # Those that have been opened.
        self.first: str | None = None  # The event that the command was given.
        self.has_quit = Signal()
        self.app = app = _App(__package__)
        limit = uploads.MAX_BYTES + (1 << 16)
        app.config.update(MAX_CONTENT_LENGTH=limit, MAX_FORM_MEMORY_SIZE=limit)
        self.templates = templates(PackageLoader(__package__, "templates"))
        modules = beginnings, boards, days, fields, previews, steps, uploads, wording
        self.templates.globals.update({k.__name__.rpartition(".")[2]: k for k in modules})
        self.templates.globals.update(curve_steps=curve_steps, is_compiled=IS_COMPILED)
        self.templates.filters.update(
            printable=printable, counted=counted, date_in_words=date_in_words
        )
        app.get("/")(self.home)
        app.get("/new")(self.start)
        app.post("/new")(self.begin)
        app.post("/quit")(self.quit)
        app.get("/report.css")(self.styles)
        app.get(f"/e/<key>/<any({', '.join(SCREENS)}):screen>")(self.screen)
        app.get("/e/<key>/progress")(self.progress)
        app.get("/e/<key>/places")(self.places)
        app.get("/e/<key>/download/<extension>")(self.download)
        app.post("/e/<key>/copy")(self.copy)
        app.post("/e/<key>/delete")(self.delete)
        app.post("/e/<key>/<step>")(self.take)
        app.register_error_handler(HTTPException, self.trouble)
        app.register_error_handler(OpenShopError, lambda error: self.start(_reported(error)))

    def open(self, data: bytes, name: str, time_zone: str = "") -> str:
        with collected() as notes, public_call():
            event, book = uploads.opened(data, name)
            with within(name):
                state, exported = state_in(book, event)
        if state.result is None:
            state = replace(state, event=beginnings.in_zone(state.event, time_zone))
        return self._add(state, exported, notes)

    def close(self) -> None:
        for workspace in list(self.workspaces.values()):
            if workspace.search:
                workspace.search.abandon()

    def _add(self, state: State, exported: Record | None, notes: list[Message]) -> str:
        key = self.store.add(state, exported)
        self._workspace(key).messages += notes
        return key

    def _render(self, name: str, **values: Any) -> str:
        with public_call(), collected():
            template = self.templates.get_template(f"{name}.html.jinja")
            return template.render(args=request.args, **values)

    def _workspace(self, key: str) -> Workspace:
        file = self.store.file(key) or abort(404)
        with self.lock:
            if key not in self.workspaces:
                self.workspaces[key] = Workspace(file)
            workspace = self.workspaces[key]
        with workspace.lock:
            workspace.refresh()
        return workspace

    def home(self) -> str:
        is_given = self.first and self.store.file(self.first)
        return self.screen(self.first or "", "plan") if is_given else self.start()

    def start(self, *messages: Message) -> str:
        return self._render(
            "start", events=self.store.events(), store=self.store, messages=messages
        )

    def begin(self) -> Redirection:
        zone = request.form.get("time-zone-here", "")
        if request.form.get("example") in beginnings.EXAMPLES:
            event = beginnings.example(request.form["example"])
        elif "people" in request.form:
            event = beginnings.blank(*map(forms.typed, ("name", "people", "hosts")))
        else:
            return redirect(f"/e/{self.open(*forms.brought(), zone)}/plan", 303)
        key = self._add(State(beginnings.in_zone(event, zone)), None, [])
        return redirect(f"/e/{key}/plan", 303)

    def copy(self, key: str) -> Redirection:
        self.store.add(self._workspace(key).state.copied())
        return redirect("/new", 303)

    def delete(self, key: str) -> Redirection:
        if self.store.file(key):
            workspace = self.workspaces.pop(key, None)
            if workspace and workspace.search:
                workspace.search.abandon()
            self.store.delete(key)
        return redirect("/new", 303)

    def quit(self) -> Response:
        response = Response(self._render("closed", messages=()))
        response.call_on_close(self.has_quit.set)
        return response

    def styles(self) -> Response:
        names = "report.css", "colours.css.jinja"
        return Response(
            "\n".join(self.templates.get_template(k).render() for k in names), mimetype="text/css"
        )

    def screen(self, key: str, screen: str) -> str:
        workspace = self._workspace(key)
        with workspace.lock:
            state, person = workspace.state, None
            screen = screen if state.result or workspace.search else "setup"
            messages, workspace.messages = workspace.messages, []
            if screen == "person" and not workspace.search:
                try:
                    person = Person.in_request(state)
                except InputError:
                    screen = "plan"
            if workspace.search:  # What is to be said waits for the screen that follows.
                messages, workspace.messages = [], messages
            values = {"workspace": workspace, "state": state, "base": f"/e/{key}", "person": person}
            name = "search" if workspace.search else screen
            return self._render(name, screen=screen, messages=messages, **values)

    def progress(self, key: str) -> Response:
        search = self._workspace(key).search
        if search is None:
            return jsonify(done=True)
        return jsonify(done=False, status=search.status, seconds=int(monotonic() - search.began))

    def places(self, key: str) -> Response:
        state = self._workspace(key).state
        if state.result is None:
            abort(404)
        view = state.outputs.summary.view
        visit = forms.position("visit", len(view.instance.operations.durations))
        lane = forms.position("lane", view.first_lane[-1]) if request.args.get("lane") else None
        with public_call():
            return jsonify(boards.places(view, before_moving(state.result, [visit]), visit, lane))

    def take(self, key: str, step: str) -> Redirection:
        workspace, back = self._workspace(key), request.form.get("screen", "")
        with workspace.lock, collected() as notes, public_call():
            try:
                if step == "stop":
                    workspace.stop()
                else:
                    if step != "rename" or workspace.search:  # The list of events has no version.
                        workspace.require_current(request.form.get("version", ""))
                    (steps.STEPS.get(step) or abort(404))(workspace)
                workspace.messages = notes or workspace.messages
            except uploads.WholeEvent as whole:
                return redirect(f"/e/{self.open(whole.data, whole.name)}/plan", 303)
            except OpenShopError as error:
                workspace.messages = [_reported(error)]
            screen = back if back in SCREENS and not workspace.search else "plan"
        if back == "start" and not workspace.messages:
            return redirect("/new", 303)
        query = (
            urlencode(parse_qsl(request.form.get("query", "").lstrip("?")))
            if screen == back
            else ""
        )
        return redirect(f"/e/{key}/{screen}{'?' if query else ''}{query}", 303)

    def download(self, key: str, extension: str) -> Redirection:
        workspace, form = self._workspace(key), DOWNLOADS.get(extension) or abort(404)
        try:
            with workspace.lock, collected(), public_call():
                data = _file(workspace, form)
        except OpenShopError as error:
            workspace.messages = [_reported(error)]
            return redirect(f"/e/{key}/plan", 303)
        name = re.sub(r"[^\w ()']+", "-", workspace.state.event.name).strip(" -") or "plan"
        return send_file(io.BytesIO(data), as_attachment=True, download_name=f"{name}.{extension}")

    def trouble(self, error: HTTPException) -> tuple[str, int]:
        code = error.code or 500
        if isinstance(cause := getattr(error, "original_exception", None), ImportError):
            return self.start(message_of(loading_failure(cause))), code
        said = TROUBLES.get(code, "that request was not understood")
        return self.start(Message("failure" if code == 500 else "input", said)), code


def _file(workspace: Workspace, form: str) -> bytes:
    outputs = workspace.outputs() if workspace.state.result else None
    if form == "xlsx":
        return workbook(workspace.state, outputs, workspace.file.exported())
    if outputs is None:
        abort(404)
    require_format(outputs.plan.problem, form, outputs.clock)
    data = b"".join(outputs.chunks(form))
    if form in ("ics", "calendars"):
        workspace.file.export(record_for(outputs.plan))
    return data


class _App(Flask):
    def send_static_file(self, filename: str) -> Response:
        """Flask would ask Windows' registry for the type, and a wrong one blocks the file."""
        response = super().send_static_file(filename)
        response.mimetype = STATIC_TYPES.get(filename.rpartition(".")[2], "text/plain")
        return response

    def wsgi_app(self, environ: Any, start_response: Any) -> Any:
        """Whatever a request words, it words in the page's terms."""
        with speaking(wording.PAGE):
            return super().wsgi_app(environ, start_response)


def _reported(error: OpenShopError) -> Message:
    """A failure of ours also goes to the terminal, where there is room for its details."""
    said = message_of(error)
    if said.kind == "failure":
        print(for_terminal(error), file=sys.stderr)
    return said
