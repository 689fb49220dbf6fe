"""What stands before every address: the Host check, the password, and headers for the browser."""

import hashlib
import hmac
import mimetypes
import re
import secrets
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode, urlsplit

from dash import Dash, html
from flask import Flask, Response, abort, redirect, request, session
from werkzeug.exceptions import HTTPException

from components.layout.markup import to_html
from models.errors import InputError, Unavailable
from services.server import access
from services.server.logs import log_fault
from services.server.rates import Rate
from services.server.settings import settings

_MOST_GUESSES = 10  # wrong ones from one address in a minute
_OFFICE = "application/vnd.openxmlformats-officedocument"
_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".map": "application/json",
    ".pdf": "application/pdf",
    ".docx": f"{_OFFICE}.wordprocessingml.document",
    ".pptx": f"{_OFFICE}.presentationml.presentation",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
}
_STYLE = """
body { max-width: 30em; margin: 15vh auto; padding: 0 1em; color: #14293d; }
body, input, button { font: 18px/1.4 system-ui, sans-serif; }
input, button { display: block; margin: 0.5em 0; padding: 0.4em 0.8em; border-radius: 6px; }
input { border: 1px solid #4a5866; }
button { border: 0; background: #0a5aa6; color: white; font-weight: 600; }
[role=alert] { color: #b23a06; }
"""


def install(app: Dash) -> None:
    # Windows takes types from its registry, and a browser will not run a script sent as text.
    for ending, kind in _TYPES.items():
        mimetypes.add_type(kind, ending)
    server: Flask = app.server
    wrong_guesses = Rate(_MOST_GUESSES)
    headers = _headers(app)
    if password := settings().password:
        # From the password, so that every worker agrees, and a new one signs everybody out.
        server.secret_key = hashlib.scrypt(password.encode(), salt=b"trynet", n=2**14, r=8, p=1)
        server.config.update(
            SESSION_COOKIE_NAME="trynet",
            SESSION_COOKIE_PATH=f"{settings().prefix}/",
            SESSION_COOKIE_SAMESITE="Lax",
            SESSION_COOKIE_SECURE=settings().url.startswith("https"),
            PERMANENT_SESSION_LIFETIME=timedelta(days=14),
        )
    # Ahead of Dash's own, so that nothing is done for a request that is turned away.
    server.before_request_funcs.setdefault(None, []).insert(0, _admit)
    server.register_error_handler(Exception, _fault)

    @server.after_request
    def protect(response: Response) -> Response:
        response.headers.update(headers)
        if not request.path.startswith(("/assets/", "/_dash-component-suites/")):
            response.headers["Cache-Control"] = "no-store"
            if response.mimetype == "text/html" and not access.visitor():
                own = {"path": f"{settings().prefix}/", "httponly": True, "samesite": "Lax"}
                response.set_cookie(access.VISITOR_COOKIE, secrets.token_hex(16), **own)  # type: ignore[arg-type]
        return response

    @server.route("/sign-in", methods=["GET", "POST"])
    def sign_in() -> Any:
        if password and request.method == "GET":
            return _sign_in_page("")
        if password:
            if wrong_guesses.is_spent(request.remote_addr):
                return _sign_in_page("Too many wrong passwords. Wait a minute.", 429)
            if not hmac.compare_digest(
                request.form.get("password", "").encode(), password.encode()
            ):
                wrong_guesses.count(request.remote_addr)
                return _sign_in_page(
                    "That is not the password. Ask whoever looks after this server.", 403
                )
            session["signed_in"] = True
        page, _, query = request.args.get("next", "").partition("?")
        onward = (
            f"{page}?{query}".rstrip("?")
            if re.fullmatch(r"[a-z]+(/\w+)?", page) and query.isprintable()
            else ""
        )
        return redirect(f"{settings().prefix}/{onward}", 303)


def _admit() -> Any:
    if request.path == "/health":
        return None
    if not access.is_known_host(urlsplit(f"//{request.host}").hostname or ""):
        abort(400, "This server does not answer to that name. Add the name to TRYNET_HOSTS.")
    sender = request.headers.get("Origin")
    if (
        request.method == "POST"
        and sender
        and urlsplit(sender).netloc not in (request.host, urlsplit(access.origin()).netloc)
    ):
        abort(
            403,
            "That request came from another site. If this server is behind a "
            "proxy, set TRYNET_URL.",
        )
    if not settings().password or session.get("signed_in") or request.path == "/sign-in":
        return None
    if request.method != "GET" or not request.accept_mimetypes.accept_html:
        abort(401, "Sign in first: reload the page.")
    onward = urlencode({"next": request.full_path.removeprefix("/")})
    return redirect(f"{settings().prefix}/sign-in?{onward}")


def _headers(app: Dash) -> dict[str, str]:
    policy = [
        "default-src 'self'",
        f"script-src 'self' {' '.join(app.csp_hashes())}",
        "style-src 'self' 'unsafe-inline'",  # the controls and charts style themselves
        "img-src 'self' data: blob:",
        "font-src 'self' data:",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    ]
    secure = (
        {"Strict-Transport-Security": "max-age=15552000"}
        if settings().url.startswith("https")
        else {}
    )
    return {
        "Content-Security-Policy": "; ".join(policy),
        "X-Content-Type-Options": "nosniff",
        "X-Frame-Options": "DENY",
        "Referrer-Policy": "same-origin",  # a link is the key to a saved fishery
        "Cross-Origin-Resource-Policy": "same-origin",
        **secure,
    }


def _plain_page(body: str, status: int) -> Response:
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">'
        f'<title>Trynet</title><link rel="icon" href="data:,"><style>{_STYLE}</style>'
    )
    return Response(
        f'<!doctype html><html lang="en">{head}<main><h1>Trynet</h1>{body}</main>', status
    )


def _sign_in_page(complaint: str, status: int = 200) -> Response:
    form = (
        '<form method="post"><label>Password<input name="password" type="password" autofocus '
        'autocomplete="current-password"></label><button>Sign in</button></form>'
    )
    return _plain_page(to_html(html.P(complaint, role="alert")) + form, status)


def _fault(error: Exception) -> Response:
    if isinstance(error, HTTPException):
        words, status = error.description, error.code or 500
    elif isinstance(error, InputError):
        words, status = str(error), 503 if isinstance(error, Unavailable) else 400
    else:
        log_fault(request.endpoint or "a request", error)
        words, status = "Trynet met a fault of its own. Nothing was lost. Its log says where.", 500
    return _plain_page(to_html(html.P(words)), status)
