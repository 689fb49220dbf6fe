"""Builds the dashboard and serves it. What is slow to import waits until the server listens."""

import gc
import logging
import re
import socket
import threading
import webbrowser
from collections.abc import Iterable
from contextlib import nullcontext, suppress
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import dash
import dash_ag_grid  # noqa: F401  # the HTML names the scripts of what has been imported
import dash_mantine_components as dmc
import waitress
from flask import Flask, request
from waitress.channel import HTTPChannel
from werkzeug.middleware.dispatcher import DispatcherMiddleware

from models.errors import InputError
from services.server import access, load, tuning
from services.server.settings import settings

from . import guard
from .bundles import ASSETS, bundle, bundles
from .starting import Starting

USUAL_PORT = 8050
_MOST_CONNECTIONS = 500  # a browser opens six
_LARGEST_REQUEST = 40_000_000  # the largest upload, as base64, with room to spare
# Dash's table, and what it adds for browsers that are too old to run our own scripts.
_UNUSED_SCRIPT = re.compile(r'<script src="[^"]*/(polyfill@|dash_table/)[^"]*"></script>')


class _Dashboard(dash.Dash):
    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        """The grid's script is 1.3 MB, so assets/navigation.js fetches it only where it is used."""
        grid = r'<script src="([^"]*dash_ag_grid[^"]*)"></script>'
        parts["scripts"] = re.sub(
            grid, r'<span id="grid-script" data-src="\1"></span>', parts["scripts"]
        )
        parts["scripts"] = _UNUSED_SCRIPT.sub("", parts["scripts"])
        script, style = (self.get_asset_url(f"bundle/{bundle(e).name}") for e in ("js", "css"))
        parts["scripts"] += f'<script src="{script}"></script>'
        parts["css"] += f'<link rel="stylesheet" href="{style}">'
        return str(super().interpolate_index(**parts))


class _Connection(HTTPChannel):
    def writable(self) -> bool:
        """Not while its own thread is still writing the reply.

        Waitress would spin until that thread got its turn: with many visitors, a fifth of the time.
        """
        has_room = self.total_outbufs_len < self.adj.outbuf_high_watermark
        return bool(super().writable()) and not (self.requests and has_room and not self.will_close)


def _frame() -> dash.Dash:
    """With its scripts and its guard, but no page."""
    # This Mantine needs React 19. Without it the page is blank, though every request succeeds.
    dash._dash_renderer._set_react_version("19.2.4")
    server = Flask(__name__, static_folder=None)
    # The light setting: the heavier ones cost the first visit more time than they save.
    server.config.update(COMPRESS_ALGORITHM=["gzip"], COMPRESS_LEVEL=2)
    server.config.update(MAX_CONTENT_LENGTH=_LARGEST_REQUEST)
    server.register_blueprint(bundles)
    server.before_request(_send_scripts_unpacked)
    app = _Dashboard(
        __name__,
        server=server,  # type: ignore[arg-type]
        assets_folder=str(ASSETS),
        include_assets_files=False,
        title="Trynet",
        update_title="",
        compress=True,
        requests_pathname_prefix=f"{settings().prefix}/",
        routes_pathname_prefix="/",
        suppress_callback_exceptions=True,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}", f'<link rel="icon" href="{app.get_asset_url("logo.svg")}">'
    )
    app.layout = dmc.MantineProvider()
    guard.install(app)
    vars(server)["wsgi_app"] = _small_requests_in_turn(server.wsgi_app)
    if prefix := settings().prefix:  # whether or not the proxy takes it off
        vars(server)["wsgi_app"] = DispatcherMiddleware(server.wsgi_app, {prefix: server.wsgi_app})
    return app


def _small_requests_in_turn(site: WSGIApplication) -> WSGIApplication:
    """A hall's phones ask at once, and threads that all want Python's lock keep waking for it."""

    def answer(asked: WSGIEnvironment, reply: StartResponse) -> Iterable[bytes]:
        is_small = asked.get("PATH_INFO", "").startswith(("/assets/", "/vote/"))
        with load.small.turn() if is_small else nullcontext():
            return site(asked, reply)

    return answer


def _send_scripts_unpacked() -> None:
    """To a browser on this machine, for which packing takes longer than sending."""
    if request.path.startswith("/_dash-component-suites/") and access.is_at_the_server():
        request.environ.pop("HTTP_ACCEPT_ENCODING", None)


def create_app() -> dash.Dash:
    from . import shell
    from .routes import routes
    from .voting import voting

    app = _frame()
    app.server.register_blueprint(routes)
    app.server.register_blueprint(voting)
    shell.install(app)
    return app


def _site(host: str) -> Flask:
    from services.storage import store, uploads

    uploads.sweep()
    store.sweep()
    site: Flask = create_app().server
    site.config["LISTENING_ON"] = host
    gc.freeze()
    return site


def _starting_site(host: str) -> Starting:
    frame = _frame()
    frame.server.config["LISTENING_ON"] = host
    # The browser has nothing else to do until the pages are built.
    plotly = frame.get_relative_path("/_dash-component-suites/plotly/package_data/plotly.min.js")
    frame.index_string = frame.index_string.replace(
        "</head>", f'<script defer src="{plotly}"></script></head>'
    )
    frame.server.test_client().get(frame.get_relative_path("/"))  # it is slow once imports begin
    return Starting(frame.server)


def _finish_starting(starting: Starting, host: str) -> None:
    starting.build(lambda: _site(host))
    _warm_up()


def serve(host: str = "127.0.0.1", port: int | None = None, open_browser: bool = True) -> None:
    workers = settings().workers  # a bad setting is refused now, not on the first visit
    listener = _listen(host, port)
    tuning.tune_for_levers()
    shown_host = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(
        host, f"[{host}]" if ":" in host else host
    )
    address = f"http://{shown_host}:{listener.getsockname()[1]}{settings().prefix}/"
    print(f"Trynet is running at {address} (press Ctrl+C to stop)", flush=True)
    if host == "127.0.0.1":
        print(
            "Only this computer can open it. For a hall's phones, add --host 0.0.0.0.", flush=True
        )
    if workers:
        _gunicorn(_site(host), listener, workers)
        return
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    starting = _starting_site(host)
    server = waitress.create_server(
        starting,
        sockets=[listener],
        threads=load.THREADS,
        connection_limit=_MOST_CONNECTIONS,
        asyncore_use_poll=True,
        # Held in memory up to this size, so that a full disk stops no page.
        inbuf_overflow=8_000_000,
        outbuf_overflow=16_000_000,
        clear_untrusted_proxy_headers=False,  # they are only read to tell a visitor from the owner
    )
    server.channel_class = _Connection
    # Only now, since each of the server's threads would wait for it as it started.
    threading.Thread(target=_finish_starting, args=[starting, host], daemon=True).start()
    server.run()


def _warm_up() -> None:
    from services.results import warm_up

    warm_up.begin()


def _gunicorn(site: Flask, listener: socket.socket, workers: int) -> None:
    from gunicorn.app.base import BaseApplication

    def warm_up_once(server: object, worker: Any) -> None:
        if worker.age == 1:  # they share a cache
            _warm_up()

    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "threads": load.THREADS,
        "loglevel": "warning",
        "graceful_timeout": 10,
        "limit_request_line": 8190,  # twelve pinned options make a long address
        "control_socket_disable": True,
        "post_fork": warm_up_once,
    }

    class Workers(BaseApplication):
        def load_config(self) -> None:
            for name in options.keys() & self.cfg.settings.keys():
                self.cfg.set(name, options[name])

        def load(self) -> Flask:
            return site

    Workers().run()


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
