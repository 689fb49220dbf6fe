"""Builds the dashboard and serves it."""

import logging
import socket
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

import dash
import waitress
from flask import Flask

from models.errors import InputError
from pages import shell
from pages.routes import routes
from services import access, runs

USUAL_PORT = 8050
_LARGEST_REQUEST = 40_000_000  # the largest upload, as base64, with room to spare


def create_app() -> dash.Dash:
    # This Mantine needs React 19. Without it the page is blank, though every request succeeds.
    dash._dash_renderer._set_react_version("19.2.4")
    server = Flask(__name__, static_folder=None)
    # The light setting: the heavier ones cost the first visit more time than they save.
    server.config.update(COMPRESS_ALGORITHM=["gzip"], COMPRESS_LEVEL=2)
    server.config.update(MAX_CONTENT_LENGTH=_LARGEST_REQUEST)
    server.register_blueprint(routes)
    app = dash.Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        assets_folder=str(Path(__file__).resolve().parent / "assets"),
        title="Trynet",
        update_title="",
        compress=True,
        suppress_callback_exceptions=True,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}", f'<link rel="icon" href="{app.get_asset_url("logo.svg")}">'
    )
    shell.install(app)
    return app


def serve(host: str = "127.0.0.1", port: int | None = None, open_browser: bool = True) -> None:
    access.editors()  # a bad setting is refused now, not on the first visit
    listener = _listen(host, port)
    threading.Thread(target=runs.warm_up, daemon=True).start()
    site = create_app().server
    site.config["LISTENING_ON"] = host
    server = waitress.create_server(site, sockets=[listener], threads=8)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    shown_host = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(
        host, f"[{host}]" if ":" in host else host
    )
    address = f"http://{shown_host}:{listener.getsockname()[1]}/"
    print(f"Trynet is running at {address} (press Ctrl+C to stop)", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.run()


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is None:
        with suppress(OSError):
            return socket.create_server((host, USUAL_PORT), family=family)
    try:
        return socket.create_server((host, port or 0), family=family)
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port or USUAL_PORT}: {error.strerror}. "
            "Choose another with --host or --port."
        ) from None


if __name__ == "__main__":
    import sys

    import cli

    sys.modules["app"] = sys.modules[__name__]  # so that cli does not load this file again
    cli.main(["serve", *sys.argv[1:]])
