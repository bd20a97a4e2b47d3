"""The page's addresses. A form's answer is a redirection, so that reloading repeats nothing."""

import io
import re
import secrets
import sys
from time import monotonic
from typing import Any

from flask import Flask, Response, abort, jsonify, redirect, request, send_file
from jinja2 import PackageLoader
from werkzeug import Response as Redirection
from werkzeug.exceptions import HTTPException

from .._base.errors import OpenShopError, printable
from .._base.failures import for_terminal, loading_failure
from .._base.messages import Message, message_of
from .._base.notes import collected
from .._base.numbers import public_call
from .._base.remedies import speaking
from .._write.outputs import require_format
from .._write.report import curve_steps, templates
from .._write.spreadsheet import spreadsheet
from . import boards, fields, steps, uploads, wording
from .previews import Preview
from .workspace import Workspace

DOWNLOADS = {"xlsx": "xlsx", "html": "html", "csv": "csv", "ics": "ics", "zip": "calendars"}
TROUBLES = {
    404: "there is nothing at this address. An event is forgotten when openshop closes",
    413: uploads.TOO_LARGE,
    500: "that step failed inside openshop, as the terminal shows. Your event is as it was",
}


class Page:
    """Each event has an address of its own, so two tabs can work on two events."""

    def __init__(self) -> None:
        self.workspaces: dict[str, Workspace] = {}
        self.first: str | None = None  # The event that the command was given.
        self.app = app = _App(__package__)
        limit = uploads.MAX_BYTES + (1 << 16)
        app.config.update(MAX_CONTENT_LENGTH=limit, MAX_FORM_MEMORY_SIZE=limit)
        self.templates = templates(PackageLoader(__package__, "templates"))
        self.templates.globals.update(
            boards=boards,
            fields=fields,
            steps=steps,
            uploads=uploads,
            wording=wording,
            Preview=Preview,
            curve_steps=curve_steps,
        )
        self.templates.filters.update(printable=printable)
        app.get("/")(self.home)
        app.get("/new")(self.start)
        app.post("/new")(self.begin)
        app.get("/report.css")(self.styles)
        app.get("/e/<key>/<any(setup, plan, cards):screen>")(self.screen)
        app.get("/e/<key>/progress")(self.progress)
        app.get("/e/<key>/download/<extension>")(self.download)
        app.post("/e/<key>/<step>")(self.take)
        app.register_error_handler(HTTPException, self.trouble)

    def open(self, data: bytes, name: str) -> str:
        with collected() as notes:
            event, issued = uploads.opened(data, name)
        key = self._add(workspace := Workspace(event))
        workspace.messages = notes
        if issued:
            workspace.plan(
                issued
                if event.reading.problem and not event.reading.problem.interruptible
                else None
            )
        return key

    def close(self) -> None:
        for workspace in self.workspaces.values():
            if workspace.search:
                workspace.search.abandon()

    def _add(self, workspace: Workspace) -> str:
        self.workspaces[key := secrets.token_hex(4)] = workspace
        return key

    def _render(self, name: str, **values: Any) -> str:
        with public_call():
            template = self.templates.get_template(f"{name}.html.jinja")
            return template.render(args=request.args, **values)

    def _workspace(self, key: str) -> Workspace:
        return self.workspaces.get(key) or abort(404)

    def home(self) -> str:
        return self.screen(self.first, "plan") if self.first else self.start()

    def start(self, *messages: Message) -> str:
        return self._render("start", workspaces=dict(self.workspaces), messages=messages)

    def begin(self) -> Redirection | str:
        try:
            if request.form.get("example") in uploads.EXAMPLES:
                key = self._add(Workspace(uploads.example(request.form["example"])))
            else:
                key = self.open(*steps.brought())
        except OpenShopError as error:
            return self.start(_reported(error))
        return redirect(f"/e/{key}/plan", 303)

    def styles(self) -> Response:
        names = "report.css", "colours.css.jinja"
        return Response(
            "\n".join(self.templates.get_template(k).render() for k in names), mimetype="text/css"
        )

    def screen(self, key: str, screen: str) -> str:
        workspace = self._workspace(key)
        with workspace.lock:
            screen = screen if workspace.state.result or workspace.search else "setup"
            messages, workspace.messages = workspace.messages, []
            values = {
                "workspace": workspace,
                "state": workspace.state,
                "base": f"/e/{key}",
                "messages": messages,
            }
            return self._render("search" if workspace.search else screen, screen=screen, **values)

    def progress(self, key: str) -> Response:
        search = self._workspace(key).search
        if search is None:
            return jsonify(done=True)
        return jsonify(done=False, status=search.status, seconds=int(monotonic() - search.began))

    def take(self, key: str, step: str) -> Redirection:
        workspace, back = (
            self._workspace(key),
            "setup" if request.form.get("screen") == "setup" else "plan",
        )
        with workspace.lock, collected() as notes:
            try:
                if step == "stop":
                    workspace.stop()
                else:
                    workspace.require_current(request.form["version"])
                    (steps.STEPS.get(step) or abort(404))(workspace)
                workspace.messages = notes or workspace.messages
            except OpenShopError as error:
                workspace.messages = [_reported(error)]
            screen = "plan" if workspace.search else back
        return redirect(f"/e/{key}/{screen}", 303)

    def download(self, key: str, extension: str) -> Redirection:
        workspace = self._workspace(key)
        result, form = workspace.state.result or abort(404), DOWNLOADS.get(extension) or abort(404)
        outputs, event = result.outputs, result.order.event
        try:
            with collected(), public_call():
                require_format(outputs.plan.problem, form, outputs.clock)
                is_book = form == "xlsx"
                data = (
                    spreadsheet(outputs.summary, event.saved_sheets())
                    if is_book
                    else b"".join(outputs.chunks(form))
                )
        except OpenShopError as error:
            workspace.messages = [_reported(error)]
            return redirect(f"/e/{key}/plan", 303)
        name = re.sub(r"[^\w ()']+", "-", event.name).strip(" -") or "plan"
        return send_file(io.BytesIO(data), as_attachment=True, download_name=f"{name}.{extension}")

    def trouble(self, error: HTTPException) -> tuple[str, int]:
        code = error.code or 500
        if isinstance(cause := getattr(error, "original_exception", None), ImportError):
            return self.start(message_of(loading_failure(cause))), code
        said = TROUBLES.get(code, "that request was not understood")
        return self.start(Message("failure" if code == 500 else "input", said)), code


class _App(Flask):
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
