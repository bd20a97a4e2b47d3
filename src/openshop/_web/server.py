"""`openshop serve`: the page, on this computer alone."""

import logging
import socket
import webbrowser
from contextlib import suppress
from threading import Thread
from time import sleep

from waitress.server import create_server

from .._base.messages import input_error, within
from .._base.remedies import option, remedy
from .._read.source import load
from .app import Page
from .guards import guard
from .uploads import MAX_BYTES

HOST, USUAL_PORT = "127.0.0.1", 8737
PAUSE_SECONDS = 0.2


def serve(path: str | None, port: int | None, opens_browser: bool, data_folder: str | None) -> None:
    page = Page(data_folder)
    token = page.store.token()
    with _listening(port) as listener:
        if path is not None:
            with within(path):
                data = load(path, MAX_BYTES)
            page.first = page.open(data, path)
        port = listener.getsockname()[1]
        guard(page.app, token, port)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        limit = 4 * MAX_BYTES  # Up to here the page itself answers, in its own words.
        server = create_server(page.app, sockets=[listener], threads=8, max_request_body_size=limit)
        address = f"http://{HOST}:{port}/?token={token}"
        print(
            f"The page is at this address. Its button Quit closes it, or Ctrl-C.\n{address}",
            flush=True,
        )
        if opens_browser:
            Thread(target=webbrowser.open, args=[address], daemon=True).start()
        serving = Thread(target=server.run, daemon=True)
        try:
            with suppress(KeyboardInterrupt):
                serving.start()
                while serving.is_alive() and not page.has_quit.is_set():
                    sleep(PAUSE_SECONDS)  # On Windows, Ctrl-C wouldn't end a wait for the event.
                sleep(PAUSE_SECONDS)  # So that the last screen gets out.
        finally:
            page.close()


def _listening(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OSError):
            return socket.create_server((HOST, USUAL_PORT))
    try:
        return socket.create_server((HOST, port or 0))
    except (OSError, OverflowError):
        raise input_error(
            f"port {port} can't be used", remedy(option("port", "0"), " picks a free one")
        ) from None
