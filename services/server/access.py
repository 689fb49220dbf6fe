"""Who may list saved fisheries, and change them; and how others get here."""

import ipaddress
import socket
from urllib.parse import urlsplit

from flask import current_app, has_request_context, request

from models.errors import InputError

from .settings import settings

VISITOR_COOKIE = "trynet-visitor"
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Real-IP")


def is_owner() -> bool:
    return settings().editors == "everyone" or is_at_the_server()


def visitor() -> str:
    """Tells one browser from another, and no more."""
    return request.cookies.get(VISITOR_COOKIE, "")[:32] if has_request_context() else ""


def is_at_the_server() -> bool:
    """A browser on the server's own machine. Behind a proxy all look like one, so none counts."""
    if not has_request_context():
        return True
    if settings().url or any(header in request.headers for header in _PROXY_HEADERS):
        return False
    return is_local(request.remote_addr) and is_local(urlsplit(f"//{request.host}").hostname)


def may_edit() -> bool:
    return is_owner() and not settings().read_only


def must_edit() -> None:
    if settings().read_only:
        raise InputError(
            "This server is read-only. To add or change a fishery, ask whoever looks after it."
        )
    if not may_edit():
        raise InputError(
            "Fisheries on this server cannot be added or changed from here. "
            "Use the computer that runs Trynet, or ask whoever looks after it."
        )


def is_known_host(name: str) -> bool:
    """Another site can point its own name at this server, but cannot take on a numeric address."""
    try:
        ipaddress.ip_address(name)
    except ValueError:
        machine = socket.gethostname()
        known = ["localhost", machine, f"{machine}.local", current_app.config.get("LISTENING_ON")]
        known += [urlsplit(settings().url).hostname, *settings().hosts.split(",")]
        return name in (each.strip().casefold() for each in known if each)
    return True


def origin() -> str:
    """The scheme and host by which this visitor knows the server."""
    parts = urlsplit(settings().url or request.host_url)
    return f"{parts.scheme}://{parts.netloc}"


def is_local(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def address_for_phones() -> str | None:
    """This server as others in the room can reach it, or None if it listens only to itself."""
    if not has_request_context():
        return None
    listening, asked = current_app.config.get("LISTENING_ON"), urlsplit(origin())
    if not is_local(asked.hostname):
        return origin()
    if listening in ("0.0.0.0", "::"):
        listening = _own_address()
    if not listening or is_local(listening):
        return None
    host = f"[{listening}]" if ":" in listening else listening
    return f"{asked.scheme}://{host}:{asked.port or 80}"


def _own_address() -> str | None:
    """Wired and wireless networks come before those that containers and tunnels make."""
    import psutil

    states = psutil.net_if_stats()
    found = [
        (not name.casefold().startswith(("e", "w")), each.address)
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if each.family == socket.AF_INET and name in states and states[name].isup
        if not is_local(each.address) and not each.address.startswith("169.254.")
    ]
    return min(found)[1] if found else None
